import { SETTINGS } from './settings';

/** The two things that a step should reduce. */
export interface FilterEntry {
  /** The sum of the rows' residuals. */
  readonly violation: number;
  /** The objective with its log barrier. */
  readonly barrier: number;
}

/** Accepts a step that improves on the present point, and on each earlier one that it remembers, in at least one of the two. */
export class Filter {
  private corners: FilterEntry[] = [];
  private readonly first: number;
  private readonly small: number;

  /** A violation may exceed the first only if it is within `leeway` times both that and the present one. */
  constructor(
    firstViolation: number,
    private readonly leeway: number,
  ) {
    this.first = Math.max(1, firstViolation);
    this.small = SETTINGS.filter.smallViolation * this.first;
  }

  clear(): void {
    this.corners = [];
  }

  /** `slope` is the barrier function's along the whole step. The filter takes it that an accepted step is taken. */
  accepts(from: FilterEntry, to: FilterEntry, slope: number, stepLength: number): boolean {
    const most = Math.min(this.leeway * this.first, Math.max(this.first, this.leeway * from.violation));
    if (!(to.violation <= most) || !Number.isFinite(to.barrier)) return false;
    const barrier = to.barrier - SETTINGS.filter.rounding * Math.max(1, Math.abs(from.barrier));
    if (this.corners.some((corner) => to.violation >= corner.violation && barrier >= corner.barrier)) return false;
    // A long sum's rounding error can hide the last falls, which are then taken on trust.
    const noise = SETTINGS.filter.hiddenFall * Math.max(1, Math.abs(from.barrier));
    if (
      stepLength === 1 &&
      Math.abs(slope) < noise &&
      to.barrier - from.barrier < noise &&
      to.violation <= from.violation
    )
      return true;
    const aimsAtObjective =
      slope < 0 &&
      stepLength * (-slope) ** SETTINGS.filter.slopePower > from.violation ** SETTINGS.filter.violationPower;
    const falls = barrier <= from.barrier + SETTINGS.filter.armijo * stepLength * slope;
    if (aimsAtObjective && from.violation <= this.small) return falls;
    const corner = {
      violation: (1 - SETTINGS.filter.violationMargin) * from.violation,
      barrier: from.barrier - SETTINGS.filter.barrierMargin * from.violation,
    };
    if (!(to.violation < corner.violation || barrier <= corner.barrier)) return false;
    if (!(aimsAtObjective && falls)) this.corners.push(corner);
    return true;
  }

  /** No shorter share of the step can be accepted. */
  shortestStep({ violation }: FilterEntry, slope: number): number {
    if (slope >= 0) return SETTINGS.filter.shortestShare * SETTINGS.filter.violationMargin;
    const forObjective =
      violation <= this.small
        ? violation ** SETTINGS.filter.violationPower / (-slope) ** SETTINGS.filter.slopePower
        : Infinity;
    return Math.max(
      Number.EPSILON,
      SETTINGS.filter.shortestShare *
        Math.min(SETTINGS.filter.violationMargin, (SETTINGS.filter.barrierMargin * violation) / -slope, forObjective),
    );
  }
}
