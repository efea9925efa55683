// A solution, as the statements after a `solve` see it.
import { explainInfeasible } from './feasibility/check';
import { RangeFinder } from '../analysis/sensitivity/ranges';
import { silenced, type Watch } from '../base/watch';
import { heldAt } from '../model/discrete/held';
import { withHandles } from '../model/parameters/handles';
import { withParameters } from '../model/parameters/parameters';
import { parameterValues, type Problem } from '../model/problem';
import type { SolveOutcome, SuffixRange } from '../model/script-host';
import type { Snapshot } from '../model/snapshot';
import { SolveSession } from '../solve/session';
import { hasOptimum, isAnswer, type Solution, type Status } from '../solve/solution';

const RESULTS: Record<Status, SolveOutcome['result']> = {
  optimal: 'solved',
  local: 'solved',
  softened: 'infeasible',
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  limit: 'limit',
  failed: 'failure',
};

const WORDS: Record<Status, string> = {
  optimal: 'optimal solution',
  local: 'locally optimal solution',
  softened: 'infeasible problem, with its constraints softened',
  infeasible: 'infeasible problem',
  unbounded: 'unbounded problem',
  limit: 'stopped at a limit',
  failed: 'no solution found',
};

/** The ranges of costs and sides, each found when a script first asks for it. */
function rangeFinder(problem: Problem, { decisions }: Solution, watch: Watch): NonNullable<SolveOutcome['range']> {
  const known = new Map<string, SuffixRange>();
  let snapshot: Snapshot | undefined;
  return (kind, index) => {
    const name = kind === 'cost' ? `${problem.variables.name(index)}.cost` : `${problem.rows.name(index)}.rhs`;
    if (known.has(name)) return known.get(name) as SuffixRange;
    const solver = new SolveSession(watch);
    const held = snapshot?.problem ?? (decisions ? heldAt(problem, decisions) : problem);
    if (!snapshot) solver.solveCold(held);
    snapshot ??= solver.save();
    solver.release();
    const live = withHandles(held, new Map(), [name]);
    const k = live.parameters.length - 1;
    const current = live.parameters[k].value;
    const finder = snapshot && new RangeFinder({ ...snapshot, problem: live }, solver);
    try {
      const ends = finder?.rangeOf(k, (value) => withParameters(live, parameterValues(live).fill(value, k)));
      known.set(name, { current, down: ends?.[0].at ?? current, up: ends?.[1].at ?? current });
      return known.get(name) as SuffixRange;
    } finally {
      finder?.release();
    }
  };
}

export function outcomeOf(problem: Problem, solution: Solution, seconds: number, watch: Watch): SolveOutcome {
  const { status, point, decisions, bound, ray, farkas } = solution;
  const quiet = silenced(watch);
  let conflict: ReadonlySet<string> | undefined;
  return {
    result: RESULTS[status],
    verdict: WORDS[status],
    seconds,
    point: isAnswer(solution) || decisions || status === 'unbounded' ? point : undefined,
    bound: bound ?? (status === 'optimal' ? point?.objective : undefined),
    ray,
    ...(hasOptimum(solution) && { range: rangeFinder(problem, solution, quiet) }),
    ...(status === 'infeasible' && {
      farkas: () => farkas,
      conflict: () => (conflict ??= new Set(explainInfeasible(problem, solution, quiet).conflict)),
    }),
  };
}
