// A problem as linear rows over more columns, each of which is one simple function of others (Smith and Pantelides, 1999).
import { getOrInsert, groupBy } from '../../base/group';
import type { LinearRow } from '../../linalg/dense-simplex';
import { bodyOf, nonlinearPart, OBJECTIVE } from '../../model/body';
import type { Binary, Expr } from '../../model/expression/expression';
import { rangeFinder } from '../../model/expression/interval';
import { parameterValues, type Problem, senseSign } from '../../model/problem';
import { folder } from '../../model/expression/walk';
import {
  divide,
  exactly,
  type Interval,
  multiply,
  negate,
  NONNEGATIVE,
  ONE,
  power,
  ZERO,
} from '../../numeric/interval-arithmetic';
import { ELEMENTARY } from '../../numeric/elementary';
import { atan2 } from '../../numeric/interval-elementary';
import { productError } from '../../numeric/interval-rounding';
import type { ConvexityProver } from '../../structure/convexity/prove';
import { type Part, partsOf } from './convex-parts';
import { type Curve, elementaryCurve, ENTROPY, powerCurve } from './curves';
import { combination, CONSTANT, constantOf, type Form, rowOf, single, slackOf, written } from './forms';
import type { ConvexColumn, Term } from './terms';
import { wholeColumns } from './whole-columns';

/** A side may have been worked out in floats, so a point that misses it by this share is not ruled out. */
const SIDE_ROUNDING = 1e-12;
/** A product of two sums is multiplied out if that gives at most this many products. */
const MOST_EXPANDED = 24;

/** The problem's variables are its first columns, and its rows the first rows. Every term comes after those that define its arguments. */
export class Lifting {
  readonly terms: Term[] = [];
  readonly rows: LinearRow[] = [];
  /** The first term of each column that is no variable. Any other only says the same in another way. */
  readonly definitions = new Map<number, Term>();
  readonly convex: ConvexColumn[] = [];
  /** The columns with a pole that rows relate to another's. */
  readonly poles = new Set<number>();
  /** Those of `rows` that multiply a row out into products of integers. */
  readonly integerProducts: LinearRow[] = [];
  /** The nonlinear parts of the rows that have one, and of `OBJECTIVE`. */
  readonly parts = new Map<number, Form>();
  /** So many of the first columns state the problem. The others only tighten its relaxation. */
  readonly needed: number;
  /** The column that holds the minimised objective. */
  readonly objective: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for each column that is whole at every feasible point. */
  readonly isWhole: Uint8Array;
  private count: number;
  private readonly bodies = new Map<number, Form>();
  private readonly known = new Map<string, number>();
  /** For a product of powers: its factors, ascending, each as often as its power. */
  private readonly factors = new Map<number, readonly number[]>();
  private readonly logarithms = new Map<number, number>();
  private readonly rangeOf: (node: Expr) => Interval;
  private readonly formOf = folder<Form>((node, args) => this.operate(node, args));

  /** `prover` is that of the problem's relaxation. */
  constructor(
    readonly problem: Problem,
    prover: ConvexityProver,
  ) {
    this.count = problem.variables.count;
    this.rangeOf = rangeFinder(problem.lower, problem.upper, parameterValues(problem));
    const linear = { ...problem, nonlinear: new Map(), objective: { ...problem.objective, nonlinear: undefined } };
    for (const owner of [...problem.rowLower.keys(), OBJECTIVE]) {
      if (nonlinearPart(problem, owner))
        this.parts.set(
          owner,
          combination(partsOf(problem, prover, owner, this.rangeOf).map((part) => this.lifted(part))),
        );
      const body = combination([this.formOf(bodyOf(linear, owner)), this.parts.get(owner) ?? new Map()]);
      this.bodies.set(owner, body);
    }
    this.rows.unshift(...Array.from(problem.rowLower, (_, i) => rowOf(this.bodies.get(i) as Form, this.sidesOf(i))));
    this.needed = this.count;
    this.multiplyRows();
    this.relatePowers();
    this.relatePoles();
    this.objective = this.columnOf(combination([this.bodies.get(OBJECTIVE) as Form], [exactly(senseSign(problem))]));
    this.lower = Float64Array.from({ length: this.count }, (_, j) => written(problem.lower[j] ?? -Infinity).lo);
    this.upper = Float64Array.from({ length: this.count }, (_, j) => written(problem.upper[j] ?? Infinity).hi);
    this.isWhole = wholeColumns(this.count, problem.discrete?.integers ?? [], this.rows, this.terms);
  }

