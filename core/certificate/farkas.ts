import { indices } from '../base/sequences';
import type { Watch } from '../base/watch';
import { addSymmetricProduct, placeOf, withValues } from '../linalg/sparse';
import { clamp, resized } from '../linalg/vector';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { ExactNumbers } from '../model/exact/numbers';
import { linearProgramOf } from '../model/program/extract-program';
import type { Bounds, Functions } from '../model/program/functions';
import type { Problem } from '../model/problem';
import { QuadraticFunctions } from '../model/program/quadratic-program';
import { variablesOf } from '../model/expression/walk';
import { FRACTIONS } from '../numeric/arithmetic';
import type { Evidence } from '../numeric/evidence';
import { integerRow, productOf, type RationalRow } from '../numeric/exact-elimination';
import { floatOf, type Rational, rationalOf } from '../numeric/rational';
import { CANCELLATION_ERROR, CERTIFICATE_MARGIN, HUGE_BOUND } from '../numeric/tolerances';
import { ConvexityProver } from '../structure/convexity/prove';
import { denoised, exactVectorsNear, floatsOf, nearlyVanishes, type SignCondition, signOfSum } from './cone';
import type { Restatement } from './proposal';

// Infeasibility: Σ yᵢ·cᵢ falls short of Σ yᵢ·boundᵢ all over the box. Each yᵢ·cᵢ must be concave, so that it lies below its tangent.

export interface FarkasProof {
  readonly weights: Float64Array;
  readonly evidence: Evidence;
}

/** The test in floats. `curvature` is how fast each slope of the sum changes with x: a slope that a tiny move would remove counts as 0. */
export function fallsShort(
  { bounds, jacobian, rowValues }: Functions,
  x: Float64Array,
  y: Float64Array,
  curvature?: Float64Array,
): boolean {
  const slope = new Float64Array(x.length);
  const slopeTerms = curvature?.slice() ?? new Float64Array(x.length);
  let shortfall = 0;
  let terms = 0;
  for (let i = 0; i < y.length; i++) {
    if (y[i] === 0) continue;
    const bound = y[i] > 0 ? bounds.rowLower[i] : bounds.rowUpper[i];
    shortfall += y[i] * (bound - rowValues[i]);
    terms += Math.abs(y[i]) * (Math.abs(bound) + Math.abs(rowValues[i]));
    for (let p = jacobian.start[i]; p < jacobian.start[i + 1]; p++) {
      slope[jacobian.index[p]] += y[i] * jacobian.value[p];
      slopeTerms[jacobian.index[p]] += Math.abs(y[i] * jacobian.value[p]);
    }
  }
  let rounding = 0;
  for (let j = 0; j < x.length; j++) {
    if (bounds.lower[j] === bounds.upper[j] && x[j] === bounds.lower[j]) continue;
    rounding += CANCELLATION_ERROR * slopeTerms[j] * Math.abs(x[j]);
    if (Math.abs(slope[j]) <= CANCELLATION_ERROR * slopeTerms[j]) continue;
    const gain = slope[j] * ((slope[j] > 0 ? bounds.upper[j] : bounds.lower[j]) - x[j]);
    shortfall -= gain;
    terms += Math.abs(gain);
  }
  return shortfall > CERTIFICATE_MARGIN * terms + rounding;
}

/** Without the weights that lean on a bound that is not there. */
export function onFiniteSides(weights: Float64Array, { rowLower, rowUpper }: Bounds): Float64Array {
  return weights.map((weight, i) => (Number.isFinite(weight > 0 ? rowLower[i] : rowUpper[i]) ? weight : 0));
}

/** Linear rows are their own tangents at any point, and this one brings the least rounding error. */
export function nearestOrigin({ lower, upper }: Bounds): Float64Array {
  return lower.map((bound, j) => clamp(0, bound, upper[j]));
}

/** For an engine, to know when to stop: the weights of linear rows, if they pass the test in floats. */
export function plausibleFarkas(functions: Functions, weights: Float64Array): Float64Array | undefined {
  const x = nearestOrigin(functions.bounds);
  functions.evaluate(x);
  for (const y of denoised(onFiniteSides(weights, functions.bounds))) if (fallsShort(functions, x, y)) return y;
  return undefined;
}

/** Linear rows and the variables' bounds, in fractions. */
interface LinearSystem {
  row(i: number): RationalRow;
  bound(target: keyof Bounds, index: number): Rational | undefined;
}

/** Weights near y whose sum no point satisfies, in fractions. Variables that `isCurved` picks are left out. Throws `OverBudget`. */
export function exactWeights(
  system: LinearSystem,
  y: Float64Array,
  watch: Watch,
  isCurved?: (j: number) => boolean,
): Float64Array | undefined {
  const columns = new Map<number, Map<number, Rational>>();
  const conditions: SignCondition[] = [];
  y.forEach((weight, i) => {
    if (weight === 0) return;
    const [mayBePositive, mayBeNegative] = [system.bound('rowLower', i), system.bound('rowUpper', i)].map(Boolean);
    conditions.push({ row: new Map([[i, FRACTIONS.one]]), mayBePositive, mayBeNegative });
    for (const [j, entry] of system.row(i))
      if (!isCurved?.(j)) columns.set(j, (columns.get(j) ?? new Map()).set(i, entry));
  });
  for (const [j, row] of columns) {
    // Times a huge bound, what rounding leaves of a slope would outweigh the conflict.
    const reach = nearlyVanishes(row, y) ? HUGE_BOUND : Infinity;
    const isNear = (bound: Rational | undefined): boolean => bound !== undefined && Math.abs(floatOf(bound)) < reach;
    conditions.push({
      row,
      mayBePositive: isNear(system.bound('upper', j)),
      mayBeNegative: isNear(system.bound('lower', j)),
    });
  }

  for (const weights of exactVectorsNear(y, conditions, watch)) {
    const shortfall = [...weights].map(([i, weight]): [Rational, bigint] => [
      system.bound(weight > 0n ? 'rowLower' : 'rowUpper', i) as Rational,
      weight,
    ]);
    for (const [j, column] of columns) {
      const slope = productOf(integerRow(column), weights);
      if (slope === 0n) continue;
      const bound = system.bound(slope > 0n ? 'upper' : 'lower', j) as Rational;
      if (bound.n !== 0n)
        for (const [i, entry] of column) shortfall.push([entry.mul(bound).neg(), weights.get(i) ?? 0n]);
    }
    if (signOfSum(shortfall) > 0) return floatsOf(weights, y.length);
  }
  return undefined;
}

