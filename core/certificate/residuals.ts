import { clamp } from '../linalg/vector';
import type { Functions } from '../model/program/functions';
import type { PrimalDual } from '../model/point';
import { SUM_ROUNDING } from '../numeric/tolerances';
import { Magnitudes } from './magnitudes';
import { CANCELLING_SHARE, ROUNDING_SHARE } from './tolerances';
import { type Problem, senseSign } from '../model/problem';
import { unitsOf } from './units';

/** Relative errors, each the worst over the rows or variables of the model as written. */
export interface Residuals {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

/** A point with its residuals. */
export interface Candidate extends PrimalDual {
  readonly residuals: Residuals;
}

export function candidateOf({ x, y }: PrimalDual, residuals: Residuals): Candidate {
  return { x: x.slice(), y: y.slice(), residuals };
}

export const UNMEASURABLE: Residuals = { primal: Infinity, dual: Infinity, gap: Infinity };

export function worstOf({ primal, dual, gap }: Residuals): number {
  const worst = Math.max(primal, dual, gap);
  return Number.isNaN(worst) ? Infinity : worst;
}

/** Measures a point by the first-order conditions, each row and each variable on its own scale. */
export class KktResiduals {
  readonly magnitudes: Magnitudes;

  private readonly constant: number;

  /** `problem` is what the functions were made from. Without it, every variable has the unit 1. */
  constructor(
    readonly functions: Functions,
    problem?: Problem,
  ) {
    this.magnitudes = new Magnitudes(functions, problem && unitsOf(problem));
    this.constant = problem ? senseSign(problem) * problem.objective.constant : 0;
  }

  /** It mends the point as `moveTo` does. */
  measure(point: PrimalDual): Residuals {
    return this.moveTo(point) ? this.assess(point) : UNMEASURABLE;
  }

  /** Moves x within its bounds, and zeroes each y that leans on a bound that is not there. Says whether `functions`, which it leaves there, are finite. */
  moveTo({ x, y }: PrimalDual): boolean {
    const { functions } = this;
    const { lower, upper, rowLower, rowUpper } = functions.bounds;
    for (let j = 0; j < x.length; j++) x[j] = clamp(x[j], lower[j], upper[j]);
    for (let i = 0; i < y.length; i++) if (!Number.isFinite(y[i] > 0 ? rowLower[i] : rowUpper[i])) y[i] = 0;
    return functions.evaluate(x) && functions.differentiate(y);
  }

  /** As `measure`, for a point that needs no mending and at which `functions` has been differentiated. */
  assess(point: PrimalDual): Residuals {
    const { x, y } = point;
    this.magnitudes.update(point);
    const scale = this.objectiveScale(x);
    const columns = this.measureColumns(x, scale);
    return { primal: this.worstViolation(), dual: columns.dual, gap: (this.rowGap(y) + columns.gap) / scale };
  }

  /** The primal residual alone, which needs no derivative to be finite. Leaves `functions` at the point. */
  violationAt(x: Float64Array): number {
    const { functions } = this;
    const y = new Float64Array(functions.rowValues.length);
    if (!functions.evaluate(x)) return Infinity;
    functions.differentiate(y);
    this.magnitudes.update({ x, y });
    return this.worstViolation();
  }

  /** Of the point last measured. */
  private worstViolation(): number {
    const {
      bounds: { rowLower, rowUpper },
      rowValues,
    } = this.functions;
    const { rowUnit, rowTerms } = this.magnitudes;
    let worst = 0;
    for (let i = 0; i < rowValues.length; i++) {
      const nearest = clamp(rowValues[i], rowLower[i], rowUpper[i]);
      if (nearest === rowValues[i]) continue;
      const violation = Math.abs(rowValues[i] - nearest);
      worst = Math.max(
        worst,
        violation / Math.max(violation, rowUnit[i] + Math.abs(nearest) + CANCELLING_SHARE * rowTerms[i]),
      );
    }
    return worst;
  }

  /**
   * A large constant in the objective must not make every point look good, so its size is capped by that of its terms.
   * Those of second order count too: at the optimum of a fit, they are all that there is.
   */
  objectiveScale(x: Float64Array): number {
    const { gradient, objective } = this.functions;
    let terms = 0;
    for (let j = 0; j < x.length; j++) if (Number.isFinite(gradient[j])) terms += Math.abs(gradient[j] * x[j]);
    const { objectiveUnit: unit, bend } = this.magnitudes;
    return (
      unit +
      Math.min(Math.abs(objective), Math.abs(objective - this.constant), terms + Math.abs(bend)) +
      Math.min(CANCELLING_SHARE ** 2 * terms, unit / ROUNDING_SHARE)
    );
  }

  private rowGap(y: Float64Array): number {
    const {
      bounds: { rowLower, rowUpper },
      rowValues,
    } = this.functions;
    const { rowTerms } = this.magnitudes;
    let gap = 0;
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      const bound = y[i] > 0 ? rowLower[i] : rowUpper[i];
      const distance = Math.abs(rowValues[i] - bound);
      gap +=
        Math.abs(y[i]) *
        Math.max(ROUNDING_SHARE * distance, distance - SUM_ROUNDING * (rowTerms[i] + Math.abs(rowValues[i])));
    }
    return gap;
  }

  /** A reduced cost is either the multiplier of the bound that it presses on, or an error: whichever reads better. */
  private measureColumns(x: Float64Array, objectiveScale: number): { dual: number; gap: number } {
    const {
      bounds: { lower, upper },
      gradient,
    } = this.functions;
    const { reducedCost, columnTerms, columnUnit, curvature } = this.magnitudes;
    let dual = 0;
    let gap = 0;
    for (let j = 0; j < x.length; j++) {
      const size = Math.abs(reducedCost[j]);
      const slope = Math.abs(gradient[j]);
      if (lower[j] === upper[j]) continue;
      // A cost that is lost in the rounding of huge multipliers has not been weighed at all.
      if (slope < SUM_ROUNDING * columnTerms[j] && curvature[j] === 0) gap += slope * Math.abs(x[j]);
      if (size === 0) continue;
      const excess = Math.max(0, size - SUM_ROUNDING * (slope + columnTerms[j]));
      const room = reducedCost[j] > 0 ? x[j] - lower[j] : upper[j] - x[j];
      const error = size / Math.max(size, columnUnit[j] + slope + CANCELLING_SHARE * columnTerms[j]);
      const isMultiplier = room <= Math.abs(x[j]) || size * room < error * objectiveScale;
      if (!isMultiplier) dual = Math.max(dual, error);
      const reach = isMultiplier ? room : Math.abs(x[j]);
      gap += excess * reach + (size - excess) * Math.min(ROUNDING_SHARE * reach, size / curvature[j]);
    }
    return { dual, gap };
  }
}
