import type { Termination } from '../../certificate/proposal';
import { type Candidate, candidateOf, worstOf } from '../../certificate/residuals';
import { NEWTON } from '../newton/settings';
import { clamp, maxNorm } from '../../linalg/vector';
import type { SolveContext } from '../context';
import { activeSetOf } from '../newton/active-set';
import { Convexifier } from '../newton/inertia';
import type { Iterate } from '../newton/iterate';
import { polish } from '../newton/polish';
import { distanceInside } from '../newton/sides';
import { LineSearch } from './line-search';
import { safeguardMultipliers, resetMultipliers } from './multipliers';
import { restoreFeasibility, violationOf } from './restore';
import { runawayVariables } from '../../certificate/runaway';
import { IterateHistory } from './history';
import { type Workspace } from './workspace';
import { SETTINGS } from './settings';

export interface Start {
  /** Strictly inside the bounds, where the functions are finite. */
  readonly x: Float64Array;
  readonly mu: number;
  /** How many times the first violation a later one may be. */
  readonly leeway: number;
  readonly usesKrylov?: boolean;
}

export interface Ending {
  /** `stuck`: the rows' violation is at a local minimum, and the point's y holds the violations. */
  readonly kind: Termination;
  readonly point: Candidate;
  /** For `diverged`, where they are known. */
  readonly runaways?: readonly number[];
  /** For `stationary`: where the run first seemed to settle. */
  readonly earlier?: Float64Array;
  readonly isInexact?: boolean;
}

/** One run, from one start, of a primal-dual barrier method: (S) centred on the iterate, with no Tikhonov weight but what inertia asks for. */
export class Barrier {
  private readonly point: Iterate;
  private readonly convexifier: Convexifier;
  private readonly search: LineSearch;
  private readonly isDefined: (x: Float64Array) => boolean;
  private readonly history: IterateHistory;
  private mu: number;
  private polishFrom: number;
  private polishes = 0;
  private restorations = 0;
  private restoredTo = Infinity;
  private atWeight = 0;

  constructor(
    private readonly space: Workspace,
    private readonly context: SolveContext,
    { x: start, mu, leeway, usesKrylov }: Start,
  ) {
    this.mu = mu;
    const { functions, system } = space;
    this.point = system.newIterate();
    this.point.x.set(start);
    functions.evaluate(this.point.x);
    const keepsOffPoles = functions.inner.poleGuard();
    this.isDefined = (x) => functions.evaluate(x) && keepsOffPoles();
    for (let p = 0; p < system.sides.firstOfRows; p++)
      this.point.s[p] = distanceInside(system.sides, p, start, functions.rowValues);
    resetMultipliers(system, this.point, this.mu);
    this.convexifier = new Convexifier(this.point.y.length);
    this.search = new LineSearch(system, this.point, this.isDefined, leeway, usesKrylov);
    this.history = new IterateHistory(context.tolerance);
    this.polishFrom = Math.max(SETTINGS.polish.from, context.tolerance);
  }

  solve(): Ending {
    return { ...this.iterate(), isInexact: this.search.inexactSolves > 0 };
  }

