import { openPart } from '../../certificate/certificates';
import type { Candidate } from '../../certificate/residuals';
import { extended, maxNorm } from '../../linalg/vector';
import { CompiledFunctions } from '../../model/derivatives/compiled';
import { withoutObjective } from '../../model/extend';
import { hasNoObjective, type Problem } from '../../model/problem';
import type { Outcome, SolveContext } from '../context';
import { pushedInside } from '../newton/inside';
import { Barrier, type Ending, type Start } from './barrier';
import { escapeSaddles } from './escape';
import { fadingVariables } from './fading';
import { proveInfeasible, proveUnbounded } from './no-optimum';
import { isDefinedAt, PUSH, startsFor } from './starts';
import { Workspace } from './workspace';

/** A variable runs away with the farthest one if it has gone this share as far. */
const NOTABLE_DRIFT = 1e-2;
const FAR_OUTSIDE = 0.5;
/** A run that stalls this many times farther out than it started was running away. */
const ASTRAY = 1e10;
/** The usual barrier weight may be what pushed a run out over a plateau. */
const GENTLE_MU = 1e-7;
/** A slope that has fallen to this share of its first size is too slight for the least barrier weight. */
const FADED = 1e-12;
/** Enough for a slope to fade through the whole range of floats. */
const MOST_RESCALES = 24;

export interface KnownConvex {
  /** Whether every stationary point is optimal. */
  readonly whole: boolean;
  rowFunction(row: number): boolean;
  /** A row with a convex set but not a convex function can hold a point where it is no boundary, as x² ≥ 0 does at 0. */
  mayHoldFalsely?(row: number): boolean;
}

function findFeasible(
  { problem, compiled, kktResiduals }: Workspace,
  convex: KnownConvex,
  context: SolveContext,
): Candidate | undefined {
  if (hasNoObjective(problem)) return undefined;
  const plain = withoutObjective(problem);
  const { status, point } = solveNonlinear(
    plain,
    new CompiledFunctions(plain),
    { ...convex, whole: true },
    context.auxiliary(),
  );
  if (status !== 'stationary' || !point) return undefined;
  const own = {
    x: extended(point.x.slice(0, problem.variables.count), compiled.liftedCount),
    y: new Float64Array(compiled.rowValues.length),
  };
  context.offer(own, kktResiduals.measure(own));
  return context.feasible;
}

/** Undefined if another start may do better. */
function conclude(
  space: Workspace,
  { kind, point, runaways }: Ending,
  start: Float64Array,
  convex: KnownConvex,
  context: SolveContext,
): Outcome | undefined {
  const { problem, compiled } = space;
  if (kind === 'stationary') {
    const fading = fadingVariables(space, point, start);
    return fading.length > 0
      ? conclude(space, { kind: 'diverged', point, runaways: fading }, start, convex, context)
      : { status: 'stationary', point };
  }
  if (point.residuals.primal > context.tolerance || kind === 'stuck') {
    const farkas = proveInfeasible(compiled, point, convex.rowFunction, context);
    if (farkas) return { status: 'infeasible', point, farkas };
  }
  const feasible = context.feasible ?? (kind === 'diverged' ? findFeasible(space, convex, context) : undefined);
  if (!feasible) return undefined;
  const drift = point.x.map((value, j) => value - start[j]);
  const ray = proveUnbounded(problem, feasible.x, drift, context);
  if (ray) return { status: 'unbounded', point: feasible, ray };
  // A row that levels off cannot hold the iterates back, and far outside it a falling objective shows nothing.
  if (point.residuals.primal > FAR_OUTSIDE && ![...problem.nonlinear.keys()].every(convex.rowFunction))
    return undefined;
  const open = openPart(drift.subarray(0, problem.variables.count), problem);
  const farthest = maxNorm(open);
  if (kind !== 'diverged' && !(farthest > ASTRAY * (1 + maxNorm(start)))) return undefined;
  return {
    status: 'limit',
    point,
    runaways: runaways?.length
      ? runaways
      : [...open.keys()].filter((j) => Math.abs(open[j]) > NOTABLE_DRIFT * farthest),
  };
}

