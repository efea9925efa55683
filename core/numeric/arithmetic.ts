import { createBigNumberClass, createFractionClass, type BigNumber, type Fraction } from 'mathjs';
import type { ElementaryName } from './elementary';

export type { BigNumber, Fraction };

/** What BigNumbers and fractions share. */
export interface Exact<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  div(other: T): T;
  neg(): T;
}

export interface Arithmetic<T extends Exact<T>> {
  readonly zero: T;
  readonly one: T;
  /** From a finite decimal, exactly. */
  of(decimal: string): T;
  sign(value: T): number;
  power(base: T, exponent: T): T;
  /** The value and the slope. */
  call(name: Exclude<ElementaryName, 'abs'>, at: T): [T, T];
  atan2(y: T, x: T): T;
}

/** The model has a function whose values are not fractions. */
export class NotRational extends Error {}

/** Fractions grow too long under higher powers than this. */
const MOST_POWER = 64;

/** BigNumbers of some significant digits. */
export function decimals(precision: number): Arithmetic<BigNumber> {
  const Big = createBigNumberClass({ config: { precision } });
  const of = (decimal: string): BigNumber => new Big(decimal);
  const one = of('1');
  const squareOf = (x: BigNumber): BigNumber => x.mul(x);
  const functions: Record<
    Exclude<ElementaryName, 'abs'>,
    [(x: BigNumber) => BigNumber, (x: BigNumber, y: BigNumber) => BigNumber]
  > = {
    sqrt: [(x) => x.sqrt(), (_, y) => one.div(y.mul(2))],
    exp: [(x) => x.exp(), (_, y) => y],
    log: [(x) => x.ln(), (x) => one.div(x)],
    log10: [(x) => x.log(10), (x) => one.div(x.mul(of('10').ln()))],
    sin: [(x) => x.sin(), (x) => x.cos()],
    cos: [(x) => x.cos(), (x) => x.sin().neg()],
    tan: [(x) => x.sin().div(x.cos()), (_, y) => squareOf(y).add(1)],
    asin: [(x) => x.asin(), (x) => one.div(one.sub(squareOf(x)).sqrt())],
    acos: [(x) => x.acos(), (x) => one.div(one.sub(squareOf(x)).sqrt()).neg()],
    atan: [(x) => x.atan(), (x) => one.div(squareOf(x).add(1))],
    sinh: [(x) => x.sinh(), (x) => x.cosh()],
    cosh: [(x) => x.cosh(), (x) => x.sinh()],
    tanh: [(x) => x.tanh(), (x) => one.div(squareOf(x.cosh()))],
    asinh: [(x) => x.asinh(), (x) => one.div(squareOf(x).add(1).sqrt())],
    acosh: [(x) => x.acosh(), (x) => one.div(squareOf(x).sub(1).sqrt())],
    atanh: [(x) => x.atanh(), (x) => one.div(one.sub(squareOf(x)))],
  };
  return {
    zero: of('0'),
    one,
    of,
    sign: (value) => (value.isZero() ? 0 : value.s),
    power: (base, exponent) => base.pow(exponent),
    call(name, at) {
      const value = functions[name][0](at);
      return [value, functions[name][1](at, value)];
    },
    atan2: (y, x) => Big.atan2(y, x),
  };
}

/** A finite decimal as a numerator over a power of ten. */
export function ratioOf(decimal: string): [bigint, bigint] {
  const [, whole, part = '', exponent = '0'] = /^([+-]?\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(decimal) ?? [];
  if (whole === undefined) throw new NotRational();
  const shift = Number(exponent) - part.length;
  return [BigInt(whole + part) * 10n ** BigInt(Math.max(shift, 0)), 10n ** BigInt(Math.max(-shift, 0))];
}

export interface Fractions extends Arithmetic<Fraction> {
  ratio(top: bigint, bottom: bigint): Fraction;
}

/** Its functions throw `NotRational`. */
export function fractions(): Fractions {
  const Ratio = createFractionClass({});
  const ratio = (top: bigint, bottom: bigint): Fraction => new Ratio(top, bottom);
  const refuse = (): never => {
    throw new NotRational();
  };
  return {
    zero: ratio(0n, 1n),
    one: ratio(1n, 1n),
    ratio,
    of: (decimal) => ratio(...ratioOf(decimal)),
    sign: ({ s, n }) => (n === 0n ? 0 : Number(s)),
    power: (base, exponent) => (exponent.d === 1n && exponent.n <= MOST_POWER ? base.pow(exponent) : refuse()),
    call: refuse,
    atan2: refuse,
  };
}
