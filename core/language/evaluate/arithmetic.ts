import type { Span } from '../../base/source';
import { ELEMENTARY, type ElementaryName } from '../../numeric/elementary';
import { switchedProduct } from '../../model/discrete/switch-product';
import { postOrder } from '../../model/expression/walk';
import {
  atan2,
  call,
  constant,
  extremum,
  power,
  product,
  quotient,
  sum,
  type Expr,
} from '../../model/expression/expression';
import { settledSquare } from '../../model/settled-square';
import { fault } from '../fault';
import type { Budget } from './budget';
import { exprOf, Formula, isQuantity, numberText, plain, type Numeric, type Quantity } from './values';

/** A power of whole numbers below this is computed without error. */
const LARGEST_EXACT_POWER = 2 ** 40;
/** One more term of a sum takes this share of the memory of an operation. */
const TERM_COST = 1 / 8;

function undefinedValue(written: string, result: number, span: Span): Error {
  return fault('undefined-value', `${written} ${Number.isNaN(result) ? 'has no value' : 'is not finite'}.`, span);
}

function operandText(value: number): string {
  return value < 0 ? `(${numberText(value)})` : numberText(value);
}

/** An infinite result is allowed only of an infinite operand, as in a bound that is `Infinity`. */
function checked(result: number, a: number, sign: string, b: number, span: Span): number {
  if (Number.isFinite(result) || !(Number.isNaN(result) || (Number.isFinite(a) && Number.isFinite(b)))) return result;
  throw undefinedValue(`${operandText(a)} ${sign} ${operandText(b)}`, result, span);
}

/** Operations on numbers, formulas and expressions alike. Plain numbers give plain numbers, unless `exact` forbids the rounding. */
export class Arithmetic {
  constructor(
    readonly exact: boolean,
    readonly budget: Budget,
  ) {}

  times(a: Quantity, b: Quantity, span: Span): Quantity;
  times(a: Numeric, b: Numeric, span: Span): Numeric;
  times(a: Numeric, b: Numeric, span: Span): Numeric {
    if (a === 1) return b;
    if (b === 1) return a;
    if (isQuantity(a) && isQuantity(b)) {
      const value = checked(plain(a) * plain(b), plain(a), '*', plain(b), span);
      if (a === 0 || b === 0 || this.staysPlain(value, a, b, a === -1 || b === -1)) return value;
      return new Formula(value, this.productNode(a, b, span));
    }
    return a === 0 || b === 0 ? 0 : this.productNode(this.finite(a, span), this.finite(b, span), span);
  }

  divide(a: Quantity, b: Quantity, span: Span): Quantity;
  divide(a: Numeric, b: Numeric, span: Span): Numeric;
  divide(a: Numeric, b: Numeric, span: Span): Numeric {
    if (b === 1) return a;
    if (isQuantity(b) && plain(b) === 0) throw fault('undefined-value', 'This divides by zero.', span);
    if (isQuantity(a) && isQuantity(b)) {
      const value = checked(plain(a) / plain(b), plain(a), '/', plain(b), span);
      if (a === 0 || this.staysPlain(value, a, b, b === -1)) return value;
      return new Formula(value, this.node(quotient(exprOf(a), exprOf(b), span), span));
    }
    return this.node(quotient(exprOf(this.finite(a, span)), exprOf(this.finite(b, span)), span), span);
  }

  power(a: Numeric, b: Numeric, span: Span): Numeric {
    if (b === 1) return a;
    if (b === 0) return 1;
    if (!isQuantity(a) || !isQuantity(b))
      return this.node(power(exprOf(this.finite(a, span)), exprOf(this.finite(b, span)), span), span);
    const value = checked(plain(a) ** plain(b), plain(a), '^', plain(b), span);
    const mayBeExact = !this.exact || (plain(b) > 0 && Math.abs(value) < LARGEST_EXACT_POWER);
    return mayBeExact && this.staysPlain(value, a, b)
      ? value
      : new Formula(value, this.node(power(exprOf(a), exprOf(b), span), span));
  }

  /** Of a base that is written with variables. A square that has lost them, as at a blank of a fit, is still an observation. */
  powerOfTerm(a: Numeric, b: Numeric, span: Span): Numeric {
    if (b !== 2 || !isQuantity(a) || !Number.isFinite(plain(a))) return this.power(a, b, span);
    return new Formula(checked(plain(a) ** 2, plain(a), '^', 2, span), this.node(settledSquare(exprOf(a), span), span));
  }

  call(name: ElementaryName, arg: Numeric, span: Span): Numeric {
    if (!isQuantity(arg)) return this.node(call(name, arg, span), span);
    const value = ELEMENTARY[name].value(plain(arg));
    if (Number.isNaN(value) || (!Number.isFinite(value) && Number.isFinite(plain(arg)))) {
      throw undefinedValue(`${name}(${numberText(plain(arg))})`, value, span);
    }
    return typeof arg === 'number' && (!this.exact || name === 'abs')
      ? value
      : new Formula(value, this.node(call(name, exprOf(arg), span), span));
  }

