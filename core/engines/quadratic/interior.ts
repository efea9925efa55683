import { Stopped } from '../../base/watch';
import { nearestOrigin, plausibleFarkas } from '../../certificate/farkas';
import { isPlausibleRay } from '../../certificate/plausible-ray';
import type { Proposal } from '../../certificate/proposal';
import { type Candidate, type Residuals, worstOf } from '../../certificate/residuals';
import { NEWTON } from '../newton/settings';
import type { PrimalDual } from '../../model/point';
import { QuadraticFunctions, type QuadraticProgram } from '../../model/program/quadratic-program';
import type { SolveContext } from '../context';
import { polish } from '../newton/polish';
import { System } from '../newton/system';
import { Mehrotra } from './mehrotra';
import { Reduction } from './reduction';
import { Scaling } from './scaling';
import type { Problem } from '../../model/problem';
import { SETTINGS } from './settings';

/** At most one is set. */
interface Finding {
  readonly optimum?: Candidate;
  readonly farkas?: Float64Array;
  /** The reduced program has a ray, so there is no optimum. It may be infeasible too. */
  readonly hasRay?: boolean;
}

/** One run of the interior-point method on a scaled copy of the reduced program. */
class Interior {
  private readonly method: Mehrotra;
  private polishFrom: number;
  private polishes = 0;
  private readonly least = { primal: Infinity, dual: Infinity, gap: Infinity };
  private sinceProgress = 0;

  constructor(
    private readonly reduction: Reduction,
    private readonly scaling: Scaling,
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    this.method = new Mehrotra(system, Math.min(1, 1 / scaling.objectiveUnit), scaling.program.constant);
    this.polishFrom = Math.max(SETTINGS.polish.from, context.tolerance);
  }

  solve(): Finding {
    try {
      return this.iterate() ?? { optimum: this.salvage() };
    } catch (error) {
      if (error instanceof Stopped) this.measured(this.method.point);
      throw error;
    }
  }

  private iterate(): Finding | undefined {
    const { method, context } = this;
    const previous = { error: Infinity, infeasibility: Infinity };
    let isNear = false;
    for (
      let iteration = 0;
      iteration < SETTINGS.stop.mostIterations && this.sinceProgress < SETTINGS.stop.patience;
      iteration++
    ) {
      const estimate = method.measure();
      isNear ||=
        worstOf(estimate) <= Math.max(SETTINGS.stop.measureFrom, context.tolerance) ||
        (estimate.gap <= SETTINGS.stop.closedGap && iteration > 0);
      const residuals = isNear ? this.measured(method.point).residuals : estimate;
      const error = isNear ? worstOf(residuals) : Infinity;
      this.record(estimate, residuals);

      const infeasibility = Math.max(estimate.primal, estimate.dual);
      const certificate =
        infeasibility > SETTINGS.step.slowProgress * previous.infeasibility &&
        method.size > SETTINGS.stop.divergenceNorm &&
        this.findCertificate();
      if (certificate) return certificate;
      if (method.point.s.length === 0 && error <= NEWTON.polish.exactEnough && this.acceptable()) return undefined;
      const isStuck = this.polishes > 0 && error > SETTINGS.step.slowProgress * previous.error;
      if (iteration > 0 && error <= this.polishFrom && !(isStuck && this.acceptable())) {
        const optimum = this.polish(error);
        if (optimum) return { optimum };
        method.measure();
      }
      if (((isStuck || this.polishes >= SETTINGS.polish.most) && this.acceptable()) || !method.predict())
        return undefined;
      method.correct();
      Object.assign(previous, { error, infeasibility });
    }
    return undefined;
  }

