import type { Watch } from '../base/watch';
import type { Proposal, Termination } from '../certificate/proposal';
import type { Kkt } from '../kkt/kkt';
import type { ActiveSet, PrimalDual } from '../model/point';
import type { Problem } from '../model/problem';
import type { Functions } from '../model/program/functions';
import type { ProvedConvex } from '../structure/convexity/proved';
import type { SolveContext } from './context';

/** A method that proposes solutions. It gives no status: `verify` decides what a proposal proves. */
export interface Engine {
  readonly name: string;
  /** Undefined for a problem that it cannot take. Throws `FactorTooLarge`. */
  open(problem: Problem, settings: OpenSettings): Session | undefined;
}

export interface OpenSettings {
  readonly convex: ProvedConvex;
  readonly watch: Watch;
  /** Where optima tie, the point is to lie inside their face. */
  readonly interior?: boolean;
}

/** An engine's work on one problem, and on others that differ from it only in their numbers. */
export interface Session {
  /** What its points are measured on. */
  readonly functions: Functions;
  /** Its matrix for those, if the checker may use it too. */
  readonly kkt?: Kkt;
  /** Takes other bounds, costs or parameters. False, or absent, if the problem needs a session of its own. */
  update?(problem: Problem): boolean;
  /** Throws `Stopped` and `FactorTooLarge`. */
  solve(context: SolveContext, request?: SolveRequest): Proposal<PrimalDual>;
  release(): void;
}

/** An engine may ignore any of this. */
export interface SolveRequest {
  /** Without one, a session goes on from its last optimum, or begins at the model's starting values. */
  readonly start?: StartRequest;
  /** Only a minimised objective below this is of use, so the engine may stop once its `bound` has reached it. */
  readonly cutoff?: number;
  /** Set where a cold solve can take over, to the flops of one of its factorisations. The engine gives up once that would be quicker. */
  readonly coldFlops?: number;
  readonly tree?: TreeRequest;
}

/** For an engine that has a tree of its own. Objectives are minimised. */
export interface TreeRequest {
  /** It may stop once its bound is within either gap of its best point. */
  readonly relativeGap: number;
  readonly absoluteGap: number;
  /** `tight` has the least tolerances that it takes well. `plain` has those too, and no presolve. */
  readonly care: 'usual' | 'tight' | 'plain';
  readonly mostNodes?: number;
  /** It is to spend little on looking for points, since the caller does that. */
  readonly isLean?: boolean;
  /** Called as these move, and at the end. */
  progress?(best: number, bound: number, nodes: number): void;
  /** Called with each better point, before `progress` tells of it. */
  improved?(x: Float64Array): void;
}

export type StartRequest =
  | { readonly usesKrylov: true }
  | WarmStart
  /** The k-th of some seeded points about the starting values. `isGentle` is for a model that a run has already left over a plateau. */
  | { readonly scattered: number; readonly isGentle: boolean };

/** Close to a solution, which the method should not leave far. Without a point, the starting values are. */
export interface WarmStart {
  readonly near: Float64Array | undefined;
  /** Of a like problem's optimum: its active set, and the multipliers of its variables and then of its rows. */
  readonly basis?: ActiveSet;
  readonly multipliers?: Float64Array;
}

/** How a run of pivots ends. `infeasible` and `unbounded` are hints from the linear model, and no proofs. */
export type Ending = 'done' | 'infeasible' | 'unbounded' | 'stuck';

export const TERMINATION_OF: Readonly<Record<Ending, Termination>> = {
  done: 'stationary',
  infeasible: 'infeasible',
  unbounded: 'diverged',
  stuck: 'stalled',
};
