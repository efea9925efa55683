import { runLoop } from './scratch';
import type { SparseMatrix } from './sparse';
import { SparseSum, type SparseVector } from './sparse-vector';

/** What is left of a combination, as a share of its terms, when its vectors are dependent and only rounding remains. */
const DEPENDENT = 1e-14;
/** One pass of Gram–Schmidt loses orthogonality where it leaves less than this of a vector. A second restores it. */
const MOSTLY_LEFT = 0.5;

export interface Orthogonalised {
  /** Orthonormal, but empty for a vector that depends on the earlier ones. */
  readonly basis: SparseVector[];
  /** Each of those as a combination of the vectors. Its first entry is that of its own vector, and the others are of earlier ones. */
  readonly transform: SparseVector[];
  /** About the condition number of the independent vectors, each scaled to length 1. */
  readonly condition: number;
}

class GramSchmidt implements Orthogonalised {
  readonly basis: SparseVector[] = [];
  readonly transform: SparseVector[] = [];
  condition = 1;
  /** The entries of the basis that have been read. */
  work = 0;
  private readonly rest: SparseSum;
  private readonly mix: SparseSum;
  private readonly lengths: Float64Array;
  /** For each place, the vectors of the basis that have an entry there. */
  private readonly holders: number[][];

  constructor(count: number, size: number) {
    this.rest = new SparseSum(size);
    this.mix = new SparseSum(count);
    this.lengths = new Float64Array(count);
    this.holders = Array.from({ length: size }, () => []);
  }

  add(vector: SparseVector): void {
    const { rest, mix, basis, lengths } = this;
    const own = basis.length;
    rest.add(vector, 1);
    const length = (lengths[own] = rest.length() || 1);
    mix.addEntry(own, 1);
    this.project(length);
    if (rest.length() < MOSTLY_LEFT * length) this.project(rest.length());

    const left = rest.length();
    const terms = mix.length(lengths);
    const isIndependent = left > DEPENDENT * terms;
    const unit = rest.take(isIndependent ? 1 / left : 0);
    if (isIndependent) this.condition = Math.max(this.condition, terms / left);
    for (let p = 0; p < unit.index.length; p++) this.holders[unit.index[p]].push(own);
    basis.push(unit);
    this.transform.push(mix.take(1 / (isIndependent ? left : length)));
  }

  /** An overlap at rounding level is left in, because taking it out would only fill the vector. */
  private project(length: number): void {
    const { rest, mix, basis, transform } = this;
    for (const k of this.overlapping()) {
      const overlap = rest.dot(basis[k]);
      this.work += basis[k].index.length;
      if (Math.abs(overlap) <= Number.EPSILON * length) continue;
      rest.add(basis[k], -overlap);
      mix.add(transform[k], -overlap);
    }
  }

  private overlapping(): Set<number> {
    const found = new Set<number>();
    for (const i of this.rest.index) {
      if (found.size === this.basis.length) break;
      for (const k of this.holders[i]) found.add(k);
    }
    return found;
  }
}

/**
 * Gram–Schmidt on the rows of a matrix, in their order; short rows first keep it sparse. Undefined if it takes more
 * than `mostWork`, which is at most rows² × columns.
 */
export function orthogonalise(
  { rowCount, columnCount, start, index, value }: SparseMatrix,
  mostWork: number,
): Orthogonalised | undefined {
  const process = new GramSchmidt(rowCount, columnCount);
  for (let k = 0; k < rowCount; k++) {
    process.add({
      index: [...index.subarray(start[k], start[k + 1])],
      value: [...value.subarray(start[k], start[k + 1])],
    });
    if (process.work > mostWork) return undefined;
  }
  const { basis, transform, condition } = process;
  return { basis, transform, condition };
}

/**
 * The `condition` of a few columns, from the Cholesky factor of their products, for a small part of the work. It is sound
 * up to about 1e6; beyond that it is large or NaN.
 */
export function conditionByGram({ rowCount, columnCount: count, start, index, value }: SparseMatrix): number {
  const products = new Float64Array(count * count);
  runLoop('addColumnProducts', [products], rowCount, count, start, index, value);
  const lengthOf = (j: number): number => Math.sqrt(products[(count + 1) * j]);
  const [factor, inverse]: Float64Array[][] = [[], []];
  let condition = 1;
  for (let i = 0; i < count; i++) {
    const [row, mix] = [new Float64Array(i + 1), new Float64Array(i + 1)];
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      let rest = j === i ? 1 : (products[count * i + j] + products[count * j + i]) / (lengthOf(i) * lengthOf(j));
      for (let k = 0; k < j; k++) rest -= row[k] * factor[j][k];
      row[j] = j === i ? Math.sqrt(rest) : rest / factor[j][j];
    }
    mix[i] = 1;
    for (let j = 0; j < i; j++) for (let k = 0; k <= j; k++) mix[k] -= row[j] * inverse[j][k];
    for (let k = 0; k <= i; k++) mix[k] /= row[i];
    inverse.push(mix);
    condition = Math.max(condition, Math.hypot(...mix));
  }
  return condition;
}
