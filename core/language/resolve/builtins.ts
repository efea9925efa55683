import { ELEMENTARY } from '../../numeric/elementary';
import type { Declaration } from '../syntax/tree';

export interface Signature {
  /** A name that ends in `?` may be left out, and one that ends in `…` may be repeated. One called `set` takes a set. */
  readonly parameters: readonly string[];
  readonly summary: string;
  /** Only a `smooth` function may be applied to variables. */
  readonly family: 'smooth' | 'data' | 'ordered' | 'random';
}

function family(name: Signature['family'], entries: Record<string, readonly [string, string]>): [string, Signature][] {
  return Object.entries(entries).map(([key, [list, summary]]) => [
    key,
    { parameters: list ? list.split(' ') : [], summary, family: name },
  ]);
}

const ELEMENTARY_SUMMARIES: Record<keyof typeof ELEMENTARY, string> = {
  abs: 'The absolute value.',
  sqrt: 'The square root.',
  exp: 'e to the power x.',
  log: 'The natural logarithm.',
  log10: 'The logarithm to base 10.',
  sin: 'The sine, in radians.',
  cos: 'The cosine, in radians.',
  tan: 'The tangent, in radians.',
  asin: 'The inverse sine.',
  acos: 'The inverse cosine.',
  atan: 'The inverse tangent.',
  sinh: 'The hyperbolic sine.',
  cosh: 'The hyperbolic cosine.',
  tanh: 'The hyperbolic tangent.',
  asinh: 'The inverse hyperbolic sine.',
  acosh: 'The inverse hyperbolic cosine.',
  atanh: 'The inverse hyperbolic tangent.',
};

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ...family('smooth', {
    ...Object.fromEntries(
      Object.keys(ELEMENTARY).map((name) => [name, ['x', ELEMENTARY_SUMMARIES[name as keyof typeof ELEMENTARY]]]),
    ),
    atan: ['y x?', 'The inverse tangent of y, or the angle of the point (x, y).'],
    atan2: ['y x', 'The angle of the point (x, y).'],
    min: ['x…', 'The least of its arguments.'],
    max: ['x…', 'The greatest of its arguments.'],
  }),
  ...family('data', {
    floor: ['x', 'The nearest whole number at or below x.'],
    ceil: ['x', 'The nearest whole number at or above x.'],
    round: ['x places?', 'x rounded to so many decimal places.'],
    trunc: ['x places?', 'x cut off after so many decimal places.'],
    precision: ['x digits', 'x rounded to so many significant digits.'],
    card: ['set', 'The number of members.'],
    arity: ['set', 'The number of components of each member.'],
    length: ['text', 'The number of characters.'],
    substr: ['text from length?', 'Part of a text, counted from 1.'],
    num: ['text', 'The number that a text spells.'],
    num0: ['text', 'The number with which a text begins, or 0.'],
    char: ['code', 'The character with this Unicode number.'],
    ichar: ['text', 'The Unicode number of the first character.'],
    sprintf: ['format value?…', 'The text that printf would print.'],
    gmtime: ['', 'The present time, in seconds since 1970.'],
    time: ['', 'The present time, in seconds since 1970.'],
    str2time: ['text format', 'The time that a text gives, in seconds since 1970.'],
    time2str: ['time format', 'A time in seconds since 1970, as text.'],
    first: ['set', 'The first member.'],
    last: ['set', 'The last member.'],
    member: ['position set', 'The member at a position, counted from 1.'],
  }),
  ...family('ordered', {
    ord: ['member set?', 'The position of a member, counted from 1.'],
    ord0: ['member set?', 'The position of a member, or 0 if it is none.'],
    next: ['member set? steps?', 'The member after this one.'],
    prev: ['member set? steps?', 'The member before this one.'],
    nextw: ['member set? steps?', 'The member after this one; the first comes after the last.'],
    prevw: ['member set? steps?', 'The member before this one; the last comes before the first.'],
  }),
  ...family('random', {
    Uniform01: ['', 'A random number from 0 to 1, the same in every run.'],
    Uniform: ['from to', 'A random number in a range, the same in every run.'],
    Normal01: ['', 'A standard normal random number, the same in every run.'],
    Normal: ['mean deviation', 'A normal random number, the same in every run.'],
    Exponential: ['', 'An exponential random number with mean 1, the same in every run.'],
    Irand224: ['', 'A random whole number below 2^24, the same in every run.'],
  }),
]);

/** Functions of AMPL that are named when they are refused. */
export const UNSUPPORTED_FUNCTIONS: ReadonlySet<string> = new Set(
  'alias Beta Cauchy ctime Gamma gsub indexarity match Poisson sub'.split(' '),
);

/** What other languages call our functions. */
export const FUNCTION_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ln: 'log',
    fabs: 'abs',
    arctan: 'atan',
    arcsin: 'asin',
    arccos: 'acos',
    len: 'length',
    ceiling: 'ceil',
  }),
);

const COMMON_SUFFIXES = {
  lb: 'The lower bound.',
  ub: 'The upper bound.',
  lslack: 'The distance from the lower bound.',
  uslack: 'The distance from the upper bound.',
  slack: 'The distance from the nearer bound.',
  status: '1 between the bounds, 2 at the lower, 3 at the upper, 5 where they are equal.',
};

/** The suffixes that each kind of declaration takes, with what they give. */
export const SUFFIXES: Record<Declaration['kind'], Readonly<Record<string, string>>> = {
  set: {},
  param: {},
  var: {
    val: 'The value.',
    ...COMMON_SUFFIXES,
    init: 'The starting value.',
    dual: 'The reduced cost.',
    rc: 'The reduced cost.',
    lrc: 'The reduced cost of the lower bound.',
    urc: 'The reduced cost of the upper bound.',
  },
  constraint: {
    val: 'The value of the terms with variables.',
    body: 'The value of the terms with variables.',
    ...COMMON_SUFFIXES,
    dual: "The objective's rate of change as the constant side grows.",
    ldual: 'The dual of the lower bound.',
    udual: 'The dual of the upper bound.',
  },
  objective: { val: 'The value.' },
};

/** Names that AMPL predefines, and how many subscripts each takes. A model may declare them anew. */
export const PREDEFINED: ReadonlyMap<string, { readonly arity: number; readonly isSet?: true }> = new Map(
  Object.entries({
    Integers: { arity: 0, isSet: true },
    Reals: { arity: 0, isSet: true },
    ASCII: { arity: 0, isSet: true },
    solve_result: { arity: 0 },
    solve_result_num: { arity: 0 },
    _nvars: { arity: 0 },
    _varname: { arity: 1 },
    _var: { arity: 1 },
    _ncons: { arity: 0 },
    _conname: { arity: 1 },
    _con: { arity: 1 },
  } as const),
);
