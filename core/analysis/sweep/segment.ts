import { senseSign, type Problem } from '../../model/problem';
import { worstOf } from '../../certificate/residuals';
import { rounded, roundedAll } from '../../certificate/tidy';
import { valuesAsWritten } from '../../model/user-point';
import type { KktWorkspace } from '../../engines/active-set/kkt-workspace';
import type { Snapshot } from '../../engines/active-set/state';

/** What a sweep keeps of an optimum. */
export interface Optimum {
  readonly objective: number;
  readonly x: Float64Array;
  readonly duals: Float64Array;
}

/** A stretch along which the optimum of a convex LP or QP is a straight line, so that a point on it needs no solve. */
export class Segment {
  private readonly start: { x: Float64Array; y: Float64Array };
  private readonly moving: number[] = [];

  /** `step` is (dx, −dy) for each unit that the parameter moves away from `from`. */
  constructor(
    private readonly workspace: KktWorkspace,
    { x, y }: Snapshot,
    private readonly step: Float64Array,
    private readonly from: number,
  ) {
    this.start = { x: roundedAll(x), y: roundedAll(y) };
    step.forEach((rate, k) => rate !== 0 && this.moving.push(k));
  }

  /** Undefined unless it passes the judge. The frame is left at the problem. */
  optimumAt(problem: Problem, value: number, tolerance: number): Optimum | undefined {
    const { workspace, step } = this;
    const point = { x: this.start.x.slice(), y: this.start.y.slice() };
    const length = Math.abs(value - this.from);
    for (const k of this.moving) {
      if (k < workspace.n) point.x[k] = rounded(point.x[k] + length * step[k], 0);
      else point.y[k - workspace.n] = rounded(point.y[k - workspace.n] - length * step[k], 0);
    }
    if (!workspace.update(problem) || !(worstOf(workspace.kktResiduals.measure(point)) <= tolerance)) return undefined;
    const { objective } = workspace.form.problem === problem ? workspace.functions : valuesAsWritten(problem, point.x);
    const sign = senseSign(problem);
    const duals = point.y.subarray(0, problem.rows.count);
    for (let i = 0; sign < 0 && i < duals.length; i++) duals[i] = -duals[i];
    return { objective: sign * objective, x: point.x.subarray(0, problem.variables.count), duals };
  }
}
