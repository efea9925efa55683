/** Every number that tunes the conic method. All but the shares and counts are in the scaled program. */
export const SETTINGS = {
  substitution: {
    /** The variable of a norm is defined by a chain of two rows, and fixed variables go first. */
    passes: 3,
    /** A pivot that is a smaller share of its row's largest entry would magnify the errors of the other variables. */
    leastPivot: 1e-2,
    /** A substitution may add this many entries to the matrix, since it takes two unknowns out of every solve. */
    mostFill: 4,
  },

  scaling: {
    /** The quantile of the offsets, and of the costs, that becomes 1. A mean would follow one huge entry. */
    quantile: 0.5,
  },

  /** A longer second-order cone is scaled by a diagonal and two vectors, which make no dense block. */
  longestDense: 4,

  /** At an apex a divisor is left this many of its units above 0, which is more than is rounded away as noise. */
  leastDivisor: 1e-12,

  solve: {
    /**
     * Keeps the pivots of free variables and of equalities off zero. An equality that is eliminated first drowns the
     * curvature of its variables below guard/shift, so its shift is the larger.
     */
    shift: { variables: 1e-9, equalities: 1e-8 },
    /** After a step has stalled, the variables' shift rises by this, once. */
    shiftRise: 100,
    /** About the rounding error of a pivot. */
    guard: 4e-16,
    /** A solve is refined to this relative residual. If that leaves more than `worstResidual`, it is repeated by GMRES. */
    refinements: 4,
    tolerance: 1e-6,
    worstResidual: 1e-3,
    krylovSteps: 10,
  },

  step: {
    toBoundary: 0.99,
    /** Halvings that find where a step leaves an exponential or a power cone. */
    bisections: 6,
    /** A shorter step has stalled. */
    shortest: 1e-5,
    /** Each further corrector costs a solve, and must lengthen the step by `leastGain`. A `long` step needs none. */
    correctors: { most: 1, leastGain: 1.02, long: 0.9 },
  },

  finish: {
    /** Each step costs a solve. One that leaves more of the residual than `reduction` has met rounding error, or the wrong faces. */
    mostSteps: 8,
    reduction: 0.3,
    roundingLevel: 1e-15,
  },

  stop: {
    mostIterations: 150,
    /** The method has stalled after this many iterations in which μ has not halved. */
    patience: 10,
    /** τ has settled if it kept this share of itself while μ fell by this factor. */
    settled: { muFall: 100, leastTauShare: 0.7 },
    /** Restoring and checking a point costs half an iteration, so it waits until the method's own estimate is this near. */
    measureFrom: 1e-6,
    /** The error falls about as μ does. A point that would then still be this many times the tolerance is not measured. */
    measureWithin: 30,
    /** Certificates are looked for once τ/κ has fallen below this. */
    certificateFrom: 1e-4,
    /** A ray has no test in floats here, so it is taken once τ/κ is near rounding error. */
    rayFrom: 1e-12,
  },
} as const;
