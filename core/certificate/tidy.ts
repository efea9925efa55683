import { areEqual } from '../base/sequences';
import { maxNorm } from '../linalg/vector';
import type { PrimalDual } from '../model/point';
import { type KktResiduals, worstOf } from './residuals';
import { ROUNDING_LEVEL, SHORT_DIGITS } from './tolerances';

/** The largest power of ten that a float holds exactly. */
const EXACT_POWER = 22;
const POWERS_OF_TEN = Array.from({ length: EXACT_POWER + 1 }, (_, power) => Number(`1e${power}`));

export function rounded(value: number, zero: number): number {
  const size = Math.abs(value);
  if (size <= zero) return 0;
  if (Number.isInteger(value) && size < 10 ** SHORT_DIGITS) return value;
  const places = SHORT_DIGITS - 1 - Math.floor(Math.log10(size));
  if (!(Math.abs(places) <= EXACT_POWER)) return value;
  const unit = POWERS_OF_TEN[Math.abs(places)];
  const short = places >= 0 ? Math.round(value * unit) / unit : Math.round(value / unit) * unit;
  return Math.abs(short - value) <= ROUNDING_LEVEL * size ? short : value;
}

/** `size` is that of the quantities that they stand beside, for where all of them are noise. */
export function roundedAll(values: Float64Array, size = 0): Float64Array {
  const zero = ROUNDING_LEVEL * Math.min(1, Math.max(size, maxNorm(values)));
  return values.map((value) => rounded(value, zero));
}

/** The point with 299.99999999999994 as 300 and 1e-17 as 0, unless that measures worse. Leaves `kktResiduals` at the one returned. */
export function tidied(kktResiduals: KktResiduals, given: PrimalDual): PrimalDual {
  const { functions } = kktResiduals;
  if (!kktResiduals.moveTo(given)) return given;
  const x = roundedAll(given.x);
  const y = roundedAll(given.y, maxNorm(functions.gradient) || 0);
  // A tiny value is no noise if the objective rises without it by more than its slope explains, as in a fit to tiny data.
  const explained = x.reduce(
    (total, value, j) => total + Math.abs(functions.gradient[j] * (value - given.x[j]) || 0),
    0,
  );
  const ceiling = functions.objective + ROUNDING_LEVEL * Math.abs(functions.objective) + 2 * explained;
  const isZeroed = x.some((value, j) => value === 0 && given.x[j] !== 0);
  const isNoise = !isZeroed || (functions.evaluate(x) && functions.objective <= ceiling);

  const short = isNoise ? x : given.x.map((value) => rounded(value, 0));
  const errorAt = (point: PrimalDual): number => worstOf(kktResiduals.measure(point));
  const point = { x: short, y };
  const error = errorAt(point);
  if (error <= ROUNDING_LEVEL || (areEqual(short, given.x) && areEqual(y, given.y))) return point;
  const allowed = Math.max(errorAt(given), ROUNDING_LEVEL);
  // Huge multipliers that cancel need all their digits, and the noise in x is then worth the most.
  const next = error <= allowed ? point : { x: short, y: given.y };
  if (errorAt(next) <= allowed) return next;
  errorAt(given);
  return given;
}