  private record(estimate: Residuals, residuals: Residuals): void {
    const {
      method,
      least,
      context,
      scaling: { objectiveUnit },
    } = this;
    context.record({
      phase: 'interior',
      objective: this.system.functions.objective * objectiveUnit,
      ...residuals,
      tau: 2 * method.mu * objectiveUnit,
      step: method.stepLength,
    });
    this.sinceProgress++;
    for (const kind of ['primal', 'dual', 'gap'] as const) {
      const isDone =
        residuals[kind] < context.tolerance / 2 || (kind === 'gap' && estimate.gap < SETTINGS.stop.closedGap);
      if (isDone || !(estimate[kind] < least[kind] / 2)) continue;
      least[kind] = estimate[kind];
      this.sinceProgress = 0;
    }
    method.isCareful ||=
      this.sinceProgress >= SETTINGS.stop.cycling.iterations && estimate.primal <= SETTINGS.stop.cycling.violation;
  }

  private acceptable(): Candidate | undefined {
    const { best } = this.context;
    return best && this.context.accepts(best.residuals) ? best : undefined;
  }

  /** When the iteration has ended without an exact optimum. */
  private salvage(): Candidate | undefined {
    if (!this.acceptable() && worstOf(this.measured(this.method.point).residuals) <= SETTINGS.polish.mostError)
      this.polish(0);
    return this.acceptable();
  }

  private measured(point: PrimalDual): Candidate {
    const candidate = this.reduction.candidateFrom(this.scaling.restore(point));
    this.context.offer(candidate, candidate.residuals);
    return candidate;
  }

  private polish(error: number): Candidate | undefined {
    const { reduction, context, method } = this;
    this.polishes++;
    this.polishFrom = error / SETTINGS.polish.retryFall;
    const polished = polish(this.system, method.point, method.activeSet(), {
      kkt: {
        shift: SETTINGS.regularisation.usual,
        definite: true,
        balance: false,
        guard: 2 * SETTINGS.regularisation.guard,
      },
      roundingLevel: SETTINGS.polish.roundingLevel,
      kktResiduals: (point) => this.measured(point),
      record: ({ residuals }) =>
        context.record({
          phase: 'extrapolation',
          objective: reduction.kktResiduals.functions.objective,
          ...residuals,
          tau: 0,
          step: 1,
        }),
    });
    return polished && context.accepts(polished.residuals) ? polished : undefined;
  }

  /** Without an optimum the iterates drift, along a certificate. */
  private findCertificate(): Finding | undefined {
    const { method, reduction, scaling } = this;
    const functions = new QuadraticFunctions(reduction.program);
    const drift = scaling.restore(method.step);
    const weights = plausibleFarkas(functions, drift.y);
    const farkas = weights && reduction.farkasFrom(weights);
    if (farkas) return { farkas };
    functions.evaluate(nearestOrigin(reduction.program));
    return isPlausibleRay(functions, drift.x) ? { hasRay: true } : undefined;
  }
}

function iterateOn(program: QuadraticProgram, context: SolveContext, problem?: Problem): Finding {
  const reduction = new Reduction(program, context, problem);
  if (reduction.conflict) return { farkas: reduction.conflict };
  if (reduction.program.cost.length === 0) {
    const candidate = reduction.candidateFrom({
      x: new Float64Array(0),
      y: new Float64Array(reduction.program.rowLower.length),
    });
    context.offer(candidate, candidate.residuals);
    return context.accepts(candidate.residuals) ? { optimum: candidate } : {};
  }
  const scaling = new Scaling(reduction.program);
  const system = new System(new QuadraticFunctions(scaling.program), context.watch, 'safe');
  try {
    return new Interior(reduction, scaling, system, context).solve();
  } finally {
    system.kkt.release();
  }
}

/** `problem` is what the program was made from, and gives the units that errors are relative to. */
export function solveByInterior(
  program: QuadraticProgram,
  context: SolveContext,
  problem?: Problem,
): Proposal<PrimalDual> {
  const { optimum, farkas, hasRay } = iterateOn(program, context, problem);
  if (optimum) return { termination: 'stationary', point: optimum };
  const x = nearestOrigin(program);
  return {
    termination: farkas ? 'infeasible' : hasRay ? 'diverged' : 'stalled',
    point: context.best,
    certificate: farkas && { kind: 'farkas', x, y: farkas, z: new Float64Array(x.length) },
  };
}
