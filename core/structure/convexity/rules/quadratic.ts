import type { Watch } from '../../../base/watch';
import { everyTerm } from '../../../model/derivatives/terms';
import { evaluator } from '../../../model/expression/evaluate';
import { UNIT } from '../../../model/expression/expand';
import type { Expr, Variable } from '../../../model/expression/expression';
import { type Interval, negate, NONNEGATIVE, REALS } from '../../../numeric/interval-arithmetic';
import {
  constantOf,
  factorsOf,
  type Form,
  paired,
  type Part,
  squaredBase,
  type Structure,
  termsOf,
} from '../forms/form';
import { QuadraticForm } from './semidefinite';

/** Multiplying out more entries than this would take seconds. */
const MOST_ENTRIES = 4e6;
/** A square of more terms than this is not multiplied out if it is subtracted. */
const LONG_SUM = 30;

/** The second-order part of a sum of plain products of variables, read without building normal forms: it can have millions of terms. */
export function plainQuadratic(root: Expr, parameters: ArrayLike<number>): QuadraticForm | undefined {
  if (root.degree > 2) return undefined;
  const form = new QuadraticForm();
  if (root.op === 'sum' && root.args.every(isProductOfVariables)) {
    root.args.forEach(({ args }, k) =>
      form.add((args[0] as Variable).index, (args[1] as Variable).index, root.weights[k]),
    );
    return form;
  }
  const isPlain = everyTerm(root, evaluator([], parameters), (coefficient, i, j, curved) => {
    if (j !== UNIT) form.add(i, j, coefficient);
    return !curved;
  });
  return isPlain ? form : undefined;
}

function isProductOfVariables({ op, args }: Expr): boolean {
  return op === 'product' && args[0].op === 'variable' && args[1].op === 'variable';
}

/** The two affine factors of a term of degree two. */
export function affineFactors(term: Form): [Form, Form] {
  const [[first], second] = factorsOf(term);
  return [first, second ? second[0] : first];
}

/** An affine form as weights by the id of each variable, with its constant as that of `UNIT` if asked. */
function coefficientsOf(affine: Form, withUnit: boolean): [number, number][] {
  const entries = termsOf(affine).map(([variable, weight]): [number, number] => [variable.id, weight]);
  if (withUnit && constantOf(affine) !== 0) entries.push([UNIT, constantOf(affine)]);
  return entries;
}

/** Adds terms of degree up to two. With a constant, the lower-order parts count too. Returns false if they are too many. */
export function addQuadraticTerms(form: QuadraticForm, terms: readonly Part[], constant?: number): boolean {
  const withUnit = constant !== undefined;
  if (withUnit) form.add(UNIT, UNIT, constant);
  const hasSquaredSum = terms.some(([term]) => squaredBase(term)?.kind === 'sum');
  let entries = 0;
  for (const [term, weight] of terms) {
    if (term.degree < 2) {
      if (withUnit) form.add(term.id, UNIT, weight);
      continue;
    }
    const [left, right] = affineFactors(term).map((factor) => coefficientsOf(factor, withUnit));
    const isSquare = squaredBase(term) !== undefined;
    if (isSquare && weight < 0) for (const [i, a] of left) form.markIndefinite(i, i, weight * a * a);
    if (isSquare && weight < 0 && left.length > LONG_SUM) {
      // q − w·u² is nowhere negative exactly if q + 2w·u·t + w·t² is, with a new unknown t.
      form.add(term.id, term.id, -weight);
      for (const [i, a] of left) form.add(i, term.id, -2 * weight * a);
      continue;
    }
    entries += left.length * right.length;
    if (entries > MOST_ENTRIES) return false;
    for (const [i, a] of left) {
      for (const [j, b] of right) {
        form.add(i, j, weight * a * b);
        if (!isSquare && hasSquaredSum) form.markIndefinite(i, j, weight * a * b);
      }
    }
  }
  return true;
}

function isSemidefinite(terms: readonly Part[], constant: number | undefined, watch: Watch): boolean {
  const holds = (chosen: readonly Part[]): boolean => {
    const form = new QuadraticForm();
    return addQuadraticTerms(form, chosen, constant) && form.isSemidefinite(1, watch);
  };
  // An added square of a sum can only help, and is dense when multiplied out.
  const rest = terms.filter(([term, weight]) => !(weight > 0 && squaredBase(term)?.kind === 'sum'));
  return (rest.length < terms.length && holds(rest)) || holds(terms);
}

/** For terms of degree up to two. */
export function isConvexQuadratic(terms: readonly Part[], watch: Watch): boolean {
  const squares = terms.filter(([term]) => squaredBase(term));
  if (squares.length === terms.length && squares.every(([, weight]) => weight > 0)) return true;
  if (terms.length === 1 && terms[0][0].args.every(({ kind }) => kind === 'variable')) return false;
  return isSemidefinite(terms, undefined, watch);
}

/** Whether terms of degree up to two, with a constant, are a sum of squares of affine functions. */
export function isSumOfSquares(terms: readonly Part[], constant: number, watch: Watch): boolean {
  return constant >= 0 && terms.every(([term, weight]) => weight > 0 && squaredBase(term))
    ? true
    : isSemidefinite(terms, constant, watch);
}

/** The sign of a sum of degree two that is a sum of squares, or the opposite of one. */
export function quadraticSign({ args, weights, constant }: Structure & { kind: 'sum' }, watch: Watch): Interval {
  const opposites = weights.map((weight) => -weight);
  const holds = (sign: number): boolean =>
    sign * constant >= 0 && isSumOfSquares(paired(args, sign > 0 ? weights : opposites), sign * constant, watch);
  if (holds(1)) return NONNEGATIVE;
  return holds(-1) ? negate(NONNEGATIVE) : REALS;
}
