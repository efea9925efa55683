import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { isElementary } from '../../numeric/elementary';
import { fault } from '../fault';
import { FUNCTIONS } from '../resolve/builtins';
import { type Entity, isKind } from '../resolve/symbols';
import { atomText } from '../sets/names';
import type { Atom } from '../sets/set';
import type { Call, Expression } from '../syntax/tree';
import { roundDecimal, roundToDigits, truncateDecimal } from '../text/decimal';
import { matchPosition, substitute } from '../text/pattern';
import { formatText } from '../text/printf';
import { readTime, writeTime } from '../text/time';
import { freeDummies } from './dependence';
import { excerpt } from './domain';
import type { Interpreter } from './interpreter';
import { compileDraw } from './random';
import { numberText, type Numeric, numericOf, textOfAtom, type Value } from './values';

const LARGEST_CODE_POINT = 0x10ffff;

interface Arguments {
  readonly all: readonly Atom[];
  readonly span: Span;
  readonly isAmpl: boolean;
  readonly watch: Watch;
  number(k: number): number;
  whole(k: number, otherwise?: number): number;
  text(k: number): string;
}

function scaled(x: number, places: number, toWhole: (x: number) => number): number {
  const scale = 10 ** Math.abs(places);
  const result = places >= 0 ? toWhole(x * scale) / scale : toWhole(x / scale) * scale;
  return Number.isFinite(result) ? result : places < 0 && Number.isFinite(x) ? 0 : x;
}

function refuse(message: string, span: Span): never {
  throw fault('undefined-value', message, span);
}

const now = (): number => Math.floor(Date.now() / 1000);

const ON_DATA: Record<string, (args: Arguments) => Atom> = {
  floor: (args) => Math.floor(args.number(0)),
  ceil: (args) => Math.ceil(args.number(0)),
  round: ({ isAmpl, number, whole }) =>
    isAmpl ? roundDecimal(number(0), whole(1, 0)) : scaled(number(0), whole(1, 0), Math.round),
  trunc: ({ isAmpl, number, whole }) =>
    isAmpl ? truncateDecimal(number(0), whole(1, 0)) : scaled(number(0), whole(1, 0), Math.trunc),
  precision: (args) => roundToDigits(args.number(0), args.whole(1)),
  length: (args) => [...args.text(0)].length,
  substr: (args) => {
    const from = Math.max(0, args.whole(1) - 1);
    return [...args.text(0)].slice(from, from + Math.max(0, args.whole(2, Infinity))).join('');
  },
  num: (args) => args.number(0),
  num0: (args) => Number.parseFloat(args.text(0)) || 0,
  char: (args) =>
    args.whole(0) >= 0 && args.whole(0) <= LARGEST_CODE_POINT
      ? String.fromCodePoint(args.whole(0))
      : refuse('No character has this number.', args.span),
  ichar: (args) => args.text(0).codePointAt(0) ?? 0,
  sprintf: (args) => formatText(args.text(0), args.all.slice(1), args.span, args.isAmpl),
  match: ({ text, span }) => matchPosition(text(0), text(1), span),
  sub: (args) => substitute(args.text(0), args.text(1), args.text(2), false, args),
  gsub: (args) => substitute(args.text(0), args.text(1), args.text(2), true, args),
  ctime: ({ all, number, span }) => writeTime(all.length > 0 ? number(0) : now(), '%a %b %e %H:%M:%S %Y', span),
  gmtime: now,
  time: now,
  str2time: (args) => readTime(args.text(0), args.text(1), args.span),
  time2str: (args) => writeTime(args.number(0), args.text(1), args.span),
};

export function compileCall(interpreter: Interpreter, node: Call): () => Value {
  const { args, span } = node;
  const name = node.name.text;
  const family = FUNCTIONS.get(name)?.family;
  if (family === 'smooth') return compileSmooth(interpreter, node);
  if (family === 'random') return compileDraw(interpreter, node);
  if (family === 'ordered') return compileNeighbour(interpreter, node);
  if (name === 'alias' || name === 'indexarity') {
    const { declaration, arity } = interpreter.resolution.symbols.get(args[0]) as Entity;
    return () => (name === 'alias' ? (declaration.alias ?? '') : arity);
  }
  const { isAmpl } = interpreter.run;
  if (!Object.hasOwn(ON_DATA, name)) return compileOnSet(interpreter, node);
  const atoms = args.map(interpreter.compile.atom);
  return () => {
    const all = atoms.map((atom) => atom());
    const number = (k: number): number => numericOf(all[k], args[k].span) as number;
    const whole = (k: number, otherwise = 0): number => {
      if (k >= all.length) return otherwise;
      return Number.isInteger(number(k))
        ? number(k)
        : refuse(`Expected a whole number, but this is ${numberText(number(k))}.`, args[k].span);
    };
    for (const atom of all) if (typeof atom === 'string') interpreter.budget.step(span, atom.length);
    const text = (k: number): string => textOfAtom(all[k], isAmpl);
    const result = ON_DATA[name]({ all, span, isAmpl, watch: interpreter.budget.watch, number, whole, text });
    return typeof result === 'string' ? interpreter.budget.text(result, span) : result;
  };
}

