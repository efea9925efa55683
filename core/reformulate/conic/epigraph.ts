// The rules of composition, as cones. Each gives an affine form that is at least a convex formula, and can equal it.
import type { Expr } from '../../model/expression/expression';
import { addTo, type Affine, combination, constantForm, multipleOf, ONE, times } from './affine';
import { type ConeBuilder, EXPONENT_ROUNDING, type Weighted } from './builder';
import {
  degreeOf,
  type Factor,
  isCall,
  type Monomial,
  MOST_DEPTH,
  need,
  type TermReader,
  type Terms,
} from './monomials';
import { type Product, productOf, squaresOf } from './squares';

/** ‖entries‖^power */
export interface Norm {
  readonly entries: readonly Affine[];
  readonly power: number;
}

/** weight·u·log(u/v) */
interface Entropy {
  readonly u: Affine;
  readonly v: Affine;
  weight: number;
}

/** A sum that is being read. Its entropies wait until the end, since x·log(x) − x·log(y) is convex only as a whole. */
interface Total {
  readonly form: Affine;
  entropies?: Map<string, Entropy>;
}

/** Two multiples of one form agree to this many digits, once each is divided by its first coefficient. */
const SAME_DIGITS = 14;

const keyOf = ({ columns, values, constant }: Affine): string =>
  `${columns} ${[...values, constant].map((value) => value.toPrecision(SAME_DIGITS))}`;
const leadOf = ({ values, constant }: Affine): number => Math.abs(values.find(Boolean) ?? constant) || 1;

/** Every cone is homogeneous, so with another `unit` u than 1 the same rules read the perspective u·f(x/u). */
export class Epigraph {
  constructor(
    private readonly reader: TermReader,
    private readonly builder: ConeBuilder,
    private readonly unit = ONE,
    private depth = 0,
  ) {}

  /** At least the sum of the terms. */
  above(terms: Terms): Affine {
    const total = { form: constantForm(0) };
    this.addTerms(total, terms);
    return this.close(total);
  }

  /** The terms as a power of a norm, if they are like powers of sizes, or a convex quadratic. */
  normOf({ linear, monomials }: Terms, leastPower = 1): Norm | undefined {
    const { builder, unit } = this;
    const products = monomials.map(productOf);
    const constant = multipleOf(linear, unit);
    if (products.every((product) => product !== undefined) && leastPower <= 2) {
      const rest: Product = constant > 0 ? [unit, unit, constant] : [linear, unit, 1];
      const entries = squaresOf(constant === 0 ? products : [...products, rest]);
      return entries && { entries, power: 2 };
    }
    const power = monomials[0]?.factors[0].power;
    const isLike = ({ weight, factors }: Monomial): boolean =>
      weight > 0 && factors.length === 1 && factors[0].power === power;
    if (!(power >= leastPower) || !monomials.every(isLike) || !(constant >= 0)) return undefined;
    const sizes = monomials.map(({ weight, factors }) => times(this.sizeOf(factors[0]), weight ** (1 / power)));
    if (constant > 0) sizes.push(times(unit, constant ** (1 / power)));
    if (power === 2 || sizes.length === 1) return { entries: sizes, power };
    // Σ |a|^p ≤ t^p holds if each |a|^p ≤ r·t^(p − 1), with Σ r ≤ t.
    const norm = builder.newVariable();
    const spare = addTo(constantForm(0), norm, 1);
    for (const size of sizes) {
      const share = builder.newVariable();
      builder.addMean([size], [{ form: share, power: 1 / power }], norm);
      addTo(spare, share, -1);
    }
    builder.inequalities.push(spare);
    return { entries: [norm], power };
  }

  /** A factor of a mean: at most its base, which must be concave and nonnegative. */
  concaveFactor(factor: Factor, power: number): Weighted {
    need(factor.sign === 'forced' || this.reader.isNonnegative(factor));
    return { form: factor.form ?? this.below(factor.base), power };
  }

