import type { LinkedMatrix } from './linked-matrix';

/** One end of the range that each row's value can take within the bounds of its variables. */
export class Extremes {
  /** The sum of the finite terms, the sum of their sizes, and the number of the others. */
  readonly sum: Float64Array;
  readonly size: Float64Array;
  readonly infinite: Int32Array;

  constructor(
    rowCount: number,
    private readonly infinity: number,
  ) {
    this.sum = new Float64Array(rowCount);
    this.size = new Float64Array(rowCount);
    this.infinite = new Int32Array(rowCount);
  }

  of(row: number): number {
    return this.infinite[row] > 0 ? this.infinity : this.sum[row];
  }

  /** The extreme of the row without one of its terms, given that term's own extreme. */
  without(row: number, term: number): number {
    if (term === this.infinity) return this.infinite[row] > 1 ? this.infinity : this.sum[row];
    return this.of(row) - term;
  }
}

export class Activities {
  readonly least: Extremes;
  readonly most: Extremes;
  /** The size of each row's largest entry. */
  readonly largest: Float64Array;

  constructor(
    private readonly matrix: LinkedMatrix,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly cancelledInBounds: Float64Array,
  ) {
    const rowCount = matrix.rows.first.length;
    this.least = new Extremes(rowCount, -Infinity);
    this.most = new Extremes(rowCount, Infinity);
    this.largest = new Float64Array(rowCount);
  }

  measure(row: number): void {
    const { lower, upper, least, most, cancelledInBounds } = this;
    const { rows, value } = this.matrix;
    const { next, index } = rows;
    let lowSum = 0,
      lowSize = 0,
      lowInfinite = 0;
    let highSum = 0,
      highSize = 0,
      highInfinite = 0;
    let largest = 0;
    let cancelled = 0;
    for (let entry = rows.first[row]; entry >= 0; entry = next[entry]) {
      const a = value[entry];
      const j = index[entry];
      const low = a * (a > 0 ? lower[j] : upper[j]);
      const high = a * (a > 0 ? upper[j] : lower[j]);
      if (Math.abs(a) > largest) largest = Math.abs(a);
      cancelled += Math.abs(a) * cancelledInBounds[j];
      if (low === -Infinity) lowInfinite++;
      else {
        lowSum += low;
        lowSize += Math.abs(low);
      }
      if (high === Infinity) highInfinite++;
      else {
        highSum += high;
        highSize += Math.abs(high);
      }
    }
    least.sum[row] = lowSum;
    least.size[row] = lowSize + cancelled;
    least.infinite[row] = lowInfinite;
    most.sum[row] = highSum;
    most.size[row] = highSize + cancelled;
    most.infinite[row] = highInfinite;
    this.largest[row] = largest;
  }
}
