// In a model with several local optima, a study follows the one that is the answer.
import { parameterValues, type Problem } from '../model/problem';
import type { Snapshot } from '../model/snapshot';
import type { Solution } from '../solve/solution';
import type { QuestionSolver } from './question-solver';

function distance(a: Float64Array, b: Float64Array, sizes: Float64Array): number {
  return Math.sqrt(sizes.reduce((total, size, k) => total + ((a[k] - b[k]) / (Math.abs(size) || 1)) ** 2, 0));
}

/**
 * Solves each problem from the last while they lead away from the answer, and else from the answer: its optimum can
 * vanish on the way out, and the next one need not lead back. Throws `Stopped`.
 */
export class Valley {
  /** The parameters of the answer. */
  readonly values: Float64Array;
  private last?: { readonly values: Float64Array; readonly out: number };

  private constructor(
    private readonly solver: QuestionSolver,
    private readonly answer: Snapshot,
  ) {
    this.values = parameterValues(answer.problem);
  }

  /** Undefined where the answer is chosen afresh for each problem, or cannot be followed. */
  static of(solver: QuestionSolver, problem: Problem): Valley | undefined {
    const { global, starts } = solver.question;
    if (global || starts || problem.discrete || problem.soft || solver.goals.length > 1) return undefined;
    const answer = solver.hold(problem, solver.fromCold(problem).solution) ? solver.save() : undefined;
    return answer && new Valley(solver, answer);
  }

  /** The next problem starts from the answer. */
  restart(): void {
    this.last = undefined;
  }

  /** Goes on to a problem, and says whether that is to start from the answer. */
  returnsFor(problem: Problem): boolean {
    const { last, values: home } = this;
    const values = parameterValues(problem);
    const out = values.length === home.length ? distance(values, home, home) : 0;
    const goesOn = last && out >= last.out && distance(values, last.values, home) < out;
    this.last = { values, out };
    return !goesOn && problem.variables.count === this.answer.problem.variables.count;
  }

  solve(problem: Problem): Solution {
    return this.returnsFor(problem) ? this.fromAnswer(problem) : this.solver.solve(problem);
  }

  /** Where that fails, from the last. */
  fromAnswer(problem: Problem): Solution {
    const { solver } = this;
    const before = solver.save();
    solver.restore(this.answer);
    const solution = solver.solveWarm(problem);
    if (solution) return solution;
    if (!before || !solver.restore(before)) solver.forget();
    return solver.solve(problem);
  }
}
