import { type Span, textOf } from '../../base/source';
import { fault } from '../fault';
import { isConnective, isCounting } from '../resolve/logic';
import { type Atom, has, memberAt, type Tuple } from '../sets/set';
import type { Binary, Comparison, Expression, Iterated, Product, Sum } from '../syntax/tree';
import { Total } from './arithmetic';
import { cached, compileSet, compileUncachedSet } from './compile-set';
import type { Compiler } from './context';
import { compileCount } from './counting';
import { compileCall, compileKinkSpan } from './functions';
import type { Interpreter } from './interpreter';
import { compileSwitch } from './logic';
import { Loop } from './loop';
import { compilePiecewise } from './piecewise';
import { compileReference } from './references';
import {
  atomOf,
  COMPARISONS,
  exactLiteral,
  isQuantity,
  type Numeric,
  numericOf,
  plain,
  type Quantity,
  textOfAtom,
  type Value,
} from './values';

const NO_SUBSCRIPTS: Tuple = [];

export function compilerFor(interpreter: Interpreter): Compiler {
  const compile: Compiler = {
    value: (node) => compileValue(interpreter, node),
    numeric(node) {
      const value = compile.value(node);
      const mayBeText = node.kind !== 'number' && node.kind !== 'sum' && node.kind !== 'product';
      return mayBeText ? () => numericOf(value(), node.span) : (value as () => Numeric);
    },
    quantity: (node) => compile.numeric(node) as () => Quantity,
    number(node) {
      const quantity = compile.quantity(node);
      return () => plain(quantity());
    },
    atom(node) {
      const value = compile.value(node);
      const isIndex = interpreter.resolution.symbols.get(node)?.kind === 'dummy';
      return isIndex ? (value as () => Atom) : () => atomOf(value());
    },
    tuple(items) {
      const atoms = items.map(compile.atom);
      const [first, second] = atoms;
      if (atoms.length === 0) return () => NO_SUBSCRIPTS;
      if (atoms.length === 1) return () => [first()];
      return atoms.length === 2 ? () => [first(), second()] : () => atoms.map((atom) => atom());
    },
    member: (node) => compile.tuple(node.kind === 'tuple' ? node.items : [node]),
    test(node) {
      if (node.kind === 'not') {
        const operand = compile.test(node.operand);
        return () => !operand();
      }
      const test = node.kind === 'binary' ? compileRelation(interpreter, node) : undefined;
      const number = test ? undefined : compile.number(node);
      return test ?? (() => number?.() !== 0);
    },
    set: (node) => compileSet(interpreter, node),
    uncachedSet: (node) => compileUncachedSet(interpreter, node),
    loop: (node) => new Loop(interpreter, node),
  };
  return compile;
}

function compileValue(interpreter: Interpreter, node: Expression): () => Value {
  const { compile } = interpreter;
  switch (node.kind) {
    case 'number': {
      const value = interpreter.arithmetic.exact ? exactLiteral(node.value, node.text) : node.value;
      return () => value;
    }
    case 'string':
      return () => node.value;
    case 'reference':
      return compileReference(interpreter, node);
    case 'call':
      return isCounting(node) ? compileCount(interpreter, node) : compileCall(interpreter, node);
    case 'sum':
      return compileSum(interpreter, node);
    case 'product':
      return compileProduct(interpreter, node);
    case 'iterated':
      return cached(interpreter, node, compileIterated(interpreter, node));
    case 'piecewise':
      return compilePiecewise(interpreter, node);
    case 'if': {
      if (interpreter.resolution.shapes.get(node.condition)?.kind === 'varying')
        return compileSwitch(interpreter, node);
      const [test, then] = [compile.test(node.condition), compile.value(node.then)];
      const otherwise = node.otherwise ? compile.value(node.otherwise) : () => 0;
      return () => (test() ? then() : otherwise());
    }
    default: {
      const operation = node.kind === 'binary' ? compileBinary(interpreter, node) : undefined;
      const test = operation ? undefined : compile.test(node);
      return operation ?? (() => Number(test?.()));
    }
  }
}

function compileRelation(interpreter: Interpreter, node: Binary): (() => boolean) | undefined {
  const { compile } = interpreter;
  const { operator, left, right, span, isChained } = node;
  if (operator === '==>' && right.kind === 'binary' && right.operator === 'else') {
    const [premise, then, otherwise] = [left, right.left, right.right].map((part) => compile.test(part));
    return () => (premise() ? then() : otherwise());
  }
  if (isConnective(operator)) {
    const [a, b] = [compile.test(left), compile.test(right)];
    if (operator === 'and' || operator === 'or') return operator === 'and' ? () => a() && b() : () => a() || b();
    return operator === '<==>' ? () => a() === b() : operator === '==>' ? () => !a() || b() : () => a() || !b();
  }
  if (isChained && left.kind === 'binary') {
    const [first, second] = [compile.test(left), compile.test({ ...node, left: left.right, isChained: undefined })];
    return () => first() && second();
  }
  if (operator === 'in') {
    const [member, set] = [compile.member(left), compile.set(right)];
    return () => has(set(), member());
  }
  if (operator === 'within') {
    const [part, whole] = [compile.set(left), compile.set(right)];
    return () => {
      const [a, b] = [part(), whole()];
      interpreter.chargeListing(a, span);
      for (let position = 0; position < a.size; position++) if (!has(b, memberAt(a, position))) return false;
      return true;
    };
  }
  if (!Object.hasOwn(COMPARISONS, operator)) return undefined;
  const [compare, a, b] = [COMPARISONS[operator as Comparison], compile.atom(left), compile.atom(right)];
  return () => compare(a(), b());
}

