// A slope can fade below rounding error, as in a logistic fit to separable data. The point then passes every first-order test.
import type { Kkt } from '../kkt/kkt';
import { advance, clamp, dot, maxNorm, resized } from '../linalg/vector';
import { bodyOf, OBJECTIVE } from '../model/body';
import { stabiliser } from '../model/derivatives/stabilise';
import { sum } from '../model/expression/expression';
import { type Interval, rangeFinder } from '../model/expression/interval';
import type { ActiveSet, PrimalDual } from '../model/point';
import { hasNoObjective, parameterValues, type Problem, senseSign } from '../model/problem';
import { differentiateAt } from '../model/program/functions';
import { holdingSets } from './local-model';
import { openPart } from './plausible-ray';
import type { Approach } from './proposal';
import type { KktResiduals } from './residuals';
import { isNoWorse, meetsLinearRow, notableIn, runawayVariables } from './runaway';
import { FLAT_CURVATURE, LEAST_FADED_FALL, NOTABLE_SHARE, PIVOT_SHIFT, POINT_ERROR, ROW_DAMPING } from './tolerances';
import { unitsFor, unitsOf } from './units';

/** Each pass of inverse iteration shrinks the curved parts of a direction by their curvature over `FLAT_CURVATURE`. */
const PASSES = 3;
/** Keeps the solves from overflowing where the curvature has faded to nothing. */
const LEAST_CURVATURE = 1e-100;
/** The direction is followed on for these multiples of itself. */
const ONWARD = [1, 30, 1000];
/** A function may be undefined on a bound, so a point there is moved inside by this share of its distance from the optimum. */
const OFF_BOUND = { origin: 1e-2, behind: 1e-9 };

/** Follows a stationary point on, in the directions that led to it from some origin. */
class FlatDirectionTest {
  private readonly touching: ActiveSet;
  private readonly firm: ActiveSet;
  /** The largest curvature at the point, in the variables' units. */
  private readonly curvature: number;

  /** `kktResiduals` must be at the point. */
  constructor(
    private readonly problem: Problem,
    private readonly kktResiduals: KktResiduals,
    private readonly kkt: Kkt,
    private readonly point: PrimalDual,
    private readonly units: Float64Array,
  ) {
    ({ touching: this.touching, firm: this.firm } = holdingSets(kktResiduals, point));
    this.curvature = Math.max(this.largestCurvature(), LEAST_CURVATURE);
  }

  private largestCurvature(units = this.units): number {
    const { start, index, value } = this.kktResiduals.functions.hessian;
    let largest = 0;
    for (let j = 0; j < units.length; j++)
      for (let p = start[j]; p < start[j + 1]; p++)
        largest = Math.max(largest, Math.abs(value[p]) * units[j] * units[index[p]] || 0);
    return largest;
  }

  /**
   * Its slope has faded at the point, so this is taken at another. If the variables that move are in no row, no
   * multiplier's error can pass for a fall, and only their own terms count, however small beside the others.
   */
  private objectiveUnitAt(x: Float64Array, step: Float64Array): number {
    const { functions } = this.kktResiduals;
    if (!differentiateAt(functions, x)) return 1;
    const moving = new Set(notableIn(step.map((rate, j) => rate / this.units[j])));
    const isInRow = functions.jacobian.index.some((j) => moving.has(j));
    const units = this.units.map((unit, j) => (isInRow || moving.has(j) ? unit : 0));
    const slopes = functions.gradient.map((slope, j) => slope * units[j]);
    return Math.min(1, Math.max(maxNorm(slopes), this.largestCurvature(units))) || 1;
  }

  /** The part of `travel` that keeps to the active set, and along which the Lagrangian hardly curves. The functions must be at the point. */
  flatPart(travel: Float64Array): Float64Array | undefined {
    const { problem, kkt, firm, curvature, point, units } = this;
    const { functions } = this.kktResiduals;
    const { start, index, value } = functions.jacobian;
    const open = openPart(travel, problem);
    if (!(maxNorm(open) > 0)) return undefined;
    const n = point.x.length;
    kkt.diagonal.fill(0);
    open.forEach((rate, j) => {
      kkt.diagonal[j] = firm[j] !== 0 || rate !== travel[j] ? Infinity : (FLAT_CURVATURE * curvature) / units[j] ** 2;
    });
    for (let i = 0; i < problem.rows.count; i++) {
      let slope = 0;
      for (let p = start[i]; p < start[i + 1]; p++) slope = Math.max(slope, Math.abs(value[p]) * units[index[p]]);
      slope ||= 1;
      kkt.diagonal[n + i] = firm[n + i] === 0 ? Infinity : (ROW_DAMPING * slope ** 2) / curvature;
    }
    kkt.sizes.set(units.map((unit) => unit / Math.sqrt(curvature)));
    if (!kkt.factorise({ shift: PIVOT_SHIFT, definite: false, balance: true }).finite) return undefined;
    const whole = open.map((rate, j) => rate / units[j]);
    const direction = whole.slice();
    const work = new Float64Array(firm.length);
    for (let pass = 0; pass < PASSES; pass++) {
      work.fill(0);
      for (let j = 0; j < whole.length; j++) work[j] = direction[j] / units[j];
      kkt.solve(work, work);
      for (let j = 0; j < whole.length; j++) direction[j] = work[j] / units[j];
      const largest = maxNorm(direction);
      for (let j = 0; j < whole.length; j++) direction[j] /= largest;
    }
    const length = dot(whole, direction) / dot(direction, direction);
    const flat = direction.map((rate, j) => length * rate * units[j]);
    return Math.abs(length) > NOTABLE_SHARE * maxNorm(whole) ? openPart(flat, problem) : undefined;
  }

