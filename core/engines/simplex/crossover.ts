import type { Affine } from './affine';
import type { ParametricSimplex } from './parametric';
import { SIMPLEX } from './settings';
import { multiply } from '../../linalg/sparse';
import { maxNorm } from '../../linalg/vector';
import type { ActiveSet } from '../../model/point';
import type { QuadraticProgram } from '../../model/program/quadratic-program';
import { HUGE_BOUND } from '../../numeric/tolerances';
import { RatioTest } from './ratio-test';
import { scaledValues } from './scaled-matrix';

/** A move of one value, until the `blocking` one is on a bound. */
interface Push {
  readonly blocking: number;
  readonly length: number;
  readonly side: number;
  readonly pivot: number;
}

/**
 * From a point inside the face on which an LP's optima lie to a vertex of it, by Megiddo's primal push: each value that
 * is neither basic nor on a bound moves until it or a basic one reaches a bound. Leaves the vertex's basis factorised,
 * and gives its active set. Throws `OverBudget` and `Stopped`.
 */
export function pushValues(
  simplex: ParametricSimplex,
  program: QuadraticProgram,
  x: Float64Array,
  multipliers: Float64Array,
): ActiveSet {
  const { basis } = simplex;
  const { matrix } = basis;
  const rowValues = new Float64Array(program.matrix.rowCount);
  multiply(program.matrix, x, rowValues);
  const value = scaledValues(matrix, x, rowValues);
  const [lower, upper] = [simplex.lower.base.slice(), simplex.upper.base.slice()];
  const active = new Int8Array(value.length);
  const least = SIMPLEX.holdingMultiplier * Math.min(1, maxNorm(program.cost));
  const inside: number[] = [];
  for (let k = 0; k < value.length; k++) {
    const near = SIMPLEX.onBound * (Math.min(1, 1 / matrix.unit[k]) + Math.abs(value[k]));
    if (value[k] - lower[k] <= near || (multipliers[k] > least && lower[k] > -Infinity)) active[k] = 1;
    else if (upper[k] - value[k] <= near || (multipliers[k] < -least && upper[k] < Infinity)) active[k] = -1;
    if (active[k] === 0) inside.push(k);
    else value[k] = lower[k] = upper[k] = active[k] > 0 ? lower[k] : upper[k];
  }
  basis.choose(Int32Array.from(inside));
  const { basic, place, column } = basis;

  const test = new RatioTest();
  /** How far the column that the basis holds can move one way. Undefined if that has no end. */
  const furthest = (k: number, direction: number): Push | undefined => {
    test.begin(SIMPLEX.onBound);
    test.offer(k, direction > 0 ? upper[k] - value[k] : value[k] - lower[k], 1);
    for (let p = 0; p < column.count; p++) {
      const j = basic[column.index[p]];
      const fall = direction * column.value[column.index[p]];
      test.offer(j, fall > 0 ? value[j] - lower[j] : upper[j] - value[j], Math.abs(fall));
    }
    const blocking = test.choose();
    if (blocking < 0 || test.length * matrix.unit[k] >= HUGE_BOUND) return undefined;
    const rate = blocking === k ? direction : -direction * column.value[place[blocking]];
    return { blocking, length: direction * test.length, side: rate > 0 ? -1 : 1, pivot: Math.abs(rate) };
  };
  for (const k of inside.filter((each) => place[each] < 0)) {
    if (basis.isStale && !basis.refactorise()) break;
    basis.findColumn(k);
    // A value that reaches its own bound needs no pivot.
    const moves = [-1, 1].flatMap((direction) => furthest(k, direction) ?? []);
    const move = moves.find(({ blocking }) => blocking === k) ?? moves.sort((a, b) => b.pivot - a.pivot).at(0);
    if (!move) continue;
    const { blocking, length, side } = move;
    value[k] += length;
    for (let p = 0; p < column.count; p++) value[basic[column.index[p]]] -= length * column.value[column.index[p]];
    value[blocking] = (side > 0 ? lower : upper)[blocking];
    active[blocking] ||= side;
    if (blocking !== k) basis.exchange(k, place[blocking]);
  }
  simplex.pivots += inside.filter((k) => active[k] !== 0).length;
  return active;
}

/**
 * Megiddo's dual push, for a basis of an optimal vertex: each basic column's multiplier goes to 0, unless another
 * column's gets there first and takes its place. `multipliers` are those of that optimum, in the matrix's units.
 */
export function pushDuals(simplex: ParametricSimplex, active: ActiveSet, multipliers: Float64Array): void {
  const { basis } = simplex;
  const { basic, place, row } = basis;
  const test = new RatioTest();
  const tolerance = SIMPLEX.onBound * maxNorm(multipliers);
  let hasExchanged = false;
  for (const k of basic.filter((each) => Math.abs(multipliers[each]) > tolerance)) {
    if (basis.isStale && !basis.refactorise()) return;
    basis.findRow(place[k]);
    const direction = Math.sign(multipliers[k]);
    test.begin(tolerance);
    test.offer(k, Math.abs(multipliers[k]), 1);
    offerMultipliers(simplex, test, active, multipliers, direction);
    const blocking = test.choose();
    for (let p = 0; p < row.count; p++) multipliers[row.index[p]] -= direction * test.length * row.value[row.index[p]];
    if (blocking === k) continue;
    basis.exchangeByRow(blocking, place[k]);
    hasExchanged = true;
  }
  if (hasExchanged && !basis.isFresh) basis.refactorise();
}

/** Offers the multipliers that fall towards 0 as `direction` times the basis's row is taken from them. */
function offerMultipliers(
  simplex: ParametricSimplex,
  test: RatioTest,
  active: ActiveSet,
  multipliers: Float64Array,
  direction: number,
): void {
  const { place, row } = simplex.basis;
  for (let p = 0; p < row.count; p++) {
    const j = row.index[p];
    const fall = direction * row.value[j];
    if (place[j] < 0 && active[j] * fall >= 0 && !simplex.isFixed(j))
      test.offer(j, Math.sign(fall) * multipliers[j], Math.abs(fall));
  }
}

/** At an optimal basis: whether some basic column is on a bound that could take a multiplier. False proves nothing. */
export function hasOtherDuals(simplex: ParametricSimplex): boolean {
  const { basis, lower, upper, value, reduced, side } = simplex;
  const isOn = (bound: Affine, k: number): boolean =>
    Math.abs(value.base[k] - bound.base[k]) <= simplex.primalTolerance(0);
  const test = new RatioTest();
  const least = SIMPLEX.leastDualStep * maxNorm(reduced.base);
  const degenerate = basis.basic.filter((k) => isOn(lower, k) || isOn(upper, k));
  return degenerate.subarray(0, SIMPLEX.mostDegenerateRows).some((k) => {
    basis.findRow(basis.place[k]);
    test.begin(0);
    offerMultipliers(simplex, test, side, reduced.base, isOn(lower, k) ? -1 : 1);
    return test.choose() < 0 || test.length > least;
  });
}
