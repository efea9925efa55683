import type { ElementaryName } from './elementary';
import { NotRational, ratio, type Rational, rationalOf, signOf } from './rational';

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

/** Fractions grow too long under higher powers than this. */
const MOST_POWER = 64;

function refuse(): never {
  throw new NotRational();
}

/** Its functions throw `NotRational`. */
export const FRACTIONS: Arithmetic<Rational> = {
  zero: ratio(0n),
  one: ratio(1n),
  of: rationalOf,
  sign: signOf,
  power: (base, exponent) => (exponent.d === 1n && exponent.n <= MOST_POWER ? base.pow(exponent) : refuse()),
  call: refuse,
  atan2: refuse,
};

/** Undefined where the work meets a function that has no rational value, or divides by 0. */
export function inFractions<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (fault) {
    if (fault instanceof NotRational || (fault instanceof Error && /division by zero/i.test(fault.message)))
      return undefined;
    throw fault;
  }
}
