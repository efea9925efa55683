import { openPart } from './plausible-ray';
import { type Candidate, type KktResiduals, UNMEASURABLE } from './residuals';
import { addTransposeProduct } from '../linalg/sparse';
import { maxNorm } from '../linalg/vector';
import type { Problem } from '../model/problem';
import type { PrimalDual } from '../model/point';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import {
  ASYMPTOTE_PULL_RATIO,
  CANCELLING_SHARE,
  DIVERGENCE_FACTOR,
  LEAST_GROWTH,
  NOTABLE_SHARE,
  POINT_ERROR,
} from './tolerances';
import { unitsFor, unitsOf } from './units';

/**
 * The variables that run away at a point that may pass for stationary because the gradient has faded. They are growing,
 * or the objective pulls them outward with nothing to oppose it, and as far on again it still does. `kktResiduals` must be at the point.
 */
export function runawayVariables(
  problem: Problem,
  kktResiduals: KktResiduals,
  point: Candidate,
  earlier: Float64Array,
): number[] {
  const { x } = point;
  const { lower, rowLower, rowUpper, nonlinear } = problem;
  const units = unitsFor(x.length, unitsOf(problem).typical);
  const { reducedCost, rowTerms, rowUnit } = kktResiduals.magnitudes;
  const { primal } = point.residuals;
  const { objective } = kktResiduals.functions;
  const isTouching = (i: number): boolean =>
    Math.abs(kktResiduals.functions.rowValues[i] - (point.y[i] > 0 ? rowLower[i] : rowUpper[i])) <=
    POINT_ERROR * (rowUnit[i] + rowTerms[i]);
  // A curved row's multiplier carries the objective's pull to the row's variables. A linear row is simply kept to.
  const y = point.y.map((multiplier, i) => (nonlinear.has(i) && isTouching(i) ? multiplier : 0));

  const runsAway = (move: Float64Array): number[] => {
    if (maxNorm(move) === 0) return [];
    const open = openPart(move.subarray(0, lower.length), problem);
    const moving = [...open.keys()].filter((j) => open[j] !== 0);
    const fallsAt = (steps: number): boolean => {
      const probe = { x: x.slice(), y: y.slice() };
      for (const j of moving) probe.x[j] += steps * move[j];
      if (
        kktResiduals.measure(probe).primal > Math.max(primal, POINT_ERROR) ||
        !isNoWorse(kktResiduals.functions.objective, objective)
      )
        return false;
      const terms = moving.map((j) => reducedCost[j] * move[j]);
      return terms.reduce((total, term) => total + term + CANCELLING_SHARE * Math.abs(term), 0) < 0;
    };
    return moving.length > 0 && !meetsLinearRow(problem, open) && fallsAt(1) && fallsAt(0) ? moving : [];
  };

  const unopposed = unopposedPulls(kktResiduals, point, y, units);
  const asymptotic = nonlinear.size > 0 && farOnAsymptote(kktResiduals, point, y, units.subarray(0, lower.length));
  const growing = runsAway(
    x.map((value, j) =>
      Math.abs(value) - Math.abs(earlier[j]) > LEAST_GROWTH * Math.max(units[j], Math.abs(value))
        ? value - earlier[j]
        : 0,
    ),
  );
  const pulled = growing.length > 0 ? growing : runsAway(unopposed);
  const diverging = pulled.length > 0 ? pulled : divergingVariables(problem, kktResiduals, point, earlier, units);
  return diverging.length > 0 || !asymptotic ? diverging : asymptotic();
}

/** The variables that move most along a direction. */
export function notableIn(direction: Float64Array): number[] {
  const farthest = maxNorm(direction);
  return [...direction.keys()].filter((j) => Math.abs(direction[j]) > NOTABLE_SHARE * farthest);
}

/** The objective at the point with some variables moved; undefined if that is not feasible. */
function objectiveWith(
  kktResiduals: KktResiduals,
  { x, y }: PrimalDual,
  moved: readonly number[],
  valueOf: (j: number) => number,
): number | undefined {
  const probe = { x: x.slice(), y: y.slice() };
  for (const j of moved) probe.x[j] = valueOf(j);
  return kktResiduals.measure(probe).primal <= POINT_ERROR && moved.every((j) => probe.x[j] === valueOf(j))
    ? kktResiduals.functions.objective
    : undefined;
}

