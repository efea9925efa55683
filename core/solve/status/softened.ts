import type { Softening, Solution } from '../solution';
import { given, type Status } from './given';

const NOT_FEASIBLE = 'This point is not feasible: the constraints that may give are violated.';

const MESSAGES: Partial<Record<Status, string>> = {
  optimal: `${NOT_FEASIBLE} No point violates them less.`,
  local: `${NOT_FEASIBLE} The model is not proved convex, so another point may violate them less, or not at all.`,
  unbounded: 'The model is not feasible. With its constraints softened, the objective improves without end.',
};

/** A point that violates anything is never `optimal` or `local`, whatever the stages that found it were. */
export function softenedSolution(staged: Solution, softening: Softening): Solution {
  if (softening.violations.size === 0) return staged;
  const { status } = staged;
  return {
    ...staged,
    softening,
    status: status === 'optimal' || status === 'local' ? given('softened') : status,
    isFeasible: false,
    message: MESSAGES[status] ?? `${staged.message ?? ''} ${NOT_FEASIBLE}`.trim(),
  };
}
