import type { Watch } from '../../base/watch';
import { clamp, maxNorm } from '../../linalg/vector';
import type { CompiledFunctions } from '../../model/derivatives/compiled';
import { Magnitudes } from '../../certificate/magnitudes';
import { pushedInside } from '../newton/inside';
import { assign, copyOf, type Iterate, type PrimalDual } from '../newton/iterate';
import { PenaltyNewton } from '../newton/penalty';
import { distanceInside } from '../newton/sides';
import type { System } from '../newton/system';
import { approachQuadratic } from './approach';

/** Errors are backward errors: each equation's residual beside its own terms. This one is rounding. */
const EXACT = 4 * Number.EPSILON;
/** Below this, Newton's method goes on only while it gains; above it, there is no answer. */
const ACCEPTABLE = 1e-9;
/** Among tied optima, rounding moves the point by much more, and each s·z with it. */
const ACCEPTABLE_OFF_CENTRE = 1e-3;
/** A point is near enough to the path to go on from once each s·z is within this share of μ. */
const OFF_CENTRE = 0.5;
const NEAR_PUSH = 1e-3;
const MOST_STEPS = 200;
const MOST_WARM_STEPS = 12;
/** τ moves by a factor that is squared after a quick stage and rooted after a slow one, between these. */
const LEAST_FACTOR = 2;
const MOST_FACTOR = 100;
const FIRST_FACTOR = 10;
const QUICK_STAGE = 2;
const SLOW_STAGE = 10;

/** Follows the solution of (S) as τ changes. */
export class Follower {
  readonly point: Iterate;
  readonly newton: PenaltyNewton;
  /** Where the point is on the path; NaN before `begin`, and after a failure. */
  tau = NaN;
  private readonly magnitudes: Magnitudes;
  private keepsOffPoles = (): boolean => true;
  private steps = 0;

  constructor(
    private readonly functions: CompiledFunctions,
    private readonly system: System,
    public watch: Watch,
  ) {
    this.point = system.newIterate();
    this.newton = new PenaltyNewton(system, this.point, (x) => functions.evaluate(x) && this.keepsOffPoles());
    this.magnitudes = new Magnitudes(functions);
  }

  /** Gets onto the path at a τ so large that the start hardly matters, or at `tau` if that is larger. The start must be strictly inside the bounds. */
  begin(start: Float64Array, tau: number): boolean {
    const { functions, point } = this;
    const {
      bounds: { rowLower, rowUpper },
      rowValues,
    } = functions;
    point.x.set(start);
    functions.evaluate(point.x);
    functions.differentiate(point.y.fill(0));
    this.keepsOffPoles = functions.poleGuard();
    if (functions.isQuadratic) {
      this.setTau(tau);
      if (approachQuadratic(this.newton, this.watch) && this.converge(tau, false, MOST_STEPS)) return true;
      point.x.set(start);
      functions.evaluate(point.x);
      functions.differentiate(point.y.fill(0));
    }
    const violation = maxNorm(rowValues.map((value, i) => value - clamp(value, rowLower[i], rowUpper[i])));
    const sizes = [functions.gradient, functions.jacobian.value].map((slopes) =>
      maxNorm(slopes.filter(Number.isFinite)),
    );
    const first = Math.max(tau, 1, violation, ...sizes);
    this.readSlacks();
    this.setTau(first);
    this.newton.resetMultipliers();
    return this.converge(first, false, MOST_STEPS);
  }

  /** Gets onto the path at a small τ from the exact solution, which serves where the path down from a large one is lost. */
  beginNear({ x, y }: PrimalDual, tau: number): boolean {
    const { functions, point, system } = this;
    const { sides } = system;
    const room = Math.min(Math.sqrt(tau), NEAR_PUSH);
    point.x.set(pushedInside(x, functions.bounds, room));
    point.y.set(y);
    if (!functions.evaluate(point.x)) return false;
    this.keepsOffPoles = functions.poleGuard();
    this.readSlacks();
    for (let p = 0; p < sides.count; p++) {
      const isRow = p >= sides.firstOfRows;
      const least =
        tau / 2 / (isRow ? Math.max(room, distanceInside(sides, p, point.x, functions.rowValues)) : point.s[p]);
      point.z[p] = isRow ? Math.max(least, sides.sign[p] * y[sides.owner[p] - x.length]) : least;
      if (isRow) point.s[p] = tau / 2 / point.z[p];
    }
    system.gatherMultipliers(point);
    return this.converge(tau, true, MOST_STEPS);
  }

