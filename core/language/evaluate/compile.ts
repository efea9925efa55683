// An expression is compiled once, to a closure that gives its value for the indices as they are then bound.
import type { Span } from '../../base/source';
import { fault } from '../fault';
import { has, memberAt, type Atom, type Tuple } from '../sets/set';
import type { Binary, Comparison, Expression, Iterated, Product, Sum } from '../syntax/tree';
import { Total } from './arithmetic';
import { compileSet, remembered } from './compile-set';
import { compileCall } from './functions';
import { Loop } from './loop';
import { compileReference } from './references';
import type { Run } from './run';
import {
  atomOf,
  compareAtoms,
  exactLiteral,
  numericOf,
  plain,
  textOfAtom,
  type Numeric,
  type Quantity,
  type Value,
} from './values';

export const COMPARISONS: Record<Comparison, (a: Atom, b: Atom) => boolean> = {
  '=': (a, b) => a === b,
  '<>': (a, b) => a !== b,
  '<': (a, b) => compareAtoms(a, b) < 0,
  '<=': (a, b) => compareAtoms(a, b) <= 0,
  '>': (a, b) => compareAtoms(a, b) > 0,
  '>=': (a, b) => compareAtoms(a, b) >= 0,
};

const NO_SUBSCRIPTS: Tuple = [];

export function compileValue(run: Run, node: Expression): () => Value {
  switch (node.kind) {
    case 'number': {
      const value = run.arithmetic.exact ? exactLiteral(node.value, node.text) : node.value;
      return () => value;
    }
    case 'string':
      return () => node.value;
    case 'reference':
      return compileReference(run, node);
    case 'call':
      return compileCall(run, node);
    case 'sum':
      return compileSum(run, node);
    case 'product':
      return compileProduct(run, node);
    case 'iterated':
      return remembered(run, node, compileIterated(run, node));
    case 'if': {
      const [test, then] = [compileTest(run, node.condition), compileValue(run, node.then)];
      const otherwise = node.otherwise ? compileValue(run, node.otherwise) : () => 0;
      return () => (test() ? then() : otherwise());
    }
    default: {
      const operation = node.kind === 'binary' ? compileBinary(run, node) : undefined;
      const test = operation ? undefined : compileTest(run, node);
      return operation ?? (() => Number(test?.()));
    }
  }
}

export function compileNumeric(run: Run, node: Expression): () => Numeric {
  const value = compileValue(run, node);
  const mayBeText = node.kind !== 'number' && node.kind !== 'sum' && node.kind !== 'product';
  return mayBeText ? () => numericOf(value(), node.span) : (value as () => Numeric);
}

/** For an expression without variables. */
export function compileQuantity(run: Run, node: Expression): () => Quantity {
  return compileNumeric(run, node) as () => Quantity;
}

export function compileNumber(run: Run, node: Expression): () => number {
  const quantity = compileQuantity(run, node);
  return () => plain(quantity());
}

export function compileAtom(run: Run, node: Expression): () => Atom {
  const value = compileValue(run, node);
  const isIndex = node.kind === 'reference' && run.resolution.symbols.get(node)?.kind === 'dummy';
  return isIndex ? (value as () => Atom) : () => atomOf(value());
}

export function compileTuple(run: Run, items: readonly Expression[]): () => Tuple {
  const atoms = items.map((item) => compileAtom(run, item));
  const [first, second] = atoms;
  if (atoms.length === 0) return () => NO_SUBSCRIPTS;
  if (atoms.length === 1) return () => [first()];
  return atoms.length === 2 ? () => [first(), second()] : () => atoms.map((atom) => atom());
}

export function compileMember(run: Run, node: Expression): () => Tuple {
  return compileTuple(run, node.kind === 'tuple' ? node.items : [node]);
}

export function compileTest(run: Run, node: Expression): () => boolean {
  if (node.kind === 'not') {
    const operand = compileTest(run, node.operand);
    return () => !operand();
  }
  const test = node.kind === 'binary' ? compileRelation(run, node) : undefined;
  const number = test ? undefined : compileNumber(run, node);
  return test ?? (() => number?.() !== 0);
}

