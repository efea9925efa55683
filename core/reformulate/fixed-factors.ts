import { nonlinearPart, nonlinearParts, OBJECTIVE } from '../model/body';
import { evaluator } from '../model/expression/evaluate';
import { constant, type Expr, withArgs } from '../model/expression/expression';
import { gradientOf } from '../model/expression/gradient';
import { folder } from '../model/expression/walk';
import { mapRoots } from '../model/extend';
import { withLinearRows } from '../model/linear-rows';
import type { Point } from '../model/point';
import { parameterValues, type Problem } from '../model/problem';

/** The LP that a nonlinear problem is once its fixed variables are numbers. Undefined if it is none. */
export function linearWhereFixed(problem: Problem): Problem | undefined {
  const { lower, upper } = problem;
  if (nonlinearParts(problem).every(({ degree }) => degree <= 1)) return undefined;
  const substitute = folder<Expr>((node, args) =>
    node.op === 'variable' && lower[node.index] === upper[node.index]
      ? constant(lower[node.index])
      : withArgs(node, args),
  );
  const substituted = mapRoots(problem, substitute);
  if (nonlinearParts(substituted).some(({ degree }) => degree > 1)) return undefined;
  const linear = withLinearRows(substituted);
  const { matrix, objective, rowLower, rowUpper } = linear;
  const keepsSides = (sides: Float64Array, given: Float64Array): boolean =>
    sides.every((side, i) => Number.isFinite(side) || side === given[i]);
  const isDefined = [matrix.value, objective.cost, [objective.constant]].every((list) => list.every(Number.isFinite));
  return isDefined && keepsSides(rowLower, problem.rowLower) && keepsSides(rowUpper, problem.rowUpper)
    ? linear
    : undefined;
}

/** The reduced costs of a point of that LP, with what the nonlinear terms add for the fixed variables. */
export function reducedCostsIn(problem: Problem, { x, duals, reducedCosts }: Point): Float64Array {
  const valueOf = evaluator(x, parameterValues(problem));
  const costs = reducedCosts.slice();
  for (const owner of [OBJECTIVE, ...problem.nonlinear.keys()]) {
    const root = nonlinearPart(problem, owner);
    const weight = owner === OBJECTIVE ? 1 : -duals[owner];
    for (const [j, slope] of root && weight !== 0 ? gradientOf(root, valueOf) : [])
      if (problem.lower[j] === problem.upper[j]) costs[j] += weight * slope;
  }
  return costs;
}
