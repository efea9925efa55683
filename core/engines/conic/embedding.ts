import type { Watch } from '../../base/watch';
import type { Residuals } from '../../certificate/residuals';
import { addSymmetricProduct, addTransposeProduct, multiply } from '../../linalg/sparse';
import { advance, dot, maxNorm } from '../../linalg/vector';
import type { Family } from './family';
import { NonsymmetricCones } from './nonsymmetric';
import { Orthant } from './orthant';
import { SecondOrderCones } from './second-order';
import { SETTINGS } from './settings';
import type { ConePoint, StandardForm } from './standard-form';
import { NewtonSystem } from './system';

/** A point of the embedding, or a step from one. */
export interface Iterate extends ConePoint {
  tau: number;
  kappa: number;
}

/**
 * The homogeneous embedding of Goulart and Chen (2024), with s and z in the cones and their duals, and τ, κ ≥ 0:
 *
 *     P·x + q·τ − Aᵀ·z = 0        A·x + b·τ − s = 0        κ + q·x + b·z + x·P·x/τ = 0
 *
 * Its solution is an optimum times τ, or else has κ > 0 and is a certificate.
 */
export class Embedding {
  readonly point: Iterate;
  readonly system: NewtonSystem;
  readonly families: readonly Family[];
  mu = 1;
  objective = NaN;
  private readonly degree: number;
  readonly dualResidual: Float64Array;
  readonly primalResidual: Float64Array;
  /** Vectors of the Newton system: both residuals, what a change of τ adds to a solution, and the last solution. */
  private readonly residual: Float64Array;
  private readonly byTau: Float64Array;
  private readonly solution: Float64Array;
  private tauPivot = NaN;
  private readonly target: Float64Array;

  constructor(
    readonly form: StandardForm,
    watch: Watch,
  ) {
    const {
      cones,
      equalityCount,
      linearCount,
      matrix: { rowCount, columnCount },
    } = form;
    this.families = [
      new Orthant(equalityCount, linearCount),
      new SecondOrderCones(
        cones.filter(({ kind }) => kind === 'second-order'),
        rowCount,
      ),
      new NonsymmetricCones(cones.filter(({ kind }) => kind !== 'second-order')),
    ];
    this.degree = this.families.reduce((total, { degree }) => total + degree, 1);
    this.system = new NewtonSystem(form, watch);
    [this.residual, this.byTau, this.solution] = [0, 1, 2].map(() => new Float64Array(this.system.size));
    this.dualResidual = this.residual.subarray(0, columnCount);
    [this.primalResidual, this.target] = [0, 1].map(() => new Float64Array(rowCount));
    this.point = this.newIterate();
    for (const family of this.families) family.centre(this.point);
  }

  newIterate(): Iterate {
    const { rowCount, columnCount } = this.form.matrix;
    return {
      x: new Float64Array(columnCount),
      s: new Float64Array(rowCount),
      z: new Float64Array(rowCount),
      tau: 1,
      kappa: 1,
    };
  }

  /** Sets the residuals, μ and the objective. Returns the method's own estimate of the error. */
  measure(point = this.point): Residuals {
    const {
      dualResidual,
      primalResidual,
      form: { matrix, hessian, cost, offsets, constant },
    } = this;
    const { x, s, z, tau, kappa } = point;
    if (hessian.index.length > 0) addSymmetricProduct(hessian, x, dualResidual.fill(0));
    else dualResidual.fill(0);
    const varying = (dot(cost, x) + dot(dualResidual, x) / (2 * tau)) / tau;
    advance(dualResidual, dualResidual, tau, cost);
    addTransposeProduct(matrix, z, -1, dualResidual);
    multiply(matrix, x, primalResidual);
    for (let i = 0; i < s.length; i++) primalResidual[i] += offsets[i] * tau - s[i];
    const gap = dot(s, z);
    this.mu = (gap + tau * kappa) / this.degree;
    this.objective = varying + constant;
    return {
      primal: maxNorm(primalResidual) / (tau + maxNorm(x)),
      dual: maxNorm(dualResidual) / (tau + maxNorm(z)),
      gap: gap / (tau * tau * (1 + Math.abs(varying))),
    };
  }

  /**
   * Factorises at the point last measured. A change of τ is taken along the point itself, so that what is left to solve
   * for is as small as the residuals. False if a number is not finite.
   */
  linearise(): boolean {
    const { point, system, residual, byTau } = this;
    for (const family of this.families) family.scale(point, system.scaling);
    if (!system.factorise(this.mu)) return false;
    system.scaleRows(this.primalResidual, residual);
    system.scaleRows(point.s, byTau.fill(0));
    advance(byTau, residual, 2, byTau);
    system.solve(byTau);
    this.tauPivot = Math.max(this.degree * this.mu + this.work(byTau), point.tau * point.kappa);
    return Number.isFinite(this.tauPivot);
  }

  /** The step that leaves the share σ of the residuals and of μ, with the second-order terms of an earlier one. */
  findStep(sigma: number, earlier: Iterate | undefined, step: Iterate): void {
    const { point, system, target, solution, residual, mu } = this;
    const { x, s, z, tau, kappa } = point;
    if (earlier) for (const family of this.families) family.aim(point, earlier, sigma * mu, target);
    else target.set(s);
    const kappaTarget = tau * kappa - sigma * mu + (earlier ? earlier.tau * earlier.kappa : 0);
    system.scaleRows(target, solution.fill(0));
    for (let k = 0; k < solution.length; k++) solution[k] = (sigma - 1) * residual[k] - solution[k];
    system.solve(solution);
    const growth =
      ((1 - sigma) * this.degree * mu - dot(z, target) - kappaTarget + this.work(solution)) / this.tauPivot;
    advance(solution, solution, -growth, this.byTau);
    system.multipliersOf(solution, step.z);
    advance(step.z, step.z, growth, z);
    advance(step.x, solution.subarray(0, x.length), growth, x);
    step.tau = growth * tau;
    // From the rows and not from the scaling, whose largest eigenvalues would magnify the solve's error.
    const { matrix, offsets, equalityCount } = this.form;
    multiply(matrix, step.x, step.s);
    for (let i = equalityCount; i < s.length; i++)
      step.s[i] += offsets[i] * step.tau + (1 - sigma) * this.primalResidual[i];
    step.s.fill(0, 0, equalityCount);
    step.kappa = -kappaTarget / tau - growth * kappa;
  }

  /** s ← A·x + b, but for the equalities. */
  setSlacks({ x, s }: ConePoint): void {
    const { matrix, offsets, equalityCount } = this.form;
    multiply(matrix, x, s);
    advance(s, s, 1, offsets);
    s.fill(0, 0, equalityCount);
  }

  /** The longest share of a step, up to all of it, that keeps clear of the cones' boundaries. */
  lengthOf(step: Iterate): number {
    const { point } = this;
    const { toBoundary } = SETTINGS.step;
    const most = 1 / Math.max(toBoundary, -step.tau / point.tau, -step.kappa / point.kappa);
    return toBoundary * this.families.reduce((length, family) => family.reach(point, step, length), most);
  }

  take(step: Iterate, length: number): void {
    const { point } = this;
    for (const part of ['x', 's', 'z'] as const) advance(point[part], point[part], length, step[part]);
    point.tau += length * step.tau;
    point.kappa += length * step.kappa;
  }

  /** The product of a solution's dx and dz with the residuals. */
  private work(solution: Float64Array): number {
    const n = this.dualResidual.length;
    return dot(this.dualResidual, solution.subarray(0, n)) - dot(this.residual.subarray(n), solution.subarray(n));
  }
}
