import { silenced, UNWATCHED } from '../base/watch';
import { discreteOf } from '../model/discrete';
import { derive } from '../model/exact-form';
import { heldAt } from '../model/held';
import { isLinear, parameterValues, type Problem, senseSign } from '../model/problem';
import { solveContinuous, type SolveSettings } from './continuous';
import { hasOptimum, type Solution } from './solution';
import { Tree } from './tree';

/** The best point of a tree search. Each candidate is solved again with its decisions held, and so is checked on the problem as written. */
export class Incumbent {
  /** Of the held problem, with an optimum or a ray. */
  solution?: Solution;
  private readonly tried = new Map<string, Solution>();

  constructor(
    private readonly problem: Problem,
    private readonly tree: Tree,
    private readonly settings: SolveSettings,
  ) {}

  get isUnbounded(): boolean {
    return this.solution?.status === 'unbounded';
  }

  /** Gives the solution of the held problem. `x` may have hidden variables after the problem's own. */
  offer(x: Float64Array, watch = this.settings.watch ?? UNWATCHED): Solution {
    const { problem, tree } = this;
    const decisions = { x: x.slice(0, problem.variables.count), parameters: parameterValues(problem) };
    const held = problem.discrete
      ? heldAt(problem, decisions)
      : derive(problem, (each) => ({ ...each, start: decisions.x }));
    // Where the held problem is not convex, another start can lead to a better point.
    const key =
      problem.discrete && !discreteOf({ ...problem.discrete, integers: [] }) && isLinear(problem)
        ? problem.discrete.integers.map((j) => held.lower[j]).join()
        : undefined;
    const solution =
      (key !== undefined && this.tried.get(key)) ||
      solveContinuous(held, { ...this.settings, convex: undefined, watch: silenced(watch) });
    if (key !== undefined && solution.status !== 'limit') this.tried.set(key, solution);
    const objective =
      solution.status === 'unbounded'
        ? -Infinity
        : hasOptimum(solution) && solution.point
          ? senseSign(problem) * solution.point.objective
          : Infinity;
    if (objective < tree.best) {
      tree.best = objective;
      this.solution = {
        ...solution,
        decisions: problem.discrete && { ...decisions, x: solution.point?.x ?? decisions.x },
      };
    }
    return solution;
  }
}