  private sidesOf(row: number): Interval {
    const [lower, upper] = [this.problem.rowLower[row], this.problem.rowUpper[row]].map(written);
    const doubtOf = ({ lo, hi }: Interval): number =>
      lo === hi || hi - lo === Infinity ? 0 : SIDE_ROUNDING * Math.abs(lo);
    return { lo: lower.lo - doubtOf(lower), hi: upper.hi + doubtOf(upper) };
  }

  private lifted({ nodes, weights, convexSign, squares }: Part): Form {
    const sumOfSquares =
      squares &&
      combination(
        [squares.affine, ...squares.squares.map(({ base }) => this.wholePower(base, 2))],
        [ONE, ...squares.squares.map(({ weight }) => weight)],
      );
    if (sumOfSquares && convexSign) return sumOfSquares;
    const form = combination(nodes.map(this.formOf), weights);
    if (sumOfSquares) this.rows.push(rowOf(combination([form, sumOfSquares], [ONE, negate(ONE)]), ZERO));
    if (!convexSign) return form;
    const column = this.columnOf(form);
    const reached = new Set([column]);
    for (const each of reached) for (const arg of this.definitions.get(each)?.args ?? []) reached.add(arg);
    const terms = [...reached].sort((a, b) => a - b).flatMap((each) => this.definitions.get(each) ?? []);
    this.convex.push({ column, sign: convexSign, terms });
    return single(column);
  }

  private operate(node: Expr, args: readonly Form[]): Form {
    const [a, b] = args;
    switch (node.op) {
      case 'constant':
        return single(CONSTANT, written(node.value));
      case 'parameter':
        return single(CONSTANT, written(this.problem.parameters[node.index].value));
      case 'variable':
        return single(node.index);
      case 'sum':
        return combination(args, node.weights.map(written));
      case 'product':
        return this.product(a, b);
      case 'quotient':
        return this.quotient(a, b);
      case 'power':
        return this.power(node, a, b);
      case 'call':
        return this.apply(elementaryCurve(node.name), a);
      case 'atan2':
        return this.opaque('atan2', atan2, a, b);
      default:
        return args.reduce((best, next) => {
          const distance = this.apply(elementaryCurve('abs'), combination([best, next], [ONE, negate(ONE)]));
          return combination([best, next, distance], [0.5, 0.5, node.op === 'max' ? 0.5 : -0.5].map(exactly));
        });
    }
  }

  private define(key: string, make: (column: number) => Term): number {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    this.known.set(key, this.count);
    const term = make(this.count);
    this.terms.push(term);
    this.definitions.set(this.count, term);
    return this.count++;
  }

  private static keyOf(form: Form): string {
    const entries = [...form].sort(([a], [b]) => a - b);
    return entries.map(([column, { lo, hi }]) => (lo === 1 && hi === 1 ? column : `${lo}~${hi}·${column}`)).join('+');
  }

  private columnOf(form: Form): number {
    const key = Lifting.keyOf(form);
    if (/^\d+$/.test(key)) return Number(key);
    return this.define(key, (column) => {
      this.rows.push(rowOf(new Map([...form, [column, negate(ONE)]]), ZERO));
      return { kind: 'linear', column, args: [...form.keys()].filter((each) => each !== CONSTANT), form };
    });
  }

  private curveColumn(curve: Curve, arg: number): number {
    const column = this.define(`${curve.name}(${arg})`, (own) => ({ kind: 'curve', column: own, args: [arg], curve }));
    if (curve.name === 'log') this.logarithms.set(column, arg);
    return column;
  }

  private apply(curve: Curve, arg: Form): Form {
    const value = constantOf(arg);
    return value ? single(CONSTANT, curve.range(value)) : single(this.curveColumn(curve, this.columnOf(arg)));
  }

  private opaque(name: string, range: (a: Interval, b: Interval) => Interval, a: Form, b: Form): Form {
    const args = [this.columnOf(a), this.columnOf(b)];
    return single(this.define(`${name}(${args})`, (column) => ({ kind: 'opaque', column, args, range })));
  }

  private factorsOf(column: number): readonly number[] {
    return column === CONSTANT ? [] : (this.factors.get(column) ?? [column]);
  }

  private productKey(a: number, b: number): string {
    return [...this.factorsOf(a), ...this.factorsOf(b)].sort((p, q) => p - q).join('*');
  }

