// A quadratic with cross terms as a sum of squares, by Cholesky's method. As much as can be is left on the variables' own
// squares, since those get the strongest cuts (Frangioni and Gentile, 2007).
import { getOrInsert } from '../../base/group';
import { type Coefficients, Expander, UNIT } from '../../model/expression/expand';
import { type Expr } from '../../model/expression/expression';
import { variablesOf } from '../../model/expression/walk';
import {
  add,
  exactly,
  type Interval,
  magnitude,
  multiply,
  scale,
  subtract,
  ZERO,
} from '../../numeric/interval-arithmetic';
import { CONSTANT, type Form, middleOf, single } from './forms';

/** The factor is dense. */
const MOST_VARIABLES = 400;
/** These are shares of the diagonal. A matrix is taken for singular unless it can spare the first, and then gets the second added. */
const LEAST_SPARE = 1e-8;
const NEARLY_CONVEX = 1e-10;
/** If more than this must be added to make the matrix definite, McCormick's inequalities do better. */
const MOST_ADDED = 0.5;
const BISECTIONS = 6;

interface Square {
  readonly base: Form;
  readonly weight: Interval;
}

export interface SumOfSquares {
  /** At each point, there are weights within these for which the sum equals the quadratic's terms of degree two. */
  readonly squares: readonly Square[];
  readonly affine: Form;
  /** The quadratic times this has a positive diagonal. */
  readonly sign: number;
  readonly isConvex: 'yes' | 'nearly' | 'no';
}

/** The rows of L, where L·Lᵀ is the matrix with another diagonal. Undefined if that is not positive definite. */
function cholesky(matrix: readonly Float64Array[], diagonal: Float64Array): Float64Array[] | undefined {
  const factor: Float64Array[] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row = (factor[i] = matrix[i].with(i, diagonal[i]));
    for (let j = 0; j <= i; j++) {
      const other = factor[j];
      let rest = row[j];
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      if (j === i && !(rest > 0)) return undefined;
      row[j] = j === i ? Math.sqrt(rest) : rest / other[j];
    }
  }
  return factor;
}

/** For each variable, the most that its diagonal entry alone could lose: one over that entry of the inverse. */
function spareDiagonal(factor: readonly Float64Array[]): Float64Array {
  const column = new Float64Array(factor.length);
  return column.map((_, j) => {
    let total = 0;
    for (let i = j; i < factor.length; i++) {
      let rest = Number(i === j);
      for (let k = j; k < i; k++) rest -= factor[i][k] * column[k];
      total += (column[i] = rest / factor[i][i]) ** 2;
    }
    return 1 / total;
  });
}

/** The least diagonal found with which a matrix is positive definite. */
function leastDiagonal(
  matrix: readonly Float64Array[],
): (Pick<SumOfSquares, 'isConvex'> & { diagonal: Float64Array }) | undefined {
  const own = Float64Array.from(matrix, (row, i) => row[i]);
  const less = (share: number, of: Float64Array): Float64Array => own.map((entry, i) => entry - share * of[i]);
  const search = (good: number, bad: number, of: Float64Array): Float64Array => {
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (good + bad) / 2;
      [good, bad] = cholesky(matrix, less(middle, of)) ? [middle, bad] : [good, middle];
    }
    return less(good, of);
  };
  const definite = cholesky(matrix, less(LEAST_SPARE, own));
  if (definite) {
    const spare = spareDiagonal(definite);
    // A share of one over the order can always be taken.
    return { diagonal: search(0.5 / own.length, 1, spare), isConvex: 'yes' };
  }
  if (cholesky(matrix, less(-NEARLY_CONVEX, own))) return { diagonal: less(-NEARLY_CONVEX, own), isConvex: 'nearly' };
  return cholesky(matrix, less(-MOST_ADDED, own)) && { diagonal: search(-MOST_ADDED, 0, own), isConvex: 'no' };
}

/** For weighted expressions of degree two at most. Undefined unless their sum, times one of `signs`, is near to convex. */
export function squaresOf(
  summands: readonly (readonly [Expr, Interval])[],
  signs: readonly number[],
  numbers: Coefficients<Interval>,
): SumOfSquares | undefined {
  const expander = new Expander(numbers);
  if (summands.some(([node]) => node.degree === 2 && variablesOf(node).length > MOST_VARIABLES)) return undefined;
  const [affine, own] = [new Map<number, Interval>(), new Map<number, Interval>()];
  const cross = new Map<number, Map<number, Interval>>();
  const crossOf = (i: number): Map<number, Interval> => getOrInsert(cross, i, () => new Map());
  for (const [node, weight] of summands)
    expander.expand(node, (i, j, coefficient) => {
      const isCross = j !== UNIT && j !== i;
      if (isCross) crossOf(j);
      const totals = isCross ? crossOf(i) : j === UNIT ? affine : own;
      const key = isCross ? j : i === UNIT ? CONSTANT : i;
      totals.set(key, add(totals.get(key) ?? ZERO, multiply(weight, coefficient)));
    });
  const linked = [...cross.keys()].sort((a, b) => a - b);
  const sign = signs.find((each) => [...linked, ...own.keys()].every((j) => scale(own.get(j) ?? ZERO, each).lo > 0));
  if (!sign || linked.length > MOST_VARIABLES) return undefined;

  const entryAt = (i: number, k: number): Interval =>
    i === k ? scale(own.get(linked[i]) ?? ZERO, sign) : scale(crossOf(linked[i]).get(linked[k]) ?? ZERO, sign / 2);
  const matrix = linked.map((_, i) => Float64Array.from({ length: i + 1 }, (__, k) => middleOf(entryAt(i, k))));
  const { diagonal, isConvex } = leastDiagonal(matrix) ?? {};
  const factor = diagonal && cholesky(matrix, diagonal);
  if (!factor || !isConvex) return undefined;

  // Each entry of L·Lᵀ is off by at most `error` times the root of the two diagonal entries (Higham, theorem 10.3).
  // By Cauchy and Schwarz, all that is at most the order times as much of the diagonal.
  const order = linked.length;
  const roots = diagonal.map(Math.sqrt);
  let error = 0;
  matrix.forEach((row, i) => {
    for (let k = 0; k < i; k++)
      error = Math.max(error, magnitude(subtract(entryAt(i, k), exactly(row[k]))) / roots[i] / roots[k]);
  });
  const doubt = order * (2 * error + (order + 1) * Number.EPSILON);
  const squares = linked.map((_, k): Square => {
    const rows = factor.flatMap((row, i) => (i >= k && row[k] !== 0 ? [i] : []));
    return { base: new Map(rows.map((i) => [linked[i], exactly(factor[i][k])])), weight: exactly(sign) };
  });
  linked.forEach((j, i) => {
    const rest = add(entryAt(i, i), scale(add({ lo: -doubt, hi: doubt }, exactly(-1)), diagonal[i]));
    own.set(j, scale(rest, sign));
  });
  for (const [j, weight] of own) squares.push({ base: single(j), weight });
  return { squares, affine, sign, isConvex };
}
