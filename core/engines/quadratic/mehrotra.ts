import { type Residuals, worstOf } from '../../certificate/residuals';
import type { SolveOptions } from '../../linalg/ldl';
import { dot, maxNorm } from '../../linalg/vector';
import type { ActiveSet } from '../../model/point';
import { activeSetOf } from '../newton/active-set';
import { assign, type Iterate, stepToBoundary, takeStep } from '../newton/iterate';
import type { System } from '../newton/system';
import { largestSideResidual, pullProducts, type StepLengths, subtractProducts, sumOfProducts } from './products';
import { type Half, Regularisation } from './regularisation';
import { startingPoint } from './start';
import { CANCELLING_SHARE } from '../../certificate/tolerances';
import { SETTINGS } from './settings';

/** Mehrotra's predictor and corrector on (S), centred on the iterate: the interior-point proximal method of multipliers. */
export class Mehrotra {
  point: Iterate;
  private before: Iterate;
  /** The predictor: the tangent step to τ = 0. */
  private readonly tangent: Iterate;
  step: Iterate;
  /** The share of `step` that was last taken. */
  stepLength = 0;
  mu = 0;
  /** Take shorter steps: long ones usually save iterations, but can cycle. */
  isCareful = false;
  readonly regularisation = new Regularisation();
  private readonly x: Half = { size: 0, step: 0, residual: 0 };
  private readonly y: Half = { size: 0, step: 0, residual: 0 };
  private trial: Iterate;
  /** What the step is to add to each s·z. */
  private readonly change: Float64Array;
  private readonly correctors: number;
  private solveTolerance = 0;
  private accuracy: SolveOptions = {};

  /** The gap is measured against the objective's size, with or without its constant, plus `objectiveFloor`. */
  constructor(
    readonly system: System,
    private readonly objectiveFloor: number,
    private readonly constant = 0,
  ) {
    this.point = startingPoint(system);
    this.before = system.newIterate();
    this.tangent = system.newIterate();
    this.step = system.newIterate();
    this.trial = system.newIterate();
    this.change = new Float64Array(system.sides.count);
    this.correctors = Math.min(
      SETTINGS.correctors.most,
      Math.floor(1 + Math.log2(1 + system.kkt.relativeCost / SETTINGS.correctors.solvesForEach)),
    );
  }

  /** Of the point last measured. */
  get size(): number {
    return Math.max(this.x.size, this.y.size);
  }

  /** Sets the system's residuals at the point, and estimates from them what the final check would find. */
  measure(): Residuals {
    const { system, point, x, y } = this;
    const { functions, sideResidual } = system;
    const { s, z } = point;
    functions.evaluate(point.x);
    system.measure(point);
    const violation = Math.max(maxNorm(system.equalityResidual), largestSideResidual(sideResidual, point));
    x.size = maxNorm(point.x);
    y.size = maxNorm(point.y);
    x.residual = maxNorm(system.dualResidual);
    y.residual = violation;
    const products = dot(s, z);
    this.mu = s.length === 0 ? 0 : products / s.length;
    const residuals = {
      primal: violation / (1 + CANCELLING_SHARE * x.size),
      dual: x.residual / (1 + CANCELLING_SHARE * y.size),
      gap:
        products /
        (Math.min(Math.abs(functions.objective), Math.abs(functions.objective - this.constant)) + this.objectiveFloor),
    };
    this.solveTolerance = SETTINGS.solve.tolerance * Math.min(1, worstOf(residuals));
    return residuals;
  }

  /** After `measure`, factorises at the point and sets `tangent`. False if no regularisation makes that work. */
  predict(): boolean {
    const { system, point, change, regularisation } = this;
    subtractProducts(change.fill(0), 0, 1, point);
    regularisation.adapt(this.x, this.y, this.mu, this.stepLength);
    for (let attempt = 0; attempt < SETTINGS.solve.mostFactorisations; attempt++) {
      system.rho = regularisation.rho;
      system.delta = regularisation.delta;
      const { finite } = system.factorise(point, {
        shift: 0,
        definite: true,
        balance: false,
        guard: SETTINGS.regularisation.guard,
        unchanged: true,
      });
      const error = finite
        ? system.findStep(point, change, this.tangent, {
            refinements: SETTINGS.solve.refinements,
            tolerance: SETTINGS.solve.tolerance,
          })
        : Infinity;
      // The tangent only guides the step, so it may be rough; but it shows whether the other solves need refining.
      this.accuracy = {
        refinements: error <= this.solveTolerance ? 0 : SETTINGS.solve.refinements,
        tolerance: this.solveTolerance,
      };
      if (error <= SETTINGS.solve.tolerance) return true;
      regularisation.raiseWeights();
    }
    return false;
  }

