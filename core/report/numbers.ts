import { grouped } from '../base/grouped';

/** Enough to read a result by; exports keep every digit. */
const SHOWN_DIGITS = 7;

/** A small number gives up some digits to its leading zeros, so that it does not widen its column. */
function shownDigits(value: number): number {
  return Math.min(SHOWN_DIGITS, Math.max(4, SHOWN_DIGITS + 1 + Math.floor(Math.log10(Math.abs(value)))));
}

/** A number for people: no trailing zeros, and an exponent only where it is very large or small. NaN stands for no value. */
export function formatNumber(value: number, digits = shownDigits(value)): string {
  if (Number.isNaN(value)) return '';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size >= 10 ** digits && size < Math.min(1e12, 10 ** (digits + 3))) return value.toFixed(0);
  const rounded = Number(value.toPrecision(digits));
  return size < 1e-4 || size >= 10 ** digits ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

/** As `1e-3`, so that a column of powers of ten reads as one. */
export function formatExponential(value: number, digits = 2): string {
  if (value === 0 || !Number.isFinite(value)) return formatNumber(value);
  return Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
}

/** How many leading characters of a fixed-point `text` hold digits that are right to within one unit, given its error. */
export function settledLength(text: string, error: number): number {
  if (Number.isNaN(error)) return 0;
  const point = text.includes('.') ? text.indexOf('.') : text.length;
  const places = Math.floor(-Math.log10(error));
  return Math.max(0, Math.min(text.length, places > 0 ? point + 1 + places : point + places));
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.9995
    ? `${formatNumber(seconds * 1000, seconds < 0.01 ? 2 : 3)} ms`
    : `${formatNumber(seconds, 3)} s`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