  private termsOf(node: Expr, weight: number): Terms {
    return this.reader.termsOf(node, weight, this.unit);
  }

  private below(node: Expr): Affine {
    return times(this.above(this.termsOf(node, -1)), -1);
  }

  /** A form whose size is at least that of the base. */
  private sizeOf(factor: Factor): Affine {
    const { form, base, sign } = factor;
    if (form && sign === 'ignored') return form;
    if (this.reader.isNonnegative(factor)) return form ?? this.above(this.termsOf(base, 1));
    need(form && sign === 'forced');
    this.builder.inequalities.push(form);
    return form;
  }

  private addTerms(total: Total, { linear, monomials }: Terms): void {
    need(++this.depth < MOST_DEPTH);
    addTo(total.form, linear, 1);
    const products: Product[] = [];
    for (const monomial of monomials) {
      const product = productOf(monomial);
      if (product) products.push(product);
      else this.addMonomial(total, monomial);
    }
    if (products.length > 0) {
      const entries = squaresOf(products, this.unit === ONE ? total.form : undefined);
      need(entries);
      addTo(total.form, this.aboveQuotient({ entries, power: 2 }, []), 1);
    }
    this.depth--;
  }

  private addMonomial(total: Total, { weight, factors }: Monomial): void {
    const { builder, unit } = this;
    const [first] = factors;
    const outer = factors.length > 1 && factors.find(({ form, power }) => form && power === 1);
    if (outer) return this.addPerspective(total, outer, { weight, factors: factors.filter((each) => each !== outer) });
    if (factors.length === 1 && first.power === 1 && first.sign === 'open' && !isCall(first, 'exp')) {
      if (first.base.op === 'sum') return this.addTerms(total, this.termsOf(first.base, weight));
      need(isCall(first, 'log'));
      return this.addLogarithm(total, this.reader.monomialOf(first.base.args[0] as Expr, 'forced'), weight);
    }
    let bound: Affine;
    if (weight < 0) {
      bound = builder.newVariable();
      need(factors.every(({ power }) => power > 0));
      builder.addMean(
        [bound],
        factors.map((factor) => this.concaveFactor(factor, factor.power)),
        unit,
      );
    } else if (factors.some((factor) => isCall(factor, 'exp'))) {
      bound = builder.newVariable();
      builder.addExponential(unit, bound, times(this.aboveLogarithm({ weight: 1, factors }), -1));
    } else {
      const [top, another] = factors.filter(({ power }) => power > 0);
      const divisors = factors.filter(({ power }) => power < 0);
      need(!another);
      bound = this.aboveQuotient(top && this.powerOf(top, 1 - degreeOf(divisors)), divisors);
    }
    addTo(total.form, bound, weight);
  }

  /** The factor as a norm to at least the given power. */
  private powerOf(factor: Factor, leastPower: number): Norm {
    const { base, form, power } = factor;
    const isConvex = power >= leastPower - EXPONENT_ROUNDING;
    const terms = !form && base.op === 'sum' && (!isConvex || base.degree === 2) && this.termsOf(base, 1);
    const norm = terms && this.normOf(terms, (leastPower - EXPONENT_ROUNDING) / power);
    return norm ? { ...norm, power: norm.power * power } : { entries: [this.sizeOf(factor)], power };
  }

  /** At least a power of a norm, or else 1, times negative powers. */
  private aboveQuotient(top: Norm | undefined, divisors: readonly Factor[]): Affine {
    const { entries, power } = top ?? { entries: [this.unit], power: 1 - degreeOf(divisors) };
    const bound = this.builder.newVariable();
    const factors = divisors.map((factor) => this.concaveFactor(factor, -factor.power / power));
    this.builder.addMean(entries, [{ form: bound, power: 1 / power }, ...factors], this.unit);
    return bound;
  }

