// The tolerances that more than one file uses. One that only tunes a method stands beside that method, with its reason.

/** The largest relative residual of an optimum, unless the user gives another. */
export const DEFAULT_TOLERANCE = 1e-8;

/** The rounding error of a short sum, relative to the sum of its terms' sizes. */
export const SUM_ROUNDING = 8 * Number.EPSILON;

/** What should cancel in a solver's multipliers or rays does so only to this fraction of its terms. */
export const CANCELLATION_ERROR = 1e-11;