  atan2(y: Numeric, x: Numeric, span: Span): Numeric {
    if (typeof y === 'number' && typeof x === 'number' && !this.exact) return Math.atan2(y, x);
    const expr = this.node(atan2(exprOf(y), exprOf(x), span), span);
    return isQuantity(y) && isQuantity(x) ? new Formula(Math.atan2(plain(y), plain(x)), expr) : expr;
  }

  /** Of no arguments, it is the infinity that any would displace. */
  extremum(op: 'min' | 'max', args: readonly Numeric[], span: Span): Numeric {
    const neutral = op === 'min' ? Infinity : -Infinity;
    const pick = Math[op];
    const others: Numeric[] = args.filter((arg) => typeof arg !== 'number');
    const best = args.reduce<number>((most, arg) => (typeof arg === 'number' ? pick(most, arg) : most), neutral);
    if (others.length === 0 || best === -neutral) return best;
    if (best !== neutral) others.push(best);
    if (others.length === 1) return others[0];
    const expr = this.node(extremum(op, others.map(exprOf), span), span);
    if (!others.every(isQuantity)) return expr;
    const value = others.reduce<number>((most, arg) => pick(most, plain(arg)), neutral);
    return new Formula(value, expr);
  }

  add(a: Quantity, b: Quantity, sign: 1 | -1, span: Span): Quantity;
  add(a: Numeric, b: Numeric, sign: 1 | -1, span: Span): Numeric;
  add(a: Numeric, b: Numeric, sign: 1 | -1, span: Span): Numeric {
    const total = new Total(this, span);
    total.add(a, 1);
    total.add(b, sign);
    return total.result();
  }

  node(expr: Expr, span: Span): Expr {
    this.budget.operate(span, 1 + expr.args.length * TERM_COST);
    return expr;
  }

  finite<T extends Numeric>(value: T, span: Span): T {
    if (typeof value === 'number' && !Number.isFinite(value))
      throw fault('undefined-value', 'A term with variables may not hold Infinity.', span);
    return value;
  }

  /** Whether the result of an operation needs no formula. */
  staysPlain(result: number, a: Quantity, b: Quantity, isExact = false): boolean {
    if (typeof a !== 'number' || typeof b !== 'number') return !Number.isFinite(result);
    if (!this.exact || isExact || !Number.isFinite(a) || !Number.isFinite(b)) return true;
    return Number.isSafeInteger(result) && Number.isSafeInteger(a) && Number.isSafeInteger(b);
  }

  private productNode(a: Numeric, b: Numeric, span: Span): Expr {
    if (typeof a === 'number' && typeof b !== 'number') return this.node(sum([exprOf(b)], [a], span), span);
    if (typeof b === 'number') return this.node(sum([exprOf(a)], [b], span), span);
    const switched = switchedProduct(exprOf(a), exprOf(b), span);
    if (switched) this.budget.operate(span, postOrder([switched]).length);
    return switched ?? this.node(product(exprOf(a), exprOf(b), span), span);
  }
}

/** A sum that is built term by term. */
export class Total {
  /** Of the plain numbers. */
  private offset = 0;
  /** Of the formulas. */
  private value = 0;
  private args?: Expr[];
  private weights?: number[];

  constructor(
    private readonly arithmetic: Arithmetic,
    private readonly span: Span,
  ) {}

  add(term: Numeric, sign: 1 | -1): void {
    const { offset, span } = this;
    if (typeof term === 'number') {
      const next = checked(offset + sign * term, offset, sign > 0 ? '+' : '-', term, span);
      if (offset === 0 || term === 0 || this.arithmetic.staysPlain(next, offset, term))
        return void (this.offset = next);
    }
    if (isQuantity(term)) this.value += sign * plain(term);
    const expr = exprOf(term);
    const isScaling = expr.op === 'sum' && expr.args.length === 1;
    (this.args ??= []).push(isScaling ? expr.args[0] : expr);
    (this.weights ??= []).push(isScaling ? sign * expr.weights[0] : sign);
    this.arithmetic.budget.operate(span, TERM_COST);
  }

  result(): Numeric {
    const { args, weights, offset, span, arithmetic } = this;
    if (!args || !weights) return offset;
    const varies = args.some(({ degree }) => degree > 0);
    if (!Number.isFinite(offset) && !varies) return offset;
    if (arithmetic.finite(offset, span) !== 0) {
      args.push(constant(Math.abs(offset)));
      weights.push(Math.sign(offset));
    }
    arithmetic.budget.operate(span);
    // Copies, because an array that has grown keeps spare room.
    const expr = args.length === 1 && weights[0] === 1 ? args[0] : sum(args.slice(), weights.slice(), span);
    return varies ? expr : new Formula(this.value + offset, expr);
  }
}
