import { type Expr, sum, variable, withArgs } from '../model/expression/expression';
import { folder } from '../model/expression/walk';
import { type AddedRow, extend, mapRoots } from '../model/extend';
import { withLinearRows } from '../model/linear-rows';
import type { Problem } from '../model/problem';
import { keepingPoints, type Reformulation } from './reformulation';
import { smoothForm } from './smooth-form';

/**
 * Replaces each |a| that is pressed down, with a affine, by p + n, where a = p − n and neither is negative. Under a weight
 * of 1e14 the two rows of its epigraph have multipliers of that size, and the other costs are lost in their difference.
 */
export function splitAbsolutes(problem: Problem): Reformulation | undefined {
  const { span } = problem.objective;
  const pressed = new Set(smoothForm(problem).meanings);
  const rows: AddedRow[] = [];
  const split = folder<Expr>((node, args) => {
    if (!pressed.has(node) || node.op !== 'call' || node.args[0].degree !== 1) return withArgs(node, args);
    const parts = [0, 1].map((k) => variable(problem.variables.count + 2 * rows.length + k));
    rows.push({ name: '', span, lower: 0, upper: 0, nonlinear: sum([args[0], ...parts], [1, -1, 1]) });
    return sum(parts);
  });
  const rewritten = mapRoots(problem, split);
  if (rows.length === 0) return undefined;
  const variables = [...rows, ...rows].map(() => ({ name: '', span, lower: 0, upper: Infinity }));
  return keepingPoints('split absolute values', withLinearRows(extend(rewritten, { variables, rows })));
}
