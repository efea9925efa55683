import { ACTIVE_SET } from './settings';
import { addSymmetricProduct, addTransposeProduct, multiply, type SparseMatrix } from '../../linalg/sparse';
import { advance, dot, maxNorm } from '../../linalg/vector';
import type { Perturbation } from '../../model/parameters/rates';
import type { ActiveSet } from '../../model/point';
import type { KktWorkspace } from './kkt-workspace';
import { Margins } from './margins';
import { WorkingFactors } from './working-factors';

/**
 * `smooth`: the point follows the perturbation. Otherwise the active set cannot follow it, and the variables
 * (along tied optima) or the duals (along dependent constraints) must first jump, with the parameters at rest.
 */
export type Motion = 'smooth' | 'variables' | 'duals' | 'failed';

/** How a point and its margins move under a perturbation while the active set holds: one KKT solve. */
export class SensitivityStep {
  /** (dx, −dy). */
  readonly step: Float64Array;
  readonly rates: Margins;
  readonly factors: WorkingFactors;
  private readonly rhs: Float64Array;
  private readonly leftover: Float64Array;
  private readonly product: Float64Array;
  private readonly terms: Float64Array;

  constructor(private readonly workspace: KktWorkspace) {
    const { n, m } = workspace;
    this.step = new Float64Array(n + m);
    this.rates = new Margins(n + m);
    this.rhs = new Float64Array(n + m);
    this.leftover = new Float64Array(n + m);
    this.product = new Float64Array(n + m);
    this.terms = new Float64Array(n + m);
    this.factors = new WorkingFactors(workspace);
  }

  /** Sets `step` and `rates`. `noise`, times `unit`, is the error to expect in the perturbation. */
  solve(active: ActiveSet, perturbation: Perturbation, noise: Margins, unit: number): Motion {
    const {
      workspace: { kkt, n },
      step,
      rhs,
      leftover,
      product,
    } = this;
    if (!this.factors.follow(active)) return 'failed';
    const bound = (k: number): number => (active[k] > 0 ? perturbation.lower[k] : perturbation.upper[k]);
    step.fill(0);
    for (let j = 0; j < n; j++) if (active[j] !== 0) step[j] = bound(j);
    this.multiply(step);
    const { scale } = kkt;
    for (let j = 0; j < n; j++) rhs[j] = scale[j] === 0 ? 0 : -perturbation.gradient[j] - product[j];
    for (let k = n; k < rhs.length; k++) rhs[k] = scale[k] === 0 ? 0 : bound(k) - product[k];
    if (!(maxNorm(rhs) < Infinity)) return 'failed';

    const residual = kkt.solve(rhs, step, ACTIVE_SET.refined);
    // Updated factors are not accurate enough to tell a singular matrix from their own rounding.
    if (!(residual <= ACTIVE_SET.roundingResidual) && this.factors.updates > 0)
      return this.factors.fresh(active).finite ? this.solve(active, perturbation, noise, unit) : 'failed';
    if (residual > ACTIVE_SET.consistentResidual) {
      // What no step can remove lies in the matrix's null space, and the shift has magnified it in the step.
      this.multiply(step);
      let isInconsistent = false;
      for (let k = 0; k < rhs.length; k++) {
        leftover[k] = kkt.scale[k] === 0 ? 0 : rhs[k] - product[k];
        isInconsistent ||=
          Math.abs(leftover[k]) >
          ACTIVE_SET.mostResidualOverNoise * unit * (k < n ? noise.multiplierNoise[k] : noise.valueNoise[k]);
      }
      if (isInconsistent && (this.findNullDirection() || !this.solveByResiduals())) return this.takeJump();
    }
    const largest = this.dropSmall(ACTIVE_SET.dropTolerance);
    for (let j = 0; j < n; j++) if (active[j] !== 0) step[j] = bound(j);
    this.findRates(largest, ACTIVE_SET.dropTolerance, perturbation);
    return maxNorm(step) < Infinity ? 'smooth' : 'failed';
  }

  /**
   * Leaves in `step` the part of the leftover that lies in the null space. Says whether the matrix takes it to 0, and
   * not merely to less than the shift.
   */
  private findNullDirection(): boolean {
    const {
      workspace: { kkt },
      step,
      product,
      leftover,
    } = this;
    kkt.solve(leftover, step);
    for (let round = 0; round < ACTIVE_SET.mostInverseIterations; round++) {
      this.multiply(step);
      const most = ACTIVE_SET.zeroEigenvalue * this.largestIn(0, step.length);
      if (product.every((entry, k) => kkt.scale[k] === 0 || Math.abs(entry) * kkt.scale[k] <= most)) return true;
      kkt.solve(product, leftover);
      advance(step, step, -1, leftover);
    }
    return false;
  }