  private times(a: number, b: number): number {
    if (a === CONSTANT || b === CONSTANT) return Math.max(a, b);
    if (this.logarithms.get(a) === b || this.logarithms.get(b) === a) return this.curveColumn(ENTROPY, Math.min(a, b));
    const key = this.productKey(a, b);
    const factors = key.split('*').map(Number);
    const column =
      factors[0] === factors.at(-1)
        ? this.curveColumn(powerCurve(factors.length), factors[0])
        : this.define(key, (own) => ({ kind: 'product', column: own, args: [a, b] }));
    this.known.set(key, column);
    this.factors.set(column, factors);
    return column;
  }

  private product(a: Form, b: Form): Form {
    const [first, second] = [constantOf(a), constantOf(b)];
    if (first ?? second) return combination([first ? b : a], [(first ?? second) as Interval]);
    const isLogOf = (log: Form, arg: Form): boolean =>
      arg.size > 1 &&
      [...log.keys()].some((each) => this.logarithms.get(each) === (this.known.get(Lifting.keyOf(arg)) ?? NaN));
    const isWhole = a.size * b.size > MOST_EXPANDED || (a.size > 1 && b.size > 1);
    const [left, right] = [
      [a, b],
      [b, a],
    ].map(([own, other]) => (own.size > 1 && (isWhole || isLogOf(other, own)) ? single(this.columnOf(own)) : own));
    return this.expanded(left, right);
  }

  private expanded(left: Form, right: Form): Form {
    return combination(
      [...left].flatMap(([p, weight]) =>
        [...right].map(([q, other]) => single(this.times(p, q), multiply(weight, other))),
      ),
    );
  }

  private quotient(top: Form, bottom: Form): Form {
    const divisor = constantOf(bottom);
    if (divisor) return combination([top], [divide(ONE, divisor)]);
    if (constantOf(top)) return this.product(top, this.apply(powerCurve(-1), bottom));
    const [[[above, weight]], [[below, other]]] = [top, bottom].map((form) => [
      ...(form.size === 1 ? form : single(this.columnOf(form))),
    ]);
    const args = [above, below];
    return single(
      this.define(args.join('/'), (column) => ({ kind: 'quotient', column, args })),
      divide(weight, other),
    );
  }

  private power(node: Binary, base: Form, exponent: Form): Form {
    const { lo, hi } = this.rangeOf(node.args[1]);
    const fixed = constantOf(base);
    if (node.args[1].degree === 0 && hi - lo <= 4 * Number.EPSILON * Math.abs(hi)) {
      const p = Math.ceil(lo) <= hi ? Math.ceil(lo) : lo;
      if (p === 0 || p === 1) return p === 0 ? single(CONSTANT) : base;
      if (fixed || !Number.isInteger(p) || p < 0 || p > MOST_EXPANDED) return this.apply(powerCurve(p), base);
      return this.wholePower(base, p);
    }
    if (!(this.rangeOf(node.args[0]).lo > 0)) return this.opaque('power', power, base, exponent);
    const logarithm = fixed ? single(CONSTANT, ELEMENTARY.log.range(fixed)) : this.apply(elementaryCurve('log'), base);
    return this.apply(elementaryCurve('exp'), this.product(exponent, logarithm));
  }

  /** A factor of the base is taken out, so that (2x)² and x² are one column. */
  private wholePower(base: Form, p: number): Form {
    const [[arg, factor]] = base.size === 1 ? base : single(this.columnOf(base));
    const column = this.curveColumn(powerCurve(p), arg);
    this.factors.set(column, new Array<number>(p).fill(arg));
    this.known.set(this.productKey(column, CONSTANT), column);
    return single(column, power(factor, exactly(p)));
  }

  /**
   * A linear row times a variable's distance from a bound is linear in their products (Sherali and Adams). It is added where
   * nearly all of those exist: for an equation, and for an inequality where those are of integers.
   */
  private multiplyRows(): void {
    const { problem } = this;
    const integers = new Set(problem.discrete?.integers);
    const partners = new Map<number, number[]>();
    for (const { kind, args } of this.terms)
      if (kind === 'product') args.forEach((j, k) => getOrInsert(partners, j, () => []).push(args[1 - k]));
    problem.rowLower.forEach((lower, i) => {
      const body = this.bodies.get(i) as Form;
      const columns = [...body.keys()].filter((column) => column !== CONSTANT);
      const isEquation = lower === problem.rowUpper[i];
      const continuous = columns.filter((j) => !integers.has(j));
      if (problem.nonlinear.has(i) || (!isEquation && continuous.length > 1)) return;
      const { lo, hi } = this.sidesOf(i);
      // Each of these is 0 for an equation, and else at least 0.
      const slacks = isEquation
        ? [slackOf(body, { lo, hi }, 1)]
        : [slackOf(body, exactly(lo), 1), slackOf(body, exactly(hi), -1)];
      for (const factor of new Set(columns.flatMap((j) => partners.get(j) ?? []))) {
        const missing = columns.filter((column) => !this.known.has(this.productKey(column, factor)));
        const isOfIntegers = continuous.every((j) => missing.includes(j) || this.times(j, factor) >= this.needed);
        if (missing.length > 1 || columns.length - missing.length < 2 || !(isEquation || isOfIntegers)) continue;
        const distances = isEquation
          ? [single(factor)]
          : [
              slackOf(single(factor), written(problem.lower[factor] ?? -Infinity), 1),
              slackOf(single(factor), written(problem.upper[factor] ?? Infinity), -1),
            ];
        for (const slack of slacks.flatMap((each) => each ?? []))
          for (const distance of distances.flatMap((each) => each ?? [])) {
            const row = rowOf(this.expanded(slack, distance), isEquation ? ZERO : NONNEGATIVE);
            this.rows.push(row);
            if (isOfIntegers || integers.has(factor)) this.integerProducts.push(row);
          }
      }
    });
  }

