import { createBigNumberClass, type BigNumber } from 'mathjs';
import type { Arithmetic } from './arithmetic';
import type { ElementaryName } from './elementary';

export type { BigNumber };

/** BigNumbers of some significant digits. */
export function decimals(precision: number): Arithmetic<BigNumber> {
  const Big = createBigNumberClass({ config: { precision } });
  const of = (decimal: string): BigNumber => new Big(decimal);
  const one = of('1');
  const squareOf = (x: BigNumber): BigNumber => x.mul(x);
  const erfSlope = (x: BigNumber): BigNumber => squareOf(x).neg().exp().mul(2).div(one.neg().acos().sqrt());
  const erf = (x: BigNumber): BigNumber => {
    if (squareOf(x).gt(precision * Math.LN10)) return of(String(x.s));
    let total = of('0');
    for (let k = 1, term = x; !total.add(term).eq(total); k += 2, term = term.mul(squareOf(x)).mul(2).div(k))
      total = total.add(term);
    return total.mul(erfSlope(x));
  };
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
    erf: [erf, erfSlope],
    step: [(x) => of(x.isNegative() && !x.isZero() ? '0' : '1'), () => of('0')],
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
