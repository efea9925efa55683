import type { Span } from '../base/source';
import type { LimitReason } from '../base/watch';
import type { Residuals } from '../certificate/residuals';
import type { Iteration } from '../engines/context';
import type { Decisions } from '../model/discrete/held';
import type { Member } from '../model/members';
import type { KktPoint, Point } from '../model/point';
import type { Problem } from '../model/problem';
import type { Goal } from '../model/script-host';
import type { Evidence } from '../numeric/evidence';
import type { GivenStatus, Status } from './status/given';

export type { GivenStatus, Status };

export function hasOptimum({ status }: { readonly status: Status }): boolean {
  return status === 'optimal' || status === 'local';
}

/** Whether it has the point that was asked for. A softened one is not feasible. */
export function isAnswer({ status }: { readonly status: Status }): boolean {
  return hasOptimum({ status }) || status === 'softened';
}

/** How a point violates the constraints that may give. */
export interface Softening {
  /** By name, those above 0. */
  readonly violations: ReadonlyMap<string, number>;
  /** The problem in which they give, and in its variables each level's weighted sum with the value that it has. */
  readonly problem: Problem;
  readonly levels: readonly { readonly goal: Goal; readonly level: number }[];
  /** Of the point in that problem. */
  readonly status: GivenStatus;
}

/** One try, and how it ended. */
export interface AttemptRecord {
  /** Which attempt of the list it was, if it was one. */
  readonly name?: string;
  readonly engine: string;
  /** In the order in which they were applied. */
  readonly reformulations: readonly string[];
  /** The checker's verdict on its claim. If it made none, why the engine stopped. */
  readonly outcome: string;
  readonly iterations: number;
}

/** A moment of a tree search. Either number is null until there is one. */
export interface SearchProgress {
  readonly seconds: number;
  readonly best: number | null;
  readonly bound: number | null;
}

export interface Solution {
  readonly status: GivenStatus;
  /** For `limit`. */
  readonly reason?: LimitReason;
  /** What the status rests on. Absent for `limit` and `failed`, which claim nothing. */
  readonly evidence?: Evidence;
  /** The outside program that was asked. Any bound is its word. */
  readonly solver?: string;
  readonly attempts?: readonly AttemptRecord[];
  /** The optimum, or else the best point found: for `unbounded`, a feasible one. Always within the bounds, unless they cross. */
  readonly point?: Point;
  readonly residuals?: Residuals;
  readonly iterations: readonly Iteration[];
  /** The optimum with the hidden variables and rows of the epigraphs after the problem's own. */
  readonly smoothPoint?: KktPoint;
  /** For an LP at a vertex: whether other points are optimal too. */
  readonly isTied?: boolean;
  /** And whether other duals were seen to do as well. */
  readonly hasTiedDuals?: boolean;
  /** After a tree search: the best proved bound on the objective, the size of the tree, and how both moved. */
  readonly bound?: number;
  readonly nodes?: number;
  readonly progress?: readonly SearchProgress[];
  /** The duals are those with these held. */
  readonly decisions?: Decisions;
  /** Set where the optimum has no multipliers, and its duals are the slopes over a small step. */
  readonly hasSecantDuals?: boolean;
  /** For `limit` and `failed`: whether some point that was met satisfies the rows. */
  readonly isFeasible?: boolean;
  /** Where the point violates constraints that may give. */
  readonly softening?: Softening;
  /** For `infeasible` in spite of those: the problem in which they give. The proof is for that one. */
  readonly refuted?: Problem;
  /** For `infeasible`, where no weights show it: rows and bounds that cannot all hold. */
  readonly conflict?: readonly Member[];
  /** For `infeasible`: a weight for each row, positive on its lower bound and negative on its upper one, whose sum no point within the bounds satisfies. */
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
