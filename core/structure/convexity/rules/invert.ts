import { inverseAt } from '../../../numeric/calculus';
import { ELEMENTARY } from '../../../numeric/elementary';
import { concavity } from './concavity';
import {
  type CallForm,
  constantOf,
  factorsOf,
  type Form,
  isCall,
  paired,
  type Part,
  type ProductForm,
  shapeOf,
  type Sign,
  termsOf,
  times,
} from '../forms/form';
import type { CurvatureFacts } from './curvature-facts';

/** Whether the set on which form ≤ level is proved convex; or form ≥ level, for a side of −1. False if the level is NaN. */
export type SideProof = (form: Form, side: Sign, level: number) => boolean;

function finite(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}

function isOdd(power: number): boolean {
  return power > 0 && power % 2 === 1;
}

/** Proves form ≤ 0 a convex set by undoing its outermost operation. */
export function isConvexInverted(rules: CurvatureFacts, form: Form, proves: SideProof): boolean {
  const terms = termsOf(form);
  if (terms.length !== 1)
    return isConvexWithoutLogs(rules, form, proves) || (constantOf(form) === 0 && isConvexInside(rules, terms, proves));
  const [[term, weight]] = terms;
  const side = times(1, weight);
  const level = -constantOf(form) / weight;
  if (term.kind === 'call') return isConvexUnderCall(rules, term, side, level, proves);
  if (term.kind === 'product')
    return term.args.length === 1
      ? isConvexUnderPower(term, side, level, proves)
      : hasForcedSign(rules, term, side, level);
  if (term.kind !== 'min' && term.kind !== 'max') return false;
  // The set is the intersection of those of the arguments, or else their union.
  const possible = term.args.filter(({ range }) => (side > 0 ? range.lo <= level : range.hi >= level));
  const isIntersection = (term.kind === 'max') === side > 0;
  return (isIntersection ? term.args : possible).every(
    (arg) => (isIntersection || possible.length === 1) && proves(arg, side, level),
  );
}

function isConvexUnderCall(
  rules: CurvatureFacts,
  call: CallForm,
  side: Sign,
  level: number,
  proves: SideProof,
): boolean {
  const [arg] = call.args;
  if (call.name === 'abs') return side > 0 && proves(arg, 1, level) && proves(arg, -1, -level);
  const { slope } = shapeOf(call);
  if (!slope) return false;
  const inner = times(side, slope);
  return rules.isConvex(arg, inner) || proves(arg, inner, finite(inverseAt(call.name, level)));
}

function isConvexUnderPower(
  { args: [base], powers: [power] }: ProductForm,
  side: Sign,
  level: number,
  proves: SideProof,
): boolean {
  const root = finite(Math.sign(level) * Math.abs(level) ** (1 / power));
  if (isOdd(power)) return proves(base, side, root);
  if (level < 0) return false;
  if (base.range.lo >= 0 || !Number.isInteger(power)) return proves(base, times(side, power), root);
  return power > 0 && side > 0 && proves(base, 1, root) && proves(base, -1, -root);
}

/** In x·y·(4 − x − y) ≥ 1 with x, y ≥ 0, the bracket must be positive too, and there the product is log-concave. */
function hasForcedSign(rules: CurvatureFacts, product: ProductForm, side: Sign, level: number): boolean {
  const factors = factorsOf(product);
  const [open, second] = factors.filter(([base]) => base.range.lo < 0);
  if (side * level >= 0 || !open || second || !isOdd(open[1]) || !rules.isConvex(open[0], side)) return false;
  return factors.every((factor) => factor === open || concavity(rules, factor[0], times(1, factor[1])) >= 0);
}

/** A sum of logarithms against a number is a product against a number, and log u ≤ log v is u ≤ v. */
function isConvexWithoutLogs({ algebra }: CurvatureFacts, form: Form, proves: SideProof): boolean {
  const terms = termsOf(form);
  if (!terms.every(([term]) => isCall(term, 'log') && term.args[0].range.lo >= 0)) return false;
  const unit = Math.abs(terms[0][1]);
  const inner = algebra.product(terms.map(([term, weight]) => [term.args[0], weight / unit]));
  return proves(inner, 1, finite(Math.exp(-constantOf(form) / unit)));
}

/** For one rising function φ, φ(u) ≤ φ(v) is u ≤ v. */
function isConvexInside({ algebra }: CurvatureFacts, terms: readonly Part[], proves: SideProof): boolean {
  if (terms.length !== 2) return false;
  const [[first, a], [second, b]] = terms;
  const provesWith = (weightOf: (weight: number) => number): boolean =>
    proves(algebra.sum(paired([first.args[0], second.args[0]], [a, b].map(weightOf))), 1, 0);
  if (first.kind === 'call')
    return (
      a === -b &&
      isCall(second, first.name) &&
      ELEMENTARY[first.name].inverse !== undefined &&
      provesWith((weight) => weight * (shapeOf(first).slope ?? NaN))
    );
  if (first.kind !== 'product' || second.kind !== 'product' || first.args.length + second.args.length > 2) return false;
  const [power] = first.powers;
  return (
    isOdd(power) &&
    power === second.powers[0] &&
    provesWith((weight) => Math.sign(weight) * Math.abs(weight) ** (1 / power))
  );
}
