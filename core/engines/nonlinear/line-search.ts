import { clamp, maxNorm } from '../../linalg/vector';
import { assign, stepToBoundary, takeStep, type Iterate } from '../newton/iterate';
import type { System } from '../newton/system';
import { Filter, type FilterEntry } from './filter';
import { SETTINGS } from './settings';

/** A filter line search along the Newton step of the barrier problem, with second-order corrections. */
export class LineSearch {
  readonly filter: Filter;
  /** The share of the last step that was taken, and whether that step was too small to matter. */
  stepLength = 0;
  wasTiny = false;
  /** Less the number of the others. */
  inexactSolves = 0;
  private readonly step: Iterate;
  /** Few runs need one. */
  private corrected?: Iterate;
  private readonly trial: Iterate;
  private readonly change: Float64Array;
  private mu = 0;

  /** `isDefined` evaluates the functions at a point, and says whether a step may go there. The system must be measured at `point`. */
  constructor(
    private readonly system: System,
    private readonly point: Iterate,
    private readonly isDefined: (x: Float64Array) => boolean,
    leeway: number,
    private readonly usesKrylov = false,
  ) {
    this.step = system.newIterate();
    this.trial = system.newIterate();
    this.change = new Float64Array(system.sides.count);
    this.filter = new Filter(this.violation(), leeway);
  }

  /** Of the point at which the system was last measured. */
  violation(): number {
    const { equalityResidual, sideResidual, sides } = this.system;
    let total = 0;
    for (const residual of equalityResidual) total += Math.abs(residual);
    for (let p = sides.firstOfRows; p < sides.count; p++) total += Math.abs(sideResidual[p]);
    return total;
  }

  /** What s·z of side p should be. */
  target(p: number, mu: number): number {
    return mu / (1 + this.point.s[p] / SETTINGS.step.barrierReach);
  }

  /** Finds the Newton step, with the system measured and factorised. False if the Hessian needs damping. */
  aim(mu: number): boolean {
    const { point, step, change } = this;
    this.mu = mu;
    for (let p = 0; p < change.length; p++) change[p] = this.target(p, mu) - point.s[p] * point.z[p];
    this.findStep(step);
    return maxNorm(step.x) <= SETTINGS.step.damping.from * (1 + maxNorm(point.x)) && !this.curvesDown();
  }

  private findStep(step: Iterate): void {
    const { system, point, change } = this;
    const isInexact = system.findStep(point, change, step, SETTINGS.solve) > SETTINGS.krylov.from;
    this.inexactSolves += isInexact ? 1 : -1;
    if (isInexact && this.usesKrylov) system.findStep(point, change, step, SETTINGS.krylov.options);
  }

  /**
   * The curvature along the step is its fall, plus what it pays to mend the rows. Where rows are dependent, rounding
   * gives their pivots any sign, so the inertia can miss that this is negative.
   */
  private curvesDown(): boolean {
    const { point, step } = this;
    const { equalityResidual, sideResidual, functions } = this.system;
    let paid = 0;
    for (let i = 0; i < point.y.length; i++) paid += Math.abs((point.y[i] + step.y[i]) * equalityResidual[i]);
    for (let p = 0; p < point.z.length; p++) paid += Math.abs((point.z[p] + step.z[p]) * sideResidual[p]);
    return this.slope() > 2 * paid + SETTINGS.filter.hiddenFall * Math.max(1, Math.abs(functions.objective));
  }

