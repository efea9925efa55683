import type { Span } from '../base/source';
import type { Watch } from '../base/watch';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import type { Fit } from '../structure/fit';
import type { ProvedConvex } from '../structure/convexity/proved';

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

/** Relative errors, each the worst over the rows or variables of the model as written. */
export interface Residuals {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

export interface Iteration extends Residuals {
  readonly phase: 'interior' | 'feasibility' | 'extrapolation';
  readonly objective: number;
  /** Twice the barrier weight, in the model's units. */
  readonly tau: number;
  /** The share of the Newton step that led here. */
  readonly step: number;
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

export interface ExtrapolationStep extends Point {
  readonly gap: number;
  readonly tau: number;
  /** The paper's gₖ = τₖ/τ; NaN where it is undefined. */
  readonly g: { readonly x: Float64Array; readonly duals: Float64Array };
  /** The step before was rejected, and this is the smoothed solution at a lower τ. */
  readonly restarted: boolean;
}

export interface Extrapolation {
  readonly steps: readonly ExtrapolationStep[];
  readonly converged: boolean;
}
