// A system of complementarities with no objective, such as a market's, needs no search: the smoothed system leads to a solution.
import { UNWATCHED, type Watch } from '../base/watch';
import { unitsOf } from '../certificate/units';
import { discreteOf } from '../model/discrete/discrete';
import { heldAt } from '../model/discrete/held';
import { product, sum, variable } from '../model/expression/expression';
import { withLinearRows } from '../model/linear-rows';
import { hasNoObjective, parameterValues, type Problem } from '../model/problem';
import { Binaries } from '../reformulate/binaries';
import { pairedSlacks } from '../reformulate/complementarity';
import { rescaled } from '../reformulate/rescale';
import { NOTHING_PROVED } from '../structure/convexity/proved';
import { solveContinuous, type SolveSettings } from './continuous';
import { hasOptimum, type Solution } from './solution';

/**
 * Minimises the sum of the products of each pair's two slacks. Under a barrier of weight μ, each product of a monotone
 * system is μ at the minimum, so the barrier method follows the smoothed system.
 */
function gapProblem(problem: Problem, watch: Watch): Problem {
  const added = new Binaries(problem, watch);
  const pairs = (problem.discrete?.complementarities ?? []).flatMap((pair) => pairedSlacks(added, pair).orderedSets);
  const nonlinear = sum(pairs.map(({ variables: [first, second] }) => product(variable(first), variable(second))));
  const system = withLinearRows(added.addedTo({ ...problem, discrete: undefined }));
  return { ...system, objective: { ...system.objective, sense: 'minimize', nonlinear } };
}

/** Holds the side of each pair that a point is nearest to, and solves the rest. Its checked point is one of the problem as written. */
function heldNear(problem: Problem, near: Float64Array, settings: SolveSettings): Solution | undefined {
  const decisions = { x: near.slice(0, problem.variables.count), parameters: parameterValues(problem) };
  const held = solveContinuous(heldAt(problem, decisions), { ...settings, once: 'near' });
  if (!held.point || !hasOptimum(held)) return undefined;
  const [duals, rowValues] = [held.point.duals, held.point.rowValues].map((each) => each.slice(0, problem.rows.count));
  return { ...held, point: { ...held.point, duals, rowValues }, decisions: { ...decisions, x: held.point.x } };
}

/**
 * What has no start is best begun clear of its bound, by its typical size, since prices may be in cents and amounts in
 * millions. But those sizes are guesses, and a model's own numbers may suit 0 better.
 */
function* startsOf(system: Problem): Generator<{ started: Problem; units?: Float64Array }> {
  const clear = (each: Problem): Problem => ({ ...each, start: each.start.map((value) => value || 1) });
  const units = unitsOf(system).typical;
  if (units) yield { started: clear(rescaled(system, units).problem), units };
  yield { started: clear(system) };
  yield { started: system };
}

/** Undefined for any other kind of problem, and where the path is lost or there is no solution. A search then takes over. */
export function solveEquilibrium(problem: Problem, given: SolveSettings): Solution | undefined {
  if (!hasNoObjective(problem) || discreteOf({ ...problem.discrete, complementarities: [] })) return undefined;
  const settings = { ...given, convex: NOTHING_PROVED };
  const system = gapProblem(problem, given.watch ?? UNWATCHED);
  for (const { started, units } of startsOf(system)) {
    const path = solveContinuous(started, { ...settings, once: 'usual' });
    if (path.reason === 'time') return { ...path, point: undefined, residuals: undefined, isFeasible: false };
    const near = path.point?.x.map((value, j) => value * (units?.[j] ?? 1));
    const held = near && heldNear(problem, near, settings);
    if (!held) continue;
    const attempts = (path.attempts ?? []).map((each) => ({ ...each, name: 'smoothed system' }));
    return {
      ...held,
      iterations: [...path.iterations, ...held.iterations],
      attempts: [...attempts, ...(held.attempts ?? [])],
    };
  }
  return undefined;
}
