import { addTransposeProduct } from '../linalg/sparse';
import { clamp, maxNorm, resized } from '../linalg/vector';
import { type CompiledFunctions } from '../model/derivatives/compiled';
import { type Kkt } from '../kkt/kkt';
import type { ActiveSet, PrimalDual } from '../model/point';
import { SUM_ROUNDING } from '../numeric/tolerances';
import { type KktResiduals } from './residuals';
import {
  ACTIVE_DISTANCE,
  FLAT_CURVATURE,
  NEAR_SINGULARITY,
  ORDINARY_SIZE,
  PIVOT_SHIFT,
  POINT_ERROR,
  ROW_DAMPING,
  SAFETY_FACTOR,
} from './tolerances';

const INVERSE_ITERATIONS = 4;
const CONVEXIFYING_RISE = 8;
/** No eigenvalue of the balanced matrix is this large. */
const MOST_LIFT = 1e6;

/** The bounds that a point touches, and those of them that surely hold it. `kktResiduals` must be at the point. */
export function holdingSets(
  { functions, magnitudes }: KktResiduals,
  { x, y }: PrimalDual,
  objectiveUnit = magnitudes.objectiveUnit,
): { touching: ActiveSet; firm: ActiveSet } {
  const { bounds, rowValues, jacobian } = functions;
  const n = x.length;
  const touching = new Int8Array(n + y.length);
  const firm = new Int8Array(touching.length);
  const { variableUnit, reducedCost, rowUnit, rowTerms } = magnitudes;
  const classify = (k: number, value: number, lower: number, upper: number, size: number, pull: number): void => {
    const side = value - lower <= upper - value ? 1 : -1;
    touching[k] = lower === upper || Math.min(value - lower, upper - value) <= ACTIVE_DISTANCE * size ? side : 0;
    firm[k] = lower === upper || side * pull > POINT_ERROR * objectiveUnit ? touching[k] : 0;
  };
  const sizes = x.map((value, j) => variableUnit[j] + Math.abs(value));
  const steps = sizes.map((size) => Math.min(1, size));
  for (let j = 0; j < n; j++) {
    const isRounding = Math.abs(reducedCost[j]) <= SUM_ROUNDING * magnitudes.columnTerms[j];
    classify(j, x[j], bounds.lower[j], bounds.upper[j], sizes[j], isRounding ? 0 : reducedCost[j] * steps[j]);
  }
  for (let i = 0; i < y.length; i++) {
    let slope = 0;
    for (let p = jacobian.start[i]; p < jacobian.start[i + 1]; p++)
      slope = Math.max(slope, Math.abs(jacobian.value[p]) * steps[jacobian.index[p]]);
    classify(n + i, rowValues[i], bounds.rowLower[i], bounds.rowUpper[i], rowUnit[i] + rowTerms[i], y[i] * slope);
  }
  return { touching, firm };
}

/** The Lagrangian's quadratic model at a point, on the bounds that hold it. */
export class LocalModel {
  readonly touching: ActiveSet;
  readonly firm: ActiveSet;
  readonly point: PrimalDual;
  /** At the point: the values of the Hessian and of the Jacobian, and ∇f − Jᵀy. */
  private readonly entries: Float64Array[];
  private readonly reducedCosts: Float64Array;
  /** For balancing: those at which each variable's part of the objective is of ordinary size. */
  private readonly sizes: Float64Array;

  constructor(
    readonly functions: CompiledFunctions,
    readonly kkt: Kkt,
    readonly kktResiduals: KktResiduals,
    { x, y }: PrimalDual,
    /** The variables' typical units. */
    readonly units: Float64Array,
  ) {
    this.point = { x: x.slice(), y: y.slice() };
    kktResiduals.measure(this.point);
    ({ touching: this.touching, firm: this.firm } = holdingSets(kktResiduals, this.point));
    const whole = kktResiduals.objectiveScale(x);
    const scale = Math.sqrt(clamp(1, whole / x.length / ORDINARY_SIZE.most, whole));
    this.sizes = x.map((value, j) => Math.max(units[j], Math.abs(value)) / scale);
    this.entries = [functions.hessian.value.slice(), functions.jacobian.value.slice()];
    this.reducedCosts = kktResiduals.magnitudes.reducedCost.slice();
  }

  /** Factorises the KKT matrix of an active set, with `lift` added to the balanced curvature and `added` to the plain one. Says whether that is then positive. */
  curvesUp(active: ActiveSet, lift: number, added?: Float64Array): boolean {
    const {
      functions,
      kkt,
      point: { x, y },
    } = this;
    functions.evaluate(x);
    functions.differentiate(y);
    for (let k = 0; k < active.length; k++)
      kkt.diagonal[k] = k < x.length === (active[k] !== 0) ? Infinity : (added?.[k] ?? 0);
    kkt.sizes.set(this.sizes);
    const { finite, negative } = kkt.factorise({
      shift: PIVOT_SHIFT,
      definite: false,
      balance: true,
      damping: { variables: lift, rows: ROW_DAMPING },
    });
    return finite && negative <= y.length;
  }

  /** Lifts the curvature on an active set until it is positive. False if no lift is enough. */
  convexify(active: ActiveSet, least = FLAT_CURVATURE): boolean {
    for (let lift = least; lift < MOST_LIFT; lift *= CONVEXIFYING_RISE) if (this.curvesUp(active, lift)) return true;
    return false;
  }

