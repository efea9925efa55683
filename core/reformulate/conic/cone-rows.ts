// Rows whose sets are cones although their functions are not convex, such as x² ≤ t·u and x·y ≥ 1.
import { constantForm, multipleOf, ONE, times, valueAt } from './affine';
import type { ConeBuilder, Rows } from './builder';
import type { Epigraph, Norm } from './epigraph';
import { degreeOf, type Monomial, need, type TermReader, type Terms } from './monomials';

/** A row that has become one cone. */
export interface ConeRow {
  /** The rows of the norm's entries. */
  readonly entries: Rows;
  /** How fast the row as written grows with the norm, on its boundary. */
  slope(x: Float64Array): number;
}

/** The one term that the others must stay below. Beside a quadratic form, that is the one square with a minus sign. */
function ceilingOf({ linear, monomials }: Terms): Monomial | undefined {
  if (linear.constant < 0) return { weight: linear.constant, factors: [] };
  const negative = monomials.filter(({ weight }) => weight < 0);
  const [only, another] = negative.length > 1 ? negative.filter(({ factors }) => factors.length === 1) : negative;
  return only && !another && only.factors.every(({ power }) => power > 0) && degreeOf(only.factors) > 1
    ? only
    : undefined;
}

/** S/t − t ≤ 0, which is the smooth form of a norm. */
function normRow(
  { linear, monomials }: Terms,
  reader: TermReader,
  epigraph: Epigraph,
  builder: ConeBuilder,
): ConeRow | undefined {
  const [{ weight, factors }] = monomials;
  const [top, divisor] = factors;
  const isNorm =
    monomials.length === 1 &&
    factors.length === 2 &&
    weight === 1 &&
    top.power === 1 &&
    top.base.degree === 2 &&
    divisor.power === -1 &&
    divisor.form &&
    multipleOf(linear, divisor.form) === -1;
  const norm = isNorm ? epigraph.normOf(reader.termsOf(top.base, 1)) : undefined;
  return norm && { entries: builder.addMean(norm.entries, [epigraph.concaveFactor(divisor, 1)], ONE), slope: () => 2 };
}

/** Reads terms ≤ 0 as ‖entries‖^p ≤ a product of powers. Undefined if they are not of that shape. */
export function coneRow(
  terms: Terms,
  reader: TermReader,
  epigraph: Epigraph,
  builder: ConeBuilder,
): ConeRow | undefined {
  const { linear, monomials } = terms;
  if (monomials.length === 0) return undefined;
  if (linear.columns.length > 0) return normRow(terms, reader, epigraph, builder);
  const ceiling = ceilingOf(terms);
  if (!ceiling) return undefined;
  const rest = {
    linear: constantForm(Math.max(linear.constant, 0)),
    monomials: monomials.filter((each) => each !== ceiling),
  };
  const degree = degreeOf(ceiling.factors);
  // Under a constant only a quadratic gains by being one cone.
  if (degree === 0 && monomials.some(({ factors }) => degreeOf(factors) !== 2 || factors.some(({ form }) => !form)))
    return undefined;
  const norm: Norm | undefined =
    rest.monomials.length > 0
      ? epigraph.normOf(rest, degree)
      : { entries: [constantForm(rest.linear.constant ** (1 / degree))], power: degree };
  if (!norm) return undefined;
  const { entries, power } = norm;
  need(entries.length > 0);
  const factors = ceiling.factors.map((factor) => epigraph.concaveFactor(factor, factor.power / power));
  const scale = (-ceiling.weight) ** (-1 / power);
  const meanAt = (x: Float64Array): number =>
    factors.reduce((mean, factor) => mean * Math.max(valueAt(factor.form, x), 0) ** factor.power, 1);
  return {
    entries: builder.addMean(
      entries.map((entry) => times(entry, scale)),
      factors,
      ONE,
    ),
    slope: (x) => -ceiling.weight * power * meanAt(x) ** (power - 1),
  };
}
