import { UNWATCHED } from '../base/watch';
import { proposalOfRays } from '../certificate/proposal';
import { verify } from '../certificate/verify';
import { withoutObjective } from '../model/extend';
import { relaxationOf } from '../model/discrete/integer-use';
import type { Problem } from '../model/problem';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { loosened } from '../structure/bounds/prune';
import { proveConvex } from '../structure/convexity/prove';
import { solveContinuous } from './continuous';
import { isWhollyConvex } from './convexity-cache';
import { integerForm } from './tree/form';
import { searchIntegers } from './tree/integer-search';
import { TreeSearch } from './tree/search';
import type { SearchSettings } from './tree/settings';
import { searchSpace } from './tree/spatial/search';
import { hasOptimum, type Solution } from './solution';
import { acceptedSolution } from './status/continuous';
import { searchSolution } from './status/tree';

/** A continuous model whose only fault is kinks gets this many nodes to prove its optimum global. */
const NODES_FOR_KINKS = 500;
/** A global search finds points itself, and its nodes cost less than local solves, so those get only a short dive. */
const NODES_BEFORE_GLOBAL = 10;

function solveDiscrete(problem: Problem, settings: SearchSettings): Solution {
  const watch = settings.watch ?? UNWATCHED;
  const search = new TreeSearch(problem, settings).run(searchIntegers);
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
  if (!form.discrete || !isWhollyConvex(proveConvex(relaxationOf(form), watch))) return local;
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

/** Goes on from the outcome of a local solve, unless that has settled the problem. */
export function searchGlobally(problem: Problem, first: Solution, settings: SearchSettings): Solution {
  const watch = settings.watch ?? UNWATCHED;
  if (first.status === 'optimal') return { ...first, bound: first.bound ?? first.point?.objective };
  if (first.status === 'infeasible' || first.status === 'unbounded') return first;
  const isConvex = (each: Problem): boolean => isWhollyConvex(proveConvex(relaxationOf(each), watch));
  if (problem.discrete && isConvex(integerForm(problem, watch).problem)) return solveDiscrete(problem, settings);
  const searchIn = (restated: (varying: Problem) => Problem): TreeSearch =>
    new TreeSearch(problem, settings).run((search) => {
      const own = restated(search.varying);
      search.incumbent.keep(first);
      searchSpace(search, own.discrete ? integerForm(own, watch).problem : own);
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
  return isObjectiveToBlame
    ? { ...first, message: 'The objective has no value at any point that satisfies the bounds and the constraints.' }
    : searchSolution(search);
}

/** Picks the method for a problem, as `solveProblem` describes. */
export function solveFromCold(problem: Problem, settings: SearchSettings): Solution {
  if (settings.global) {
    const short = { mostNodes: NODES_FOR_KINKS, ...settings, global: false };
    // Without bounds the global search may not start, and the local one's point is then the answer.
    const isBoxed = problem.lower.every((bound, j) => problem.upper[j] - bound < Infinity);
    const first = solveFromCold(problem, isBoxed ? { ...short, mostLocalNodes: NODES_BEFORE_GLOBAL } : short);
    return searchGlobally(problem, first, settings);
  }
  if (problem.discrete) return solveDiscrete(problem, settings);
  const solution = solveContinuous(problem, settings);
  return solution.status === 'local' || solution.status === 'failed'
    ? withKinksSearched(problem, solution, settings)
    : solution;
}