  /** (dx, −dy) from x towards the KKT point of the firm set, by the last factorisation. Undefined where a function is. */
  newtonStep(x: Float64Array, rowError = 0): Float64Array | undefined {
    const { functions, firm } = this;
    const y = this.point.y.slice();
    if (!functions.evaluate(x)) return undefined;
    // The multipliers of lifted sums come with the Hessian, which is not needed otherwise.
    if (functions.liftedCount > 0) functions.differentiate(y);
    else functions.findSlopes();
    const step = resized(functions.gradient, firm.length).map((slope) => -slope);
    addTransposeProduct(functions.jacobian, y, 1, step);
    functions.rowValues.forEach((value, i) => {
      const side = firm[x.length + i];
      const bound = side > 0 ? functions.bounds.rowLower[i] : functions.bounds.rowUpper[i];
      step[x.length + i] =
        side === 0 ? 0 : bound - value + rowError * (this.kktResiduals.magnitudes.rowUnit[i] + Math.abs(bound));
    });
    this.kkt.solve(step, step);
    return step.every(Number.isFinite) ? step : undefined;
  }

  /** Whether no function has a pole or a kink beside the point. */
  isSmooth(): boolean {
    this.functions.evaluate(this.point.x);
    return Math.min(this.functions.smallestDivisor(), this.functions.nearestKink()) >= NEAR_SINGULARITY;
  }

  /**
   * The second-order sufficient condition, at the KKT point that this one approximates. Near an inflection or a row whose
   * gradient vanishes, the matrix changes over a Newton step by as much as its own least eigenvalue.
   */
  isStrictMinimum(): boolean {
    if (!this.isSmooth() || !this.curvesUp(this.firm, -FLAT_CURVATURE)) return false;
    const change = this.changeOverNewtonStep();
    // Where the slope is lost in rounding, as that of x − sin(x) is near 0, the Newton step is 0 however far the KKT point.
    const { x, y } = this.point;
    const { lower, upper } = this.functions.bounds;
    const nearby = x.map((value, j) =>
      this.firm[j] === 0
        ? clamp(value + ACTIVE_DISTANCE * (this.units[j] + Math.abs(value)), lower[j], upper[j])
        : value,
    );
    if (!this.functions.isQuadratic && !(SAFETY_FACTOR * this.changeAt({ x: nearby, y: y.slice() }) < 1)) return false;
    return (
      SAFETY_FACTOR * change <= FLAT_CURVATURE ||
      (SAFETY_FACTOR * change < 1 && this.curvesUp(this.firm, -SAFETY_FACTOR * change))
    );
  }

  /** Whether some direction along all the active bounds curves down, by enough to gain more than `negligible` within the box. */
  isSaddle(negligible: number): boolean {
    const { lower, upper } = this.functions.bounds;
    const allowed = lower.map((bound, j) => (2 * negligible) / (upper[j] - bound) ** 2);
    if (!this.isSmooth() || this.curvesUp(this.touching, FLAT_CURVATURE, allowed)) return false;
    this.curvesUp(this.firm, FLAT_CURVATURE);
    // Where multipliers have run away, their curvature shows nothing.
    return SAFETY_FACTOR * this.changeOverNewtonStep() < 1;
  }

  /** As `changeAt`, after a Newton step. Infinity if a bound loses half of the pull that holds it. */
  private changeOverNewtonStep(): number {
    const { functions, firm } = this;
    const { x, y } = this.point;
    const step = this.newtonStep(x, SUM_ROUNDING);
    if (!step) return Infinity;
    const { lower, upper } = functions.bounds;
    const moved = x.map((value, j) =>
      firm[j] === 0 ? clamp(value + step[j], lower[j], upper[j]) : firm[j] > 0 ? lower[j] : upper[j],
    );
    const multipliers = y.map((value, i) => value - step[x.length + i]);
    const change = this.changeAt({ x: moved, y: multipliers });
    const costs = functions.gradient.slice();
    addTransposeProduct(functions.jacobian, multipliers, -1, costs);
    const isLoosened = (cost: number, j: number): boolean =>
      firm[j] !== 0 && lower[j] < upper[j] && !(cost / this.reducedCosts[j] > 1 / 2);
    return costs.some(isLoosened) ? Infinity : change;
  }

  /** The largest change in an entry of the balanced matrix, from the point to another. Leaves the functions there. */
  private changeAt({ x, y }: PrimalDual): number {
    const { functions, entries } = this;
    const { scale } = this.kkt;
    if (!functions.evaluate(x) || !functions.differentiate(y)) return Infinity;
    let most = 0;
    [functions.hessian, functions.jacobian].forEach(({ rowCount, start, index, value }, block) => {
      for (let i = 0; i < rowCount; i++) {
        for (let p = start[i]; p < start[i + 1]; p++) {
          const weight = scale[block * x.length + i] * scale[index[p]];
          if (weight > 0) most = Math.max(most, weight * Math.abs(value[p] - entries[block][p]));
        }
      }
    });
    return most;
  }

  /** Inverse iteration with the last factorisation: the part of a direction along which the model curves least. */
  flattest(direction: Float64Array): Float64Array {
    const { kkt } = this;
    let flat = direction;
    for (let pass = 0; pass < INVERSE_ITERATIONS; pass++) {
      const work = resized(flat, this.firm.length).map((rate, k) => (kkt.scale[k] > 0 ? rate / kkt.scale[k] ** 2 : 0));
      kkt.solve(work, work);
      const largest = maxNorm(work.subarray(0, direction.length)) || 1;
      flat = work.slice(0, direction.length).map((rate) => rate / largest);
    }
    return flat;
  }
}
