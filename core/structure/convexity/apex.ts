import { nonlinearParts } from '../../model/body';
import { evaluator, hasLogFactor } from '../../model/expression/evaluate';
import type { Expr } from '../../model/expression/expression';
import { postOrder } from '../../model/expression/walk';
import { parameterValues, type Problem } from '../../model/problem';

/**
 * Whether a smooth form has a term whose curvature grows without limit towards a point where its value does not: a norm,
 * a perspective, a geometric mean, or a power between 1 and 2. Newton's method takes short steps near such an apex.
 */
export function hasApex(problem: Problem): boolean {
  const valueOf = evaluator([], parameterValues(problem));
  const isApex = (node: Expr): boolean => {
    const [a, b] = node.args;
    if (node.op === 'call') return node.name === 'sqrt' && a.degree > 1;
    if (node.op === 'power' && b.degree === 0) return valueOf(b) < 2 && valueOf(b) > (a.degree > 1 ? 0 : 1);
    return (node.op === 'quotient' || node.op === 'product') && a.degree > 0 && b.degree > 0 && !hasLogFactor(node);
  };
  return postOrder(nonlinearParts(problem), ({ degree }) => degree < Infinity).some(isApex);
}
