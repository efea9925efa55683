/** The Tikhonov weights in a program whose solution has primal and dual parts of like size. They hold back each step, so they are small. */
const USUAL_WEIGHT = 1e-10;
/** ρ and δ lean by this power of the ratio of those sizes, since what they hold back is ρ·dx and δ·dy. */
const LEAN = 0.5;
/** A weight that accounts for this share of its residual is what keeps that from falling. */
const HOLDING_BACK = 0.1;
const CUT = 10;
const DEEPEST_CUT = 1e-8;
/**
 * The guard acts on the rows as a δ of about guard/ρ, which blocks the long dual steps that a barely feasible program needs.
 * So ρ is raised while long steps leave this share of a violation that is more than rounding.
 */
const STUCK = 0.5;
const LONG_STEP = 0.9;
const SOLVE_ROUNDING = 1e-14;
const RAISE = 100;
const MOST_RAISE = 1e6;
/** Both rise after a failed factorisation, and sink back with each that follows. */
const RISE = 100;
const FALL = 5;
/** The guard starts at about the rounding error of a pivot, and grows while pivots still have to be replaced. */
const FIRST_GUARD = 4e-16;
const GUARD_RISE = 3;
const MOST_GUARD = 1e-13;

/** The max-norms of one half of the iterate, of its last step, and of the residual that this half multiplies in the gap. */
export interface Half {
  size: number;
  step: number;
  residual: number;
}

/** Chooses ρ, δ and the factorisation's guard: as small as a factorisation without pivoting can bear. */
export class Regularisation {
  rho = 0;
  delta = 0;
  guard = FIRST_GUARD;
  private boost = 1;
  private rhoFactor = 1;
  private deltaFactor = 1;
  private lastViolation = Infinity;

  /** Before each iteration. `mu` is the barrier weight, beside which a smaller residual does no harm; `share` is that of the last step. */
  adapt(x: Half, y: Half, mu: number, stepLength: number): void {
    const cutFor = (cut: number, weight: number, { size, step, residual }: Half): number =>
      weight * step > HOLDING_BACK * residual && residual * (1 + size) > mu ? Math.max(DEEPEST_CUT, cut / CUT) : cut;
    if (this.boost === 1) {
      this.rhoFactor = cutFor(this.rhoFactor, this.rho, x);
      this.deltaFactor = cutFor(this.deltaFactor, this.delta, y);
    }
    const isStuck =
      stepLength > LONG_STEP &&
      y.residual > Math.max(STUCK * this.lastViolation, mu / (1 + y.size), SOLVE_ROUNDING * (1 + x.size));
    if (isStuck) this.rhoFactor = Math.min(MOST_RAISE, Math.max(1, this.rhoFactor) * RAISE);
    this.lastViolation = y.residual;
    this.boost = Math.max(1, this.boost / FALL);
    const lean = ((1 + y.size) / (1 + x.size)) ** LEAN;
    this.rho = USUAL_WEIGHT * this.boost * this.rhoFactor * lean;
    this.delta = (USUAL_WEIGHT * this.boost * this.deltaFactor) / lean;
  }

  /** False if it is as high as it goes. */
  raiseGuard(): boolean {
    if (this.guard >= MOST_GUARD) return false;
    this.guard *= GUARD_RISE;
    return true;
  }

  raiseWeights(): void {
    this.boost *= RISE;
    this.rho *= RISE;
    this.delta *= RISE;
  }
}
