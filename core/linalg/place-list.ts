import { doubled } from '../base/sequences';
import { patternOf } from './sparse';

/** The rows and columns of a matrix's entries, in any order and with repeats. */
export class PlaceList {
  count = 0;
  private rows = new Int32Array(16);
  private columns = new Int32Array(16);

  add(row: number, column: number): void {
    if (this.count === this.rows.length) [this.rows, this.columns] = [doubled(this.rows), doubled(this.columns)];
    this.rows[this.count] = row;
    this.columns[this.count++] = column;
  }

  pattern(rowCount: number, columnCount: number): ReturnType<typeof patternOf> {
    return patternOf(rowCount, columnCount, this.rows.subarray(0, this.count), this.columns.subarray(0, this.count));
  }
}