/** Variables that had to diverge for the last digits of the objective to be gained, as x must when y falls to 0 under x·y ≥ 1. */
function divergingVariables(
  { lower, upper, rowLower, rowUpper, nonlinear }: Problem,
  kktResiduals: KktResiduals,
  point: PrimalDual,
  earlier: Float64Array,
  units: Float64Array,
): number[] {
  const { x, y } = point;
  if (!x.some((value, j) => Math.abs(value) > DIVERGENCE_FACTOR * units[j])) return [];
  const grownFrom = (from: Float64Array): number[] =>
    [...lower.keys()].filter((j) => Math.abs(x[j]) > DIVERGENCE_FACTOR * Math.max(units[j], Math.abs(from[j])));
  const isFeasibleWith = (moved: number[], valueOf: (j: number) => number): boolean =>
    objectiveWith(kktResiduals, point, moved, valueOf) !== undefined;
  const onlyGrow = (moved: number[], from: Float64Array): boolean =>
    moved.length > 0 &&
    isFeasibleWith(moved, (j) => DIVERGENCE_FACTOR * x[j]) &&
    !isFeasibleWith(moved, (j) => from[j]);
  const lately = grownFrom(earlier);
  if (onlyGrow(lately, earlier) && !isFeasibleWith(lately, (j) => x[j] / DIVERGENCE_FACTOR)) return lately;

  // They may have gone further than they had to. Then the bounds that the objective presses on are still out of reach.
  const far = grownFrom(units);
  if (nonlinear.size === 0 || !onlyGrow(far, units)) return [];
  kktResiduals.measure(point);
  const { gradient, objective } = kktResiduals.functions;
  // What has a cost stops where more of it no longer pays.
  if (far.every((j) => gradient[j] * x[j] > 0)) return [];
  const limit = x.map((value, j) => {
    const bound = gradient[j] > 0 ? lower[j] : upper[j];
    // Beside a large objective, a solve ends further from the bound.
    const reach = Math.max(POINT_ERROR * units[j], DEFAULT_TOLERANCE * Math.abs(objective / gradient[j]));
    return gradient[j] !== 0 && Math.abs(value - bound) <= Math.min(reach, units[j]) ? bound : value;
  });
  if (kktResiduals.measure({ x: limit, y: y.slice() }) === UNMEASURABLE) return [];
  const isMissed = (value: number, i: number): boolean =>
    (value < rowLower[i] ? rowLower : rowUpper)[i] !== 0 &&
    Math.max(rowLower[i] - value, value - rowUpper[i]) >
      CANCELLING_SHARE * (Math.abs(value) + kktResiduals.magnitudes.rowTerms[i]);
  const { rowValues } = kktResiduals.functions;
  const missed = [...rowLower.keys()].filter((i) => isMissed(rowValues[i], i));
  return missed.length > 0 && missed.every((i) => nonlinear.has(i)) ? far : [];
}

/**
 * A test for variables far out on a curved row's asymptote, whose pulls cancel all but the last digits of the objective:
 * as for y − x under x² + 1 ≤ y². `kktResiduals` must be at the point when the test is made, but not when it is run.
 */
function farOnAsymptote(
  kktResiduals: KktResiduals,
  point: PrimalDual,
  curvedMultipliers: Float64Array,
  units: Float64Array,
): () => number[] {
  const { x } = point;
  const { gradient, jacobian, objective } = kktResiduals.functions;
  const pulls = new Float64Array(x.length);
  addTransposeProduct(jacobian, curvedMultipliers, 1, pulls);
  const objectiveUnit = maxNorm(units.map((unit, j) => unit * gradient[j])) || 1;
  const size = Math.min(1, objectiveUnit) + Math.abs(objective);
  const leverage = units.map((_, j) => Math.abs(pulls[j] * x[j]) / size);
  const far = [...leverage.keys()].filter((j) => leverage[j] > ASYMPTOTE_PULL_RATIO);
  const scaledBy = (factor: number): number | undefined =>
    objectiveWith(kktResiduals, point, far, (j) => factor * x[j]);
  return () =>
    far.length > 0 &&
    isNoWorse(scaledBy(2) ?? Infinity, objective, objectiveUnit) &&
    scaledBy(1 / maxNorm(leverage)) === undefined
      ? far
      : [];
}

export function isNoWorse(objective: number, before: number, unit = 1): boolean {
  return objective <= before + POINT_ERROR * (Math.max(1, unit) + Math.abs(before));
}

/** Whether the move would in the end break a linear row. */
export function meetsLinearRow(
  { matrix: { start, index, value }, nonlinear, rowLower, rowUpper }: Problem,
  move: Float64Array,
): boolean {
  return rowLower.some((lower, i) => {
    let rate = 0;
    let terms = 0;
    for (let p = start[i]; p < start[i + 1]; p++) {
      rate += value[p] * move[index[p]];
      terms += Math.abs(value[p] * move[index[p]]);
    }
    return !nonlinear.has(i) && Math.abs(rate) > terms / 2 && Number.isFinite(rate > 0 ? rowUpper[i] : lower);
  });
}

/** x where it is large and its reduced cost, which pulls it outward, is most of the forces on it; elsewhere 0. `kktResiduals` must be at the point. */
function unopposedPulls(
  { functions: { gradient, jacobian }, magnitudes: { reducedCost } }: KktResiduals,
  { x }: PrimalDual,
  y: Float64Array,
  units: Float64Array,
): Float64Array {
  const forces = gradient.map(Math.abs);
  y.forEach((multiplier, i) => {
    for (let p = jacobian.start[i]; multiplier !== 0 && p < jacobian.start[i + 1]; p++)
      forces[jacobian.index[p]] += Math.abs(multiplier * jacobian.value[p]);
  });
  return x.map((value, j) =>
    Math.abs(value) > units[j] && forces[j] > 0 && -reducedCost[j] * Math.sign(value) > forces[j] / 2 ? value : 0,
  );
}
