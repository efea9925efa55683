import type { ElementaryName } from './elementary';
import { erf, ERF_ERROR } from './erf';
import {
  abs,
  contains,
  EMPTY,
  hull,
  intersect,
  type Interval,
  isEmpty,
  negate,
  NONNEGATIVE,
  REALS,
  sqrt,
} from './interval-arithmetic';
import { libraryDown, libraryUp } from './interval-rounding';

const HALF_TURN = libraryUp(Math.PI);
const UNIT: Interval = { lo: -1, hi: 1 };
/** The relative doubt about how many half turns an angle holds, with room for the error of π. */
const TURN_DOUBT = 2 ** -48;

/** The closure of the set on which each function is defined, where that is not every number. `tan` has poles besides. */
export const DOMAINS: Partial<Record<ElementaryName, Interval>> = {
  sqrt: NONNEGATIVE,
  log: NONNEGATIVE,
  log10: NONNEGATIVE,
  asin: UNIT,
  acos: UNIT,
  atanh: UNIT,
  acosh: { lo: 1, hi: Infinity },
};

/** The range of an increasing function, whose value at `anchor` is exact. */
function increasing(
  f: (x: number) => number,
  anchor: number,
  domain = REALS,
  values = REALS,
): (a: Interval) => Interval {
  const level = f(anchor);
  return (given) => {
    const a = intersect(given, domain);
    if (isEmpty(a)) return EMPTY;
    const lo = a.lo === anchor ? level : Math.max(libraryDown(f(a.lo)), a.lo > anchor ? level : values.lo);
    const hi = a.hi === anchor ? level : Math.min(libraryUp(f(a.hi)), a.hi < anchor ? level : values.hi);
    return { lo, hi };
  };
}

/** Whether the interval may hold (phase + period·k)·π for some whole k. */
export function mayHoldAngle(a: Interval, phase: number, period: number): boolean {
  const from = a.lo / Math.PI;
  const to = a.hi / Math.PI;
  const first = Math.ceil((from - phase - TURN_DOUBT * (1 + Math.abs(from))) / period);
  return first <= (to - phase + TURN_DOUBT * (1 + Math.abs(to))) / period;
}

/** The range of sine or cosine, which peaks at `peak`·π. */
function wave(f: (x: number) => number, peak: number): (a: Interval) => Interval {
  const at = (x: number): Interval =>
    x === 0 ? { lo: f(0), hi: f(0) } : { lo: libraryDown(f(x)), hi: libraryUp(f(x)) };
  return (a) => {
    if (isEmpty(a)) return EMPTY;
    if (a.hi - a.lo === Infinity) return UNIT;
    const ends = intersect(hull(at(a.lo), at(a.hi)), UNIT);
    return { lo: mayHoldAngle(a, peak + 1, 2) ? -1 : ends.lo, hi: mayHoldAngle(a, peak, 2) ? 1 : ends.hi };
  };
}

function tan(a: Interval): Interval {
  if (isEmpty(a)) return EMPTY;
  if (mayHoldAngle(a, 0.5, 1)) return REALS;
  return { lo: a.lo === 0 ? 0 : libraryDown(Math.tan(a.lo)), hi: a.hi === 0 ? 0 : libraryUp(Math.tan(a.hi)) };
}

const risingCosh = increasing(Math.cosh, 0);
const negatedAcos = increasing((x) => 0 - Math.acos(x), 1, UNIT);

export const ELEMENTARY_RANGES: Record<ElementaryName, (a: Interval) => Interval> = {
  abs,
  sqrt,
  exp: increasing(Math.exp, 0, REALS, NONNEGATIVE),
  log: increasing(Math.log, 1, NONNEGATIVE),
  log10: increasing(Math.log10, 1, NONNEGATIVE),
  sin: wave(Math.sin, 0.5),
  cos: wave(Math.cos, 0),
  tan,
  asin: increasing(Math.asin, 0, UNIT),
  acos: (a) => negate(negatedAcos(a)),
  atan: increasing(Math.atan, 0),
  sinh: increasing(Math.sinh, 0),
  cosh: (a) => risingCosh(abs(a)),
  tanh: increasing(Math.tanh, 0, REALS, UNIT),
  asinh: increasing(Math.asinh, 0),
  acosh: increasing(Math.acosh, 1, DOMAINS.acosh),
  atanh: increasing(Math.atanh, 0, UNIT),
  erf(a) {
    const [lo, hi] = [erf(a.lo), erf(a.hi)];
    return isEmpty(a)
      ? EMPTY
      : intersect({ lo: lo - ERF_ERROR * Math.abs(lo), hi: hi + ERF_ERROR * Math.abs(hi) }, UNIT);
  },
  step: (a) => (isEmpty(a) ? EMPTY : { lo: Number(a.lo >= 0), hi: Number(a.hi >= 0) }),
};

/** Away from the origin and the cut along the negative axis, the extremes lie at the corners. */
export function atan2(y: Interval, x: Interval): Interval {
  if (isEmpty(y) || isEmpty(x)) return EMPTY;
  if (x.lo <= 0 && contains(y, 0)) return { lo: -HALF_TURN, hi: HALF_TURN };
  const corners = [Math.atan2(y.lo, x.lo), Math.atan2(y.lo, x.hi), Math.atan2(y.hi, x.lo), Math.atan2(y.hi, x.hi)];
  return {
    lo: Math.max(libraryDown(Math.min(...corners)), y.lo >= 0 ? 0 : -HALF_TURN),
    hi: Math.min(libraryUp(Math.max(...corners)), y.hi <= 0 ? 0 : HALF_TURN),
  };
}
