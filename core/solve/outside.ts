// An installed program proposes the answer. Its point is solved again and checked; its bound can only be believed.
import { Stopped, UNWATCHED } from '../base/watch';
import type { OutsideAnswer, OutsideProgram } from '../engines/outside';
import { discreteOf } from '../model/discrete/discrete';
import { relaxationOf } from '../model/discrete/integer-use';
import type { PrimalDual } from '../model/point';
import { isLinear, type Problem, senseSign } from '../model/problem';
import { valuesAsWritten } from '../model/user-point';
import type { Ranged } from '../reformulate/sound-range';
import { proveConvex } from '../structure/convexity/prove';
import { solveContinuous } from './continuous';
import { isWhollyConvex } from './convexity-cache';
import { hasOptimum, type Solution } from './solution';
import { searchSolution } from './status/tree';
import { integerForm } from './tree/form';
import { NodeForms } from './tree/node-forms';
import { TreeSearch } from './tree/search';
import type { SearchSettings } from './tree/settings';

/** The program is asked for this share of the gap, since it measures that against the whole objective. */
const GAP_SHARE = 0.25;

export interface OwnMethods {
  /** Makes a near optimum exact without a solve, if it can. */
  refine(problem: Problem, point: PrimalDual, objective: number): Solution | undefined;
  solve(problem: Problem, settings: SearchSettings): Solution;
}

function polished(
  problem: Problem,
  x: Float64Array,
  duals: Float64Array | undefined,
  search: TreeSearch,
  own: OwnMethods,
) {
  const y = duals?.map((dual) => senseSign(problem) * dual);
  const objective = senseSign(problem) * valuesAsWritten(problem, x).objective;
  const isSized = x.length === problem.variables.count && y?.length === problem.rows.count;
  const refined = y && isSized ? own.refine(problem, { x, y }, objective) : undefined;
  const start = x.slice(0, problem.variables.count);
  return (
    refined ?? solveContinuous({ ...problem, start, startFormulas: undefined }, { ...search.settings, once: 'near' })
  );
}

/** A linear integer model as our own branch and cut gets it, since a program's tolerances are absolute too. */
function rangedForm(search: TreeSearch): Ranged | undefined {
  const form = integerForm(search.varying, search.watch);
  const { discrete } = form.problem;
  const isPlain = discrete && !discreteOf({ ...discrete, integers: [] }) && isLinear(form.problem);
  return isPlain ? new NodeForms(search, form).atRoot()?.ranged : undefined;
}

function answerOf(program: OutsideProgram, search: TreeSearch, ranged: Ranged | undefined): OutsideAnswer {
  const answer = program.solve(ranged?.problem ?? search.varying, GAP_SHARE * search.gap.relative, search.watch);
  if (!ranged) return answer;
  const { x, bound } = answer;
  const none = new Float64Array(0);
  return {
    ...answer,
    x: x && ranged.restore({ termination: 'stationary', point: { x, y: none, z: none } }).point?.x,
    bound: bound && bound * ranged.objectiveFactor,
  };
}

/** Takes the point, and then the bound unless the checked point shows it to be wrong. */
function takeAnswer(
  search: TreeSearch,
  program: OutsideProgram,
  { ending, x, bound, stop }: OutsideAnswer,
  isSound: boolean,
): void {
  const { varying, incumbent, tree, gap } = search;
  if (x) incumbent.announce(x);
  // The point is not lost to a limit that the program has used up.
  const held = x && incumbent.offer(x, { watch: UNWATCHED, once: varying.discrete ? undefined : 'near' });
  const isConvex = (): boolean =>
    isWhollyConvex(proveConvex(relaxationOf(integerForm(varying, UNWATCHED).problem), UNWATCHED));
  const atPoint =
    x && ending === 'solved' ? valuesAsWritten(varying, x.slice(0, varying.variables.count)).objective : undefined;
  const claimed = bound === undefined ? atPoint : senseSign(varying) * bound;
  const leeway = held?.x ? gap.allowance(gap.sizesAt(held.x)) + (held.precision ?? 0) : 0;
  if (isSound && claimed !== undefined && claimed <= tree.best + leeway && (program.isGlobal || isConvex())) {
    search.evidence = 'solver';
    tree.raiseFloor(claimed);
  }
  if (!tree.isClosed)
    search.stop = stop ?? (ending === 'limit' ? new Stopped('time', `${program.name} stopped at a limit.`) : undefined);
}

/** Where the program finds no feasible point or no optimum, our own methods must show it. Throws as `solveProblem`. */
export function solveOutside(
  problem: Problem,
  program: OutsideProgram,
  settings: SearchSettings,
  own: OwnMethods,
): Solution {
  const { name } = program;
  const search = new TreeSearch(problem, settings);
  const ranged = rangedForm(search);
  const isSound = ranged?.isSound ?? true;
  const answer = answerOf(program, search, ranged);
  const { ending, x, duals, stop, message } = answer;
  const attempt = { engine: name, reformulations: [], outcome: ending, iterations: 0 };
  const labelled = (solution: Solution, note?: string): Solution => ({
    ...solution,
    solver: name,
    attempts: [attempt, ...(solution.attempts ?? [])],
    message: [note ?? [], solution.message ?? []].flat().join(' ') || undefined,
  });
  if (ending === 'infeasible' || ending === 'unbounded') {
    const solution = own.solve(problem, settings);
    const note = `${name} calls the model ${ending}. Saddle ${hasOptimum(solution) ? 'has found an optimum itself' : 'could not confirm that'}.`;
    return labelled(solution, solution.status === ending ? undefined : note);
  }
  if (!isSound && ending === 'solved' && !stop) {
    const note = `The model's numbers are too far apart for the bound of ${name} to hold, so Saddle went on from its point.`;
    return labelled(own.solve(problem, { ...settings, seed: x?.slice(0, problem.variables.count) }), note);
  }
  if (!problem.discrete && !ranged && x && ending === 'solved' && !stop) {
    const solution = polished(problem, x, duals, search, own);
    if (solution.status === 'optimal' || (hasOptimum(solution) && !program.isGlobal)) return labelled(solution);
    search.incumbent.keep(solution);
  }
  search.run(() => takeAnswer(search, program, answer, isSound));
  if (stop?.reason === 'cancel' && !search.incumbent.solution) throw stop;
  const solution = { ...searchSolution(search), nodes: problem.discrete && 0 };
  if (hasOptimum(solution) || search.stop) return labelled(solution);
  const cause = !x
    ? `${name} gave no point: ${message}`
    : search.incumbent.solution
      ? `The point of ${name} is feasible, but once checked it is not within the gap of its bound.`
      : `The point of ${name} does not pass the check on the model as written. It said: ${message}`;
  return labelled({ ...solution, message: undefined }, cause);
}