function compileBinary(interpreter: Interpreter, { operator, left, right, span }: Binary): (() => Value) | undefined {
  const { arithmetic, compile, run } = interpreter;
  if (operator === '&') {
    const [a, b] = [compile.atom(left), compile.atom(right)];
    return () => interpreter.budget.text(textOfAtom(a(), run.isAmpl) + textOfAtom(b(), run.isAmpl), span);
  }
  if (operator !== '^' && operator !== 'less' && operator !== 'div' && operator !== 'mod') return undefined;
  const [a, b] = [compile.numeric(left), compile.numeric(right)];
  switch (operator) {
    case '^':
      return interpreter.resolution.shapes.get(left)?.kind === 'varying'
        ? () => arithmetic.powerOfTerm(a(), b(), span)
        : () => arithmetic.power(a(), b(), span);
    case 'less':
      return () => arithmetic.extremum('max', [arithmetic.add(a(), b(), -1, span), 0], span);
    case 'div':
      return () => Math.trunc(plain(arithmetic.divide(a() as Quantity, b() as Quantity, span)));
    case 'mod':
      return () => remainder(interpreter, a() as Quantity, b() as Quantity, span);
  }
}

/** In AMPL it has the sign of the dividend. In MathProg it has that of the divisor, and `x mod 0` is x. */
function remainder({ arithmetic, run }: Interpreter, a: Quantity, b: Quantity, span: Span): Quantity {
  const [top, bottom] = [plain(a), plain(b)];
  if (bottom === 0 && run.isAmpl) throw fault('undefined-value', 'This divides by zero.', span);
  if (bottom === 0) return a;
  if (!Number.isFinite(top) || !Number.isFinite(bottom))
    throw fault('undefined-value', "'mod' needs finite numbers.", span);
  const truncated = top % bottom;
  const value = truncated * bottom < 0 && !run.isAmpl ? truncated + bottom : truncated;
  if (arithmetic.staysPlain(value, a, b)) return value;
  return arithmetic.add(a, arithmetic.times(b, Math.round((top - value) / bottom), span), -1, span);
}

function compileSum(interpreter: Interpreter, { terms, signs, span }: Sum): () => Value {
  const parts = terms.map(interpreter.compile.numeric);
  return () => {
    const total = new Total(interpreter.arithmetic, span);
    for (let k = 0; k < parts.length; k++) total.add(parts[k](), signs[k]);
    return total.result();
  };
}

function compileProduct(interpreter: Interpreter, { factors, divides, span }: Product): () => Value {
  const { arithmetic } = interpreter;
  const parts = factors.map(interpreter.compile.numeric);
  const spans = factors.map((factor, k) => (k === factors.length - 1 ? span : { ...span, end: factor.span.end }));
  const isSquare =
    !divides[1] &&
    interpreter.resolution.shapes.get(factors[0])?.kind === 'varying' &&
    textOf(factors[0].span) === textOf(factors[1].span);
  return () => {
    let result = parts[0]();
    const isSettled = isSquare && isQuantity(result);
    if (isSettled) result = arithmetic.powerOfTerm(result, 2, spans[1]);
    for (let k = isSettled ? 2 : 1; k < parts.length; k++) {
      result = divides[k]
        ? arithmetic.divide(result, parts[k](), spans[k])
        : arithmetic.times(result, parts[k](), spans[k]);
    }
    return result;
  };
}

function compileIterated(interpreter: Interpreter, node: Iterated): () => Value {
  const { operator, indexing, body, span } = node;
  const { arithmetic, budget, compile } = interpreter;
  if (operator === 'count') return compileCount(interpreter, node);
  const loop = compile.loop(indexing);
  if (operator === 'alldiff') {
    const atom = compile.atom(body);
    return () => {
      const seen = new Set<Atom>();
      return Number(!loop.each(() => seen.size === seen.add(atom()).size));
    };
  }
  if (operator === 'forall' || operator === 'exists') {
    const test = compile.test(body);
    return operator === 'exists' ? () => Number(loop.each(test)) : () => Number(!loop.each(() => !test()));
  }
  const term = compile.numeric(body);
  if (operator === 'sum') {
    return () => {
      const total = new Total(arithmetic, span);
      loop.each(() => total.add(term(), 1));
      return total.result();
    };
  }
  if (operator === 'min' || operator === 'max') {
    const kinkSpan = compileKinkSpan(interpreter, node);
    return () => {
      const place = kinkSpan();
      let best = operator === 'min' ? Infinity : -Infinity;
      const symbolic: Numeric[] = [];
      loop.each(() => {
        const value = term();
        if (typeof value === 'number') return void (best = Math[operator](best, value));
        budget.operate(place);
        return void symbolic.push(value);
      });
      return arithmetic.extremum(operator, [...symbolic, best], place);
    };
  }
  return () => {
    let result: Numeric = 1;
    loop.each(() => void (result = arithmetic.times(result, term(), span)));
    return result;
  };
}