  /**
   * Whether the Lagrangian surely fell along the direction up to here, and never surely rises further on. Smooth formulas
   * cannot turn level on a half-line, so it is still falling, by less than floats can show.
   */
  keepsFalling(direction: Float64Array): boolean {
    const { problem, kktResiduals, point, touching } = this;
    const { functions } = kktResiduals;
    if (meetsLinearRow(problem, direction)) return false;
    const step = resized(direction, point.x.length);
    const at = (steps: number): Float64Array => {
      const x = new Float64Array(step.length);
      advance(x, point.x, steps, step);
      return x;
    };
    let back = 1;
    for (let j = 0; j < direction.length; j++) {
      const room = (point.x[j] - (step[j] > 0 ? problem.lower[j] : problem.upper[j])) / step[j];
      if (step[j] !== 0) back = Math.min(back, (1 - OFF_BOUND.behind) * room);
    }
    // A curved row's multiplier carries the objective's pull to the row's variables. A linear row is simply kept to.
    const rows = [...problem.nonlinear.keys()].filter((i) => touching[point.x.length + i] && point.y[i] !== 0);
    const valuesAt = (steps: number): { objective: number; lagrangian: number } => {
      functions.evaluate(at(steps));
      const { objective, rowValues } = functions;
      return { objective, lagrangian: rows.reduce((total, i) => total - point.y[i] * rowValues[i], objective) };
    };
    // Floats show most directions to be level or rising, for a small part of what intervals cost.
    const present = valuesAt(0);
    const fall = valuesAt(-back).lagrangian - present.lagrangian;
    if (fall <= 0 || !isNoWorse(valuesAt(1).objective, present.objective, fall < Infinity ? fall : 1)) return false;
    const leastFall = LEAST_FADED_FALL * this.objectiveUnitAt(at(-back), step);
    if (fall < leastFall / 2) return false;
    if (!ONWARD.every((steps) => kktResiduals.measure({ x: at(steps), y: point.y.slice() }).primal <= POINT_ERROR))
      return false;

    const bodies = [OBJECTIVE, ...rows].map((owner) => bodyOf(problem, owner));
    const lagrangian = stabiliser(new Set())(sum(bodies, [senseSign(problem), ...rows.map((i) => -point.y[i])]));
    const rangeAt = (steps: number, x = at(steps)): Interval => rangeFinder(x, x, parameterValues(problem))(lagrangian);
    const here = rangeAt(0);
    if (ONWARD.some((steps) => !(rangeAt(steps).lo <= here.hi))) return false;
    const before = rangeAt(-back);
    return before.lo <= before.hi && before.lo - here.hi > leastFall;
  }
}

/** The variables that run away at a stationary point, if it only approaches an infimum. It has none otherwise. */
export function unattainedInfimum(
  problem: Problem,
  kktResiduals: KktResiduals,
  kkt: () => Kkt,
  point: PrimalDual,
  approach?: Approach,
): number[] {
  const { lower, upper, objective, nonlinear } = problem;
  if (hasNoObjective(problem) || lower.every((bound, j) => upper[j] - bound < Infinity)) return [];
  const candidate = { ...point, residuals: kktResiduals.measure(point) };
  const find = (): number[] => runawayVariables(problem, kktResiduals, candidate, approach?.earlier ?? point.x);
  // Along a line a polynomial cannot level off.
  if ([objective.nonlinear, ...nonlinear.values()].every((root) => (root?.degree ?? 0) < Infinity)) return find();

  const units = unitsFor(point.x.length, unitsOf(problem).typical);
  const inside = (x: Float64Array): Float64Array =>
    lower.map((bound, j) => {
      const value = clamp(x[j] || 0, bound, upper[j]);
      const margin = OFF_BOUND.origin * Math.min(Math.abs(point.x[j] - value), Math.max(units[j], Math.abs(value)));
      return value === bound ? value + margin : value === upper[j] ? value - margin : value;
    });
  const start = approach?.start ?? inside(problem.start);
  // Any start but the origin may lie far out already.
  const origin = inside(new Float64Array(0));
  const isFromOrigin = origin.every(
    (value, j) => Math.abs(value - start[j]) <= OFF_BOUND.origin * (units[j] + Math.abs(value)),
  );
  const test = new FlatDirectionTest(problem, kktResiduals, kkt(), point, units);
  const flats = (isFromOrigin ? [start] : [start, origin]).map((from) =>
    test.flatPart(lower.map((_, j) => point.x[j] - from[j])),
  );
  const runaways = find();
  const falling = runaways.length > 0 ? undefined : flats.find((flat) => flat && test.keepsFalling(flat));
  return falling ? notableIn(falling.map((rate, j) => rate / units[j])) : runaways;
}
