// What `tune` says with `global`.
import type { ExactTrial } from '../analysis/tune/outer';
import type { Proof } from '../analysis/tune/proof';
import { DEFAULT_GAP } from '../numeric/tolerances';
import type { TuneResult } from './parametric-results';

export type Claim = Pick<TuneResult, 'proved' | 'bound' | 'nodes' | 'progress' | 'message'> &
  Partial<Pick<TuneResult, 'status' | 'reason' | 'evidence'>>;

/** The model's own tree must not be read as that of the outer objective. */
const UNPROVED = { proved: false, bound: undefined, nodes: undefined, progress: undefined };

export function refusal(obstacle: string): Claim {
  const message = `The best parameters are proved only for an LP or a convex QP, and ${obstacle}. These are the best found.`;
  return { ...UNPROVED, message };
}

/** `best` is the trial that is reported, and `sign` makes the outer objective one to minimise. */
export function claimOf({ search, trial }: Partial<Proof>, best: ExactTrial | undefined, sign: 1 | -1): Claim {
  if (!search) return UNPROVED;
  const { status, bound, nodes, progress, evidence, reason } = search;
  const own = { ...UNPROVED, nodes, progress: progress && [...progress] };
  if (status === 'infeasible' && !best)
    return { ...own, message: 'The model has no optimum at any parameters within their bounds.' };
  const open = (why: Claim['reason'], message: string): Claim => ({
    ...own,
    status: 'limit',
    reason: why,
    evidence: undefined,
    message,
  });
  if (status === 'unbounded')
    return open(
      'runaway',
      'No parameters are best: at some, the optima or the duals of the model let the outer objective improve without end.',
    );
  const ahead = best && bound !== undefined ? best.merit - sign * bound : NaN;
  const slack = DEFAULT_GAP * Math.abs(bound ?? 0);
  const isFound = best !== undefined && best.merit <= (trial?.merit ?? -Infinity);
  // A checked point beyond the bound would show that rounding has spoilt the search.
  if (ahead < -slack && best !== trial) return open('iterations', 'No bound could be proved.');
  const held = best && ahead < 0 ? best.value : bound;
  if (status === 'optimal' && (isFound || ahead <= slack)) return { ...own, proved: true, bound: held, evidence };
  const message =
    status === 'optimal'
      ? 'The bound is not reached: where it is, the model is not convex or its checks forbid the parameters.'
      : ((search.point || !best ? search.message : undefined) ?? 'The search could not close the gap.');
  return { ...open(reason ?? 'iterations', message), bound: held };
}
