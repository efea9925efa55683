import { checkedRay, provesInfeasible } from '../../certificate/certificates';
import { checkedCurvedRay } from '../../certificate/curved-ray';
import type { Candidate } from '../../certificate/residuals';
import { addSymmetricProduct, addTransposeProduct, matrixOf, multiply, withValues } from '../../linalg/sparse';
import { maxNorm } from '../../linalg/vector';
import { CompiledFunctions } from '../../model/derivatives/compiled';
import { differentiateAt, type Functions } from '../../model/functions';
import type { Problem } from '../../model/problem';
import type { QuadraticProgram } from '../../model/quadratic-program';
import { variablesOf } from '../../model/walk';
import type { SolveContext } from '../context';
import { findRay, settleFeasibility } from '../quadratic/solve';

/** Violations below each of these shares of the largest are in turn taken for noise. */
const NOISE_LEVELS = [1e-12, 1e-8, 1e-4];
const TILT = 1e-2;

/** The rows' tangents at the point at which `functions` was last differentiated. Those that `keeps` rejects are left free. */
function tangentProgram(
  { bounds, jacobian, rowValues, gradient }: Functions,
  x: Float64Array,
  keeps: (row: number) => boolean,
): QuadraticProgram {
  const matrix = withValues(
    jacobian,
    jacobian.value.map((slope) => (Number.isFinite(slope) ? slope : 0)),
  );
  const linear = new Float64Array(rowValues.length);
  multiply(matrix, x, linear);
  return {
    lower: bounds.lower,
    upper: bounds.upper,
    rowLower: bounds.rowLower.map((bound, i) => (keeps(i) ? bound - (rowValues[i] - linear[i]) : -Infinity)),
    rowUpper: bounds.rowUpper.map((bound, i) => (keeps(i) ? bound - (rowValues[i] - linear[i]) : Infinity)),
    matrix,
    hessian: matrixOf(x.length, x.length, [], [], []),
    cost: gradient.map((slope) => (Number.isFinite(slope) ? slope : 0)),
    constant: 0,
  };
}

/**
 * A checked Farkas certificate on the rows whose functions are convex, from a point near their least violation.
 * Its y, the violations, is tried first, and then the best certificate for the rows' tangents there.
 */
export function proveInfeasible(
  functions: CompiledFunctions,
  point: Candidate,
  isConvex: (row: number) => boolean,
  context: SolveContext,
): Float64Array | undefined {
  const rowCount = point.y.length - functions.liftedCount;
  const x = point.x.slice();
  if (!functions.evaluate(x)) return undefined;
  const check = (weights: Float64Array): Float64Array | undefined => {
    const largest = maxNorm(weights.subarray(0, rowCount));
    for (const level of NOISE_LEVELS) {
      const y = weights.map((weight, i) =>
        i < rowCount && Math.abs(weight) > level * largest && isConvex(i) ? weight : 0,
      );
      if (!functions.differentiate(y, 0)) continue;
      const curvature = new Float64Array(x.length);
      addSymmetricProduct(
        withValues(functions.hessian, functions.hessian.value.map(Math.abs)),
        x.map((value) => 1 + Math.abs(value)),
        curvature,
      );
      if (provesInfeasible(functions, x, y, curvature)) return y.map((weight) => weight / largest);
    }
    return undefined;
  };
  const direct = check(point.y);
  if (direct) return direct;
  functions.differentiate(new Float64Array(point.y.length), 0);
  const { farkas } = settleFeasibility(
    tangentProgram(functions, x, (i) => i >= rowCount || isConvex(i)),
    context,
  );
  return farkas && check(farkas);
}

/** A checked ray from a feasible point. `drift` is the way that the iterates went. */
export function proveUnbounded(
  problem: Problem,
  feasible: Float64Array,
  drift: Float64Array,
  context: SolveContext,
): Float64Array | undefined {
  const own = drift.subarray(0, problem.variables.count);
  return (
    flatRay(problem, feasible, drift, context) ??
    checkedCurvedRay(problem, feasible, own) ??
    checkedCurvedRay(problem, feasible, tiltedInward(problem, feasible, own))
  );
}

/** The iterates hug the rows that hold them, and a ray along a curved row's asymptote proves nothing. One a little inside it may. */
function tiltedInward(problem: Problem, from: Float64Array, drift: Float64Array): Float64Array {
  const functions = new CompiledFunctions(problem);
  const far = from.map((value, j) => value + (drift[j] ?? 0));
  if (!differentiateAt(functions, far)) return drift;
  const inward = functions.rowValues.map((_, i) =>
    problem.nonlinear.has(i) ? Number(problem.rowUpper[i] === Infinity) - Number(problem.rowLower[i] === -Infinity) : 0,
  );
  const normal = new Float64Array(far.length);
  addTransposeProduct(functions.jacobian, inward, 1, normal);
  const length = (TILT * maxNorm(drift)) / (maxNorm(normal) || 1);
  return drift.map((rate, j) => rate + length * normal[j]);
}

/** A ray that moves only variables in which the rows are linear and the objective at most quadratic. An LP can find one that the iterates missed. */
function flatRay(
  problem: Problem,
  feasible: Float64Array,
  drift: Float64Array,
  context: SolveContext,
): Float64Array | undefined {
  const n = problem.variables.count;
  const held = (isObjectiveHeld: boolean): CompiledFunctions => {
    const lower = problem.lower.slice();
    const upper = problem.upper.slice();
    const roots = [...problem.nonlinear.values()].filter((root) => root.degree > 1);
    const { nonlinear } = problem.objective;
    if (nonlinear && nonlinear.degree > (isObjectiveHeld ? 1 : 2)) roots.push(nonlinear);
    for (const root of roots) for (const j of variablesOf(root)) lower[j] = upper[j] = feasible[j];
    return new CompiledFunctions({ ...problem, lower, upper });
  };
  const x = feasible.slice();

  const curved = held(false);
  const alongDrift = differentiateAt(curved, x) ? checkedRay(curved, drift) : undefined;
  if (alongDrift) return alongDrift.slice(0, n);
  const straight = held(true);
  const found = differentiateAt(straight, x)
    ? findRay(
        tangentProgram(straight, x, () => true),
        context,
      )
    : undefined;
  return found && checkedRay(straight, found)?.slice(0, n);
}
