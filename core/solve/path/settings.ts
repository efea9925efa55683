export const PATH = {
  /** Two values of a parameter this close, relative to the smaller of 1 and the line's width, are one. */
  resolution: 1e-11,
  /** What the manual promises of a breakpoint, relative to 1 + its value. */
  accuracy: 1e-8,
  /** A curved path is lost up to this many times the resolution short of its end, and changes this close are one. */
  lostWithin: 200,
  /** A step needs the problems at its two ends, and a sweep's stop the same again. */
  cachedProblems: 4,
  /** Pivots count places from where they began, so they begin again where that is this many times further from 0. */
  mostCancellation: 1e4,
  /** What holds for this many widths of the line along a curved path is said to have no end. */
  endlessWidths: 1e4,
  /**
   * A variable has jumped once it moves by these shares of itself and of the largest: a thousand times their errors.
   * Where all have come to 0, what is left is the rounding of the largest in the `past`.
   */
  leastJump: { own: 1e-8, shared: 2e-10, past: 1e-13 },
  /** A margin is surely not 0 at this many times its noise. */
  nonzeroOverNoise: 100,
  /** Without an active set, an optimum is known only to about the square root of the solver's tolerance. */
  inexactZero: 1e-6,

  /** A curved step grows by the first factor after a success, and is cut by the second after a failure. */
  stepGrowth: 2,
  stepCut: 0.25,
  /** A breakpoint within this share of the last move is a simple root, which a few more tangents reach. */
  finishShare: 0.1,
  /** Steps that cover less than this share of the longest allowed are short. So many in a row mean that the path is lost. */
  shortStep: 1e-4,
  mostShortSteps: 400,
  /** A margin that falls by this many times its noise has really fallen. One within it has few digits left to steer by. */
  fallOverNoise: 1e3,
  /** An estimated multiplicity of a root counts only this near a whole number, since a wrong one would overshoot. */
  multiplicityTolerance: 0.02,
  /** The trapezium rule may miss a step's move by this share. More suggests a pole or another branch. */
  mostTrapeziumError: 0.1,
  /** A miss this small, relative to the variables themselves, lets a step cross a kink in a formula. */
  negligibleError: 1e-7,
  /** A curved path gets at least this many steps over a sweep. */
  leastSteps: 64,
  /** In one step, a function of the parameter alone may cover at most this share of all its values over the sweep. */
  mostRangeShare: 0.25,
  /** A function that jumps meets that share at no length, so the step is halved only this often. */
  mostHalvings: 24,
  /** Each such function costs an interval evaluation in every step. */
  mostFunctions: 32,

  /** The optimum of an auxiliary problem is not 0 at this many times its noise. */
  nonzeroOptimumOverNoise: 10,
  /** Below this share of its largest value along the way, it has all but reached 0. */
  nearZeroShare: 1e-10,
} as const;