/** Results name a kink by its text and its indices. */
export function compileKinkSpan(interpreter: Interpreter, node: Expression): () => Span {
  const { resolution } = interpreter;
  const dummies = resolution.shapes.get(node)?.kind === 'varying' ? [...freeDummies(resolution, node)] : [];
  const named = dummies.flatMap((dummy) => (dummy.name ? [{ name: dummy.name, cell: interpreter.cell(dummy) }] : []));
  named.sort((a, b) => a.name.span.start - b.name.span.start);
  if (named.length === 0) return () => node.span;
  return () => ({ ...node.span, indices: named.map(({ name, cell }) => `${name.text} = ${cell.value}`).join(', ') });
}

function compileSmooth(interpreter: Interpreter, node: Call): () => Value {
  const { args, span } = node;
  const name = node.name.text;
  const { arithmetic } = interpreter;
  const parts = args.map((arg) => interpreter.compile.numeric(arg));
  const [first, second] = parts;
  const kinkSpan = compileKinkSpan(interpreter, node);
  const values = (): Numeric[] => parts.map((part) => part());
  if (name === 'min' || name === 'max') return () => arithmetic.extremum(name, values(), kinkSpan());
  if (name === 'abs') return () => arithmetic.call(name, first(), kinkSpan());
  if (name === 'errorf') {
    const erf = (): Numeric =>
      arithmetic.call('erf', arithmetic.divide(first(), arithmetic.call('sqrt', 2, span), span), span);
    return () => arithmetic.divide(arithmetic.add(1, erf(), 1, span), 2, span);
  }
  return isElementary(name) && parts.length === 1
    ? () => arithmetic.call(name, first(), span)
    : () => arithmetic.atan2(first(), second(), span);
}

function compileOnSet(interpreter: Interpreter, { name: { text: name }, args, span }: Call): () => Value {
  const setNode = args[args.length - 1];
  const evaluate = interpreter.compile.set(setNode);
  if (name === 'card') return () => evaluate().size;
  if (name === 'arity') return () => evaluate().dimension;
  const wanted = name === 'member' ? interpreter.compile.number(args[0]) : undefined;
  return () => {
    const set = evaluate();
    const position = wanted?.() ?? (name === 'first' ? 1 : set.size);
    if (set.size === Infinity) interpreter.budget.requireListable(set, span);
    if (Number.isInteger(position) && position >= 1 && position <= set.size) return set.component(position - 1, 0);
    return refuse(
      `${excerpt(setNode.span)} ${set.size === 0 ? 'is empty' : `has no member number ${position}: it has ${set.size}`}.`,
      span,
    );
  };
}

/** `ord`, `next`, `prev` and their kin. Without a set they mean the one that the index runs over. */
function compileNeighbour(interpreter: Interpreter, { name: { text: name }, args, span }: Call): () => Value {
  const { compile, resolution } = interpreter;
  const index = resolution.symbols.get(args[0]);
  const setNode = args.length === 1 && index?.kind === 'dummy' ? index.set : args[1];
  const owner = resolution.symbols.get(setNode);
  const wraps = name.endsWith('w') || (isKind(owner, 'set') && owner.declaration.order === 'circular');
  const [member, evaluate] = [compile.atom(args[0]), compile.set(setNode)];
  const steps = args[2] ? compile.number(args[2]) : () => 1;
  return () => {
    const [atom, set] = [member(), evaluate()];
    if (set.size === Infinity) interpreter.budget.requireListable(set, span);
    const position = set.indexOf([atom], 0);
    if (position < 0 && name !== 'ord0') refuse(`${atomText(atom)} is not in ${excerpt(setNode.span)}.`, span);
    if (name.startsWith('ord')) return position + 1;
    const moved = position + Math.trunc(steps()) * (name.startsWith('next') ? 1 : -1);
    const target = wraps ? ((moved % set.size) + set.size) % set.size : moved;
    if (target >= 0 && target < set.size) return set.component(target, 0);
    return refuse(
      `${excerpt(setNode.span)} has no such member ${moved < 0 ? 'before' : 'after'} ${atomText(atom)}.`,
      span,
    );
  };
}
