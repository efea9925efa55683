// At an apex a formula has no gradient, and near one its gradient is noise. Multipliers in the dual cones need none: each
// gives a linear inequality that holds on the whole cone, and so a bound on the objective.
import { multiply } from '../linalg/sparse';
import type { PrimalDual } from '../model/point';
import { type ConicProblem, isInDualCone, programBesideCones } from '../model/program/cones';
import { QuadraticFunctions } from '../model/program/quadratic-program';
import { SUM_ROUNDING } from '../numeric/tolerances';
import { KktResiduals, type Residuals, UNMEASURABLE } from './residuals';
import { ROUNDING_LEVEL } from './tolerances';

export function areInDualCones({ cones }: ConicProblem, y: Float64Array): boolean {
  return cones.every((cone) => isInDualCone(cone, y, ROUNDING_LEVEL));
}

/** The functions of a conic problem, with the rows of its cones held at their apex. */
export function functionsAtApex(problem: ConicProblem): QuadraticFunctions {
  const first = problem.cones[0]?.first ?? problem.rows.count;
  const held = (side: number, i: number): number => (i < first ? side : -problem.offsets[i]);
  const [rowLower, rowUpper] = [problem.rowLower.map(held), problem.rowUpper.map(held)];
  return new QuadraticFunctions({ ...programBesideCones(problem), rowLower, rowUpper });
}

/** The dual residual and the gap of a conic problem. Whether a point is feasible is for the problem as written to say. */
export class ConeResiduals {
  readonly linear: KktResiduals;
  private readonly values: Float64Array;

  constructor(private readonly problem: ConicProblem) {
    this.linear = new KktResiduals(functionsAtApex(problem), problem.source);
    this.values = new Float64Array(problem.rows.count);
  }

  /**
   * As `KktResiduals` would, with the rows of each cone held where they are. The gap also holds how far `written`, the
   * minimised objective of the formulas, lies above that of the cones, and is relative to `scale`.
   */
  measure(point: PrimalDual, written: number, scale: number): Omit<Residuals, 'primal'> {
    const { problem, linear, values } = this;
    const { cones, offsets } = problem;
    const { rowLower, rowUpper } = linear.functions.bounds;
    const { x, y } = point;
    if (!areInDualCones(problem, y)) return UNMEASURABLE;
    multiply(problem.matrix, x, values);
    for (let i = cones[0]?.first ?? y.length; i < y.length; i++) rowLower[i] = rowUpper[i] = values[i];
    const { dual, gap } = linear.measure(point);
    let excess = written - linear.functions.objective;
    let terms = Math.abs(written);
    for (let i = cones[0]?.first ?? y.length; i < y.length; i++) {
      excess += y[i] * (values[i] + offsets[i]);
      terms += Math.abs(y[i] * values[i]);
    }
    return {
      dual,
      gap: (gap * linear.objectiveScale(x) + Math.max(0, Math.abs(excess) - SUM_ROUNDING * terms)) / scale,
    };
  }
}
