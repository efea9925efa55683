// What counts as active in a result. Everything that shows a solution asks here.

/** The rounding error of a row's sum, relative to its bound and absolutely. */
const ROW_SUM_ERROR = { relative: 1e-10, absolute: 1e-12 };
/** How far a solve to the default tolerance may end from a bound that holds it. */
const ACTIVE_BOUND_DISTANCE = 1e-6;

/** Beyond rounding, a bound is active only if its multiplier outweighs the distance that is left. */
export function isAtBound(value: number, bound: number, multiplier = 0): boolean {
  const [size, distance] = [Math.abs(bound), Math.abs(value - bound)];
  if (size === Infinity) return false;
  return (
    distance <= ROW_SUM_ERROR.relative * size + ROW_SUM_ERROR.absolute ||
    (distance <= ACTIVE_BOUND_DISTANCE * (1 + size) && distance < Math.abs(multiplier))
  );
}

export function activeSide(value: number, lower: number, upper: number, multiplier = 0): 'lower' | 'upper' | undefined {
  const side = value - lower < upper - value ? 'lower' : 'upper';
  return isAtBound(value, side === 'lower' ? lower : upper, multiplier) ? side : undefined;
}
