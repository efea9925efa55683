/** Every number that tunes Mehrotra's method. All but the shares and counts are in the scaled program. */
export const SETTINGS = {
  scaling: {
    /** A few passes undo a poor choice of units. Many would also follow the slow drift along a chain of rows, to no gain. */
    meanPasses: 4,
    /** An entry that is a smaller part of its row's largest is noise or the tail of a series, and says nothing about units. */
    negligibleEntry: 1e-8,
    /** Each of Ruiz's passes takes the square root of what imbalance is left. */
    ruizPasses: 3,
    /** The quantile of the right sides, and of the costs, that becomes 1. A mean would follow one huge entry. */
    quantile: 0.75,
    /** Where only bounds that the origin satisfies can tell the size, many of them are mere safety nets. */
    boundQuantile: 0.5,
    /** An unbounded variable with no cost, whose curvature is more times the costs than this, is a penalty's residual and stays near 0. */
    mostPenalty: 1e6,
  },

  start: {
    /** Equalities may be dependent, so even they are only fitted, this closely. */
    equalityGive: 1e-6,
    /** A side this many times farther off than the point is large takes no part in balancing, and gets a small multiplier. */
    farSide: 1e3,
    /** No slack or multiplier starts below this. */
    least: 1e-2,
  },

  solve: {
    mostFactorisations: 5,
    /** A linear solve with a larger relative residual has failed. It is refined until that is this share of the iterate's error. */
    tolerance: 1e-6,
    refinements: 4,
    /** A relative residual below this is rounding error. */
    rounding: 1e-14,
  },

  step: {
    toBoundary: 0.999,
    /** A step this long needs no corrector, and should remove most of a residual. */
    long: 0.9,
    /** A residual of which an iteration leaves this share is not converging. */
    slowProgress: 0.5,
    /** μ stays above this share of what the residuals add to the gap: once it has run ahead of them, no step can mend them. */
    lagShare: 0.01,
    /** But that never holds it above this share of its present value. */
    slowestFall: 0.3,
  },

  /** Gondzio's. */
  correctors: {
    /** One always pays, and one more each time the factorisation's cost in solves doubles beyond this. */
    solvesForEach: 2,
    most: 4,
    /** Each aims at a step of factor·length + extra, and must lengthen the step by `leastGain`. */
    aim: { factor: 1.5, extra: 0.1 },
    leastGain: 1.01,
    /** Products s·z within this factor of their target are left alone. */
    spread: 10,
  },

  regularisation: {
    /** The Tikhonov weights in a program whose solution has primal and dual parts of like size. They hold back each step, so they are small. */
    usual: 1e-10,
    /** ρ and δ lean by this power of the ratio of those sizes, since what they hold back is ρ·dx and δ·dy. */
    lean: 0.5,
    /** A weight that accounts for `share` of its residual is what keeps that from falling, and is cut. */
    cut: { share: 0.1, factor: 10, deepest: 1e-8 },
    /**
     * Both rise by this after a failed factorisation. The guard acts on the rows as a δ of about guard/ρ, which blocks the long
     * dual steps that a barely feasible program needs, so ρ also rises while long steps make slow progress on the violation.
     */
    rise: 100,
    mostRise: 1e6,
    /** With each factorisation that works, they sink back by this. */
    fall: 5,
    /** About the rounding error of a pivot. */
    guard: 4e-16,
  },

  polish: {
    /** The active set is usually plain from this error on. After a wrong guess, the error must fall by `retryFall` before the next. */
    from: 1e-7,
    retryFall: 100,
    most: 3,
    /** From a stalled point with a larger error the active set is not worth a guess. */
    mostError: 1e-3,
    /** The program is scaled, so a residual this small is rounding. */
    roundingLevel: 4e-15,
  },

  stop: {
    mostIterations: 300,
    /** The method has stalled after this many iterations in which no residual has halved. */
    patience: 25,
    /** After so many, a method that has met the rows this closely is probably cycling. */
    cycling: { iterations: 6, violation: 1e-8 },
    /** Restoring and checking a point costs half an iteration, so it waits until the method's own estimate is this near. */
    measureFrom: 1e-6,
    /** A gap this small is closed, whatever the other residuals do. */
    closedGap: 1e-12,
    /** Certificates are looked for once the iterate has grown to this size, while its progress is slow. */
    divergenceNorm: 1e4,
  },
} as const;
