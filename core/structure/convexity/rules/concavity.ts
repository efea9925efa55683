// The calculus of α-concave functions (Borell; Brascamp and Lieb). A function u ≥ 0 is α-concave if u^α/α is concave:
// 1 is concave, 0 is log-concave, −∞ has only convex upper level sets, and each implies all lower ones.
// u is α-convex if 1/u is (−α)-concave. This one number covers norms, log-sum-exp, means and products of powers.
// Here it is NaN where nothing is proved, so that every comparison with it fails.

import { isConic } from './cones';
import {
  constantOf,
  factorsOf,
  type Form,
  numberOf,
  type Part,
  type Sign,
  signOf,
  termsOf,
  times,
} from '../forms/form';
import type { CurvatureFacts } from './curvature-facts';
import { isSumOfSquares } from './quadratic';
import { CoefficientSum } from '../forms/coefficient-sum';
import { DERIVED_ERROR, MOST_CANDIDATES } from '../limits';

export function reaches(alpha: number, needed: number): boolean {
  return alpha >= needed || alpha >= needed - DERIVED_ERROR * Math.abs(needed);
}

function best(a: number, b: number): number {
  return Number.isNaN(a) || b > a ? b : a;
}

/**
 * The concavity of |form|^side, by its structure and by its curvature.
 * `sign` is that of the form, where its range or the domain of an operation on it gives one.
 */
export function concavity(rules: CurvatureFacts, form: Form, side: Sign, sign = signOf(form.range)): number {
  if (numberOf(form) !== undefined) return Infinity;
  if (form.degree === 1) return sign || side < 0 ? side : NaN;
  const own = rules.structuralConcavity(form, side, sign);
  if (!sign || own >= side) return own;
  return rules.isConvex(form, times(sign, -side)) ? side : own;
}

export function structuralConcavity(rules: CurvatureFacts, form: Form, side: Sign, sign: Sign | undefined): number {
  switch (form.kind) {
    case 'product':
      return productConcavity(rules, form, side);
    case 'call':
      if (form.name === 'abs') return concavity(rules, form.args[0], side);
      if (form.name === 'cosh' && side < 0) return form.args[0].degree === 1 ? 0 : NaN;
      return form.name === 'exp' && rules.isConvex(form.args[0], times(-1, side)) ? 0 : NaN;
    case 'min':
    case 'max':
      if ((form.kind === 'min') !== side > 0 || !form.args.every(({ range }) => range.lo >= 0)) return NaN;
      return form.args.reduce((least, arg) => Math.min(least, concavity(rules, arg, side)), Infinity);
    case 'sum': {
      if (!sign) return NaN;
      const terms = termsOf(form).map(([term, weight]): Part => [term, sign * weight]);
      const constant = sign * constantOf(form);
      if (side < 0) return reciprocalConcavity(rules, terms, constant);
      const alpha = best(sumConcavity(rules, terms, constant), differenceConcavity(rules, terms, constant));
      return !(alpha >= 0.5) && isConic(rules.algebra, rules.algebra.scale(form, sign)) ? 0.5 : alpha;
    }
    default:
      return NaN;
  }
}

/** By Hölder's inequality the reciprocals add up, so long as at most one is negative, and it outweighs the rest. */
function productConcavity(rules: CurvatureFacts, form: Form, side: Sign): number {
  const total = new CoefficientSum();
  let negatives = 0;
  let hasLogConcave = false;
  for (const [base, power] of factorsOf(form)) {
    const alpha = concavity(rules, base, times(side, power), Number.isInteger(power) ? signOf(base.range) : 1);
    if (Number.isNaN(alpha) || form.args.length === 1) return alpha / Math.abs(power);
    if (alpha < 0) negatives++;
    if (alpha === 0) hasLogConcave = true;
    else total.add(Math.abs(power) / alpha);
  }
  if (negatives === 0) return hasLogConcave ? 0 : 1 / total.value;
  if (negatives > 1 || hasLogConcave || total.value > 0) return NaN;
  return total.value === 0 ? -Infinity : 1 / total.value;
}

export function termSign([term, weight]: Part): Sign | undefined {
  const sign = signOf(term.range);
  return sign && times(sign, weight);
}

function leastConcavity(rules: CurvatureFacts, terms: readonly Part[], side: Sign): number {
  let least = Infinity;
  for (const part of terms) {
    if (termSign(part) !== 1 || Number.isNaN(least)) return NaN;
    least = Math.min(least, concavity(rules, part[0], side));
  }
  return least;
}

/** Minkowski's inequality: a sum of α-concave terms is α-concave for α ≥ 1. */
function sumConcavity(rules: CurvatureFacts, terms: readonly Part[], constant: number): number {
  const alpha = constant >= 0 ? leastConcavity(rules, terms, 1) : NaN;
  return reaches(alpha, 1) || (terms.length === 1 && constant === 0) ? alpha : NaN;
}

/** A sum of α-convex terms is α-convex for α ≤ 1. A sum of squares, however it is written, is ½-convex. */
function reciprocalConcavity(rules: CurvatureFacts, terms: readonly Part[], constant: number): number {
  let alpha = constant >= 0 ? leastConcavity(rules, terms, -1) : NaN;
  const [quadratic, rest] = [terms.filter(([term]) => term.degree <= 2), terms.filter(([term]) => term.degree > 2)];
  const maySquaresHelp = !(alpha >= -0.5) && quadratic.some(([term]) => term.degree === 2);
  if (maySquaresHelp && isSumOfSquares(quadratic, constant, rules.algebra.watch))
    alpha = best(alpha, Math.min(-0.5, leastConcavity(rules, rest, -1)));
  return reaches(alpha, -1) || (terms.length === 1 && constant === 0) ? alpha : NaN;
}

/** Where it is not negative, an α-concave lead less an α-convex rest is α-concave, for α from 0 to 1: t² − x² − y². */
function differenceConcavity(rules: CurvatureFacts, terms: readonly Part[], constant: number): number {
  const negated = terms.map(([term, weight]): Part => [term, -weight]);
  for (const lead of terms.filter((part) => part[0].degree > 1 && termSign(part) === 1).slice(0, MOST_CANDIDATES)) {
    const alpha = Math.min(concavity(rules, lead[0], 1), 1);
    const rest = negated.filter(([term]) => term !== lead[0]);
    if (alpha >= 0 && reaches(reciprocalConcavity(rules, rest, -constant), -alpha)) return alpha;
  }
  return NaN;
}
