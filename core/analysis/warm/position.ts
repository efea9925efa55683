import type { Watch } from '../../base/watch';
import { clamp } from '../../linalg/vector';
import { emptyPush, type Push } from '../../model/parameter-rates';
import type { Problem } from '../../model/problem';
import type { ActiveSet } from '../../solver/engine/active-set';
import type { PrimalDual } from '../../solver/engine/iterate';
import { Frame } from './frame';
import { Margins } from './margins';
import { Pivots, type Ending } from './pivots';

/** Errors are in units of noise. Newton's method stops below the first, and below the second once it no longer gains. */
const CONVERGED = 1e-2;
const ACCEPTABLE = 1e3;
/** Enough for a flat minimum, such as that of x⁴, where each step takes off only a third of the error. */
const MOST_STEPS = 90;
const LEAST_GAIN = 0.9;
const MOST_STEPS_WITHOUT_GAIN = 3;
/** A leap changes the matrix or the push of a nonlinear model, which can call for another. */
const MOST_LEAP_ROUNDS = 8;

export interface Snapshot extends PrimalDual {
  readonly problem: Problem;
  readonly active: ActiveSet;
}

export interface Tangent {
  readonly ending: Ending;
  readonly leapt: { readonly variables: boolean; readonly duals: boolean };
  /** Of the minimised objective. */
  readonly objectiveRate: number;
}

/** An optimum with its active set, and Newton's method to carry it to another problem of the same shape. */
export class Position {
  readonly frame: Frame;
  readonly pivots: Pivots;
  /** As last measured, where `pivots.margins` are mended. */
  readonly measured: Margins;
  readonly push: Push;
  private isMeasured = false;

  constructor(problem: Problem, watch: Watch) {
    const frame = (this.frame = new Frame(problem, watch));
    this.pivots = new Pivots(frame, watch);
    this.measured = new Margins(frame.n + frame.m);
    this.push = emptyPush(frame.n, frame.m);
  }

  /** Enough to cross from the middle of a face of tied optima to any of its corners. */
  get mostPivots(): number {
    return 100 + 2 * (this.frame.n + this.frame.m);
  }

  save(): Snapshot {
    const {
      point: { x, y },
      active,
    } = this.pivots;
    return { problem: this.frame.problem, x: x.slice(), y: y.slice(), active: active.slice() };
  }

  /** The snapshot must be of a problem that fits the frame. */
  restore({ problem, x, y, active }: Snapshot): boolean {
    this.frame.update(problem);
    this.pivots.point.x.set(x);
    this.pivots.point.y.set(y);
    this.pivots.active.set(active);
    return this.measure() && this.accept();
  }

  /** Takes a near optimum of the frame's problem, guesses its active set, and makes both exact. */
  adopt({ x, y }: PrimalDual): boolean {
    const { point, active } = this.pivots;
    point.x.fill(0).set(x);
    point.y.fill(0).set(y);
    if (!this.measure()) return false;
    const { below, above, weight, valueNoise, weightNoise } = this.measured;
    for (let k = 0; k < active.length; k++) {
      const slack = weight[k] > 0 ? below[k] : above[k];
      active[k] = slack / valueNoise[k] < Math.abs(weight[k]) / weightNoise[k] ? Math.sign(weight[k]) : 0;
    }
    this.accept();
    return this.converge(this.mostPivots);
  }

  /** Goes to the optimum of the frame's problem, which has changed, by as many pivots as it may. With none, margins may end below 0. */
  converge(mostPivots: number): boolean {
    const { pivots, push, measured } = this;
    const course = { length: 1, unit: 1, mostPivots };
    let least = Infinity;
    let withoutGain = 0;
    for (let step = 0; step < MOST_STEPS; step++) {
      this.prepare(mostPivots > 0);
      if (!this.measure()) return false;
      const error = this.findPush(mostPivots > 0);
      const gains = error < LEAST_GAIN * least;
      if (
        error <= CONVERGED ||
        (error <= ACCEPTABLE && !gains) ||
        (error <= 1 && this.frame.functions.isQuadratic && step > 0)
      ) {
        return !this.frame.isAtApex(pivots.point.x) && this.accept();
      }
      withoutGain = gains ? 0 : withoutGain + 1;
      if (withoutGain > MOST_STEPS_WITHOUT_GAIN || !(error < Infinity)) return false;
      least = Math.min(least, error);
      if (mostPivots > 0) {
        pivots.margins.valueNoise.set(measured.valueNoise);
        pivots.margins.weightNoise.set(measured.weightNoise);
        if (pivots.follow(push, course) !== 'done') return false;
        course.mostPivots -= pivots.count;
      } else {
        if (pivots.response.solve(pivots.active, push, measured, 1) !== 'smooth') return false;
        this.shift(pivots.response.step, 1);
      }
    }
    return false;
  }

  /** Moves the point alone by a multiple of (dx, −dy). */
  shift(step: Float64Array, length: number): void {
    const { x, y } = this.pivots.point;
    for (let j = 0; j < x.length; j++) x[j] += length * step[j];
    for (let i = 0; i < y.length; i++) y[i] -= length * step[x.length + i];
  }