  /** Moves the point, after `aim`. False if no share of the step is acceptable. */
  advance(): boolean {
    const { system, point, step } = this;
    const from = this.entryOf(point);
    const slope = this.slope();
    const residuals = [system.equalityResidual.slice(), system.sideResidual.slice()];
    const isTiny = (values: Float64Array, moves: Float64Array): boolean =>
      moves.every((move, k) => Math.abs(move) <= SETTINGS.step.tiny * Math.abs(values[k]));
    this.wasTiny = isTiny(point.x, step.x) && isTiny(point.s, step.s);

    const shrink = Math.min(1, (SETTINGS.step.divergenceRatio * (1 + maxNorm(point.x))) / maxNorm(step.x));
    const longest = Math.min(shrink, this.longestStep(point.s, step.s));
    const shortest = Math.min(longest, shrink * this.filter.shortestStep(from, shrink * slope));
    for (let stepLength = longest; stepLength >= shortest && stepLength > 0; stepLength /= 2) {
      const to = this.attempt(step, stepLength);
      if (!to) continue;
      if (this.wasTiny || this.filter.accepts(from, to, slope, stepLength)) return this.accept(stepLength);
      if (
        stepLength === longest &&
        to.violation >= from.violation &&
        this.correct(from, to, slope, stepLength, residuals)
      )
        return true;
    }
    return false;
  }

  /** Bends the step to follow the rows' curvature, which can otherwise make a good step look bad. */
  private correct(
    from: FilterEntry,
    rejected: FilterEntry,
    slope: number,
    firstLength: number,
    [equalities, sides]: Float64Array[],
  ): boolean {
    const { system, point } = this;
    const corrected = (this.corrected ??= system.newIterate());
    let { violation } = rejected;
    let stepLength = firstLength;
    for (let round = 0; round < SETTINGS.step.corrections.most && violation > 0; round++) {
      for (let i = 0; i < equalities.length; i++)
        equalities[i] = system.equalityResidual[i] += stepLength * equalities[i];
      for (let p = 0; p < sides.length; p++) sides[p] = system.sideResidual[p] += stepLength * sides[p];
      this.findStep(corrected);
      stepLength = this.longestStep(point.s, corrected.s);
      const to = this.attempt(corrected, stepLength);
      if (to && this.filter.accepts(from, to, slope, firstLength)) return this.accept(stepLength);
      if (!to || to.violation > SETTINGS.step.corrections.progress * violation) break;
      ({ violation } = to);
    }
    return false;
  }

  private longestStep(values: Float64Array, step: Float64Array): number {
    return Math.min(1, SETTINGS.step.toBoundary * stepToBoundary(values, step));
  }

  private attempt(step: Iterate, stepLength: number): FilterEntry | undefined {
    const { system, point, trial } = this;
    const {
      sides,
      sideResidual,
      functions: {
        bounds: { lower, upper, rowLower, rowUpper },
      },
    } = system;
    takeStep(trial, point, step, stepLength, this.longestStep(point.z, step.z));
    for (let i = 0; i < trial.y.length; i++)
      if (rowLower[i] === rowUpper[i]) trial.y[i] = point.y[i] + stepLength * step.y[i];
    for (let j = 0; j < lower.length; j++) trial.x[j] = clamp(trial.x[j], lower[j], upper[j]);
    if (!this.isDefined(trial.x)) return undefined;
    system.measurePrimal(trial);
    // A row with more room than its slack says, or hardly less, has no residual: the slack just follows.
    for (let p = sides.firstOfRows; p < sides.count; p++) {
      if (sideResidual[p] <= -SETTINGS.step.slackGive * trial.s[p]) continue;
      trial.s[p] += sideResidual[p];
      sideResidual[p] = 0;
    }
    return this.entryOf(trial);
  }

  private accept(stepLength: number): true {
    assign(this.point, this.trial);
    this.stepLength = stepLength;
    return true;
  }

  private entryOf({ s }: Iterate): FilterEntry {
    let barrier = 0;
    for (let p = 0; p < s.length; p++) barrier += Math.log1p(SETTINGS.step.barrierReach / s[p]);
    return { violation: this.violation(), barrier: this.system.functions.objective + this.mu * barrier };
  }

  private slope(): number {
    const {
      point: { s },
      step,
      system: {
        functions: { gradient },
      },
    } = this;
    let slope = 0;
    for (let j = 0; j < gradient.length; j++) if (step.x[j] !== 0) slope += gradient[j] * step.x[j];
    for (let p = 0; p < s.length; p++) slope -= (this.target(p, this.mu) * step.s[p]) / s[p];
    return slope;
  }
}
