import type { SparseMatrix } from '../../linalg/sparse';

/** The rows of a matrix, or its columns, each a doubly linked list of entries that ends with −1. */
export class Lines {
  readonly first: Int32Array;
  readonly length: Int32Array;
  next: Int32Array;
  private previous: Int32Array;
  /** For each entry, its place along the line: the column in a row, and the row in a column. */
  index: Int32Array;

  constructor(count: number, capacity: number) {
    this.first = new Int32Array(count).fill(-1);
    this.length = new Int32Array(count);
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
    this.index = new Int32Array(capacity);
  }

  link(line: number, entry: number, index: number): void {
    const second = this.first[line];
    this.index[entry] = index;
    this.next[entry] = second;
    this.previous[entry] = -1;
    if (second >= 0) this.previous[second] = entry;
    this.first[line] = entry;
    this.length[line]++;
  }

  /** The entry keeps its own `next`, so a walk along the line may go on from it. */
  unlink(line: number, entry: number): void {
    const before = this.previous[entry];
    const after = this.next[entry];
    if (before >= 0) this.next[before] = after;
    else this.first[line] = after;
    if (after >= 0) this.previous[after] = before;
    this.length[line]--;
  }

  find(line: number, index: number): number {
    let entry = this.first[line];
    while (entry >= 0 && this.index[entry] !== index) entry = this.next[entry];
    return entry;
  }

  grow(capacity: number): void {
    for (const name of ['next', 'previous', 'index'] as const) {
      const larger = new Int32Array(capacity);
      larger.set(this[name]);
      this[name] = larger;
    }
  }
}

/** A sparse matrix without zeros whose entries can be added and removed in constant time. */
export class LinkedMatrix {
  readonly rows: Lines;
  readonly columns: Lines;
  value: Float64Array;
  private used = 0;

  constructor({ rowCount, columnCount, start, index, value }: SparseMatrix) {
    const capacity = Math.ceil(1.25 * start[rowCount]) + 16;
    this.rows = new Lines(rowCount, capacity);
    this.columns = new Lines(columnCount, capacity);
    this.value = new Float64Array(capacity);
    for (let i = rowCount - 1; i >= 0; i--) {
      for (let p = start[i + 1] - 1; p >= start[i]; p--) if (value[p] !== 0) this.insert(i, index[p], value[p]);
    }
  }

  /** May replace the arrays of entries. */
  insert(row: number, column: number, value: number): void {
    if (this.used === this.value.length) this.grow(2 * this.used);
    const entry = this.used++;
    this.value[entry] = value;
    this.rows.link(row, entry, column);
    this.columns.link(column, entry, row);
  }

  remove(entry: number): void {
    this.rows.unlink(this.columns.index[entry], entry);
    this.columns.unlink(this.rows.index[entry], entry);
  }

  /** The entry at a place, or −1. */
  find(row: number, column: number): number {
    const { rows, columns } = this;
    return rows.length[row] < columns.length[column] ? rows.find(row, column) : columns.find(column, row);
  }

  private grow(capacity: number): void {
    const larger = new Float64Array(capacity);
    larger.set(this.value);
    this.value = larger;
    this.rows.grow(capacity);
    this.columns.grow(capacity);
  }
}
