import type { Entries } from './entries';
import { DROPPED, type IndexedVector } from './indexed-vector';

/** A triangular matrix with a unit diagonal, by columns. A solve costs only the columns that it meets. */
export class Triangle {
  private readonly start: Int32Array;
  private index = new Int32Array(0);
  private value = new Float64Array(0);

  constructor(
    size: number,
    private readonly isLower: boolean,
  ) {
    this.start = new Int32Array(size + 2);
  }

  /** Takes the entries on its own side of the diagonal. `rows` and `columns` are theirs, either way round. */
  fill({ count, value }: Entries, rows: Int32Array, columns: Int32Array): void {
    const { start, isLower } = this;
    start.fill(0);
    for (let e = 0; e < count; e++) if (rows[e] > columns[e] === isLower) start[columns[e] + 2]++;
    for (let k = 2; k < start.length; k++) start[k] += start[k - 1];
    const total = start[start.length - 1];
    if (total > this.index.length) {
      this.index = new Int32Array(2 * total);
      this.value = new Float64Array(2 * total);
    }
    for (let e = 0; e < count; e++) {
      if (rows[e] > columns[e] !== isLower) continue;
      const p = start[columns[e] + 1]++;
      this.index[p] = rows[e];
      this.value[p] = value[e];
    }
  }

  /** In place, on a marked vector. Returns the number of operations. */
  solve({ value: x, marks, blocks }: IndexedVector): number {
    const { start, index, value, isLower } = this;
    let work = 0;
    let skipped = 0;
    for (let visited = 0; visited < marks.length; visited++) {
      const word = isLower ? visited : marks.length - 1 - visited;
      if (blocks[word >> 5] === 0) {
        const rest = Math.min(isLower ? 31 - (word & 31) : word & 31, marks.length - 1 - visited);
        visited += rest;
        skipped += rest;
        continue;
      }
      for (let done = 0, left = marks[word]; left !== 0; left = marks[word] & ~done) {
        const bit = 31 - Math.clz32(isLower ? left & -left : left);
        done |= 1 << bit;
        const k = 32 * word + bit;
        const own = x[k];
        if (Math.abs(own) <= DROPPED * DROPPED) continue;
        const end = start[k + 1];
        for (let p = start[k]; p < end; p++) {
          const i = index[p];
          x[i] -= value[p] * own;
          marks[i >> 5] |= 1 << i;
          blocks[i >> 10] = 1;
        }
        work += 2 + end - start[k];
      }
    }
    return work + (marks.length - skipped) / 2;
  }
}
