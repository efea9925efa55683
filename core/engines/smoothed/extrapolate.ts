import type { Watch } from '../../base/watch';
import { candidateOf, KktResiduals, worstOf } from '../../certificate/residuals';
import type { Point } from '../../model/point';
import { activeSetOf } from '../newton/active-set';
import { copyOf, type Iterate } from '../newton/iterate';
import { polish } from '../newton/polish';
import type { System } from '../newton/system';
import type { Penalty } from './penalty';
import { REGULARISED, TangentPoint } from './tangent';

export interface ExtrapolationStep extends Point {
  readonly gap: number;
  readonly tau: number;
  /** The paper's gₖ = τₖ/τ; NaN where it is undefined. */
  readonly g: { readonly x: Float64Array; readonly duals: Float64Array };
  /** The step before was rejected, and this is the smoothed solution at a lower τ. */
  readonly restarted: boolean;
}

export interface Extrapolation {
  readonly steps: readonly ExtrapolationStep[];
  readonly converged: boolean;
}

const MOST_STEPS = 60;
const MOST_RESTARTS = 12;
/** A step is rejected, or is slow, if the residual after it is more than this fraction of the one before. */
const REJECTED_RATIO = 0.9;
const SLOW_RATIO = 0.3;
/** KKT errors. At the first, extrapolation ends at once; at the second, once no step lowers the residual. */
const EXACT_ERROR = 1e-15;
const CONVERGED_ERROR = 1e-10;

export interface TraceEntry {
  readonly at: TangentPoint;
  /** For a smoothed solution, its τ. */
  readonly tau?: number;
}

/** Without strict complementarity a step only halves the error. This solves on the active set that the step predicts. */
function onActiveSet(
  system: System,
  penalty: Penalty,
  kktResiduals: KktResiduals,
  before: Iterate,
  after: Iterate,
): TangentPoint | undefined {
  const { sides, kkt } = system;
  const from = { ...after, s: before.s.map((distance) => Math.max(distance, Number.MIN_VALUE)) };
  const tangent = {
    ...after,
    s: after.s.map((distance, p) => Math.min(distance - from.s[p], distance <= 0 ? -1 : Infinity)),
  };
  kkt.diagonal.fill(0);
  const found = polish(system, from, activeSetOf(system.functions, system.sides, from, tangent), {
    kkt: REGULARISED,
    kktResiduals(point) {
      const copy = { x: point.x.slice(), y: point.y.slice() };
      return candidateOf(copy, kktResiduals.measure(copy));
    },
    record() {},
  });
  if (!found || worstOf(found.residuals) > CONVERGED_ERROR) return undefined;
  const z = after.z.map((_, p) =>
    p < sides.firstOfRows ? 0 : Math.max(0, sides.sign[p] * found.y[sides.owner[p] - found.x.length]),
  );
  return new TangentPoint(system, penalty, { x: found.x, y: found.y, s: after.s.slice(), z });
}

/**
 * The paper's sequential extrapolation from the smoothed solution at τ. `smoothedAt` gives that solution at any τ,
 * or undefined if it cannot be found.
 */
export function extrapolate(
  system: System,
  penalty: Penalty,
  tau: number,
  smoothedAt: (tau: number) => Iterate | undefined,
  watch: Watch,
): { trace: TraceEntry[]; converged: boolean } {
  const kktResiduals = new KktResiduals(system.functions);
  // Measuring leaves the functions at the point, as `next` needs them.
  const errorOf = ({ point }: TangentPoint): number => worstOf(kktResiduals.measure(point));
  const trace: TraceEntry[] = [];
  for (let restarts = 0; restarts <= MOST_RESTARTS && trace.length < MOST_STEPS; restarts++) {
    const lowered = Number((tau / 10 ** restarts).toPrecision(15));
    const smoothed = smoothedAt(lowered);
    if (!smoothed) break;
    let present = new TangentPoint(system, penalty, copyOf(smoothed));
    trace.push({ at: present, tau: lowered });
    for (let steps = 0; trace.length < MOST_STEPS; steps++) {
      watch.check();
      const error = errorOf(present);
      if (present.residual === 0 || (error <= EXACT_ERROR && present.residual <= CONVERGED_ERROR))
        return { trace, converged: true };
      const stepped = present.next();
      const isSlow = !(stepped.residual < SLOW_RATIO * present.residual);
      const mayFinish = isSlow && (steps > 0 || stepped.residual === Infinity);
      const next =
        (mayFinish ? onActiveSet(system, penalty, kktResiduals, present.point, stepped.point) : undefined) ?? stepped;
      if (next.residual < REJECTED_RATIO * present.residual) {
        trace.push({ at: (present = next) });
      } else if (error <= CONVERGED_ERROR) {
        return { trace, converged: true };
      } else {
        break;
      }
    }
  }
  return { trace, converged: false };
}
