import { hasNoObjective } from '../../model/problem';
import type { Solution } from '../solution';
import type { TreeSearch } from '../tree/search';
import { given } from './given';

/** A tree search's status. `optimal` needs a checked point, and a bound within the gap of it. */
export function searchSolution({
  problem,
  tree,
  gap,
  incumbent,
  records,
  evidence,
  stop,
  shortfall,
}: TreeSearch): Solution {
  const held = incumbent.solution;
  const m = problem.rows.count;
  const point = held?.point && {
    ...held.point,
    duals: held.point.duals.slice(0, m),
    rowValues: held.point.rowValues.slice(0, m),
  };
  const bound = evidence && (tree.bound === tree.best ? point?.objective : tree.asWritten(tree.bound));
  const found = {
    ...held,
    message: undefined,
    point,
    evidence: undefined,
    bound: incumbent.isUnbounded ? undefined : bound,
    nodes: tree.nodes,
    progress: tree.progress,
    iterations: held?.iterations ?? [],
    attempts: [...records, ...(held?.attempts ?? [])],
  };
  if (held?.status === 'unbounded') return { ...found, status: given('unbounded'), evidence: held.evidence };
  if (held && evidence && tree.isClosed) return { ...found, status: given('optimal'), evidence };
  // With no objective, any checked point is all that was asked for.
  if (held && hasNoObjective(problem)) return { ...found, status: given('optimal'), evidence: held.evidence };
  if (!held && tree.bound === Infinity) {
    const message = 'No point satisfies all the constraints.';
    return { ...found, status: given('infeasible'), evidence: evidence ?? 'tolerance', message };
  }
  const share = point && bound !== undefined ? (tree.best - tree.bound) / gap.sizesAt(point.x).varying : NaN;
  const distance = Number.isFinite(share)
    ? ` The best point is within ${Number((100 * share).toPrecision(2))}% of the bound.`
    : '';
  const isFeasible = held !== undefined;
  if (stop) {
    const message = stop.message + (held ? distance : ' No feasible point was found by then.');
    return { ...found, status: given('limit'), reason: stop.limit, isFeasible, message };
  }
  if (held && shortfall && incumbent.isConfined)
    return { ...found, status: given('limit'), reason: 'iterations', isFeasible, message: shortfall };
  if (held && (shortfall || !evidence))
    return { ...found, status: given('local'), evidence: held.evidence, message: shortfall };
  const message = held
    ? `Some parts of the search could not be solved, so the best point is not proved optimal.${distance}`
    : 'No feasible point was found, which does not prove that there is none. Try starting values, or tighter bounds.';
  return { ...found, status: given('failed'), isFeasible, message };
}
