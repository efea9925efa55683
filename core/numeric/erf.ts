/** From here on erf is 1 in floats. */
const SATURATED = 6;

/** The most by which `erf` errs, relative to its value. */
export const ERF_ERROR = 1e-14;

export function erfSlope(x: number): number {
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x);
}

/** By the series erf′(x)·Σ 2ᵏx²ᵏ⁺¹/(1·3···(2k + 1)), whose terms all have one sign. */
export function erf(x: number): number {
  if (!(Math.abs(x) < SATURATED)) return Math.sign(x);
  let total = 0;
  for (let k = 1, term = x; total + term !== total; k += 2, term *= (2 * x * x) / k) total += term;
  return Math.max(-1, Math.min(1, erfSlope(x) * total));
}