/** Where the slope fades on the way to a bound, as that of exp(−x) does, the method goes on in the objective's new scale. */
function descend(space: Workspace, start: Start, context: SolveContext): Ending {
  const { functions } = space;
  space.scaleAt(start.x);
  let ending = new Barrier(space, context, start).solve();
  for (
    let round = 0;
    round < MOST_RESCALES && ending.kind === 'stalled' && ending.point.residuals.primal <= context.tolerance;
    round++
  ) {
    const x = pushedInside(ending.point.x, space.compiled.bounds, PUSH ** 2);
    const slope = isDefinedAt(space.compiled, x) ? maxNorm(space.compiled.gradient) : NaN;
    if (!(1 / slope < Infinity && slope * functions.objectiveScale < FADED)) break;
    functions.objectiveScale = 1 / slope;
    ending = new Barrier(space, context, { ...start, x }).solve();
  }
  return ending;
}

function isSurelyMinimal(problem: Problem, { y }: Candidate, convex: KnownConvex): boolean {
  return (
    convex.whole &&
    (hasNoObjective(problem) || [...problem.nonlinear.keys()].every((i) => y[i] === 0 || !convex.mayHoldFalsely?.(i)))
  );
}

function isBetter(space: Workspace, a: Candidate, b: Candidate, tolerance: number): boolean {
  const [violationA, violationB] = [a, b].map(({ residuals }) => Math.max(residuals.primal, tolerance));
  return violationA < violationB || (violationA === violationB && space.objectiveAt(a) < space.objectiveAt(b));
}

function giveUp(best: Ending | undefined, given: Float64Array, context: SolveContext): Outcome {
  const point = best?.point;
  if (!best || best.kind === 'undefined') return { status: 'failed', point, undefinedAt: point?.x ?? given };
  if (best.kind === 'limit')
    return {
      status: 'limit',
      point,
      message: 'The iteration limit was reached. Try starting values nearer the solution, or tighter bounds.',
    };
  if (best.kind === 'saddle')
    return {
      status: 'failed',
      point,
      message:
        'The best point found is stationary, but could not be shown to be a local optimum. Try other starting values.',
    };
  if (context.feasible) return { status: 'failed', point };
  return {
    status: 'failed',
    point,
    message:
      'No feasible point was found, which does not prove that there is none. Try other starting values, or check the constraints.',
  };
}

/** Solves any smooth problem to a local minimum, from one start after another. */
export function solveNonlinear(
  problem: Problem,
  compiled: CompiledFunctions,
  convex: KnownConvex,
  context: SolveContext,
): Outcome {
  const space = new Workspace(problem, compiled, context.watch);
  const given = pushedInside(problem.start, compiled.bounds, PUSH);
  let best: Ending | undefined;
  let ranAway: Outcome | undefined;
  try {
    for (const start of startsFor(problem, compiled, given, context)) {
      const first = descend(space, ranAway ? { ...start, mu: GENTLE_MU } : start, context);
      const ending = isSurelyMinimal(problem, first.point, convex) ? first : escapeSaddles(space, first, context);
      const outcome = conclude(space, ending, start.x, convex, context);
      // Without convexity, one start may run away over a plateau while another finds a minimum below it.
      if (outcome?.runaways && !convex.whole) ranAway ??= outcome;
      else if (
        outcome &&
        !(
          outcome.status === 'stationary' &&
          ranAway?.point &&
          isBetter(space, ranAway.point, ending.point, context.tolerance)
        )
      )
        return outcome;
      if (!best || isBetter(space, ending.point, best.point, context.tolerance)) best = ending;
    }
  } finally {
    space.release();
  }
  return ranAway ?? giveUp(best, given, context);
}
