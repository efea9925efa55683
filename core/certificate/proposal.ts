import type { Stopped } from '../base/watch';
import type { Expr } from '../model/expression/expression';
import type { ConicProblem } from '../model/program/cones';
import type { Functions } from '../model/program/functions';
import { type Kkt } from '../kkt/kkt';
import type { ActiveSet, KktPoint, PrimalDual } from '../model/point';
import type { Problem } from '../model/problem';

// What an engine hands to the checker. Nothing in it is believed.

/**
 * Why an engine stopped. `stuck`: the rows' violation is at a local minimum. `undefined`: a function or its derivative
 * was not finite at the point. `iterations` and `stopped` are limits: the engine's own, and one of time or memory.
 */
export type Termination =
  'stationary' | 'infeasible' | 'diverged' | 'stuck' | 'stalled' | 'undefined' | 'iterations' | 'stopped';

/** Weights y for the rows, positive on a lower bound and negative on an upper one, whose tangents at x conflict. */
export interface Farkas extends KktPoint {
  readonly kind: 'farkas';
}

/** From the proposal's point, the objective may improve without end along one of these. */
export interface Rays {
  readonly kind: 'rays';
  readonly directions: readonly Float64Array[];
}

/** The bounds may conflict: as they are, once propagated through the rows, or in every part of the box. */
export interface BoundConflict {
  readonly kind: 'bounds';
  readonly depth: 'crossed' | 'propagated' | 'split';
}

export type Certificate = Farkas | Rays | BoundConflict;

/**
 * The proposal in a smooth problem that has the same solutions, whose first variables and rows are those as written.
 * At a kink the problem as written has no gradient, and the multipliers of the hidden rows stand for a subgradient.
 */
export interface Restatement {
  readonly problem: Problem;
  readonly functions: Functions;
  /** That of the Farkas certificate, if there is one. */
  readonly point: PrimalDual;
  /** What each hidden variable of an epigraph must equal. */
  readonly meanings: ReadonlyMap<number, Expr>;
  /** Rows whose functions are convex by the way that they were made. */
  readonly convexRows: ReadonlySet<number>;
  /** A matrix for `functions`, which spares the checker an ordering. */
  readonly kkt?: Kkt;
}

/** The multipliers of a point, or a Farkas certificate, in the restated problem as it was read as cones. */
export interface ConicRestatement {
  readonly problem: ConicProblem;
  readonly point: PrimalDual;
}

/** Where a run began, and where it was when it first seemed to settle. The checker looks on from the point in those directions. */
export interface Approach {
  readonly start: Float64Array;
  readonly earlier: Float64Array;
}

export interface Proposal<Point extends PrimalDual = KktPoint> {
  readonly termination: Termination;
  /** The optimum, or else the best point. Objectives are minimised here. */
  readonly point?: Point;
  readonly basis?: ActiveSet;
  /** The engine's claim that no feasible point has a lower objective. */
  readonly bound?: number;
  /** The pivots that it took, which no list of iterations shows. */
  readonly pivots?: number;
  readonly certificate?: Certificate;
  readonly restated?: Restatement;
  readonly conic?: ConicRestatement;
  /** Some point met on the way that satisfies the rows. */
  readonly feasible?: Float64Array;
  /** Where the objective was still improving: the ways that the iterates went, and the variables that ran away. */
  readonly drift?: { readonly directions: readonly Float64Array[]; readonly runaways?: readonly number[] };
  readonly approach?: Approach;
  /** Most of the linear solves on the way were inexact. */
  readonly isInexact?: boolean;
  /** For `stopped`. */
  readonly stop?: Stopped;
}

export function proposalOfRays(feasible: Float64Array, directions: readonly Float64Array[]): Proposal {
  const none = new Float64Array(0);
  return {
    termination: 'diverged',
    point: { x: feasible, y: none, z: none },
    certificate: { kind: 'rays', directions },
  };
}
