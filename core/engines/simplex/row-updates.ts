import { Entries } from '../../linalg/lu/entries';
import { DROPPED, type IndexedVector } from '../../linalg/lu/indexed-vector';

/**
 * Pivots kept as their rows of the tableau, which bring any other row up to date by Gaussian elimination. Their columns
 * are never found: where one variable is in very many constraints, those are dense and the rows are not.
 */
export class RowUpdates {
  /** Each pivot's row, over the pivot. */
  private readonly entries = new Entries();
  private readonly entering: number[] = [];
  private readonly start = [0];

  get count(): number {
    return this.entering.length;
  }

  clear(): void {
    this.entries.count = this.entering.length = 0;
    this.start.length = 1;
  }

  add(entering: number, { index, value, count }: IndexedVector): void {
    for (let p = 0; p < count; p++) {
      const j = index[p];
      if (Math.abs(value[j]) > DROPPED) this.entries.add(this.count, j, value[j] / value[entering]);
    }
    this.entering.push(entering);
    this.start.push(this.entries.count);
  }

  /** For the row of a place that none of the pivots was in. Returns the number of operations. */
  apply(row: IndexedVector): number {
    const { entering, start } = this;
    const { column, value } = this.entries;
    let work = entering.length;
    for (let u = 0; u < entering.length; u++) {
      const multiple = row.value[entering[u]];
      if (Math.abs(multiple) <= DROPPED) continue;
      for (let p = start[u], end = start[u + 1]; p < end; p++) row.addListed(column[p], -multiple * value[p]);
      work += start[u + 1] - start[u];
    }
    return work;
  }
}
