import { openPart } from '../../certificate/plausible-ray';
import type { Candidate, KktResiduals } from '../../certificate/residuals';
import { addTransposeProduct } from '../../linalg/sparse';
import { maxNorm } from '../../linalg/vector';
import type { Problem } from '../../model/problem';

/** A variable that has grown by this share of itself since the earlier point is not converging. */
const STILL_GROWING = 0.05;
const SOARING = 1e3;
const DWARFING = 1e5;
/** A rise in the objective below this share of its size may be the point's own error. */
const LEVEL = 1e-6;
/** A slope counts if it is this share of its terms. */
const SURE_SLOPE = 1e-3;
/** A row this near its bound, relative to its terms, holds the point. */
const TOUCHING = 1e-6;

/**
 * The variables that run away at a point that may pass for stationary because the gradient has faded. They are growing,
 * or the objective pulls them outward with nothing to oppose it, and as far on again it still does.
 */
export function runawayVariables(
  problem: Problem,
  kktResiduals: KktResiduals,
  point: Candidate,
  earlier: Float64Array,
): number[] {
  const { x } = point;
  const { lower, rowLower, rowUpper, nonlinear } = problem;
  const { reducedCost, rowTerms } = kktResiduals.magnitudes;
  kktResiduals.measure(point);
  const { objective } = kktResiduals.functions;
  const isTouching = (i: number): boolean =>
    Math.abs(kktResiduals.functions.rowValues[i] - (point.y[i] > 0 ? rowLower[i] : rowUpper[i])) <=
    TOUCHING * (1 + rowTerms[i]);
  // A curved row's multiplier carries the objective's pull to the row's variables. A linear row is simply kept to.
  const y = point.y.map((multiplier, i) => (nonlinear.has(i) && isTouching(i) ? multiplier : 0));

  const runsAway = (move: Float64Array): number[] => {
    const open = openPart(move.subarray(0, lower.length), problem);
    const moving = [...open.keys()].filter((j) => open[j] !== 0);
    const fallsAt = (steps: number): boolean => {
      const probe = { x: x.slice(), y: y.slice() };
      for (const j of moving) probe.x[j] += steps * move[j];
      if (
        kktResiduals.measure(probe).primal > Math.max(point.residuals.primal, TOUCHING) ||
        !isNoWorse(kktResiduals.functions.objective, objective)
      )
        return false;
      const terms = moving.map((j) => reducedCost[j] * move[j]);
      return terms.reduce((total, term) => total + term + SURE_SLOPE * Math.abs(term), 0) < 0;
    };
    return moving.length > 0 && !meetsLinearRow(problem, open) && fallsAt(1) && fallsAt(0) ? moving : [];
  };

  const unopposed = unopposedPulls(kktResiduals, point, y);
  const growing = runsAway(
    x.map((value, j) =>
      Math.abs(value) - Math.abs(earlier[j]) > STILL_GROWING * Math.max(1, Math.abs(value)) ? value - earlier[j] : 0,
    ),
  );
  const pulled = growing.length > 0 ? growing : runsAway(unopposed);
  const soaring = pulled.length > 0 ? pulled : soaringVariables(problem, kktResiduals, point, earlier);
  return soaring.length > 0 ? soaring : asymptoticVariables(problem, kktResiduals, point, y);
}

/** The objective at the point with some variables moved; undefined if that is not feasible. */
function objectiveWith(
  kktResiduals: KktResiduals,
  { x, y }: Candidate,
  moved: readonly number[],
  valueOf: (j: number) => number,
): number | undefined {
  const probe = { x: x.slice(), y: y.slice() };
  for (const j of moved) probe.x[j] = valueOf(j);
  return kktResiduals.measure(probe).primal <= TOUCHING && moved.every((j) => probe.x[j] === valueOf(j))
    ? kktResiduals.functions.objective
    : undefined;
}

/** Variables that had to soar for the last digits of the objective to be gained, as x must when y falls to 0 under x·y ≥ 1. */
function soaringVariables(
  { lower }: Problem,
  kktResiduals: KktResiduals,
  point: Candidate,
  earlier: Float64Array,
): number[] {
  const { x } = point;
  const soaring = [...lower.keys()].filter((j) => Math.abs(x[j]) > SOARING * Math.max(1, Math.abs(earlier[j])));
  const isFeasibleWith = (valueOf: (j: number) => number): boolean =>
    objectiveWith(kktResiduals, point, soaring, valueOf) !== undefined;
  return soaring.length > 0 &&
    isFeasibleWith((j) => SOARING * x[j]) &&
    !isFeasibleWith((j) => earlier[j]) &&
    !isFeasibleWith((j) => x[j] / SOARING)
    ? soaring
    : [];
}

/** Variables far out on a curved row's asymptote, whose pulls cancel all but the last digits of the objective: as for y − x under x² + 1 ≤ y². */
function asymptoticVariables(
  { lower }: Problem,
  kktResiduals: KktResiduals,
  point: Candidate,
  curvedMultipliers: Float64Array,
): number[] {
  const { x } = point;
  kktResiduals.measure(point);
  const { jacobian, objective } = kktResiduals.functions;
  const pulls = new Float64Array(x.length);
  addTransposeProduct(jacobian, curvedMultipliers, 1, pulls);
  const leverage = lower.map((_, j) => Math.abs(pulls[j] * x[j]) / (1 + Math.abs(objective)));
  const far = [...lower.keys()].filter((j) => leverage[j] > DWARFING);
  const scaledBy = (factor: number): number | undefined =>
    objectiveWith(kktResiduals, point, far, (j) => factor * x[j]);
  return far.length > 0 &&
    isNoWorse(scaledBy(2) ?? Infinity, objective) &&
    scaledBy(1 / maxNorm(leverage)) === undefined
    ? far
    : [];
}

export function isNoWorse(objective: number, before: number): boolean {
  return objective <= before + LEVEL * (1 + Math.abs(before));
}

/** Whether the move would in the end break a linear row. */
function meetsLinearRow(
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

/** x where it is large and its reduced cost, which pulls it outward, is most of the forces on it; elsewhere 0. The judge must be at the point. */
function unopposedPulls(
  { functions: { gradient, jacobian }, magnitudes: { reducedCost } }: KktResiduals,
  { x }: Candidate,
  y: Float64Array,
): Float64Array {
  const forces = gradient.map(Math.abs);
  y.forEach((multiplier, i) => {
    for (let p = jacobian.start[i]; multiplier !== 0 && p < jacobian.start[i + 1]; p++)
      forces[jacobian.index[p]] += Math.abs(multiplier * jacobian.value[p]);
  });
  return x.map((value, j) =>
    Math.abs(value) > 1 && forces[j] > 0 && -reducedCost[j] * Math.sign(value) > forces[j] / 2 ? value : 0,
  );
}
