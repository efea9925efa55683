import { transpose } from '../linalg/sparse';
import { maxNorm } from '../linalg/vector';
import type { Bounds, Functions } from '../model/functions';
import { cancelsOnlyNearly, SOLVER_ERROR } from './cancellation';

/** A certificate must hold by this share of its own terms, far more than the error of its weights could account for. */
const MARGIN = 1e-9;
/** A ray's error enters its curvature squared, so no more than rounding may be left of that. */
const FLAT = 1e-14;
/** An iterate's small entries are noise that would spoil the proof, so it is tried without those below each of these shares. */
const NOISE_LEVELS = [0, 1e-12, 1e-9, 1e-6, 1e-3];

export function firstThatProves(
  candidate: Float64Array,
  proves: (cleaned: Float64Array) => boolean,
): Float64Array | undefined {
  const largest = maxNorm(candidate);
  if (!(largest > 0 && largest < Infinity)) return undefined;
  for (const level of NOISE_LEVELS) {
    const cleaned = candidate.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0));
    if (proves(cleaned)) return cleaned;
  }
  return undefined;
}

/**
 * Whether Σ yᵢ·cᵢ falls short of Σ yᵢ·boundᵢ all over the box. Each yᵢ·cᵢ must be concave, so that it lies below its tangent
 * at x. `curvature` is how fast each slope of the sum changes with x; a slope that a tiny move would remove counts as 0.
 */
export function provesInfeasible(
  functions: Functions,
  x: Float64Array,
  y: Float64Array,
  curvature?: Float64Array,
): boolean {
  if (!fallsShort(functions, x, y, SOLVER_ERROR, curvature)) return false;
  const {
    bounds: { lower, upper },
    jacobian,
  } = functions;
  return (
    curvature?.some((rate) => rate > 0) ||
    fallsShort(functions, x, y, 0) ||
    !cancelsOnlyNearly(jacobian, y, (j) => lower[j] !== upper[j])
  );
}

/** A slope within the share `error` of its terms counts as 0. */
function fallsShort(
  { bounds, jacobian, rowValues }: Functions,
  x: Float64Array,
  y: Float64Array,
  error: number,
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
    rounding += error * slopeTerms[j] * Math.abs(x[j]);
    if (Math.abs(slope[j]) <= error * slopeTerms[j]) continue;
    const gain = slope[j] * ((slope[j] > 0 ? bounds.upper[j] : bounds.lower[j]) - x[j]);
    shortfall -= gain;
    terms += Math.abs(gain);
  }
  return shortfall > MARGIN * terms + rounding;
}

/** The row weights, cleaned and scaled, if they prove that no point is feasible. The rows must be linear, and `functions` evaluated at x. */
export function checkedFarkas(functions: Functions, x: Float64Array, weights: Float64Array): Float64Array | undefined {
  const { rowLower, rowUpper } = functions.bounds;
  const signed = weights.map((weight, i) => (Number.isFinite(weight > 0 ? rowLower[i] : rowUpper[i]) ? weight : 0));
  return firstThatProves(signed, (cleaned) => provesInfeasible(functions, x, cleaned));
}

/** A rate within the share `error` of its terms counts as 0. */
function keepsRows({ bounds, jacobian }: Functions, ray: Float64Array, error: number): boolean {
  for (let i = 0; i < jacobian.rowCount; i++) {
    let rate = 0;
    let terms = 0;
    for (let p = jacobian.start[i]; p < jacobian.start[i + 1]; p++) {
      if (ray[jacobian.index[p]] === 0) continue;
      const term = jacobian.value[p] * ray[jacobian.index[p]];
      rate += term;
      terms += Math.abs(term);
    }
    if (!(Math.abs(rate) <= error * terms) && Number.isFinite(rate > 0 ? bounds.rowUpper[i] : bounds.rowLower[i]))
      return false;
  }
  return true;
}

function fallsWithoutEnd({ gradient, hessian }: Functions, ray: Float64Array): boolean {
  const bend = new Float64Array(ray.length);
  const bendTerms = new Float64Array(ray.length);
  const addBend = (j: number, entry: number, rate: number): void => {
    if (rate === 0) return;
    bend[j] += entry * rate;
    bendTerms[j] += Math.abs(entry * rate);
  };
  for (let j = 0; j < ray.length; j++) {
    for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++) {
      const k = hessian.index[p];
      addBend(j, hessian.value[p], ray[k]);
      if (k !== j) addBend(k, hessian.value[p], ray[j]);
    }
  }

  const along = { slope: 0, slopeTerms: 0, curvature: 0, curvatureTerms: 0, isStraight: true };
  ray.forEach((rate, j) => {
    if (rate === 0) return;
    along.slope += gradient[j] * rate;
    along.slopeTerms += Math.abs(gradient[j] * rate);
    along.curvature += bend[j] * rate;
    along.curvatureTerms += bendTerms[j] * Math.abs(rate);
    along.isStraight &&= Math.abs(bend[j]) <= SOLVER_ERROR * bendTerms[j];
  });
  if (along.curvature < -MARGIN * along.curvatureTerms) return true;
  return along.isStraight && along.curvature <= FLAT * along.curvatureTerms && along.slope < -MARGIN * along.slopeTerms;
}

function provesUnbounded(functions: Functions, ray: Float64Array): boolean {
  if (!keepsRows(functions, ray, SOLVER_ERROR) || !fallsWithoutEnd(functions, ray)) return false;
  const {
    bounds: { rowLower, rowUpper },
    jacobian,
  } = functions;
  return (
    keepsRows(functions, ray, 0) ||
    !cancelsOnlyNearly(transpose(jacobian), ray, (i) => rowLower[i] > -Infinity || rowUpper[i] < Infinity)
  );
}

/**
 * The direction, cleaned and scaled, if the objective falls along it without end while no row or bound is left.
 * `functions` must have been differentiated at a feasible point, and be at most quadratic in the variables that move, the rows linear.
 */
export function checkedRay(functions: Functions, direction: Float64Array): Float64Array | undefined {
  return firstThatProves(openPart(direction, functions.bounds), (cleaned) => provesUnbounded(functions, cleaned));
}

/** Without the moves that head for a bound. */
export function openPart(direction: Float64Array, { lower, upper }: Bounds): Float64Array {
  return direction.map((rate, j) => (Number.isFinite(rate > 0 ? upper[j] : lower[j]) ? 0 : rate));
}