  private addPerspective(total: Total, outer: Factor, inner: Monomial): void {
    const u = outer.form as Affine;
    const [{ base }] = inner.factors;
    const isEntropy = (): boolean => {
      const argument = isCall(inner.factors[0], 'log') && this.reader.monomialOf(base.args[0] as Expr, 'forced');
      return (
        !!argument && argument.factors.some(({ form, sign }) => sign === 'forced' && form && multipleOf(form, u) > 0)
      );
    };
    need(this.unit === ONE && inner.factors.every(({ form }) => !form));
    need(this.reader.isNonnegative(outer) || isEntropy());
    new Epigraph(this.reader, this.builder, u, this.depth + 1).addMonomial(total, inner);
  }

  private aboveLogarithm(monomial: Monomial): Affine {
    const total = { form: constantForm(0) };
    // The powers of the unit are implied among terms, and written out under a logarithm.
    const implied = this.unit === ONE ? 0 : -degreeOf(monomial.factors.filter(({ form }) => form));
    if (implied !== 0) this.addLogOfAffine(total, this.unit, implied);
    this.addLogarithm(total, monomial, 1);
    return this.close(total);
  }

  /** Adds weight·log(monomial). */
  private addLogarithm(total: Total, monomial: Monomial, weight: number): void {
    const { builder, unit } = this;
    need(monomial.weight > 0);
    addTo(total.form, unit, weight * Math.log(monomial.weight));
    for (const factor of monomial.factors) {
      const own = weight * factor.power;
      if (isCall(factor, 'exp')) this.addTerms(total, this.termsOf(factor.base.args[0] as Expr, own));
      else if (factor.form) this.addLogOfAffine(total, this.concaveFactor(factor, 1).form, own);
      else if (own > 0) addTo(total.form, this.aboveLogOfSum(factor.base), own);
      else {
        const bound = builder.newVariable();
        builder.addExponential(unit, this.concaveFactor(factor, 1).form, bound);
        addTo(total.form, bound, -own);
      }
    }
  }

  /** log Σ m ≤ t holds if each exp(log m − t) ≤ r, with Σ r ≤ 1. */
  private aboveLogOfSum(node: Expr): Affine {
    const { builder, unit } = this;
    need(node.op === 'sum');
    const { linear, monomials } = this.termsOf(node, 1);
    const constant = multipleOf(linear, unit);
    need(constant >= 0);
    const bound = builder.newVariable();
    const spare = addTo(constantForm(0), unit, 1);
    for (const monomial of constant === 0 ? monomials : [...monomials, { weight: constant, factors: [] }]) {
      const share = builder.newVariable();
      builder.addExponential(unit, share, combination(bound, 1, this.aboveLogarithm(monomial), -1));
      addTo(spare, share, -1);
    }
    builder.inequalities.push(spare);
    return bound;
  }

  /** With the unit u, weight·u·log(v) is weight·(u·log(u/1) − u·log(u/v)). */
  private addLogOfAffine(total: Total, v: Affine, weight: number): void {
    this.addEntropy(total, this.unit, v, -weight);
    if (this.unit !== ONE) this.addEntropy(total, this.unit, ONE, weight);
  }

  /** Multiples of the same two forms are joined. */
  private addEntropy(total: Total, givenU: Affine, givenV: Affine, givenWeight: number): void {
    const [a, b] = [leadOf(givenU), leadOf(givenV)];
    const [u, v, weight] = [times(givenU, 1 / a), times(givenV, 1 / b), a * givenWeight];
    if (a !== b) addTo(total.form, u, weight * Math.log(a / b));
    if (multipleOf(u, v) > 0) return;
    const key = `${keyOf(u)}/${keyOf(v)}`;
    const known = (total.entropies ??= new Map()).get(key);
    if (known) known.weight += weight;
    else total.entropies.set(key, { u, v, weight });
  }

  private close({ form, entropies }: Total): Affine {
    for (const { u, v, weight } of entropies?.values() ?? []) {
      if (weight === 0) continue;
      need(weight > 0);
      const bound = this.builder.newVariable();
      this.builder.addExponential(u, v, bound);
      addTo(form, bound, weight);
    }
    return form;
  }
}