  /** x⁶ is also x⁴ times x², which shows that it outgrows both. */
  private relatePowers(): void {
    for (const [column, factors] of this.factors) {
      if (factors[0] !== factors.at(-1)) continue;
      const powerOf = (p: number): number | undefined =>
        p === 1 ? factors[0] : this.known.get(factors.slice(0, p).join('*'));
      for (let p = 1; p <= 2 && factors.length > 2; p++) {
        const [a, b] = [powerOf(p), powerOf(factors.length - p)];
        if (a !== undefined && b !== undefined && a !== b) this.terms.push({ kind: 'product', column, args: [a, b] });
      }
    }
  }

  /**
   * Where several terms have a pole at a variable's lower bound of 0, intervals give ∞ − ∞. So each is also written as a
   * function of the next weaker one, which shows which outgrows the rest: x⁻¹² is (x⁻⁶)², and log x is −log(x⁻¹).
   */
  private relatePoles(): void {
    /** The columns that are factor·base^exponent. */
    const powers = new Map<number, { base: number; exponent: number; factor: Interval }>();
    this.problem.lower.forEach((bound, j) => bound === 0 && powers.set(j, { base: j, exponent: 1, factor: ONE }));
    const poles = this.terms.flatMap((term) => {
      const inner = powers.get(term.args.at(-1) as number);
      if (!inner) return [];
      const weight = term.kind === 'linear' && term.form.size === 1 ? term.form.get(term.args[0]) : undefined;
      if (weight && weight.lo > 0) powers.set(term.column, { ...inner, factor: multiply(weight, inner.factor) });
      if (this.logarithms.has(term.column)) return { term, ...inner, order: 0 };
      const p = term.kind === 'quotient' ? -1 : term.kind === 'curve' ? (term.curve.exponent ?? NaN) : NaN;
      const own = { ...inner, exponent: p * inner.exponent, factor: power(inner.factor, exactly(p)) };
      if (productError(p, inner.exponent, own.exponent) !== 0) return [];
      if (term.kind === 'curve') powers.set(term.column, own);
      return own.exponent < 0 ? { term, ...own, order: -own.exponent } : [];
    });
    for (const group of groupBy(poles, ({ base }) => base)) {
      const orders = [...new Set(group.map(({ order }) => order))].sort((a, b) => a - b);
      if (orders.length < 2) continue;
      const columnOf = (order: number): number => this.curveColumn(powerCurve(-order), group[0].base);
      const [weakest, ...stronger] = orders.filter(Boolean);
      stronger.forEach((order, k) => {
        const weaker = stronger[k - 1] ?? weakest;
        if (productError(order / weaker, weaker, order) === 0)
          this.terms.push({
            kind: 'curve',
            column: columnOf(order),
            args: [columnOf(weaker)],
            curve: powerCurve(order / weaker),
          });
      });
      for (const { term, exponent, factor, order } of group) {
        this.poles.add(term.column);
        const pole = single(columnOf(order || weakest));
        const parts = order
          ? [term.kind === 'quotient' ? this.product(single(term.args[0]), pole) : pole]
          : [this.apply(elementaryCurve('log'), pole), single(CONSTANT)];
        const weights = order ? [factor] : [divide(exactly(-exponent), exactly(weakest)), ELEMENTARY.log.range(factor)];
        const equation = combination([single(term.column), ...parts], [negate(ONE), ...weights]);
        if (equation.size > 0) this.rows.push(rowOf(equation, ZERO));
      }
    }
  }
}