  /** Conjugate residuals, for a matrix with a few eigenvalues below the shift. Leaves `step` as it was if they fail. */
  private solveByResiduals(): boolean {
    const {
      workspace: { kkt },
      rhs,
      product,
    } = this;
    const balanced = (vector: Float64Array): Float64Array =>
      vector.map((entry, k) => (kkt.scale[k] === 0 ? 0 : entry * kkt.scale[k]));
    const solution = new Float64Array(rhs.length);
    const residual = balanced(rhs);
    const goal = ACTIVE_SET.consistentResidual * maxNorm(residual);
    const known: { move: Float64Array; image: Float64Array }[] = [];
    while (known.length < ACTIVE_SET.mostConjugateSteps && maxNorm(residual) > goal) {
      const move = residual.map((entry, k) => entry / kkt.scale[k] || 0);
      kkt.solve(move, move);
      this.multiply(move);
      const image = balanced(product);
      for (const earlier of known) {
        const overlap = dot(image, earlier.image) / dot(earlier.image, earlier.image);
        advance(image, image, -overlap, earlier.image);
        advance(move, move, -overlap, earlier.move);
      }
      const length = dot(residual, image) / dot(image, image);
      advance(solution, solution, length, move);
      advance(residual, residual, -length, image);
      known.push({ move, image });
    }
    const isSolved =
      maxNorm(residual) <= goal &&
      maxNorm(solution.map((entry, k) => entry / kkt.scale[k] || 0)) *
        ACTIVE_SET.zeroEigenvalue *
        ACTIVE_SET.consistentResidual <
        goal;
    if (isSolved) this.step.set(solution);
    return isSolved;
  }

  private takeJump(): Motion {
    const {
      workspace: { n },
      step,
    } = this;
    const motion = this.largestIn(0, n) >= this.largestIn(n, step.length) ? 'variables' : 'duals';
    if (motion === 'variables') step.fill(0, n);
    else step.fill(0, 0, n);
    const largest = this.dropSmall(ACTIVE_SET.jumpDropTolerance);
    this.findRates(largest, ACTIVE_SET.jumpDropTolerance);
    if (motion === 'variables') this.rates.multiplier.fill(0);
    return largest > 0 && largest < Infinity ? motion : 'failed';
  }

  private largestIn(from: number, to: number): number {
    const {
      workspace: {
        kkt: { scale },
      },
      step,
    } = this;
    let largest = 0;
    for (let k = from; k < to; k++) if (scale[k] > 0) largest = Math.max(largest, Math.abs(step[k]) / scale[k]);
    return largest;
  }

  private dropSmall(tolerance: number): number {
    const {
      workspace: {
        kkt: { scale },
      },
      step,
    } = this;
    const largest = this.largestIn(0, step.length);
    for (let k = 0; k < step.length; k++) if (Math.abs(step[k]) <= tolerance * largest * scale[k]) step[k] = 0;
    return largest;
  }

  private findRates(largest: number, tolerance: number, perturbation?: Perturbation): void {
    const {
      workspace: {
        kkt: { scale },
        n,
      },
      step,
      product,
      terms,
    } = this;
    const { below, above, multiplier, valueNoise, multiplierNoise } = this.rates;
    this.multiplyWithError(step, tolerance * largest);
    for (let k = 0; k < step.length; k++) {
      const own = tolerance * largest * scale[k];
      const value = k < n ? step[k] : product[k];
      below[k] = value - (perturbation?.lower[k] ?? 0);
      above[k] = (perturbation?.upper[k] ?? 0) - value;
      multiplier[k] = k < n ? product[k] + (perturbation?.gradient[k] ?? 0) : -step[k];
      valueNoise[k] = (k < n ? own : terms[k]) + tolerance * Math.abs(value);
      multiplierNoise[k] = k < n ? terms[k] + tolerance * Math.abs(product[k]) : own;
    }
  }

  /** `product` ← K·vector, with no unknown held. */
  private multiply(vector: Float64Array): void {
    if (!this.factors.hasFiniteDerivatives) return this.multiplyWithError(vector, 0);
    const { n, functions } = this.workspace;
    const [x, y] = [vector.subarray(0, n), vector.subarray(n)];
    const forces = this.product.fill(0).subarray(0, n);
    if (maxNorm(y) !== 0) addTransposeProduct(functions.jacobian, y, 1, forces);
    if (maxNorm(x) === 0) return;
    addSymmetricProduct(functions.hessian, x, forces);
    multiply(functions.jacobian, x, this.product.subarray(n));
  }

  /** As `multiply`, but a zero times an infinite slope is 0. `terms` gets the error, given the balanced vector's `error`. */
  private multiplyWithError(vector: Float64Array, error: number): void {
    const { n, functions, kkt } = this.workspace;
    const { product, terms } = this;
    product.fill(0);
    terms.fill(0);
    const addBlock = ({ rowCount, start, index, value }: SparseMatrix, offset: number): void => {
      for (let k = offset; k < offset + rowCount; k++) {
        const own = vector[k];
        for (let p = start[k - offset], end = start[k - offset + 1]; p < end; p++) {
          const j = index[p];
          if (vector[j] !== 0) {
            product[k] += value[p] * vector[j];
            terms[k] += Math.abs(value[p]) * error * kkt.scale[j];
          }
          if (own === 0 || j === k) continue;
          product[j] += value[p] * own;
          terms[j] += Math.abs(value[p]) * error * kkt.scale[k];
        }
      }
    };
    addBlock(functions.hessian, 0);
    addBlock(functions.jacobian, n);
  }
}
