/** The slacks and the multipliers of all the rows, or a step in them. */
export interface Pair {
  readonly s: Float64Array;
  readonly z: Float64Array;
}

/**
 * The scaling H of all the cones, with H·z = s, as H = M·Mᵀ + u·uᵀ − v·vᵀ. Near the solution its eigenvalues span 1/μ²,
 * which floats cannot hold; those of M span only 1/μ.
 */
export interface Scaling {
  /** M is lower triangular in each short cone, and else diagonal. Row i is `factor[start[i] … start[i + 1])`, and ends on the diagonal. */
  readonly start: Int32Array;
  readonly factor: Float64Array;
  /** Each long cone has a u and a v of its own, in its rows of these. */
  readonly raising: Float64Array;
  readonly lowering: Float64Array;
}

/** All the cones of one kind. Each method touches only their rows. */
export interface Family {
  /** On the central path, s·z is this many times μ. */
  readonly degree: number;
  /** Moves from the origin to the point of the central path at which s = z and μ = 1. */
  centre(point: Pair): void;
  /** The point must be inside the cones. `aim` and `reach` are for the point last scaled. */
  scale(point: Pair, scaling: Scaling): void;
  /** The right side of ds + H·dz = −out that aims at the central path at `mu`, with the second-order term of an earlier step. */
  aim(point: Pair, earlier: Pair, mu: number, out: Float64Array): void;
  /** The longest share of a step, up to `most`, that keeps to the cones. */
  reach(point: Pair, step: Pair, most: number): number;
  /**
   * Moves to a nearby point of the central path at `mu`. At 0 that is a pair on the boundary with s·z = 0. Only
   * then may the point be a little outside the cones, and an earlier call from inside them has guessed its faces.
   */
  settle(point: Pair, mu: number): void;
}
