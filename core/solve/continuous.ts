import { silenced, UNWATCHED, type Watch } from '../base/watch';
import { Scratch } from '../linalg/scratch';
import { Machine } from '../model/derivatives/machine';
import type { Point } from '../model/point';
import { isLinear, type Problem } from '../model/problem';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { ENGINES, type Engines } from './engines';
import { loosened } from '../reformulate/bounds';
import { proveConvex } from '../structure/convexity/prove';
import type { ProvedConvex } from '../structure/convexity/proved';
import { AttemptContext, ATTEMPTS, singleRun } from './attempt-list';
import { Attempts } from './attempts';
import { hasOptimum, type Solution } from './solution';
import { solutionOf } from './status/continuous';
import { atVertex } from './vertex';

/** A dual this many times the objective's size is no slope: the active rows' gradients vanish or are dependent. */
const RUNAWAY_DUAL = 1e15;
/** The step over which the slopes are then taken, relative to each side. */
const SECANT_STEP = 1e-6;

export interface SolveSettings {
  readonly tolerance?: number;
  readonly watch?: Watch;
  /** Where an LP's optima tie, give the middle of their face and not a vertex. */
  readonly interior?: boolean;
  /** Make one run, with no further attempts: as usual, or keeping near the starting values. */
  readonly once?: 'usual' | 'near';
  /** If it is known already. */
  readonly convex?: ProvedConvex;
  readonly engines?: Engines;
  readonly attempts?: typeof ATTEMPTS;
}

function solveOnce(
  problem: Problem,
  {
    tolerance = DEFAULT_TOLERANCE,
    interior,
    once,
    engines = ENGINES,
    attempts: list = ATTEMPTS,
    watch = UNWATCHED,
    convex = proveConvex(problem, watch),
  }: SolveSettings,
): Solution {
  const attempts = new Attempts(problem, convex, tolerance, watch, engines.cold, interior);
  attempts.makeAll(once ? [singleRun(once === 'near')] : list, new AttemptContext(attempts));
  const solution = solutionOf(attempts);
  return solution.status === 'optimal' && isLinear(problem) && !interior ? atVertex(attempts, solution) : solution;
}

function hasSlopes({ objective, duals, reducedCosts }: Point, { lower, upper }: Problem): boolean {
  const isSlope = (rate: number): boolean => Math.abs(rate) <= RUNAWAY_DUAL * (1 + Math.abs(objective));
  return duals.every(isSlope) && reducedCosts.every((cost, j) => lower[j] === upper[j] || Number.isFinite(cost));
}

/** An optimum that has no multipliers gets those of the problem with its inequalities a little looser. */
function withSecantDuals(problem: Problem, solution: Solution, point: Point, settings: SolveSettings): Solution {
  const looser = { ...loosened(problem, (side) => SECANT_STEP * (1 + Math.abs(side))), start: point.x };
  const near = solveOnce(looser, { ...settings, convex: undefined, watch: silenced(settings.watch ?? UNWATCHED) });
  const isSame =
    near.point &&
    hasOptimum(near) &&
    Math.abs(near.point.objective - point.objective) <= Math.cbrt(SECANT_STEP) * (1 + Math.abs(point.objective));
  const { duals, reducedCosts } = isSame && near.point ? near.point : point;
  return { ...solution, point: { ...point, duals, reducedCosts }, hasSecantDuals: true };
}

/** Solves a continuous problem from cold. A time limit is a status, once the proofs of convexity are done; a cancel throws `Stopped`. */
export function solveContinuous(problem: Problem, settings: SolveSettings = {}): Solution {
  const solution = solveOnce(problem, settings);
  // Naming a large solution takes as much memory again.
  Scratch.trim();
  Machine.trim();
  const { point } = solution;
  return point && hasOptimum(solution) && !hasSlopes(point, problem)
    ? withSecantDuals(problem, solution, point, settings)
    : solution;
}