  /** Sets `push` for a direction in the parameters. Returns the minimised objective's rate at a fixed point. */
  pushAlong(direction: Float64Array): number {
    const {
      frame: { rates, problem },
      pivots: { point },
    } = this;
    if (!this.isMeasured) this.measure();
    rates.evaluate(problem, point.x, point.y);
    return rates.push(direction, this.push);
  }

  /**
   * Changes the active set, and leaps, until the optimum can follow the direction for more than `nearby`. The response
   * is then its one-sided derivative. `reach` is a large move of the parameters, in units of the direction.
   */
  tangent(direction: Float64Array, reach: number, nearby: number): Tangent {
    const { pivots, push } = this;
    const leapt = { variables: false, duals: false };
    for (let round = 0; round < MOST_LEAP_ROUNDS; round++) {
      const atRest = this.pushAlong(direction);
      if ([push.lower, push.upper].some((rates) => rates.includes(NaN))) break;
      const ending = pivots.follow(push, {
        length: nearby,
        unit: 1 / reach,
        staysPut: true,
        mostPivots: this.mostPivots,
      });
      leapt.variables ||= pivots.leapt.variables;
      leapt.duals ||= pivots.leapt.duals;
      if (ending !== 'done' || !pivots.leapt.anything)
        return { ending, leapt, objectiveRate: atRest + this.rateFromBounds() };
      if (!this.measure()) break;
    }
    return { ending: 'stuck', leapt, objectiveRate: NaN };
  }

  /** The envelope theorem: each active bound adds its weight times its move. */
  private rateFromBounds(): number {
    const {
      pivots: {
        active,
        margins: { weight },
      },
      push: { lower, upper },
    } = this;
    let rate = 0;
    for (let k = 0; k < active.length; k++)
      if (weight[k] !== 0) rate += weight[k] * (active[k] > 0 ? lower[k] : upper[k]);
    return rate;
  }

  /** Call after anything else has evaluated the frame's functions. */
  disturb(): void {
    this.isMeasured = false;
  }

  measure(): boolean {
    const {
      frame,
      pivots: { point },
    } = this;
    if (!frame.functions.evaluate(point.x) || !frame.functions.differentiate(point.y)) return false;
    this.measured.measure(frame, point);
    frame.kkt.sizeByCurvature(point.x);
    return (this.isMeasured = true);
  }

  private accept(): true {
    const { margins, active } = this.pivots;
    margins.copy(this.measured).mend(this.frame, active);
    return true;
  }

  /** Lets go of bounds that are no longer there. Only a quadratic may be evaluated outside the bounds, or short of an active one. */
  private prepare(mayPivot: boolean): void {
    const {
      frame,
      pivots: {
        point: { x, y },
        active,
        margins,
      },
    } = this;
    const {
      bounds: { lower, upper },
      isQuadratic,
    } = frame.functions;
    for (let k = 0; k < active.length; k++) {
      if (active[k] !== 0 && !Number.isFinite(active[k] > 0 ? frame.lower(k) : frame.upper(k)))
        active[k] = margins.weight[k] = 0;
    }
    for (let i = 0; i < y.length; i++) if (active[x.length + i] === 0) y[i] = 0;
    for (let j = 0; j < x.length; j++) {
      const bound = active[j] > 0 ? lower[j] : upper[j];
      if (active[j] !== 0 && (!mayPivot || !isQuadratic || Math.abs(x[j] - bound) <= margins.valueNoise[j]))
        x[j] = bound;
      else if (mayPivot && !isQuadratic) x[j] = clamp(x[j], lower[j], upper[j]);
    }
  }

  /** The push from the problem of which the point is an optimum to the frame's. Returns the error in the optimality conditions. */
  private findPush(mayPivot: boolean): number {
    const {
      frame: { n },
      pivots: { active, margins: held },
      measured,
      push,
    } = this;
    const { below, above, weight, valueNoise, weightNoise } = measured;
    let error = 0;
    for (let k = 0; k < active.length; k++) {
      if (below[k] === Infinity || held.below[k] === Infinity) held.below[k] = Math.max(below[k], 0);
      if (above[k] === Infinity || held.above[k] === Infinity) held.above[k] = Math.max(above[k], 0);
      push.lower[k] = below[k] === Infinity ? 0 : held.below[k] - below[k];
      push.upper[k] = above[k] === Infinity ? 0 : above[k] - held.above[k];
      if (k < n) push.gradient[k] = Number.isFinite(weight[k]) || active[k] === 0 ? weight[k] - held.weight[k] : 0;
      else held.weight[k] = weight[k];

      if (active[k] !== 0) error = Math.max(error, Math.abs(active[k] > 0 ? below[k] : above[k]) / valueNoise[k]);
      else if (k < n) error = Math.max(error, Math.abs(weight[k]) / weightNoise[k]);
      if (!mayPivot) continue;
      const wrongSign = below[k] + above[k] > 0 ? (-active[k] * weight[k]) / weightNoise[k] : 0;
      const violation = Math.max(-below[k] / valueNoise[k], -above[k] / valueNoise[k], wrongSign);
      if (violation > 1) error = Math.max(error, violation);
    }
    return error;
  }
}
