import { getOrInsert } from '../../../base/group';
import { FRACTIONS } from '../../../numeric/arithmetic';
import { sumError } from '../../../numeric/interval-rounding';
import { floatOf, isShortDecimal, rationalOf, signOf } from '../../../numeric/rational';
import { COEFFICIENT_ERROR } from '../limits';

/** A sum of coefficients, in which decimals that cancel, such as 0.3 − 0.1 − 0.2, give exactly 0. Whole numbers are taken as exact. */
export class CoefficientSum {
  private total = 0;
  private error = 0;
  private doubt = 0;
  private readonly terms: number[] = [];

  add(term: number): this {
    const total = this.total + term;
    this.error += sumError(this.total, term, total);
    this.total = total;
    this.terms.push(term);
    if (!Number.isInteger(term)) this.doubt += Math.abs(term) * COEFFICIENT_ERROR;
    return this;
  }

  get value(): number {
    const { terms } = this;
    const value = this.total + this.error;
    if (terms.length < 2 || !Number.isFinite(value)) return terms.length === 1 ? terms[0] : value;
    const hasAbsorbed = terms.some((term) => term !== 0 && value + term === value);
    if (!hasAbsorbed && Math.abs(value) > this.doubt) return value;
    if (!terms.every(isShortDecimal)) return Math.abs(value) <= this.doubt ? 0 : value;
    const exact = terms.reduce((total, term) => total.add(rationalOf(term)), FRACTIONS.zero);
    const nearest = floatOf(exact);
    // A term that rounding would lose, as in 1e18 − 1, moves the sum by an ulp, so that it no longer cancels another.
    return hasAbsorbed
      ? nearest + signOf(exact.sub(rationalOf(nearest))) * Number.EPSILON * Math.abs(nearest)
      : nearest;
  }
}

/** Adds up coefficients by what they multiply. */
export class CoefficientSums<Key> {
  private readonly byKey = new Map<Key, CoefficientSum>();

  add(key: Key, term: number): void {
    getOrInsert(this.byKey, key, () => new CoefficientSum()).add(term);
  }

  nonzero(): [Key, number][] {
    const entries: [Key, number][] = [];
    for (const [key, { value }] of this.byKey) if (value !== 0) entries.push([key, value]);
    return entries;
  }
}