  private iterate(): Ending {
    const {
      space: { functions },
      point,
      context,
      history,
    } = this;
    for (let iteration = 0, shortSteps = 0; ; iteration++) {
      const isFinite = this.measure();
      const present = this.measurePresent();
      const error = worstOf(present.residuals);
      const isLevelled = history.add(present, functions.objective);
      if (!isFinite) return this.end('undefined', present);
      if (maxNorm(point.x) > SETTINGS.stop.divergenceNorm) return { kind: 'diverged', point: present };
      if (iteration === SETTINGS.stop.mostIterations || (isLevelled && iteration >= SETTINGS.stop.mostLevelIterations))
        return this.end('iterations');
      shortSteps = this.search.stepLength < SETTINGS.stop.shortSteps.length ? shortSteps + 1 : 0;
      if (shortSteps > SETTINGS.stop.shortSteps.most) return this.end('stalled');
      if (isLevelled && (this.runaways(present).length > 0 || context.accepts(present.residuals)))
        return this.end('stalled');

      if (point.s.length === 0 && error <= Math.min(NEWTON.polish.exactEnough, context.tolerance))
        return this.end('stationary', present);
      if (error <= this.polishFrom) {
        const polished = this.polish(error);
        if (polished) return this.end('stationary', polished);
        if ((this.polishes >= SETTINGS.polish.most || point.s.length === 0) && context.accepts(present.residuals))
          return this.end('stationary', present);
      }
      if (isLevelled) this.measure();
      if (this.advance(present)) continue;
      functions.evaluate(point.x);
      if (this.mu >= SETTINGS.mu.least && violationOf(functions) > SETTINGS.restoration.from && !this.acceptable()) {
        const kind = this.restore();
        if (kind !== 'done') return { kind, point: { ...functions.restore(point), residuals: present.residuals } };
      } else {
        const polished = this.polish(0);
        return this.end(polished ? 'stationary' : 'stalled', polished);
      }
    }
  }

  /** Moves the functions elsewhere. */
  private runaways(point: Candidate): number[] {
    this.space.kktResiduals.measure(point);
    return runawayVariables(this.space.problem, this.space.kktResiduals, point, this.history.earlier);
  }

  private acceptable(): Candidate | undefined {
    const { best } = this.history;
    return best && this.context.accepts(best.residuals) ? best : undefined;
  }

  private end(kind: Ending['kind'], at?: Candidate): Ending {
    const { history } = this;
    const stationary = kind === 'stationary' ? at : this.acceptable();
    if (stationary) return { kind: 'stationary', point: stationary, earlier: history.earlier };
    const point = at ?? history.lowest ?? (history.best as Candidate);
    const runaways = this.runaways(point);
    return { kind: runaways.length > 0 ? 'diverged' : kind, point, runaways };
  }

  /** One Newton step, with the system measured. */
  private advance(present: Candidate): boolean {
    this.lowerMu(present);
    if (this.mu < SETTINGS.mu.least || !this.factorise()) return false;
    for (let count = 0; !this.search.aim(this.mu) && count < SETTINGS.step.damping.most; count++)
      if (!this.factorise(Math.max(SETTINGS.step.damping.first, SETTINGS.step.damping.rise * this.convexifier.amount)))
        return false;
    if (!this.search.advance()) return false;
    safeguardMultipliers(this.space.system, this.point, this.mu);
    return true;
  }

  private measure(): boolean {
    return this.space.system.measureAfresh(this.point);
  }

  private measurePresent(): Candidate {
    const {
      space: { functions, kktResiduals },
      context,
    } = this;
    const restored = functions.restore(this.point);
    // Where the objective is level, no multipliers are needed, and any that are left would read as an error.
    const isLevel = functions.gradient.every((slope) => slope === 0);
    const residuals = isLevel
      ? kktResiduals.measure({ x: restored.x, y: restored.y.fill(0) })
      : kktResiduals.assess(restored);
    context.offer(restored, residuals);
    context.record({
      phase: 'interior',
      objective: kktResiduals.functions.objective,
      ...residuals,
      tau: (2 * this.mu) / functions.objectiveScale,
      step: this.search.stepLength,
    });
    return { ...restored, residuals };
  }

  private factorise(least?: number): boolean {
    return this.convexifier.factorise((amount) => this.space.system.factorise(this.point, SETTINGS.kkt, amount), least);
  }

  /** The error in the barrier problem of weight μ, with the system measured. */
  private barrierError(): number {
    const {
      space: { system },
      point: { s, y, z },
    } = this;
    let total = 0;
    let offCentre = 0;
    for (const multiplier of y) total += Math.abs(multiplier);
    for (let p = 0; p < s.length; p++) {
      total += z[p];
      offCentre = Math.max(offCentre, Math.abs(s[p] * z[p] - this.search.target(p, this.mu)));
    }
    const scale = Math.max(1, total / (y.length + z.length + 1) / SETTINGS.multipliers.largeMean);
    return Math.max(
      maxNorm(system.dualResidual) / scale,
      offCentre / scale,
      maxNorm(system.equalityResidual),
      maxNorm(system.sideResidual.subarray(system.sides.firstOfRows)),
    );
  }

