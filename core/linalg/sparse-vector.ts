/** The indices are distinct, and in any order. */
export interface SparseVector {
  readonly index: readonly number[];
  readonly value: readonly number[];
}

/** A sum of sparse vectors. Each operation costs only the entries that it meets. */
export class SparseSum {
  readonly index: number[] = [];
  private readonly dense: Float64Array;
  private readonly isListed: Uint8Array;

  constructor(size: number) {
    this.dense = new Float64Array(size);
    this.isListed = new Uint8Array(size);
  }

  add({ index, value }: SparseVector, scale: number): void {
    for (let p = 0; p < index.length; p++) this.addEntry(index[p], scale * value[p]);
  }

  addEntry(i: number, value: number): void {
    this.dense[i] += value;
    if (this.isListed[i]) return;
    this.isListed[i] = 1;
    this.index.push(i);
  }

  dot({ index, value }: SparseVector): number {
    let sum = 0;
    for (let p = 0; p < index.length; p++) sum += this.dense[index[p]] * value[p];
    return sum;
  }

  /** With each entry times its weight, if there are weights. */
  length(weights?: Float64Array): number {
    let squares = 0;
    for (const i of this.index) squares += (this.dense[i] * (weights ? weights[i] : 1)) ** 2;
    return Math.sqrt(squares);
  }

  /** The sum times `scale`, without its zeros. The sum is then empty again. */
  take(scale: number): SparseVector {
    const index = this.index.filter((i) => scale * this.dense[i] !== 0);
    const value = index.map((i) => scale * this.dense[i]);
    for (const i of this.index) this.dense[i] = this.isListed[i] = 0;
    this.index.length = 0;
    return { index, value };
  }
}
