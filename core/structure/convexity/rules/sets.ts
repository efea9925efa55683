import type { Interval } from '../../../numeric/interval-arithmetic';
import { concavity, reaches, termSign } from './concavity';
import { isConic } from './cones';
import { constantOf, factorsOf, type Form, type Part, type Sign, signOf, termsOf } from '../forms/form';
import { isConvexInverted, type SideProof } from './invert';
import type { CurvatureFacts } from './curvature-facts';
import { hasConvexSublevelSet } from '../sublevel-set';
import { MOST_CANDIDATES, REWRITE_WORK } from '../limits';

/** How many rewrites in a row are tried on one constraint. */
const MOST_REWRITES = 8;
/** A form of more nodes than this is multiplied through only once. */
const LONG_FORM = 200;
const WORK_PER_TERM = 100;

/** Proves that the set of a constraint is convex, whether its function is or not. */
export class SetProver {
  /** The number of rewrites that were left when a proof failed. */
  private readonly failures = new Map<Form, number>();
  private lastWork = Infinity;

  constructor(readonly rules: CurvatureFacts) {}

  isConvexBetween(form: Form, { lo, hi }: Interval): boolean {
    return this.isConvexSide(form, 1, hi, MOST_REWRITES) && this.isConvexSide(form, -1, lo, MOST_REWRITES);
  }

  /**
   * Whether form is P − N with P α-convex and N α-concave for one α. Then P^α/α − N^α/α is a convex function with
   * the sign of the form, so the sets form ≤ 0 and form < 0 are convex. Cones and x·y ≥ 1 are of this kind.
   */
  isDifferenceOfPowers(form: Form): boolean {
    const { rules } = this;
    const { algebra } = rules;
    const terms = termsOf(form);
    const negatives = terms.filter((part) => termSign(part) === -1);
    const positives = terms.filter((part) => termSign(part) === 1);
    const lesserSides = [
      ...negatives.slice(0, MOST_CANDIDATES).map(([term, weight]) => algebra.plus(form, term, -weight)),
      ...positives.slice(0, MOST_CANDIDATES).map((part) => algebra.sum([part])),
      algebra.sum(positives, Math.max(constantOf(form), 0)),
    ];
    const isLesser = (lesser: Form): boolean => {
      const greater = algebra.plus(lesser, form, -1);
      if (greater.range.lo < 0 || lesser.range.lo < 0) return false;
      const ofLesser = concavity(rules, lesser, -1);
      return !Number.isNaN(ofLesser) && reaches(concavity(rules, greater, 1), -ofLesser);
    };
    return lesserSides.some(isLesser) || isConic(algebra, algebra.scale(form, -1));
  }

  /** The set on which form ≤ level, or form ≥ level for a side of −1. */
  private isConvexSide(form: Form, side: Sign, level: number, rewrites: number): boolean {
    if (side * level === Infinity) return true;
    if (!Number.isFinite(level)) return false;
    return this.isConvexBelowZero(this.rules.algebra.sum([[form, side]], -side * level), rewrites);
  }

  private isConvexBelowZero(form: Form, rewrites: number): boolean {
    if (form.range.hi <= 0 || form.range.lo > 0 || this.rules.isConvex(form, 1)) return true;
    if (rewrites <= (this.failures.get(form) ?? 0)) return false;
    this.failures.set(form, rewrites);
    const { work } = this.rules.algebra;
    if (rewrites === MOST_REWRITES) this.lastWork = work + REWRITE_WORK + WORK_PER_TERM * form.args.length;
    if (work > this.lastWork) return false;
    const isConvexSide: SideProof = (inner, side, level) => this.isConvexSide(inner, side, level, rewrites - 1);
    const proved =
      this.isDifferenceOfPowers(form) ||
      isConvexInverted(this.rules, form, isConvexSide) ||
      this.byClearing(form, rewrites - 1) ||
      hasConvexSublevelSet(this.rules, form);
    if (proved) this.failures.delete(form);
    return proved;
  }

  /** Multiplies by a denominator, or divides by a factor, whose sign is known and which is not zero. */
  private byClearing(form: Form, rewrites: number): boolean {
    const terms = termsOf(form);
    const multipliers = new Map<string, Part>();
    for (const [term] of terms) {
      if (term.kind !== 'product' || multipliers.size >= MOST_CANDIDATES) continue;
      for (const [base, power] of factorsOf(term)) {
        const isNonzero =
          power < 0 || base.range.lo > 0 || base.range.hi < 0 || (base.kind === 'call' && base.name === 'exp');
        if (isNonzero && signOf(base.range)) multipliers.set(`${base.id}:${power}`, [base, -power]);
      }
    }
    // Each rewrite may branch, so fewer are left to follow.
    const left = Math.min(rewrites, form.size > LONG_FORM ? 0 : 2);
    const { algebra } = this.rules;
    return [...multipliers.values()].slice(0, MOST_CANDIDATES).some((part) => {
      const multiplier = algebra.product([part]);
      const sign = signOf(multiplier.range);
      const cleared = algebra.sum([
        ...terms.map(([term, weight]): Part => [algebra.multiply(term, multiplier), weight]),
        [multiplier, constantOf(form)],
      ]);
      return sign !== undefined && this.isConvexBelowZero(algebra.scale(cleared, sign), left);
    });
  }
}
