import { evaluator } from '../model/expression/evaluate';
import { type Expr, quotient } from '../model/expression/expression';
import { parameterValues, type Problem } from '../model/problem';
import { PlainRules } from '../structure/convexity/rules/plain-rules';
import { convertingMultipliers, type Reformulation } from './reformulation';

/**
 * Divides each cone, such as x² + y² ≤ t² or x² ≤ t·u, by t. The set is the same, but the function becomes convex, and
 * keeps a slope at the apex.
 */
export function dividedCones(problem: Problem): Reformulation | undefined {
  const rules = new PlainRules(problem, parameterValues(problem));
  const divisors = new Map<number, Expr>();
  const nonlinear = new Map(problem.nonlinear);
  for (const [i, root] of problem.nonlinear) {
    const axis = rules.axisOfCone(i);
    if (axis === undefined) continue;
    divisors.set(i, axis);
    nonlinear.set(i, quotient(root, axis, root.span));
  }
  if (divisors.size === 0) return undefined;
  const divided = convertingMultipliers('cones', { ...problem, nonlinear }, ({ x, y }) => {
    const valueAt = evaluator(x, parameterValues(problem));
    for (const [row, divisor] of divisors) if (y[row] !== 0) y[row] /= valueAt(divisor);
  });
  return { ...divided, convexRows: [...divisors.keys()] };
}
