// Linear forms in the columns of a lifted problem, with coefficients that enclose the true ones.
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Coefficients } from '../../model/expression/expand';
import type { Expr } from '../../model/expression/expression';
import { add, divide, exactly, type Interval, multiply, ONE, subtract, ZERO } from '../../numeric/interval-arithmetic';
import { addUp, libraryDown, libraryUp } from '../../numeric/interval-rounding';

/** Coefficients by column. The constant is under `CONSTANT`. */
export type Form = ReadonlyMap<number, Interval>;

export const CONSTANT = -1;

export function middleOf({ lo, hi }: Interval): number {
  return lo / 2 + hi / 2;
}

/** Encloses the decimal that a float was read from. */
export function written(value: number): Interval {
  return Number.isSafeInteger(value * 1024) ? exactly(value) : { lo: libraryDown(value), hi: libraryUp(value) };
}

export function inIntervals(rangeOf: (node: Expr) => Interval): Coefficients<Interval> {
  return {
    one: ONE,
    scale: (weight, by) => multiply(weight, written(by)),
    times: (weight, by) => multiply(weight, rangeOf(by)),
    divide: (weight, by) => divide(weight, rangeOf(by)),
    add,
    multiply,
  };
}

export function single(column: number, coefficient = ONE): Form {
  return new Map([[column, coefficient]]);
}

export function combination(forms: readonly Form[], weights: readonly Interval[] = forms.map(() => ONE)): Form {
  const total = new Map<number, Interval>();
  forms.forEach((form, k) => {
    for (const [column, entry] of form) total.set(column, add(total.get(column) ?? ZERO, multiply(entry, weights[k])));
  });
  for (const [column, { lo, hi }] of total) if (lo === 0 && hi === 0) total.delete(column);
  return total;
}

export function rowOf(form: Form, sides: Interval): LinearRow {
  const entries = [...form].filter(([column]) => column !== CONSTANT);
  const value = entries.map(([, entry]) => middleOf(entry));
  const { lo: lower, hi: upper } = subtract(sides, form.get(CONSTANT) ?? ZERO);
  const radius = entries.map(([, { lo, hi }], p) => Math.max(addUp(hi, -value[p]), addUp(value[p], -lo)));
  return { index: entries.map(([column]) => column), value, radius, lower, upper };
}

export function constantOf(form: Form): Interval | undefined {
  return form.size === Number(form.has(CONSTANT)) ? (form.get(CONSTANT) ?? ZERO) : undefined;
}

/** sign·(form − side). Undefined for a side that is infinite. */
export function slackOf(form: Form, side: Interval, sign: number): Form | undefined {
  return Number.isFinite(side.hi - side.lo)
    ? combination([form, single(CONSTANT, side)], [sign, -sign].map(exactly))
    : undefined;
}
