import type { KktOptions } from '../../kkt/kkt';
import { PIVOT_SHIFT } from '../../certificate/tolerances';

/** Every number that tunes the barrier method. All but the shares and counts are in the scaled problem. */
export const SETTINGS = {
  /** Slopes at the start are brought between 1 and `steepest`. One point's slope says little, so no factor exceeds `mostFactor`. */
  scaling: { steepest: 100, mostFactor: 1e8 },
  /** A slope that has fallen to `leastSlope` of its first size is too slight for the least μ. The rounds span the range of floats. */
  rescaling: { leastSlope: 1e-12, mostRounds: 24 },
  kkt: { shift: PIVOT_SHIFT, definite: false, balance: true } satisfies KktOptions,
  solve: { refinements: 8, tolerance: 1e-14 },
  /**
   * Refinement cannot take out a shift that is above the matrix's least eigenvalue, and leaves a residual above `from`.
   * GMRES can. It is not the rule, since where the matrix is singular that shift is what keeps the multipliers finite.
   */
  krylov: { from: 1e-8, options: { krylovSteps: 10 } },

  start: {
    /** The share of a bound's size by which a start is moved inside it. A start that is already good is moved by a power of this. */
    push: 1e-2,
    /** The leeway is far below the customary 1e4, at which an objective that is unbounded off the feasible set can lure the method away for good. */
    usual: { mu: 0.1, leeway: 20 },
    /** A barrier weight that does not push the point far: away from a solution that is near, or out over a plateau. */
    gentleMu: 1e-7,
    /** For each further start, its spread about the model's own, relative to its size, and its leeway. */
    scatterings: [
      { spread: 0.01, leeway: 2 },
      { spread: 1, leeway: 1e4 },
      { spread: 10, leeway: 20 },
    ],
    /** Each round of the search for a start gets inside one more level of nested functions, and need not be exact. */
    domain: { rounds: 3, tolerance: 1e-2 },
  },

  mu: {
    least: 1e-30,
    /** μ falls, as in Wächter and Biegler (2006), once its own problem is solved to this many times itself. */
    accuracy: 10,
    /** In a curved valley that can take hundreds of iterations, so after a long wait a rougher solution will do. */
    longWait: { iterations: 100, accuracy: 1000 },
    /** It falls by its own square root, but by a factor between these. */
    fastestFall: 0.01,
    slowestFall: 0.2,
    /** After this many iterations at one μ, with only a small gap left, rounding error is taken to be in the way. */
    patience: 3,
    smallGap: 1e-4,
  },

  multipliers: {
    /** A fresh slack is at least μ over this, and a fresh multiplier at most this many times μ. */
    offCentre: 10,
    /** A side farther off than this gets a smaller multiplier in proportion, so that a bound of 1e20 does not pull. */
    farSide: 1e3,
    /** Errors in the dual equations are relative to the multipliers once their mean exceeds this. */
    largeMean: 100,
    /** A least-squares multiplier beyond this comes of nearly dependent rows, and is worse than none. */
    largestFitted: 1e3,
    /** Where the rows leave no interior, the multipliers grow along a direction that has no effect. Beyond this, they are fitted afresh. */
    divergenceNorm: 1e5,
    /** How far a z may stray from μ/s, as a factor. */
    leeway: 1e10,
  },

  step: {
    /** Going nearer as μ falls would gain little, since extrapolation ends the solve, and would strand a norm at its kink. */
    toBoundary: 0.99,
    /** Second-order corrections go on while each leaves at most this share of the violation. */
    corrections: { most: 4, progress: 0.99 },
    /** A step this small, relative to the point, is rounding error, which no test can judge. */
    tiny: 1e-14,
    /** A side's barrier is −ln(s/(1 + s/reach)). It levels off, so that it cannot push a variable that nothing else holds to infinity. */
    barrierReach: 1e5,
    /** A slack follows its row unless the row has less room by this share of it. */
    slackGive: 0.1,
    /** A step `from` times the point's size comes of a nearly singular Hessian, and is damped as in Levenberg's method. */
    damping: { from: 1e4, first: 1e-10, rise: 100, most: 5 },
    /** A step is cut to this many times the point's size. A run that stalls that much farther out than it began was diverging. */
    divergenceRatio: 1e10,
  },

  /** Those of Wächter and Biegler (2006), section 2.3. */
  filter: {
    violationMargin: 1e-5,
    barrierMargin: 1e-8,
    armijo: 1e-8,
    slopePower: 2.3,
    violationPower: 1.1,
    smallViolation: 1e-4,
    shortestShare: 0.05,
    rounding: 10 * Number.EPSILON,
    /** Ours: a long sum's rounding error can hide a fall of this share of the objective. */
    hiddenFall: 1e-10,
  },

  restoration: {
    /** A smaller violation is one that the barrier method must deal with itself. */
    from: 1e-9,
    /** Each is to leave this share of the violation. */
    goal: 0.1,
    most: 12,
    mostSteps: 300,
    /** At a minimum of the violation: its relative change in the last step, the share of the worst row's that counts, and a slope or curvature that is none. */
    converged: { change: 1e-9, notable: 1e-3, leastSlope: 1e-6 },
    /**
     * The barrier weight, relative to the squared violation: that of all sides at first, and each one's when the violation
     * is as small as it will get. The line search has failed hard by the bounds, and with a small weight the steps stay jammed there.
     */
    weight: { first: 100, last: 1e-18, fall: 10, steps: 15 },
  },

  /** The active set is usually plain from this error on. After a wrong guess, the error must fall by `retryFall` before the next. */
  polish: { from: 1e-6, retryFall: 100, most: 3 },

  stop: {
    mostIterations: 3000,
    /** Only a run whose objective still moves goes on beyond this. */
    mostLevelIterations: 1000,
    /** The objective is level once it changes by less than this share of its size over so many iterations. */
    level: { change: 1e-6, window: 20 },
    /** From this error on, a converging point hardly moves. */
    settledError: 1e-3,
    /** So many steps in a row, each this short, will not get anywhere. */
    shortSteps: { length: 1e-3, most: 60 },
    divergenceNorm: 1e20,
    /** A ray is also tried this far inside the curved rows, as a share of its length. */
    rayTilt: 1e-2,
  },
} as const;
