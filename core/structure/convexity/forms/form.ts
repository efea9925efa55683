import { curvatureRange, slopeRange } from '../../../numeric/calculus';
import { ELEMENTARY, type ElementaryName } from '../../../numeric/elementary';
import type { Expr } from '../../../model/expression/expression';
import { extremumRange } from '../../../model/expression/interval';
import {
  add,
  exactly,
  intersect,
  type Interval,
  multiply,
  ONE,
  power,
  REALS,
  scale,
  square,
} from '../../../numeric/interval-arithmetic';

export type Sign = 1 | -1;
export type CallName = Exclude<ElementaryName, 'sqrt' | 'log10' | 'step'>;

export type Structure = { readonly args: readonly Form[] } & (
  | { readonly kind: 'variable'; readonly index: number }
  /** A number is a sum without terms. No term is itself a sum. */
  | { readonly kind: 'sum'; readonly weights: readonly number[]; readonly constant: number }
  /** Π args[k]^powers[k]. A base with a fractional power is defined only where it is not negative. */
  | { readonly kind: 'product'; readonly powers: readonly number[] }
  | { readonly kind: 'call'; readonly name: CallName }
  | { readonly kind: 'min' | 'max' }
  /** An operation about which nothing is proved. Without a node, it has no value. */
  | { readonly kind: 'opaque'; readonly node?: Expr }
);

/**
 * An expression in normal form, so that different spellings meet: parameters are numbers, like terms and like factors
 * are merged, and equal forms are one object. It equals its expression wherever that is defined, and may be defined
 * at more points. So a fact about a form holds on *every convex part* of the region on which the form is defined.
 */
export type Form = Structure & {
  readonly id: number;
  readonly range: Interval;
  /** As a polynomial; `Infinity` if it is none. */
  readonly degree: number;
  readonly depth: number;
  /** The number of nodes, if shared ones were written out. */
  readonly size: number;
};

export type SumForm = Form & { readonly kind: 'sum' };
export type ProductForm = Form & { readonly kind: 'product' };
export type CallForm = Form & { readonly kind: 'call' };
/** A form with its weight in a sum, or its power in a product. */
export type Part = readonly [Form, number];

export function opposite(sign: Sign): Sign {
  return sign > 0 ? -1 : 1;
}

/** The sign, turned over if the factor is negative. */
export function times(sign: Sign, factor: number): Sign {
  return factor < 0 ? opposite(sign) : sign;
}

/** Zero counts as either sign. */
export function signOf({ lo, hi }: Interval): Sign | undefined {
  if (lo >= 0) return 1;
  return hi <= 0 ? -1 : undefined;
}

/** The signs of a call's first and second derivative in its argument, where they do not change. */
export function shapeOf({ name, args: [{ range }] }: CallForm): { slope?: Sign; curvature?: Sign } {
  return { slope: signOf(slopeRange(name, range)), curvature: signOf(curvatureRange(name, range)) };
}

export function numberOf(form: Form): number | undefined {
  return form.kind === 'sum' && form.args.length === 0 ? form.constant : undefined;
}

export function paired(forms: readonly Form[], numbers: readonly number[]): Part[] {
  return forms.map((form, k) => [form, numbers[k]]);
}

export function termsOf(form: Form): Part[] {
  return form.kind === 'sum' ? paired(form.args, form.weights) : [[form, 1]];
}

export function constantOf(form: Form): number {
  return form.kind === 'sum' ? form.constant : 0;
}

export function factorsOf(form: Form): Part[] {
  return form.kind === 'product' ? paired(form.args, form.powers) : [[form, 1]];
}

export function isCall(form: Form, name: CallName): boolean {
  return form.kind === 'call' && form.name === name;
}

/** Every form under the roots, once, each after its arguments. */
export function partsUnder(roots: readonly Form[], skip?: (form: Form) => boolean): Form[] {
  const seen = new Set(roots);
  for (const form of seen) for (const arg of form.args) if (!skip?.(arg)) seen.add(arg);
  return [...seen].sort((a, b) => a.id - b.id);
}

/** A function of forms that may call itself, and works out each form once. */
export function memoised<T>(find: (form: Form) => T, known = new Map<Form, T>()): (form: Form) => T {
  return (form) => {
    let result = known.get(form);
    if (result === undefined) known.set(form, (result = find(form)));
    return result;
  };
}

export function variablesIn(root: Form): Form[] {
  return partsUnder([root]).filter((form) => form.kind === 'variable');
}

/** Encloses the values of an operation, given enclosures of its arguments. */
export function rangeOf(form: Structure, rangeOfArg: (arg: Form) => Interval): Interval {
  switch (form.kind) {
    case 'variable':
    case 'opaque':
      return REALS;
    case 'sum':
      return sumRange(form, rangeOfArg);
    case 'product':
      return form.args.reduce((total, arg, k) => multiply(total, powerRange(rangeOfArg(arg), form.powers[k])), ONE);
    case 'call':
      return ELEMENTARY[form.name].range(rangeOfArg(form.args[0]));
    case 'min':
    case 'max':
      return extremumRange(form.kind, form.args.map(rangeOfArg));
  }
}

function powerRange(base: Interval, exponent: number): Interval {
  return exponent === 1 ? base : power(base, exactly(exponent));
}

export function squaredBase(form: Form): Form | undefined {
  return form.kind === 'product' && form.args.length === 1 && form.powers[0] === 2 ? form.args[0] : undefined;
}

function sumRange(form: Structure & { kind: 'sum' }, rangeOfArg: (arg: Form) => Interval): Interval {
  const { args, weights, constant } = form;
  if (args.length === 1) return add(scale(rangeOfArg(args[0]), weights[0]), exactly(constant));
  const ranges = args.map((arg, k) => scale(rangeOfArg(arg), weights[k]));
  let places: Map<Form, number> | undefined;
  args.forEach((arg, k) => {
    const base = squaredBase(arg);
    const place = base && (places ??= new Map(args.map((each, at) => [each, at]))).get(base);
    if (!base || place === undefined || squaredBase(base)) return;
    ranges[k] = intersect(add(ranges[k], ranges[place]), parabolaRange(weights[k], weights[place], rangeOfArg(base)));
    ranges[place] = exactly(0);
  });
  return ranges.reduce(add, exactly(constant));
}

/** a·u² + b·u = ((2a·u + b)² − b²) / 4a, in which u stands only once. */
function parabolaRange(a: number, b: number, u: Interval): Interval {
  const top = add(square(add(scale(u, 2 * a), exactly(b))), scale(square(exactly(b)), -1));
  return multiply(top, power(exactly(4 * a), exactly(-1)));
}
