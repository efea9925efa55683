import {
  divide,
  exactly,
  type Interval,
  isEmpty,
  magnitude,
  multiply,
  scale,
  square,
  subtract,
} from '../../../numeric/interval-arithmetic';
import type { Algebra } from '../forms/algebra';
import { derivative, isRegular } from '../forms/derivative';
import { type Box, centreOf, rangeOn, Signs, splitPoint } from '../forms/enclose';
import { type Form, type Part, termsOf, times, variablesIn } from '../forms/form';
import type { CurvatureFacts } from './curvature-facts';
import { addQuadraticTerms } from './quadratic';
import { QuadraticForm } from './semidefinite';
import { CLEAR_MARGIN, MOST_BOXES, MOST_DIFFERENTIATED } from '../limits';

/** The most variables for which a box is subdivided, and for which the Hessian's minors are worked out as formulas. */
const MOST_VARIABLES = 6;
const MOST_MINOR_VARIABLES = 3;

/** Splits the box of some symbols until a test holds on every part. The test may also say that it fails at a point. */
function holdsThroughout(
  variables: readonly Form[],
  holdsOn: (box: Box) => boolean,
  failsAt: (point: Box) => boolean,
): boolean {
  const pending = [{ ranges: variables.map(({ range }) => range), depth: 0 }];
  for (let count = 0; count < pending.length; count++) {
    const { ranges, depth } = pending[count];
    const box: Box = (variable) => ranges[variables.indexOf(variable)];
    if (holdsOn(box)) continue;
    if (variables.length === 0 || pending.length > MOST_BOXES || failsAt((variable) => centreOf(box(variable))))
      return false;
    const k = depth % variables.length;
    const at = splitPoint(ranges[k]);
    pending.push(
      { ranges: ranges.with(k, { lo: ranges[k].lo, hi: at }), depth: depth + 1 },
      { ranges: ranges.with(k, { lo: at, hi: ranges[k].hi }), depth: depth + 1 },
    );
  }
  return true;
}

/** For a form over symbols, inside their box. */
export function isNonnegative(algebra: Algebra, form: Form): boolean {
  if (isEmpty(form.range)) return false;
  if (form.range.lo >= 0) return true;
  if (isNegativeAtSample(form)) return false;
  const signs = new Signs(algebra, form);
  const holdsOn = (box: Box): boolean => {
    algebra.spend(Math.min(form.size, MOST_DIFFERENTIATED));
    return signs.on(box).lo >= 0;
  };
  return holdsThroughout(variablesIn(form), holdsOn, (point) => signs.on(point).hi < 0);
}

/** A quick way out, before any algebra. */
function isNegativeAtSample(form: Form): boolean {
  const picks = [
    (range: Interval) => range,
    ({ lo, hi }: Interval) => ({ lo, hi: splitPoint({ lo, hi }) }),
    ({ lo, hi }: Interval) => ({ lo: splitPoint({ lo, hi }), hi }),
  ];
  return picks.some((pick) => rangeOn(form, ({ range }) => centreOf(pick(range))).hi < -CLEAR_MARGIN);
}

/** The lower triangle. Once the work is used up, nothing is known of the entries that are left. */
function hessianOf(rules: CurvatureFacts, form: Form, variables: readonly Form[]): Form[][] {
  const { algebra } = rules;
  return variables.map((first, i) => {
    const slope = derivative(algebra, form, first);
    return variables
      .slice(0, i + 1)
      .map((second) => (rules.isExhausted ? algebra.opaque() : derivative(algebra, slope, second)));
  });
}

/** Whether the second derivatives prove a form over symbols convex. */
export function hasConvexHessian(rules: CurvatureFacts, form: Form): boolean {
  const variables = variablesIn(form);
  const isSmall = variables.length <= MOST_VARIABLES && form.size <= MOST_DIFFERENTIATED;
  return (
    (variables.length > 1 && hasSemidefiniteLowerBound(rules, form)) ||
    (isSmall && hasSemidefiniteHessian(rules, form, variables))
  );
}

