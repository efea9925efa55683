import type { ElementaryName } from './elementary';
import { exactly, intersect, type Interval, NONNEGATIVE, power, REALS, square } from './interval-arithmetic';
import { ELEMENTARY_RANGES } from './interval-elementary';
import { libraryUp } from './interval-rounding';

/** The inverse of a function that is strictly monotonic on its whole domain. */
export interface Inverse {
  /** At a level that the function does not reach, it is the infinity on that side of the domain. */
  value(level: number): number;
  /** Encloses the arguments at which the function takes a value in `levels`. */
  range(levels: Interval): Interval;
}

const RIGHT_ANGLE = Math.PI / 2;
const { exp, log, sin, cos, tan, sinh, cosh, tanh, asinh, atanh } = ELEMENTARY_RANGES;

/** `image` holds the function's values, with its ends rounded to the nearest float. */
function inverse(value: Inverse['value'], range: Inverse['range'], image = REALS, slope = 1): Inverse {
  const outer = { lo: image.lo && -libraryUp(-image.lo), hi: libraryUp(image.hi) };
  return {
    value: (level) => (level < image.lo ? -slope * Infinity : level > image.hi ? slope * Infinity : value(level)),
    range: (levels) => range(intersect(levels, outer)),
  };
}

export const INVERSES: Partial<Record<ElementaryName, Inverse>> = {
  sqrt: inverse((level) => level * level, square, NONNEGATIVE),
  exp: inverse(Math.log, log, NONNEGATIVE),
  log: inverse(Math.exp, exp),
  log10: inverse(
    (level) => 10 ** level,
    (levels) => power(exactly(10), levels),
  ),
  asin: inverse(Math.sin, sin, { lo: -RIGHT_ANGLE, hi: RIGHT_ANGLE }),
  acos: inverse(Math.cos, cos, { lo: 0, hi: Math.PI }, -1),
  atan: inverse((level) => (Math.abs(level) < RIGHT_ANGLE ? Math.tan(level) : level * Infinity), tan, {
    lo: -RIGHT_ANGLE,
    hi: RIGHT_ANGLE,
  }),
  sinh: inverse(Math.asinh, asinh),
  tanh: inverse(Math.atanh, atanh, { lo: -1, hi: 1 }),
  asinh: inverse(Math.sinh, sinh),
  acosh: inverse(Math.cosh, cosh, NONNEGATIVE),
  atanh: inverse(Math.tanh, tanh),
};
