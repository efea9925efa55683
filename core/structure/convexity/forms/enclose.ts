import { exactly, intersect, type Interval, isEmpty, REALS } from '../../../numeric/interval-arithmetic';
import type { Algebra } from './algebra';
import {
  constantOf,
  factorsOf,
  type Form,
  memoised,
  numberOf,
  paired,
  type Part,
  rangeOf,
  signOf,
  termsOf,
  times,
} from './form';
import { COEFFICIENT_ERROR } from '../limits';

export type Box = (variable: Form) => Interval;

/** Multiplying out stops at this many terms. */
const MOST_TERMS = 300;
const MOST_ROUNDS = 3;
/** An unbounded or very wide interval is split at this multiple of its nearer end. */
const GROWTH = 4;

/** Encloses a form's values on a part of the box of its symbols. */
export function rangeOn(root: Form, box: Box, known = new Map<Form, Interval>()): Interval {
  const visit = memoised(
    (form): Interval => (form.kind === 'variable' ? box(form) : intersect(form.range, rangeOf(form, visit))),
    known,
  );
  return visit(root);
}

export function splitPoint({ lo, hi }: Interval): number {
  if (!(lo < hi)) return lo;
  if (lo < 0 && hi > 0) return 0;
  if (hi <= 0) return 0 - splitPoint({ lo: -hi, hi: -lo });
  const near = Math.max(1, GROWTH * lo);
  return hi > GROWTH * near ? near : lo / 2 + hi / 2;
}

export function centreOf(range: Interval): Interval {
  return exactly(splitPoint(range));
}

/** Several spellings of a form, up to a factor that is not negative. Each loses something else to interval arithmetic. */
export class Signs {
  private readonly spellings: Form[];

  constructor(algebra: Algebra, form: Form) {
    let core = form;
    const spellings = new Set([form]);
    for (let round = 0; round < MOST_ROUNDS && !signOf(core.range); round++) {
      const bare = withoutCommonFactor(algebra, core);
      const next = withoutCommonFactor(algebra, multipliedOut(algebra, bare));
      spellings.add(bare).add(next);
      if (next === core) break;
      core = next;
    }
    this.spellings = [...spellings.add(nested(algebra, core))].reverse();
  }

  /** An interval that shows the form's sign on a box, where that is found: it has no negative or no positive numbers. */
  on(box: Box): Interval {
    const known = new Map<Form, Interval>();
    let lo = -Infinity;
    let hi = Infinity;
    for (const spelling of this.spellings) {
      const range = rangeOn(spelling, box, known);
      if (isEmpty(range)) return REALS;
      lo = Math.max(lo, range.lo);
      hi = Math.min(hi, range.hi);
    }
    return { lo, hi };
  }
}

function withPower([term, weight]: Part, algebra: Algebra, shifts: ReadonlyMap<Form, number>): Part {
  const powers = new Map(numberOf(term) === undefined ? factorsOf(term) : []);
  for (const [base, shift] of shifts) powers.set(base, wholeIfNear((powers.get(base) ?? 0) - shift, shift));
  return [algebra.product([...powers]), weight];
}

/** The difference of two exponents such as 0.3 − 1 and 0.3 − 2 is whole, but for rounding. */
function wholeIfNear(power: number, size: number): number {
  const whole = Math.round(power);
  return Math.abs(power - whole) <= COEFFICIENT_ERROR * (Math.abs(power) + Math.abs(size)) ? whole : power;
}

function partsOf(algebra: Algebra, form: Form): Part[] {
  return constantOf(form) === 0 ? termsOf(form) : [...termsOf(form), [algebra.number(1), constantOf(form)]];
}

/** Divides by the lowest power of each factor that has a sign, which also clears the denominators. */
function withoutCommonFactor(algebra: Algebra, form: Form): Form {
  const parts = partsOf(algebra, form);
  const powers = parts.map(([term]) => new Map(numberOf(term) === undefined ? factorsOf(term) : []));
  const shifts = new Map<Form, number>();
  let sign: 1 | -1 = 1;
  for (const base of new Set(powers.flatMap((each) => [...each.keys()]))) {
    const least = Math.min(...powers.map((each) => each.get(base) ?? 0));
    if (least === 0 || !(base.range.lo >= 0 || powers.every((each) => Number.isInteger(each.get(base) ?? 0)))) continue;
    const own = signOf(base.range);
    shifts.set(base, own ? least : 2 * Math.floor(least / 2));
    if (own && least % 2 !== 0) sign = times(sign, own);
  }
  return shifts.size === 0
    ? form
    : algebra.scale(algebra.sum(parts.map((part) => withPower(part, algebra, shifts))), sign);
}

function multipliedOut(algebra: Algebra, form: Form): Form {
  const done: Part[] = [];
  const pending = partsOf(algebra, form);
  for (let steps = 0, part = pending.pop(); part; part = pending.pop()) {
    if (++steps > 4 * MOST_TERMS) return form;
    const [term, weight] = part;
    const factors = term.kind === 'product' ? factorsOf(term) : [];
    const bracket = factors.find(([base, power]) => base.kind === 'sum' && power >= 1);
    if (!bracket) {
      done.push(part);
      continue;
    }
    const rest = algebra.product(factors.map((factor) => (factor === bracket ? [factor[0], factor[1] - 1] : factor)));
    const spread = algebra.sum(
      partsOf(algebra, bracket[0]).map(([inner, own]) => [algebra.multiply(rest, inner), weight * own]),
    );
    pending.push(...partsOf(algebra, spread));
  }
  const result = algebra.sum(done);
  return result.args.length > MOST_TERMS ? form : result;
}

/** Horner's scheme, which keeps ∞ − ∞ out of a polynomial's range far from 0. */
export function nested(algebra: Algebra, form: Form): Form {
  if (form.kind !== 'sum' || form.args.length > MOST_TERMS) return form;
  const terms = termsOf(form);
  const counts = new Map<Form, number>();
  for (const [term] of terms)
    for (const [base, power] of factorsOf(term)) if (power > 0) counts.set(base, (counts.get(base) ?? 0) + 1);
  const [base, count] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most), [form, 0]);
  if (count < 2) return form;
  const powerIn = ([term]: Part): number => factorsOf(term).find(([each]) => each === base)?.[1] ?? 0;
  const inside = terms.filter((part) => powerIn(part) > 0);
  const least = Math.min(...inside.map(powerIn));
  const lowered = inside.map((part) => withPower(part, algebra, new Map([[base, least]])));
  const bracket = nested(algebra, algebra.sum(lowered));
  const others = terms.filter((part) => powerIn(part) <= 0);
  const outside = nested(algebra, algebra.sum(others, form.constant));
  return algebra.plus(algebra.product(paired([base, bracket], [least, 1])), outside);
}