  private lowerMu({ residuals }: Candidate): void {
    const error = this.barrierError();
    const isBlocked =
      this.search.wasTiny ||
      (++this.atWeight > SETTINGS.mu.patience &&
        Math.max(residuals.primal, residuals.dual) < SETTINGS.restoration.from &&
        (residuals.gap < SETTINGS.mu.smallGap || this.mu < SETTINGS.mu.smallGap ** 2));
    const accuracy =
      this.atWeight > SETTINGS.mu.longWait.iterations ? SETTINGS.mu.longWait.accuracy : SETTINGS.mu.accuracy;
    if (error > accuracy * this.mu && !isBlocked) return;
    this.takeNextMu();
    if (this.point.s.length > 0 && this.barrierError() <= SETTINGS.mu.accuracy * this.mu) this.takeNextMu();
  }

  private takeNextMu(): void {
    // With no sides there is no barrier, and nothing to wait for.
    if (this.point.s.length > 0 || this.search.wasTiny)
      this.mu *= clamp(Math.sqrt(this.mu), SETTINGS.mu.fastestFall, SETTINGS.mu.slowestFall);
    this.search.filter.clear();
    this.atWeight = 0;
  }

  private restore(): 'done' | 'stuck' | 'stalled' {
    const {
      space: { functions, system, kktResiduals },
      context,
      point,
    } = this;
    const goal = SETTINGS.restoration.goal * Math.min(violationOf(functions), this.restoredTo);
    const record = (mu: number, step: number): void => {
      const restored = { x: point.x.slice(), y: new Float64Array(point.y.length) };
      const residuals = kktResiduals.measure(restored);
      context.record({
        phase: 'feasibility',
        objective: kktResiduals.functions.objective,
        ...residuals,
        tau: 2 * mu,
        step,
      });
    };
    const ending = restoreFeasibility(
      { functions, system, isDefined: this.isDefined, record },
      point,
      Math.max(goal, SETTINGS.restoration.from),
    );
    if (ending !== 'done') return ending;
    if (++this.restorations > SETTINGS.restoration.most) return 'stalled';
    this.restoredTo = violationOf(functions);
    this.search.filter.clear();
    resetMultipliers(system, this.point, this.mu);
    return 'done';
  }

  /** Leaves the system measured at the point again. */
  private polish(error: number): Candidate | undefined {
    const {
      space: { functions, system, kktResiduals },
      context,
      point,
    } = this;
    this.polishes++;
    this.polishFrom = error / SETTINGS.polish.retryFall;
    if (!this.measure() || !this.factorise()) return undefined;
    const tangent = system.newIterate();
    system.findStep(
      point,
      point.s.map((slack, p) => -slack * point.z[p]),
      tangent,
      SETTINGS.solve,
    );
    const isLastTry = error === 0;
    const from =
      isLastTry && maxNorm(point.y) > SETTINGS.multipliers.divergenceNorm
        ? { ...point, y: new Float64Array(point.y.length) }
        : point;
    const polished = polish(system, from, activeSetOf(system.functions, system.sides, point, tangent), {
      kkt: SETTINGS.kkt,
      kktResiduals(scaled) {
        const restored = functions.restore(scaled);
        if (functions.gradient.every((slope) => slope === 0)) restored.y.fill(0);
        return candidateOf(restored, kktResiduals.measure(restored));
      },
      record: ({ residuals }) =>
        context.record({
          phase: 'extrapolation',
          objective: kktResiduals.functions.objective,
          ...residuals,
          tau: 0,
          step: 1,
        }),
    });
    this.measure();
    return polished && context.accepts(polished.residuals) ? polished : undefined;
  }
}