function hasSemidefiniteHessian(rules: CurvatureFacts, form: Form, variables: readonly Form[]): boolean {
  const { algebra } = rules;
  if (rules.isExhausted || !isRegular(rules, form)) return false;
  const hessian = hessianOf(rules, form, variables);
  const holds = (minor: Form): boolean => !rules.isExhausted && isNonnegative(algebra, minor);
  if (!hessian.every((row, i) => holds(row[i]))) return false;
  if (variables.length <= MOST_MINOR_VARIABLES && minorsOf(algebra, hessian).every(holds)) return true;
  const isDefiniteOn = (box: Box): boolean => {
    const known = new Map<Form, Interval>();
    const ranges = hessian.map((row) => row.map((entry) => rangeOn(entry, box, known)));
    algebra.spend(known.size);
    return hasIntervalCholesky(ranges);
  };
  return holdsThroughout(variables, isDefiniteOn, (point) => rules.isExhausted || !isDefiniteOn(point));
}

/** The principal minors of order two and three. */
function minorsOf(algebra: Algebra, h: readonly Form[][]): Form[] {
  const term = (weight: number, ...factors: Form[]): Part => [algebra.multiply(...factors), weight];
  const minors = h.flatMap((row, i) =>
    row.slice(0, i).map((entry, j) => algebra.sum([term(1, h[i][i], h[j][j]), term(-1, entry, entry)])),
  );
  if (h.length < 3) return minors;
  const [[a], [b, c], [d, e, f]] = h;
  return [
    ...minors,
    algebra.sum([term(1, a, c, f), term(2, b, d, e), term(-1, a, e, e), term(-1, c, d, d), term(-1, f, b, b)]),
  ];
}

/** If elimination in intervals meets only positive pivots, every symmetric matrix within them is positive definite. */
function hasIntervalCholesky(lower: Interval[][]): boolean {
  for (let k = 0; k < lower.length; k++) {
    const pivot = lower[k][k];
    if (!(pivot.lo > 0) || isEmpty(pivot)) return false;
    for (let i = k + 1; i < lower.length; i++) {
      for (let j = k + 1; j <= i; j++) {
        const top = i === j ? square(lower[i][k]) : multiply(lower[i][k], lower[j][k]);
        lower[i][j] = subtract(lower[i][j], divide(top, pivot));
      }
    }
  }
  return true;
}

/** The most terms whose Hessians are bounded one by one. */
const MOST_BOUNDED_TERMS = 5000;

/** For any number of variables: bounds each small term's Hessian below by a constant matrix, and tests their sum. */
function hasSemidefiniteLowerBound(rules: CurvatureFacts, form: Form): boolean {
  const { algebra } = rules;
  const terms = termsOf(form);
  const curved = terms.filter(([term]) => term.degree > 2);
  const bound = new QuadraticForm();
  const quadratic = terms.filter(([term]) => term.degree === 2);
  if (terms.length < 2 || curved.length > MOST_BOUNDED_TERMS || !addQuadraticTerms(bound, quadratic)) return false;
  for (const [term, weight] of curved) {
    const variables = variablesIn(term);
    const isConvex = rules.isConvex(term, times(1, weight));
    const isBounded =
      variables.length <= (isConvex ? 1 : MOST_VARIABLES) && term.size <= MOST_DIFFERENTIATED && isRegular(rules, term);
    if ((!isBounded && !isConvex) || rules.isExhausted) return false;
    if (!isBounded) continue;
    const ranges = hessianOf(rules, term, variables).map((row) => row.map((entry) => scale(entry.range, weight / 2)));
    if (isConvex && !(ranges[0][0].lo > 0)) continue;
    if (!addLowerBound(bound, variables, ranges)) return false;
  }
  return bound.isSemidefinite(1, algebra.watch);
}

/** An entry off the diagonal is taken at its middle, and its radius is taken off the two diagonal entries. */
function addLowerBound(bound: QuadraticForm, variables: readonly Form[], ranges: readonly Interval[][]): boolean {
  return ranges.every((row, i) =>
    row.every((range, j) => {
      const [first, second] = [variables[i].id, variables[j].id];
      if (isEmpty(range) || !Number.isFinite(i === j ? range.lo : magnitude(range))) return false;
      if (i === j) {
        bound.add(first, first, range.lo);
        if (range.lo < 0) bound.markIndefinite(first, first, range.lo);
        return true;
      }
      const middle = range.lo / 2 + range.hi / 2;
      const radius = magnitude(subtract(range, exactly(middle)));
      bound.add(first, second, 2 * middle);
      bound.add(first, first, -radius);
      bound.add(second, second, -radius);
      bound.markIndefinite(first, second, magnitude(range));
      return true;
    }),
  );
}
