import type { Lines } from './linked-matrix';

/**
 * A solution on its way back through the reductions, in the numbering of the original program.
 * After each step it solves the program as it then stood, with z = weight·gradient − Aᵀ·y.
 */
export interface Restoring {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The objective's weight: 1 for a solution, and 0 for a proof of infeasibility. */
  readonly weight: number;
}

/** The reductions made so far, and the copies of rows and columns that undoing them takes. */
export class PostsolveStack {
  private readonly steps: ((point: Restoring) => void)[] = [];
  /** Each copy is its length, and then its entries. */
  private index = new Int32Array(256);
  private value = new Float64Array(256);
  private used = 0;

  record(undo: (point: Restoring) => void): void {
    this.steps.push(undo);
  }

  undo(point: Restoring): void {
    for (let k = this.steps.length - 1; k >= 0; k--) this.steps[k](point);
  }

  /** Keeps a row or a column as it now is, and returns the number of that copy. */
  copy(lines: Lines, line: number, values: Float64Array): number {
    const copy = this.used;
    this.reserve(lines.length[line] + 1);
    const { index, value } = this;
    let used = copy;
    index[used++] = lines.length[line];
    for (let entry = lines.first[line]; entry >= 0; entry = lines.next[entry]) {
      index[used] = lines.index[entry];
      value[used++] = values[entry];
    }
    this.used = used;
    return copy;
  }

  dot(copy: number, vector: Float64Array): number {
    const { index, value } = this;
    let sum = 0;
    for (let p = copy + 1, end = p + index[copy]; p < end; p++) sum += value[p] * vector[index[p]];
    return sum;
  }

  /** The largest of 0 and the ratios sign·vector[j] / entry[j]. */
  largestRatio(copy: number, vector: Float64Array, sign: number): number {
    const { index, value } = this;
    let largest = 0;
    for (let p = copy + 1, end = p + index[copy]; p < end; p++)
      largest = Math.max(largest, (sign * vector[index[p]]) / value[p]);
    return largest;
  }

  /** Adds to the dual of a row, given its copy, and keeps the reduced costs in step. */
  addToDual({ y, z }: Restoring, row: number, copy: number, amount: number): void {
    const { index, value } = this;
    y[row] += amount;
    for (let p = copy + 1, end = p + index[copy]; p < end; p++) z[index[p]] -= amount * value[p];
  }

  private reserve(count: number): void {
    if (this.used + count <= this.index.length) return;
    const { index, value } = this;
    this.index = new Int32Array(2 * (this.used + count));
    this.value = new Float64Array(this.index.length);
    this.index.set(index);
    this.value.set(value);
  }
}
