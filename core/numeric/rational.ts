import Fraction from 'fraction.js';

/** An exact ratio of BigInts. It is mathjs's own class, taken from its package so that a solve need not load mathjs. */
export type Rational = Fraction;

/** The model has a function whose values are not fractions. */
export class NotRational extends Error {}

export function ratio(top: bigint, bottom = 1n): Rational {
  return new Fraction(top, bottom);
}

/** A finite decimal as a numerator over a power of ten. Throws `NotRational`. */
export function ratioOf(decimal: string): [bigint, bigint] {
  const [, whole, part = '', exponent = '0'] = /^([+-]?\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(decimal) ?? [];
  if (whole === undefined) throw new NotRational();
  const shift = Number(exponent) - part.length;
  return [BigInt(whole + part) * 10n ** BigInt(Math.max(shift, 0)), 10n ** BigInt(Math.max(-shift, 0))];
}

/** A float counts as its shortest decimal, so 0.1 is 1/10. Throws `NotRational` if it is not finite. */
export function rationalOf(decimal: string | number): Rational {
  return Number.isSafeInteger(decimal) ? ratio(BigInt(decimal)) : ratio(...ratioOf(String(decimal)));
}

export function signOf({ s, n }: Rational): number {
  return n === 0n ? 0 : Number(s);
}

/** The hexadecimal digits of its numerator and denominator, by which the cost of arithmetic grows. */
export function lengthOf({ n, d }: Rational): number {
  return n.toString(16).length + d.toString(16).length;
}

/** To within a few units in the last place, however long the two are. */
export function quotientOf(top: bigint, bottom: bigint): number {
  const plain = Number(top) / Number(bottom);
  if (top === 0n || (plain !== 0 && Number.isFinite(plain))) return plain;
  const [a, b] = [top, bottom].map((part) => Math.max(0, 4 * part.toString(16).length - 72));
  return (Number(top >> BigInt(a)) / Number(bottom >> BigInt(b))) * 2 ** (a - b);
}

export function floatOf({ s, n, d }: Rational): number {
  return quotientOf(s * n, d);
}

/** Whether a float has at most 15 digits, so that it is surely a decimal as written, and no result of rounding. */
export function isShortDecimal(value: number): boolean {
  return (Number.isInteger(4 * value) && Math.abs(value) < 1e12) || Number(value.toPrecision(15)) === value;
}
