import type { Watch } from '../base/watch';
import { heldAt } from '../model/held';
import type { Problem } from '../model/problem';
import { undefinedFormula } from '../model/well-formed';
import type { TreeSettings } from './integer-search';
import { hasOptimum, type Solution } from './solution';
import { solveProblem } from './solve';
import { WarmSolver } from './warm';

/**
 * Solves one problem after another. One that takes a tree search starts from the last point, and leaves the solver at
 * the optimum with its decisions held.
 */
export class SolveSession extends WarmSolver {
  private seed?: Float64Array;

  constructor(
    watch: Watch,
    private readonly settings: Pick<TreeSettings, 'tolerance' | 'interior' | 'gap'> = {},
  ) {
    super(watch, settings.tolerance, settings.interior);
  }

  override solveWarm(problem: Problem): Solution | undefined {
    return problem.discrete ? undefined : super.solveWarm(problem);
  }

  override solveCold(problem: Problem): Solution {
    if (!problem.discrete || undefinedFormula(problem)) return super.solveCold(problem);
    this.counts.cold++;
    const solution = solveProblem(problem, { ...this.settings, seed: this.seed, watch: this.watch });
    this.seed = solution.point?.x ?? this.seed;
    this.coldPoint = solution.smoothPoint;
    this.forget();
    if (solution.decisions && solution.smoothPoint && solution.point && hasOptimum(solution))
      this.adopt(heldAt(problem, solution.decisions), solution.smoothPoint, solution.point.objective);
    return solution;
  }
}
