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

/** To within a few units in the last place, however long the numerator and denominator are. */
export function floatOf({ s, n, d }: Rational): number {
  const [top, bottom] = [n, d].map((part) => Math.max(0, 4 * part.toString(16).length - 64));
  return Number(s) * (Number(n >> BigInt(top)) / Number(d >> BigInt(bottom))) * 2 ** (top - bottom);
}