function compileRelation(run: Run, { operator, left, right, span }: Binary): (() => boolean) | undefined {
  if (operator === 'and' || operator === 'or') {
    const [a, b] = [compileTest(run, left), compileTest(run, right)];
    return operator === 'and' ? () => a() && b() : () => a() || b();
  }
  if (operator === 'in') {
    const [member, set] = [compileMember(run, left), compileSet(run, right)];
    return () => has(set(), member());
  }
  if (operator === 'within') {
    const [part, whole] = [compileSet(run, left), compileSet(run, right)];
    return () => {
      const [a, b] = [part(), whole()];
      run.willList(a, span);
      for (let position = 0; position < a.size; position++) if (!has(b, memberAt(a, position))) return false;
      return true;
    };
  }
  if (!Object.hasOwn(COMPARISONS, operator)) return undefined;
  const [compare, a, b] = [COMPARISONS[operator as Comparison], compileAtom(run, left), compileAtom(run, right)];
  return () => compare(a(), b());
}

function compileBinary(run: Run, { operator, left, right, span }: Binary): (() => Value) | undefined {
  const { arithmetic } = run;
  if (operator === '&') {
    const [a, b] = [compileAtom(run, left), compileAtom(run, right)];
    return () => run.budget.text(textOfAtom(a()) + textOfAtom(b()), span);
  }
  if (operator !== '^' && operator !== 'less' && operator !== 'div' && operator !== 'mod') return undefined;
  const [a, b] = [compileNumeric(run, left), compileNumeric(run, right)];
  switch (operator) {
    case '^':
      return () => arithmetic.power(a(), b(), span);
    case 'less':
      return () => arithmetic.extremum('max', [arithmetic.add(a(), b(), -1, span), 0], span);
    case 'div':
      return () => Math.trunc(plain(arithmetic.divide(a() as Quantity, b() as Quantity, span)));
    case 'mod':
      return () => remainder(run, a() as Quantity, b() as Quantity, span);
  }
}

/** It has the sign of the divisor, and `x mod 0` is x, as in MathProg. */
function remainder({ arithmetic }: Run, a: Quantity, b: Quantity, span: Span): Quantity {
  const [top, bottom] = [plain(a), plain(b)];
  if (bottom === 0) return a;
  if (!Number.isFinite(top) || !Number.isFinite(bottom))
    throw fault('undefined-value', "'mod' needs finite numbers.", span);
  const truncated = top % bottom;
  const value = truncated * bottom < 0 ? truncated + bottom : truncated;
  if (arithmetic.staysPlain(value, a, b)) return value;
  return arithmetic.add(a, arithmetic.times(b, Math.round((top - value) / bottom), span), -1, span);
}

function compileSum(run: Run, { terms, signs, span }: Sum): () => Value {
  const parts = terms.map((term) => compileNumeric(run, term));
  return () => {
    const total = new Total(run.arithmetic, span);
    for (let k = 0; k < parts.length; k++) total.add(parts[k](), signs[k]);
    return total.result();
  };
}

function compileProduct(run: Run, { factors, divides, span }: Product): () => Value {
  const { arithmetic } = run;
  const parts = factors.map((factor) => compileNumeric(run, factor));
  const spans = factors.map((factor, k) => (k === factors.length - 1 ? span : { ...span, end: factor.span.end }));
  return () => {
    let result = parts[0]();
    for (let k = 1; k < parts.length; k++) {
      result = divides[k]
        ? arithmetic.divide(result, parts[k](), spans[k])
        : arithmetic.times(result, parts[k](), spans[k]);
    }
    return result;
  };
}

function compileIterated(run: Run, { operator, indexing, body, span }: Iterated): () => Value {
  const { arithmetic } = run;
  const loop = new Loop(run, indexing);
  if (operator === 'forall' || operator === 'exists' || operator === 'count') {
    const test = compileTest(run, body);
    if (operator !== 'count')
      return operator === 'exists' ? () => Number(loop.each(test)) : () => Number(!loop.each(() => !test()));
    return () => {
      let count = 0;
      loop.each(() => void (count += Number(test())));
      return count;
    };
  }
  const term = compileNumeric(run, body);
  if (operator === 'sum') {
    return () => {
      const total = new Total(arithmetic, span);
      loop.each(() => total.add(term(), 1));
      return total.result();
    };
  }
  if (operator === 'min' || operator === 'max') return () => extremumOver(run, operator, loop, term, span);
  return () => {
    let result: Numeric = 1;
    loop.each(() => void (result = arithmetic.times(result, term(), span)));
    return result;
  };
}

function extremumOver(
  { arithmetic, budget }: Run,
  operator: 'min' | 'max',
  loop: Loop,
  term: () => Numeric,
  span: Span,
): Numeric {
  let best = operator === 'min' ? Infinity : -Infinity;
  const symbolic: Numeric[] = [];
  loop.each(() => {
    const value = term();
    if (typeof value === 'number') return void (best = Math[operator](best, value));
    budget.operate(span);
    return void symbolic.push(value);
  });
  return arithmetic.extremum(operator, [...symbolic, best], span);
}
