import { Stopped } from '../../base/watch';
import { plausibleConeFarkas } from '../../certificate/cone-farkas';
import { type Candidate, worstOf } from '../../certificate/residuals';
import { dot } from '../../linalg/vector';
import type { SolveContext } from '../context';
import { Embedding, type Iterate } from './embedding';
import { finish } from './finish';
import type { Reduction } from './reduction';
import { SETTINGS } from './settings';

/** At most one is set. */
export interface Finding {
  readonly optimum?: Candidate;
  readonly farkas?: Float64Array;
  /** The objective falls along it. The problem may be infeasible too. */
  readonly ray?: Float64Array;
}

/** One run of the predictor-corrector method on the embedding. */
export class Interior {
  private readonly embedding: Embedding;
  private step: Iterate;
  private trial: Iterate;
  private length = 0;
  /** The gap of the point last measured, over its μ. */
  private errorOverMu = 0;
  private hasTriedFinish = false;
  private readonly history: { mu: number; tau: number }[] = [];

  constructor(
    private readonly reduction: Reduction,
    private readonly context: SolveContext,
  ) {
    this.embedding = new Embedding(reduction.form, context.watch);
    this.step = this.embedding.newIterate();
    this.trial = this.embedding.newIterate();
  }

  /** A stop leaves the context with the last point. */
  solve(): Finding {
    const { embedding, reduction, context } = this;
    try {
      return this.iterate();
    } catch (error) {
      const last = error instanceof Stopped && reduction.candidateFrom(embedding.point, embedding.point.tau);
      if (last) context.offer(last, last.residuals);
      throw error;
    } finally {
      embedding.system.release();
    }
  }

  private iterate(): Finding {
    const { embedding } = this;
    const { mostIterations, patience } = SETTINGS.stop;
    let progress = { iteration: 0, mu: Infinity };
    for (let iteration = 0; iteration < Math.min(mostIterations, progress.iteration + patience); iteration++) {
      const candidate = this.measure(iteration);
      const optimum = candidate && this.optimumFrom(candidate);
      if (optimum) return { optimum };
      const certificate = this.findCertificate();
      if (certificate) return certificate;
      if (embedding.mu < progress.mu / 2) progress = { iteration, mu: embedding.mu };
      if (!embedding.linearise()) break;
      this.predictAndCorrect();
      if (this.length > SETTINGS.step.shortest) embedding.take(this.step, this.length);
      else if (!embedding.system.raiseShift()) break;
    }
    return { ray: this.ray() };
  }

  /** Mehrotra's: the predictor's length sets σ, and each step gives the next its second-order terms. */
  private predictAndCorrect(): void {
    const { embedding } = this;
    const { most, leastGain, long } = SETTINGS.step.correctors;
    embedding.findStep(0, undefined, this.trial);
    const sigma = (1 - embedding.lengthOf(this.trial)) ** 3;
    embedding.findStep(sigma, this.trial, this.step);
    this.length = embedding.lengthOf(this.step);
    for (let k = 0; k < most && this.length < long; k++) {
      embedding.findStep(sigma, this.step, this.trial);
      const length = embedding.lengthOf(this.trial);
      if (!(length > leastGain * this.length)) break;
      [this.step, this.trial, this.length] = [this.trial, this.step, length];
    }
  }

  /** Records the iteration, and returns its point once that is near the optimum. */
  private measure(iteration: number): Candidate | undefined {
    const { embedding, reduction, context } = this;
    const { point } = embedding;
    const estimate = embedding.measure();
    this.history.push({ mu: embedding.mu, tau: point.tau });
    const isNear = reduction.isLevel || worstOf(estimate) <= Math.max(SETTINGS.stop.measureFrom, context.tolerance);
    const mayPass = this.errorOverMu * embedding.mu <= SETTINGS.stop.measureWithin * context.tolerance;
    const candidate = isNear && mayPass ? reduction.candidateFrom(point, point.tau) : undefined;
    if (candidate) context.offer(candidate, candidate.residuals);
    if (candidate && !reduction.isLevel)
      this.errorOverMu = (candidate.residuals.gap < Infinity ? candidate.residuals.gap : 0) / embedding.mu;
    if (iteration > 0)
      context.record({
        phase: 'interior',
        objective: embedding.objective * reduction.objectiveUnit,
        ...(candidate?.residuals ?? estimate),
        tau: (2 * embedding.mu * reduction.objectiveUnit) / point.tau ** 2,
        step: this.length,
      });
    return candidate;
  }

  /** Where an infimum is not attained, the errors vanish but τ keeps falling with μ. */
  private hasSettled(): boolean {
    const { mu, point } = this.embedding;
    const { muFall, leastTauShare } = SETTINGS.stop.settled;
    return point.tau >= leastTauShare * (this.history.findLast((earlier) => earlier.mu >= muFall * mu)?.tau ?? 0);
  }

  /** The finish is tried once the gap has closed, since it also mends the rows. If it fails, an interior point will do. */
  private optimumFrom(interior: Candidate): Candidate | undefined {
    const { reduction, context } = this;
    const isAccepted = context.accepts(interior.residuals);
    if (reduction.isLevel) return isAccepted ? interior : undefined;
    if (!context.accepts({ ...interior.residuals, primal: 0 }) || !this.hasSettled()) return undefined;
    const exact = isAccepted || !this.hasTriedFinish ? this.finished(interior) : undefined;
    return exact ?? (isAccepted ? interior : undefined);
  }

  private finished(interior: Candidate): Candidate | undefined {
    const { embedding, reduction, context } = this;
    this.hasTriedFinish = true;
    const point = finish(embedding);
    const exact = point && reduction.candidateFrom(point, 1);
    const objective = embedding.objective * reduction.objectiveUnit;
    context.record({ phase: 'extrapolation', objective, ...(exact ?? interior).residuals, tau: 0, step: 1 });
    if (exact && context.offer(exact, exact.residuals) && context.accepts(exact.residuals)) return exact;
    embedding.measure();
    return undefined;
  }

  private findCertificate(): Finding | undefined {
    const {
      reduction,
      embedding: { point, form },
    } = this;
    if (point.tau > SETTINGS.stop.certificateFrom * point.kappa) return undefined;
    const farkas =
      dot(form.offsets, point.z) < 0 && plausibleConeFarkas(reduction.problem, reduction.certificatesFrom(point).y);
    if (farkas) return { farkas };
    const ray = point.tau < SETTINGS.stop.rayFrom * point.kappa && this.ray();
    return ray ? { ray } : undefined;
  }

  private ray(): Float64Array | undefined {
    const { point, form } = this.embedding;
    const isRay = point.tau <= SETTINGS.stop.certificateFrom * point.kappa && dot(form.cost, point.x) < 0;
    return isRay ? this.reduction.certificatesFrom(point).x : undefined;
  }
}
