// An expression as an affine form plus weighted products of powers, which is the shape that cones are read from.
import { evaluator } from '../../model/expression/evaluate';
import { Expander, inFloats } from '../../model/expression/expand';
import { call, type Expr, sum } from '../../model/expression/expression';
import { type Interval, rangeFinder } from '../../model/expression/interval';
import { parameterValues, type Problem } from '../../model/problem';
import { addTerm, addTo, type Affine, constantForm, multipleOf, ONE, times } from './affine';

/** Deeper than this an affine formula may share its parts, and is expanded in a way that meets each once. */
const SHALLOW = 3;
/** Formulas that are nested deeper than this are not read, so that recursion is safe. */
export const MOST_DEPTH = 100;

/** The model has no reading as cones. */
export class Unreadable extends Error {}

export function need(condition: unknown): asserts condition {
  if (!condition) throw new Unreadable();
}

export interface Factor {
  readonly base: Expr;
  /** The base, if it is affine. */
  readonly form?: Affine;
  power: number;
  /** `ignored` under an even power; `forced` to be nonnegative by the domain of a root or a logarithm; or else `open`. */
  sign: 'ignored' | 'forced' | 'open';
}

export interface Monomial {
  weight: number;
  factors: Factor[];
}

export interface Terms {
  readonly linear: Affine;
  readonly monomials: Monomial[];
}

export function degreeOf(factors: readonly Factor[]): number {
  return factors.reduce((total, { power }) => total + power, 0);
}

export function isCall({ base }: Factor, name: string): boolean {
  return base.op === 'call' && base.name === name;
}

export class TermReader {
  readonly valueOf: (node: Expr) => number;
  /** The variables that something is divided by. */
  readonly divisors = new Set<number>();
  private readonly rangeOf: (node: Expr) => Interval;
  private readonly expander: Expander<number>;

  constructor(private readonly problem: Problem) {
    const parameters = parameterValues(problem);
    this.valueOf = evaluator([], parameters);
    this.rangeOf = rangeFinder(problem.lower, problem.upper, parameters);
    this.expander = new Expander(inFloats(this.valueOf));
  }

  /**
   * The terms of weight·root. With a `unit` u, they are those of the perspective u·root: each affine formula a in it must
   * come as a/u, and is read as a.
   */
  termsOf(root: Expr, weight: number, unit = ONE): Terms {
    const terms: Terms = { linear: constantForm(0), monomials: [] };
    const [nodes, weights] = [[root], [weight]];
    const open = (node: Expr, scale: number): unknown => nodes.push(node) && weights.push(scale);
    let opened: Set<Expr> | undefined;
    for (let next = 0; next < nodes.length; next++) {
      const [node, scale] = [nodes[next], weights[next]];
      if (scale === 0) continue;
      if (node.degree === 0) addTo(terms.linear, unit, scale * this.valueOf(node));
      else if (node.degree === 1) {
        need(unit === ONE);
        this.addAffine(terms.linear, node, scale, 0);
      } else if (node.op === 'sum') {
        // To open a shared sum in each place could take exponential time.
        if (node !== root && node.args.length > 1) need((opened ??= new Set()).size < opened.add(node).size);
        node.args.forEach((arg, k) => open(arg, scale * node.weights[k]));
      } else {
        const monomial = this.monomialOf(node, 'open');
        monomial.weight *= scale;
        if (unit !== ONE) dropUnit(monomial, unit);
        const [only] = monomial.factors;
        const isPlain = monomial.factors.length === 1 && only.power === 1 && only.sign === 'open';
        if (!only || (isPlain && only.form)) addTo(terms.linear, only?.form ?? unit, monomial.weight);
        else if (isPlain && only.base.op === 'sum') open(only.base, monomial.weight);
        else if (monomial.weight !== 0) terms.monomials.push(monomial);
      }
    }
    return terms;
  }

  monomialOf(node: Expr, sign: Factor['sign']): Monomial {
    const monomial: Monomial = { weight: 1, factors: [] };
    this.multiply(monomial, node, 1, sign, 0);
    need(Number.isFinite(monomial.weight));
    if (monomial.factors.some(({ power }) => power === 0))
      monomial.factors = monomial.factors.filter(({ power }) => power !== 0);
    for (const { form, power } of monomial.factors)
      if (power < 0 && form?.columns.length === 1 && form.constant === 0) this.divisors.add(form.columns[0]);
    return monomial;
  }

  /** All over the variables' bounds. */
  isNonnegative({ base, form }: Factor): boolean {
    return (form ? this.leastOf(form, 1) : this.rangeOf(base).lo) >= 0;
  }