  /** After the problem's numbers have changed a little: gets back onto the path at the same τ. */
  resume(): boolean {
    const {
      point,
      system: { sides },
    } = this;
    for (let p = 0; p < sides.firstOfRows; p++) {
      if (distanceInside(sides, p, point.x, point.y) < point.s[p] / 2)
        point.x[sides.owner[p]] = sides.bound[p] + sides.sign[p] * point.s[p];
    }
    const { lower, upper } = this.functions.bounds;
    for (let j = 0; j < lower.length; j++)
      if (!(point.x[j] >= lower[j] && point.x[j] <= upper[j])) point.x[j] = (lower[j] + upper[j]) / 2;
    this.readSlacks();
    return this.converge(this.tau, false, MOST_WARM_STEPS);
  }

  /** Leaves the system measured at the solution. */
  moveTo(tau: number, isWarm: boolean): boolean {
    // A quadratic is solved afresh in about as many steps as a slow stage takes.
    if (isWarm && this.functions.isQuadratic)
      return this.converge(tau, false, MOST_WARM_STEPS) && this.converge(tau, true, MOST_WARM_STEPS);
    let factor = FIRST_FACTOR;
    while (this.tau !== tau) {
      const from = { tau: this.tau, point: copyOf(this.point) };
      const isRetried = factor > LEAST_FACTOR;
      if (
        this.converge(clamp(tau, from.tau / factor, from.tau * factor), false, isRetried ? MOST_STEPS / 4 : MOST_STEPS)
      ) {
        factor = clamp(
          this.steps <= QUICK_STAGE ? factor ** 2 : this.steps >= SLOW_STAGE ? Math.sqrt(factor) : factor,
          LEAST_FACTOR,
          MOST_FACTOR,
        );
        continue;
      }
      if (!isRetried) return false;
      assign(this.point, from.point);
      this.tau = from.tau;
      factor = LEAST_FACTOR;
    }
    return this.converge(tau, true, MOST_STEPS);
  }

  /** A slack below the spacing of floats at its bound is kept, since x cannot tell it. */
  private readSlacks(): void {
    const {
      point: { x, y, s },
      system: { sides },
    } = this;
    for (let p = 0; p < sides.firstOfRows; p++) s[p] = distanceInside(sides, p, x, y) || s[p];
  }

  private setTau(tau: number): void {
    this.newton.setWeights(tau / 2, tau / 2, tau / 2);
  }

  private converge(tau: number, isExact: boolean, mostSteps: number): boolean {
    const { newton } = this;
    this.tau = NaN;
    this.setTau(tau);
    let previous = Infinity;
    for (this.steps = 0; newton.measure(); this.steps++) {
      this.watch.check();
      const { residual, offCentre } = this.errors();
      const error = Math.max(residual, offCentre);
      const isAcceptable = residual <= ACCEPTABLE && offCentre <= ACCEPTABLE_OFF_CENTRE;
      const isNear =
        this.steps > 0 &&
        newton.stepLength === 1 &&
        newton.convexifier.amount === 0 &&
        offCentre < OFF_CENTRE &&
        (error < OFF_CENTRE / 10 || this.functions.isQuadratic);
      const isDone = error <= EXACT || (isAcceptable && (!isExact || error > previous / 2 || this.steps === mostSteps));
      if (isDone || (isNear && !isExact)) {
        this.tau = tau;
        return true;
      }
      previous = error;
      if (this.steps === mostSteps || (!newton.advance() && !isAcceptable)) break;
    }
    return false;
  }

  private errors(): { residual: number; offCentre: number } {
    const {
      functions: { gradient, rowValues },
      system,
      magnitudes,
      point,
      newton: { mu },
    } = this;
    const { sides, dualResidual, equalityResidual, sideResidual } = system;
    const { x, y, s, z } = point;
    magnitudes.update(point);
    const { columnTerms, rowTerms } = magnitudes;
    let error = 0;
    let offCentre = 0;
    for (let p = 0; p < sides.count; p++) {
      const k = sides.owner[p];
      offCentre = Math.max(offCentre, Math.abs((s[p] * z[p]) / mu - 1));
      if (p < sides.firstOfRows) columnTerms[k] += z[p];
      else
        error = Math.max(
          error,
          Math.abs(sideResidual[p]) / (rowTerms[k - x.length] + Math.abs(sides.bound[p]) + s[p] + mu * (1 + z[p])),
        );
    }
    for (let j = 0; j < x.length; j++)
      error = Math.max(
        error,
        Math.abs(dualResidual[j]) / (Math.abs(gradient[j]) + columnTerms[j] + mu * (1 + Math.abs(x[j]))) || 0,
      );
    for (let i = 0; i < y.length; i++)
      error = Math.max(
        error,
        Math.abs(equalityResidual[i]) / (rowTerms[i] + Math.abs(rowValues[i]) + mu * (1 + Math.abs(y[i]))),
      );
    return { residual: error, offCentre };
  }
}
