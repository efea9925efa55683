import { Stopped } from '../base/watch';
import { userPoint, valuesAsWritten } from '../model/user-point';
import { stoppedSolution } from '../solve/status/continuous';
import type { Result } from './answer';
import type { Variant } from './variants';

/** What to show of a running search if it is cancelled now. Its point is feasible, and has no duals. */
export function bestSoFar({ problem, outline, parameters }: Variant, x: Float64Array, seconds: number): Result {
  const { lower, upper, rowLower, rowUpper, objective, rows, variables } = problem;
  const unknown = (count: number): Float64Array => new Float64Array(count).fill(NaN);
  const point = userPoint(
    problem,
    { x, y: unknown(rows.count) },
    valuesAsWritten(problem, x),
    unknown(variables.count),
  );
  const { status, message } = stoppedSolution(new Stopped('cancel'));
  return {
    outline,
    answer: {
      ...{ status, message, point, seconds, parameters, lower, upper, cost: objective.cost, rowLower, rowUpper },
      ...{ conflict: [], runaways: [], history: [], defined: [], warnings: [], notes: [], output: '' },
      search: { nodes: 0, gap: 0, progress: [] },
    },
  };
}
