import { openPart } from '../../certificate/plausible-ray';
import type { Proposal } from '../../certificate/proposal';
import { addTransposeProduct } from '../../linalg/sparse';
import { maxNorm } from '../../linalg/vector';
import { CompiledFunctions } from '../../model/derivatives/compiled';
import { differentiateAt } from '../../model/program/functions';
import type { PrimalDual } from '../../model/point';
import type { Problem } from '../../model/problem';
import { type SolveContext } from '../context';
import type { Engine, OpenSettings, Session, StartRequest } from '../engine';
import { pushedInside } from '../newton/inside';
import { Barrier, type Ending, type Start } from './barrier';
import { notableIn } from '../../certificate/runaway';
import { firstStart, isDefinedAt, scatteredStart } from './starts';
import { Workspace } from './workspace';
import { Kkt } from '../../kkt/kkt';
import { SETTINGS } from './settings';

/** Where the slope fades on the way to a bound, as that of exp(−x) does, the method goes on in the objective's new scale. */
function descend(space: Workspace, start: Start, context: SolveContext): Ending {
  const { functions } = space;
  space.scaleAt(start.x);
  let ending = new Barrier(space, context, start).solve();
  for (
    let round = 0;
    round < SETTINGS.rescaling.mostRounds &&
    ending.kind === 'stalled' &&
    ending.point.residuals.primal <= context.tolerance;
    round++
  ) {
    const x = pushedInside(ending.point.x, space.compiled.bounds, SETTINGS.start.push ** 2);
    const slope = isDefinedAt(space.compiled, x) ? maxNorm(space.compiled.gradient) : NaN;
    if (!(1 / slope < Infinity && slope * functions.objectiveScale < SETTINGS.rescaling.leastSlope)) break;
    functions.objectiveScale = 1 / slope;
    ending = new Barrier(space, context, { ...start, x }).solve();
  }
  return ending;
}

/** The iterates hug the rows that hold them, and a ray along a curved row's asymptote proves nothing. One a little inside it may. */
function tiltedInward({ problem, compiled }: Workspace, far: Float64Array, drift: Float64Array): Float64Array {
  if (!differentiateAt(compiled, far.slice())) return drift;
  const inward = compiled.rowValues.map((_, i) =>
    problem.nonlinear.has(i) ? Number(problem.rowUpper[i] === Infinity) - Number(problem.rowLower[i] === -Infinity) : 0,
  );
  const normal = new Float64Array(far.length);
  addTransposeProduct(compiled.jacobian, inward, 1, normal);
  const length = (SETTINGS.stop.rayTilt * maxNorm(drift)) / (maxNorm(normal) || 1);
  return drift.map((rate, j) => rate + length * normal[j]);
}

function driftOf(space: Workspace, { kind, point, runaways }: Ending, start: Float64Array): Proposal['drift'] {
  const travel = point.x.map((value, j) => value - start[j]);
  const directions = space.problem.nonlinear.size > 0 ? [travel, tiltedInward(space, point.x, travel)] : [travel];
  if (runaways?.length) return { directions, runaways };
  const open = openPart(travel.subarray(0, space.problem.variables.count), space.problem);
  const hasDiverged = kind === 'diverged' || maxNorm(open) > SETTINGS.step.divergenceRatio * (1 + maxNorm(start));
  return hasDiverged && kind !== 'stationary' ? { directions, runaways: notableIn(open) } : { directions };
}

function startFor({ problem, compiled }: Workspace, context: SolveContext, request?: StartRequest): Start | undefined {
  if (!request || 'usesKrylov' in request) {
    const first = firstStart(problem, compiled, context);
    return first && { ...first, ...request };
  }
  if ('near' in request) {
    const x = pushedInside(request.near ?? problem.start, compiled.bounds, SETTINGS.start.push ** 3);
    return isDefinedAt(compiled, x) ? { ...SETTINGS.start.usual, x, mu: SETTINGS.start.gentleMu } : undefined;
  }
  const start = scatteredStart(problem, compiled, request.scattered, context);
  return start && request.isGentle ? { ...start, mu: SETTINGS.start.gentleMu } : start;
}

function solve(space: Workspace, context: SolveContext, request?: StartRequest): Proposal<PrimalDual> {
  const { problem, compiled } = space;
  const start = startFor(space, context, request);
  if (!start) {
    const x = pushedInside(problem.start, compiled.bounds, SETTINGS.start.push);
    return { termination: 'undefined', point: { x, y: new Float64Array(compiled.rowValues.length) } };
  }

  const ending = descend(space, start, context);
  const { kind, point, earlier, isInexact } = ending;
  const isInfeasible = kind === 'stuck' || point.residuals.primal > context.tolerance;
  return {
    termination: kind,
    point,
    certificate: isInfeasible
      ? { kind: 'farkas', x: point.x, y: point.y, z: new Float64Array(point.x.length) }
      : undefined,
    isInexact,
    feasible: context.feasible?.x,
    drift: driftOf(space, ending, start.x),
    approach: earlier && { start: start.x, earlier },
  };
}

/** A primal-dual barrier method with a filter line search. It takes any smooth problem, to a stationary point. */
export const NONLINEAR_ENGINE = {
  name: 'interior-nonlinear',
  open(problem: Problem, { watch }: Pick<OpenSettings, 'watch'>): Session {
    const functions = new CompiledFunctions(problem);
    let space: Workspace | undefined;
    return {
      functions,
      get kkt() {
        // The method's own matrix is that of the scaled functions.
        return space && new Kkt(functions, watch, space.system.kkt);
      },
      solve: (context, request) =>
        solve((space ??= new Workspace(problem, functions, context.watch)), context, request?.start),
      release: () => space?.release(),
    };
  },
} satisfies Engine;
