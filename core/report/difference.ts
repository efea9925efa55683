/** Smaller differences, relative to the values, are within what two solves of one model differ by. */
const SAME = 1e-7;
/** Beside values of about 1, a smaller one is the rounding of a 0. */
const NOISE = 1e-11;

/** Whether two results differ by more than the solver's error. */
export function differs(before: unknown, after: unknown): boolean {
  if (typeof before !== 'number' || typeof after !== 'number') return before !== after;
  const isClose = Math.abs(after - before) <= NOISE + SAME * Math.min(Math.abs(before), Math.abs(after));
  return !isClose && !Object.is(before, after);
}