/** For weights on linear rows as written. Throws `OverBudget`. */
export function proveLinearConflict(problem: Problem, weights: Float64Array, watch: Watch): FarkasProof | undefined {
  const functions = new QuadraticFunctions(linearProgramOf(problem));
  const x = nearestOrigin(problem);
  functions.evaluate(x);
  let numbers: ExactNumbers | undefined;
  const linear = weights.map((weight, i) => (problem.nonlinear.has(i) ? 0 : weight));
  for (const y of denoised(onFiniteSides(linear, problem))) {
    if (!fallsShort(functions, x, y)) continue;
    const exact = (numbers ??= new ExactNumbers(problem));
    // Terms that cancel in floats need not cancel as written.
    if (y.some((weight, i) => weight !== 0 && !exact.isLinear(i))) continue;
    const found = exactWeights(
      { row: (i) => exact.linearPart(i), bound: (target, k) => exact.bound(target, k) },
      y,
      watch,
    );
    if (found) return { weights: found, evidence: exact.isRounded ? 'tolerance' : 'exact' };
  }
  return undefined;
}

/** The rows' tangents at x. A slope that is a coefficient as written is taken at its exact value. */
export function tangentSystem(
  written: Problem,
  { bounds, jacobian, rowValues }: Functions,
  x: Float64Array,
  isCurved: (j: number) => boolean,
): LinearSystem {
  const numbers = new ExactNumbers(written);
  const placesOf = (i: number): number[] =>
    indices(jacobian.start[i + 1] - jacobian.start[i]).map((k) => jacobian.start[i] + k);
  const isFixed = (j: number): boolean => bounds.lower[j] === bounds.upper[j];
  return {
    row(i) {
      const own = i < written.rows.count ? numbers.linearPart(i) : undefined;
      const row = new Map<number, Rational>();
      for (const p of placesOf(i)) {
        const [j, slope] = [jacobian.index[p], jacobian.value[p]];
        if (slope === 0 || isFixed(j)) continue;
        const exact = own?.get(j);
        row.set(j, exact && written.matrix.value[placeOf(written.matrix, i, j)] === slope ? exact : rationalOf(slope));
      }
      return row;
    },
    bound(target, k) {
      let value = bounds[target][k];
      if (!Number.isFinite(value)) return undefined;
      if (target === 'lower' || target === 'upper') return rationalOf(value);
      value -= rowValues[k];
      for (const p of placesOf(k)) {
        const j = jacobian.index[p];
        if (!isFixed(j) && !isCurved(j)) value += jacobian.value[p] * x[j];
      }
      return rationalOf(value);
    },
  };
}

/** For weights on any convex rows. They must cancel exactly in the variables that no curved term holds. Throws `OverBudget`. */
export function proveConvexConflict(written: Problem, restated: Restatement, watch: Watch): Float64Array | undefined {
  const { problem, point, convexRows } = restated;
  const functions =
    restated.functions instanceof CompiledFunctions ? restated.functions : new CompiledFunctions(problem);
  const x = resized(point.x, functions.gradient.length).map((value, j) =>
    clamp(value, functions.bounds.lower[j], functions.bounds.upper[j]),
  );
  if (!functions.evaluate(x)) return undefined;
  const proofs = new ConvexityProver(problem, watch);
  const isConvex = (i: number): boolean => i < problem.rows.count && (convexRows.has(i) || proofs.hasConvexFunction(i));
  const weights = resized(point.y, functions.rowValues.length).map((weight, i) =>
    weight !== 0 && isConvex(i) ? weight : 0,
  );

  for (const y of denoised(onFiniteSides(weights, functions.bounds))) {
    if (!functions.differentiate(y, 0)) continue;
    const curvature = new Float64Array(x.length);
    const sizes = x.map((value) => 1 + Math.abs(value));
    addSymmetricProduct(withValues(functions.hessian, functions.hessian.value.map(Math.abs)), sizes, curvature);
    if (!fallsShort(functions, x, y, curvature)) continue;
    const curved = new Set(
      [...problem.nonlinear].flatMap(([i, root]) => (y[i] !== 0 && root.degree > 1 ? variablesOf(root) : [])),
    );
    const isCurved = (j: number): boolean => curved.has(j) || j >= problem.variables.count;
    const found = exactWeights(tangentSystem(written, functions, x, isCurved), y, watch, isCurved);
    if (found && fallsShort(functions, x, found, curvature)) return found;
  }
  return undefined;
}
