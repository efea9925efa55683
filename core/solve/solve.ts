import { Stopped, UNWATCHED, type Watch } from '../base/watch';
import { proposalOfRays } from '../certificate/proposal';
import { verify } from '../certificate/verify';
import { withoutObjective } from '../model/extend';
import { relaxationOf } from '../model/discrete/integer-use';
import { isLinear, type Problem } from '../model/problem';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { loosened } from '../structure/bounds/prune';
import { proveConvex } from '../structure/convexity/prove';
import { solveContinuous } from './continuous';
import { isWhollyConvex } from './convexity-cache';
import { solveEquilibrium } from './equilibrium';
import { integerForm } from './tree/form';
import { searchIntegers } from './tree/integer-search';
import { TreeSearch } from './tree/search';
import type { SearchSettings } from './tree/settings';
import { isLinearisable, searchSpace } from './tree/global-search';
import { hasOptimum, type Solution } from './solution';
import { acceptedSolution } from './status/continuous';
import { searchSolution } from './status/tree';

/** A continuous model whose only fault is kinks gets this many nodes to prove its optimum global. */
const NODES_FOR_KINKS = 500;

function isConvex(problem: Problem, watch: Watch): boolean {
  return isLinear(problem) || isWhollyConvex(proveConvex(relaxationOf(problem), watch));
}

/** `first` is the outcome of a local solve, if there was one. */
function solveDiscrete(problem: Problem, settings: SearchSettings, first?: Solution): Solution {
  const watch = settings.watch ?? UNWATCHED;
  let isSpatial = false;
  const search = new TreeSearch(problem, settings).run((own) => {
    const form = integerForm(own.varying, watch);
    isSpatial =
      !isConvex(form.problem, watch) &&
      (settings.global || (settings.mostNodes === undefined && isLinearisable(own, form.problem)));
    if (!isSpatial) searchIntegers(own, form);
  });
  if (isSpatial) return solveInSpace(problem, settings, first);
  if (search.stop?.reason === 'cancel' && !search.incumbent.solution) throw search.stop;
  if (!search.ray || search.incumbent.isUnbounded) return searchSolution(search);

  // With rational data, some multiple of the relaxation's ray is whole. So any feasible point makes the problem unbounded.
  const plain = withoutObjective(problem);
  const { point, ...feasibility } = solveDiscrete(plain, settings);
  if (!point || !hasOptimum(feasibility)) return { ...feasibility, bound: undefined };
  const relaxation = relaxationOf(problem);
  const proposal = proposalOfRays(point.x, [search.ray]);
  const verdict = verify(relaxation, proposal, {
    convex: proveConvex(relaxation, watch),
    tolerance: settings.tolerance ?? DEFAULT_TOLERANCE,
    watch,
  });
  return verdict.kind === 'accepted'
    ? { ...acceptedSolution(problem, { proposal, verdict }), iterations: [], attempts: search.records }
    : searchSolution(search);
}

/** Where branching on its kinks leaves convex problems, a local optimum can be improved or proved. */
function withKinksSearched(problem: Problem, local: Solution, settings: SearchSettings): Solution {
  const watch = settings.watch ?? UNWATCHED;
  const form = integerForm(problem, watch).problem;
  if (!form.discrete || !isConvex(form, watch)) return local;
  const search = new TreeSearch(problem, { ...settings, seed: local.point?.x, mostNodes: NODES_FOR_KINKS });
  const solution = searchSolution(search.run(searchIntegers));
  if (search.stop?.reason === 'cancel') throw search.stop;
  const attempts = [...(local.attempts ?? []), ...(solution.attempts ?? [])];
  return solution.evidence
    ? { ...solution, attempts }
    : search.incumbent.solution
      ? { ...search.incumbent.solution, attempts }
      : local;
}

function solveInSpace(problem: Problem, settings: SearchSettings, first?: Solution): Solution {
  const searchIn = (restated: (varying: Problem) => Problem): TreeSearch =>
    new TreeSearch(problem, settings).run((search) => {
      if (first) search.incumbent.keep(first);
      searchSpace(search, restated(search.varying));
    });
  let search = searchIn((own) => own);
  // Rows that fail to meet only by rounding are not called infeasible.
  if (search.tree.bound === Infinity) search = searchIn(loosened);
  if (search.stop?.reason === 'cancel' && !search.incumbent.solution) throw search.stop;
  // The search also rules out the points where the objective has no value, for which the constraints are not to blame.
  const isObjectiveToBlame =
    search.tree.bound === Infinity &&
    problem.objective.nonlinear?.degree === Infinity &&
    solveFromCold(withoutObjective(problem), settings).status !== 'infeasible';
  if (!isObjectiveToBlame) return searchSolution(search);
  return {
    ...(first ?? searchSolution(new TreeSearch(problem, settings).run(searchIntegers))),
    message: 'The objective has no value at any point that satisfies the bounds and the constraints.',
  };
}

/** Goes on from the outcome of a local solve, unless that has settled the problem. */
export function searchGlobally(problem: Problem, first: Solution, settings: SearchSettings): Solution {
  if (first.status === 'optimal') return { ...first, bound: first.bound ?? first.point?.objective };
  if (first.status === 'infeasible' || first.status === 'unbounded') return first;
  try {
    return (problem.discrete ? solveDiscrete : solveInSpace)(problem, settings, first);
  } catch (error) {
    if (!(error instanceof Stopped) || error.reason === 'cancel') throw error;
    return { ...first, message: first.message ?? `${error.message} No global optimum is proved.` };
  }
}

/** Picks the method for a problem, as `solveProblem` describes. */
export function solveFromCold(problem: Problem, settings: SearchSettings): Solution {
  if (problem.discrete) return solveEquilibrium(problem, settings) ?? solveDiscrete(problem, settings);
  if (settings.global) return searchGlobally(problem, solveFromCold(problem, { ...settings, global: false }), settings);
  const solution = solveContinuous(problem, settings);
  return solution.status === 'local' || solution.status === 'failed'
    ? withKinksSearched(problem, solution, settings)
    : solution;
}
