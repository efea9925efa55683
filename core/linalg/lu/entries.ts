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
    const { row, column, value, count } = this;
    (this.row = new Int32Array(2 * count)).set(row);
    (this.column = new Int32Array(2 * count)).set(column);
    (this.value = new Float64Array(2 * count)).set(value);
  }
}
