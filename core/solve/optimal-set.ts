import { UNWATCHED } from '../base/watch';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { constant, sum, variable } from '../model/expression/expression';
import type { FormulaRow } from '../model/formula-rows';
import { isLinear, type Problem } from '../model/problem';
import { proveConvex } from '../structure/convexity/prove';
import type { Solution } from './solution';

/**
 * Linear equations that hold at every optimum of a smooth convex problem. The Lagrangian is constant between two optima,
 * so its Hessian takes their difference to 0. A limit on the objective says the same only to the
 * square root of its tolerance. None where that reasoning does not apply.
 */
export function equationsOfOptima(problem: Problem, { status, smoothPoint, hasSecantDuals }: Solution): FormulaRow[] {
  const n = problem.variables.count;
  if (status !== 'optimal' || isLinear(problem) || problem.discrete || hasSecantDuals || smoothPoint?.x.length !== n)
    return [];
  const { x, y } = smoothPoint;
  const convex = proveConvex(problem, UNWATCHED);
  if (!convex.objective || [...problem.nonlinear.keys()].some((i) => y[i] !== 0 && !convex.rowFunction(i))) return [];
  const functions = new CompiledFunctions(problem);
  if (functions.liftedCount > 0 || !functions.evaluate(x) || !functions.differentiate(y)) return [];
  const { start, index, value } = functions.hessian;
  const rows = Array.from(x, () => new Map<number, number>());
  for (let j = 0; j < n; j++)
    for (let p = start[j]; p < start[j + 1]; p++)
      if (value[p] !== 0) [rows[j], rows[index[p]]].forEach((row, k) => row.set(k === 0 ? index[p] : j, value[p]));
  return rows.flatMap((row, j) => {
    const diagonal = row.get(j);
    if (!diagonal) return [];
    const side = constant([...row].reduce((total, [k, entry]) => total + (entry / diagonal) * x[k], 0));
    const body = sum(
      [...row.keys()].map(variable),
      [...row.values()].map((entry) => entry / diagonal),
    );
    return { name: '', span: problem.objective.span, lower: side, body, upper: side };
  });
}
