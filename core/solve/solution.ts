import type { Span } from '../base/source';
import type { Watch } from '../base/watch';
import type { Residuals } from '../certificate/residuals';
import type { Iteration } from '../engines/context';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import type { ProvedConvex } from '../structure/convexity/proved';
import type { Fit } from '../structure/fit';

export type Status = 'optimal' | 'local' | 'infeasible' | 'unbounded' | 'limit' | 'failed';

export function hasOptimum({ status }: { readonly status: Status }): boolean {
  return status === 'optimal' || status === 'local';
}

export interface SolveSettings {
  readonly convex: ProvedConvex;
  readonly tolerance?: number;
  readonly watch?: Watch;
  /** What `illConditionedFit` found before the problem was rewritten, after which it is harder to see. */
  readonly fit?: Fit;
  /** Asked about the smooth rewrite of a problem with kinks, whose hidden rows `convex` knows nothing of. Without it only their linear ones can prove infeasibility. */
  readonly prove?: (rewritten: Problem) => ProvedConvex;
}

export interface Solution {
  readonly status: Status;
  /** The optimum, or else the best point found: for `unbounded`, a feasible one. Always within the bounds, unless they cross. */
  readonly point?: Point;
  readonly residuals?: Residuals;
  readonly iterations: readonly Iteration[];
  /** For `infeasible`, unless bounds simply cross: a weight for each row, positive on its lower bound and negative on its upper one, whose sum no point within the bounds satisfies. */
  readonly farkas?: Float64Array;
  /** For `unbounded`: a direction in which the objective improves without end, and the point is feasible from some distance on. */
  readonly ray?: Float64Array;
  /** For a `limit` at which the objective was still improving, with no such direction: the variables that were running away. */
  readonly runaways?: readonly number[];
  /** Without an optimum: what happened, and what to try. */
  readonly message?: string;
  /** The expression to blame, where there is one. */
  readonly span?: Span;
}