  private leastOf({ columns, values, constant }: Affine, sign: number): number {
    const { lower, upper } = this.problem;
    let least = sign * constant;
    for (let k = 0; k < columns.length; k++)
      least += sign * values[k] * (sign * values[k] > 0 ? lower : upper)[columns[k]] || 0;
    return least;
  }

  /** Whether it is never positive, or is a variable with a minus that no bound excuses. */
  private isNegated(form: Affine): boolean {
    const hasMinus = form.columns.length === 1 && form.constant === 0 && form.values[0] < 0;
    return this.leastOf(form, 1) < 0 && (hasMinus || this.leastOf(form, -1) >= 0);
  }

  private addAffine(total: Affine, node: Expr, weight: number, depth: number): Affine {
    if (node.op === 'variable') addTerm(total, node.index, weight);
    else if (node.degree === 0) total.constant += weight * this.valueOf(node);
    else if (node.op === 'sum' && depth < SHALLOW)
      for (let k = 0; k < node.args.length; k++)
        this.addAffine(total, node.args[k], weight * node.weights[k], depth + 1);
    else this.expander.expand(node, (j, _unit, value) => addTerm(total, j, weight * value));
    return total;
  }

  /** monomial ← monomial·node^power */
  private multiply(monomial: Monomial, node: Expr, power: number, sign: Factor['sign'], depth: number): void {
    need(depth < MOST_DEPTH);
    const a = node.args[0] as Expr;
    const b = node.args[1] as Expr;
    const inner = sign === 'ignored' ? sign : 'open';
    const scale = (value: number): unknown =>
      (monomial.weight *= (sign === 'ignored' ? Math.abs(value) : value) ** power);
    const by = (part: Expr, exponent: number, own: Factor['sign'] = inner): void =>
      this.multiply(monomial, part, power * exponent, own, depth + 1);
    if (node.degree === 0) scale(this.valueOf(node));
    else if (node.degree === 1) {
      const form = this.addAffine(constantForm(0), node, 1, 0);
      // The minus of −x·log(x) belongs to the product.
      const isNegated = sign === 'open' && this.isNegated(form);
      if (isNegated) scale(-1);
      include(monomial, { base: node, form: isNegated ? times(form, -1) : form, power, sign });
    } else if (node.op === 'sum' && node.args.length === 1) {
      scale(node.weights[0]);
      by(a, 1);
    } else if (node.op === 'product' || node.op === 'quotient') {
      by(a, 1);
      by(b, node.op === 'product' ? 1 : -1);
    } else if (node.op === 'power' && b.degree === 0) {
      const exponent = this.valueOf(b);
      by(a, exponent, exponent % 2 === 0 ? 'ignored' : Number.isInteger(exponent) ? inner : 'forced');
    } else if (node.op === 'power' && a.degree === 0) by(call('exp', sum([b], [Math.log(this.valueOf(a))])), 1);
    else if (node.op === 'call' && node.name === 'sqrt') by(a, 1 / 2, 'forced');
    else if (node.op === 'call' && node.name === 'log10') by(sum([call('log', a)], [Math.LOG10E]), 1);
    else if (node.op === 'call' && node.name === 'cosh')
      by(sum([call('exp', a), call('exp', sum([a], [-1]))], [1 / 2, 1 / 2]), 1);
    else include(monomial, { base: node, form: undefined, power, sign });
  }
}

/** Powers of one base, or of its multiples, are joined. */
function include(monomial: Monomial, factor: Factor): void {
  const { base, form, sign } = factor;
  const ratioTo = (other: Factor): number =>
    form && other.form ? multipleOf(form, other.form) : Number(other.base === base);
  const same = monomial.factors.find((other) => ratioTo(other) > 0);
  if (!same) return void monomial.factors.push(factor);
  monomial.weight *= ratioTo(same) ** factor.power;
  // An open power is whole, and carries the base's sign if it is odd.
  const oddPowers = [same, factor].filter((each) => each.sign === 'open' && each.power % 2 !== 0).length;
  same.sign = same.sign === 'forced' || sign === 'forced' ? 'forced' : oddPowers === 1 ? 'open' : 'ignored';
  same.power += factor.power;
  // x·√(x²) keeps the sign of x, which an even power would lose.
  need(same.sign !== 'open' || same.power % 2 !== 0);
}

/** In a perspective the affine factors must be of degree 0 together. Then the powers of the unit are implied. */
function dropUnit(monomial: Monomial, unit: Affine): void {
  const { factors } = monomial;
  need(degreeOf(factors.filter(({ form }) => form)) === 0);
  const own = factors.find(({ form }) => form && multipleOf(form, unit) > 0);
  if (own?.form) monomial.weight *= multipleOf(own.form, unit) ** own.power;
  monomial.factors = factors.filter((factor) => factor !== own);
}
