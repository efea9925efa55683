import type { Watch } from '../../base/watch';
import type { CompiledFunctions } from '../../model/derivatives/compiled';
import type { PrimalDual } from '../../model/point';
import type { Iterate } from '../newton/iterate';
import type { System } from '../newton/system';

/** A member of the paper's family of penalties, given by the ψ that it puts into the smoothed system (S). */
export interface Penalty {
  /** ψ of a component between these bounds, which may be infinite. */
  psi(value: number, lower: number, upper: number): number;
  /** The diagonal of an extrapolation step, r·ψ′/ψ, for a component in [0, ∞) with the residual r. */
  extrapolationDiagonal(value: number, r: number): number;
  follower(functions: CompiledFunctions, system: System, watch: Watch): PathFollower;
}

/** Follows the solution of (S) as τ changes. Each method that moves the point says whether it reached the path. */
export interface PathFollower {
  readonly point: Iterate;
  /** Where the point is on the path; NaN before `begin`, and after a failure. */
  readonly tau: number;
  /** Reaches the path at `tau` or at a larger τ, from a start that is strictly inside the bounds. */
  begin(start: Float64Array, tau: number): boolean;
  /** Reaches the path at a small τ from the exact solution, for a model whose path from a large τ ends early. */
  beginNear(exact: PrimalDual, tau: number): boolean;
  /** Returns to the path at the same τ, after the problem's numbers have changed a little. */
  resume(): boolean;
  /** `isWarm` says that the point was left by an earlier call, and not by `begin`. */
  moveTo(tau: number, isWarm: boolean): boolean;
  /** Factorises the system's matrix at the point. */
  linearise(): BoundWeights;
  /** After a failure: its cause, where that is particular to the penalty. */
  readonly failure?: string;
}

/** For each variable and then each row, the coefficient of each bound's change in its linearised equation. */
export interface BoundWeights {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}
