// The constants are those of Wächter and Biegler (2006), section 2.3.
const MARGIN_VIOLATION = 1e-5;
const MARGIN_BARRIER = 1e-8;
const ARMIJO = 1e-8;
const SLOPE_POWER = 2.3;
const VIOLATION_POWER = 1.1;
const SMALL_VIOLATION = 1e-4;
const SHORTEST_SHARE = 0.05;
const HIDDEN_FALL = 1e-10;
const OBJECTIVE_ROUNDING = 10 * Number.EPSILON;

/** The two things that a step should reduce. */
export interface Standing {
  /** The sum of the rows' residuals. */
  readonly violation: number;
  /** The objective with its log barrier. */
  readonly barrier: number;
}

/** Accepts a step that improves on the present point, and on each earlier one that it remembers, in at least one of the two. */
export class Filter {
  private corners: Standing[] = [];
  private readonly first: number;
  private readonly small: number;

  /** A violation may exceed the first only if it is within `leeway` times both that and the present one. */
  constructor(
    firstViolation: number,
    private readonly leeway: number,
  ) {
    this.first = Math.max(1, firstViolation);
    this.small = SMALL_VIOLATION * this.first;
  }

  /** Forgets the earlier points, and says whether there were any. */
  clear(): boolean {
    return this.corners.splice(0).length > 0;
  }

  /** `slope` is the barrier function's along the whole step. The filter takes it that an accepted step is taken. */
  accepts(from: Standing, to: Standing, slope: number, stepLength: number): boolean {
    const most = Math.min(this.leeway * this.first, Math.max(this.first, this.leeway * from.violation));
    if (!(to.violation <= most) || !Number.isFinite(to.barrier)) return false;
    const barrier = to.barrier - OBJECTIVE_ROUNDING * Math.max(1, Math.abs(from.barrier));
    if (this.corners.some((corner) => to.violation >= corner.violation && barrier >= corner.barrier)) return false;
    // A long sum's rounding error can hide the last falls, which are then taken on trust.
    const noise = HIDDEN_FALL * Math.max(1, Math.abs(from.barrier));
    if (
      stepLength === 1 &&
      Math.abs(slope) < noise &&
      to.barrier - from.barrier < noise &&
      to.violation <= from.violation
    )
      return true;
    const aimsAtObjective = slope < 0 && stepLength * (-slope) ** SLOPE_POWER > from.violation ** VIOLATION_POWER;
    const falls = barrier <= from.barrier + ARMIJO * stepLength * slope;
    if (aimsAtObjective && from.violation <= this.small) return falls;
    const corner = {
      violation: (1 - MARGIN_VIOLATION) * from.violation,
      barrier: from.barrier - MARGIN_BARRIER * from.violation,
    };
    if (!(to.violation < corner.violation || barrier <= corner.barrier)) return false;
    if (!(aimsAtObjective && falls)) this.corners.push(corner);
    return true;
  }

  /** No shorter share of the step can be accepted. */
  shortestStep({ violation }: Standing, slope: number): number {
    if (slope >= 0) return SHORTEST_SHARE * MARGIN_VIOLATION;
    const forObjective = violation <= this.small ? violation ** VIOLATION_POWER / (-slope) ** SLOPE_POWER : Infinity;
    return Math.max(
      Number.EPSILON,
      SHORTEST_SHARE * Math.min(MARGIN_VIOLATION, (MARGIN_BARRIER * violation) / -slope, forObjective),
    );
  }
}
