import { SETTINGS } from './settings';

/** The max-norms of one half of the iterate, of its last step, and of the residual that this half multiplies in the gap. */
export interface Half {
  size: number;
  step: number;
  residual: number;
}

/** Chooses ρ and δ: as small as a factorisation without pivoting can bear. */
export class Regularisation {
  rho = 0;
  delta = 0;
  private boost = 1;
  private rhoFactor = 1;
  private deltaFactor = 1;
  private lastViolation = Infinity;

  /** Before each iteration. `mu` is the barrier weight: a residual below it does no harm. */
  adapt(x: Half, y: Half, mu: number, stepLength: number): void {
    const cutFor = (cut: number, weight: number, { size, step, residual }: Half): number =>
      weight * step > SETTINGS.regularisation.cut.share * residual && residual * (1 + size) > mu
        ? Math.max(SETTINGS.regularisation.cut.deepest, cut / SETTINGS.regularisation.cut.factor)
        : cut;
    if (this.boost === 1) {
      this.rhoFactor = cutFor(this.rhoFactor, this.rho, x);
      this.deltaFactor = cutFor(this.deltaFactor, this.delta, y);
    }
    const isStuck =
      stepLength > SETTINGS.step.long &&
      y.residual >
        Math.max(
          SETTINGS.step.slowProgress * this.lastViolation,
          mu / (1 + y.size),
          SETTINGS.solve.rounding * (1 + x.size),
        );
    if (isStuck)
      this.rhoFactor = Math.min(
        SETTINGS.regularisation.mostRise,
        Math.max(1, this.rhoFactor) * SETTINGS.regularisation.rise,
      );
    this.lastViolation = y.residual;
    this.boost = Math.max(1, this.boost / SETTINGS.regularisation.fall);
    const lean = ((1 + y.size) / (1 + x.size)) ** SETTINGS.regularisation.lean;
    this.rho = SETTINGS.regularisation.usual * this.boost * this.rhoFactor * lean;
    this.delta = (SETTINGS.regularisation.usual * this.boost * this.deltaFactor) / lean;
  }

  raiseWeights(): void {
    this.boost *= SETTINGS.regularisation.rise;
    this.rho *= SETTINGS.regularisation.rise;
    this.delta *= SETTINGS.regularisation.rise;
  }
}
