import { type Asymptote, asymptoteFinder, isConstant, isUnbounded } from '../model/asymptote';
import { bodyOf, OBJECTIVE } from '../model/body';
import { constant, difference } from '../model/expression';
import { parameterValues, type Problem, senseSign } from '../model/problem';
import { firstThatProves, openPart } from './certificates';

function improvesWithoutEnd(problem: Problem, objective: Asymptote): boolean {
  return isUnbounded(objective) && senseSign(problem) * objective.coefficient < 0;
}

/**
 * Whether the objective's formula shows that it does not improve without end along a ray. A Hessian can hide that: it holds
 * the square of what is left of a fit's terms, and where they nearly cancel, that square is lost in rounding.
 */
export function refutesRay(problem: Problem, from: Float64Array, ray: Float64Array): boolean {
  if (!problem.objective.nonlinear) return false;
  const body = bodyOf(problem, OBJECTIVE);
  return !firstThatProves(ray, (cleaned) => {
    const objective = asymptoteFinder(from, cleaned, parameterValues(problem))(body);
    return (
      objective === undefined ||
      (objective.coefficient === 0 && !isConstant(objective)) ||
      improvesWithoutEnd(problem, objective)
    );
  });
}

function provesUnbounded(problem: Problem, feasible: Float64Array, ray: Float64Array): boolean {
  const asymptoteOf = asymptoteFinder(feasible, ray, parameterValues(problem));
  const objective = asymptoteOf(bodyOf(problem, OBJECTIVE));
  if (!objective || !improvesWithoutEnd(problem, objective)) return false;
  return problem.rowLower.every((lower, i) => {
    const body = bodyOf(problem, i);
    const whole = asymptoteOf(body);
    const endsInside = (bound: number, side: number): boolean =>
      !Number.isFinite(bound) || side * (asymptoteOf(difference(body, constant(bound)))?.coefficient ?? 0) > 0;
    return whole !== undefined && (isConstant(whole) || (endsInside(lower, 1) && endsInside(problem.rowUpper[i], -1)));
  });
}

/**
 * The direction, cleaned and scaled, if the leading terms of the functions along it show that the objective improves without
 * end, and that each row either keeps its value at the feasible point or holds from some distance on.
 */
export function checkedCurvedRay(
  problem: Problem,
  feasible: Float64Array,
  direction: Float64Array,
): Float64Array | undefined {
  return firstThatProves(openPart(direction, problem), (cleaned) => provesUnbounded(problem, feasible, cleaned));
}