  /** Moves the point, after `predict`. */
  correct(): void {
    const { system, point, tangent, change } = this;
    const { s } = point;
    const tangentLengths = this.stepLengths(tangent);
    const target = this.targetProduct(tangentLengths);
    // The second-order term is that of the whole tangent. Where only a little of it can be taken, that can raise μ, and cycle.
    const trust = this.isCareful ? tangentLengths[0] * tangentLengths[1] : 1;
    subtractProducts(change, target, trust, tangent);
    if (s.length > 0) system.findStep(point, change, this.step, this.accuracy);
    else assign(this.step, tangent);
    let lengths = this.stepLengths(this.step);
    for (let k = 0; k < this.correctors && Math.min(...lengths) < SETTINGS.step.long; k++) {
      const longer = this.recentre(lengths, target);
      if (!longer) break;
      lengths = longer;
    }
    [this.before, this.point] = [point, this.before];
    takeStep(this.point, point, this.step, ...lengths);
    system.gatherMultipliers(this.point);
    this.stepLength = Math.min(...lengths);
    this.x.step = maxNorm(this.step.x);
    this.y.step = maxNorm(this.step.y);
  }

  /** As the tangent at the point before this one shows it, which saves a factorisation. */
  activeSet(): ActiveSet {
    return activeSetOf(this.system.functions, this.system.sides, this.before, this.tangent);
  }

  /** The further the tangent gets, the lower the next μ. */
  private targetProduct(tangentLengths: StepLengths): number {
    const {
      system,
      point: { x, y, s, z },
      mu,
    } = this;
    const predicted = sumOfProducts(this.point, this.tangent, tangentLengths);
    const lag =
      Math.abs(dot(x, system.dualResidual)) +
      Math.abs(dot(y, system.equalityResidual)) +
      Math.abs(dot(z, system.sideResidual));
    return Math.max(
      mu * Math.min(1, predicted / s.length / mu) ** 3,
      Math.min(SETTINGS.step.slowestFall * mu, (SETTINGS.step.lagShare * lag) / s.length),
    );
  }

  /** Gondzio's corrector: aims at a longer step, and pulls the products s·z that would then stray back towards the target. */
  private recentre([primal, dual]: StepLengths, target: number): StepLengths | undefined {
    const { step, trial, change } = this;
    const aimed = (stepLength: number) =>
      Math.min(1, SETTINGS.correctors.aim.factor * stepLength + SETTINGS.correctors.aim.extra);
    pullProducts(
      change,
      this.point,
      step,
      [aimed(primal), aimed(dual)],
      target / SETTINGS.correctors.spread,
      target * SETTINGS.correctors.spread,
    );
    this.system.findStep(this.point, change, trial, this.accuracy);
    const lengths = this.stepLengths(trial);
    if (!(lengths[0] + lengths[1] > SETTINGS.correctors.leastGain * (primal + dual))) return undefined;
    [this.step, this.trial] = [trial, step];
    return lengths;
  }

  private stepLengths(step: Iterate): StepLengths {
    const { s, z } = this.point;
    const primal = Math.min(1, SETTINGS.step.toBoundary * stepToBoundary(s, step.s));
    const dual = Math.min(1, SETTINGS.step.toBoundary * stepToBoundary(z, step.z));
    // With a Hessian, x is in the dual residual too, which only equal lengths are sure to reduce.
    const both = Math.min(primal, dual);
    return this.isCareful && this.system.functions.hessian.index.length > 0 ? [both, both] : [primal, dual];
  }
}
