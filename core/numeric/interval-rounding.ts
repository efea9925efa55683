// Floating-point operations rounded in one direction. A result that is exact stays exact, so that 0 stays 0.

/** Adding this share of a float to it gives the next one (Rump, Zimmermann, Boldo and Melquiond, 2009). */
const NEXT_SHARE = 2 ** -53 * (1 + 2 ** -52);
/** Veltkamp's factor, which splits a float into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** Below this size the rounding error of a product may itself underflow. */
const LEAST_EXACT_PRODUCT = 2 ** -960;
/** A bound on the relative error of `Math.exp`, `Math.pow` and the like: they are within two units in the last place. */
const LIBRARY_ERROR = 2 ** -50;

function nextUp(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + Math.max(Math.abs(x) * NEXT_SHARE, Number.MIN_VALUE);
}

/** The exact a + b − total, where total is the rounded sum. */
export function sumError(a: number, b: number, total: number): number {
  const share = total - a;
  return a - (total - share) + (b - share);
}

/** The exact a·b − rounded, where rounded is the rounded product; NaN where the floats' range does not hold it. */
export function productError(a: number, b: number, rounded: number): number {
  if (Math.abs(rounded) < LEAST_EXACT_PRODUCT) return a === 0 || b === 0 ? 0 : NaN;
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const error = aLow * bLow - (rounded - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
  return Number.isFinite(error) ? error : NaN;
}

export function addUp(a: number, b: number): number {
  const total = a + b;
  if (Number.isFinite(total)) return sumError(a, b, total) <= 0 ? total : nextUp(total);
  if (Number.isNaN(total)) return Infinity;
  return Number.isFinite(a) && Number.isFinite(b) ? nextUp(total) : total;
}

export function addDown(a: number, b: number): number {
  return 0 - addUp(-a, -b);
}

/** Zero times infinity is zero, as the ends of intervals need. */
export function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const rounded = a * b;
  if (!Number.isFinite(a) || !Number.isFinite(b) || productError(a, b, rounded) <= 0) return rounded;
  return rounded === 0 && a > 0 !== b > 0 ? 0 : nextUp(rounded);
}

export function multiplyDown(a: number, b: number): number {
  return 0 - multiplyUp(-a, b);
}

/** For b ≥ 0, where a zero stands for its limit from above. */
export function divideUp(a: number, b: number): number {
  if (a === 0 || (b === Infinity && a !== Infinity)) return 0;
  if (b === 0 || !Number.isFinite(a)) return a * Infinity;
  const rounded = a / b;
  if (multiplyDown(rounded, b) >= a) return rounded;
  return rounded === 0 && a < 0 ? 0 : nextUp(rounded);
}

export function divideDown(a: number, b: number): number {
  return 0 - divideUp(-a, b);
}

/** A number that is not below the true value of a library function that returned y. */
export function libraryUp(y: number): number {
  return nextUp(Number.isFinite(y) ? y + Math.abs(y) * LIBRARY_ERROR : y);
}

export function libraryDown(y: number): number {
  return 0 - libraryUp(-y);
}
