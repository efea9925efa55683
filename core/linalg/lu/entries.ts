import { doubled } from '../../base/sequences';

/** The entries of a matrix, in any order. */
export class Entries {
  count = 0;
  row = new Int32Array(64);
  column = new Int32Array(64);
  value = new Float64Array(64);

  add(row: number, column: number, value: number): void {
    if (this.count === this.row.length) this.grow();
    this.row[this.count] = row;
    this.column[this.count] = column;
    this.value[this.count++] = value;
  }

  private grow(): void {
    this.row = doubled(this.row);
    this.column = doubled(this.column);
    this.value = doubled(this.value);
  }
}
