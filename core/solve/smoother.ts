import type { Watch } from '../base/watch';
import { SolverFailure } from '../engines/smoothed/failure';
import { SmoothedPath } from '../engines/smoothed/path';
import type { Penalty } from '../engines/smoothed/penalty';
import { withCrossedBoundsAsRows } from '../model/crossed';
import { heldAt } from '../model/discrete/held';
import { relaxationOf } from '../model/discrete/integer-use';
import { haveSameExpressions } from '../model/parameters/parameters';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import { UNDEFINED_FORMULA, undefinedFormula } from '../model/well-formed';
import { solveProblem } from './session';

export interface Smoothed {
  /** The one that was given, as `smoothable` leaves it. */
  readonly problem: Problem;
  readonly point: Point;
  readonly path: SmoothedPath;
}

const heldProblems = new WeakMap<Problem, Problem>();

/** A problem that has a smoothed solution: crossed bounds are rows, and decisions are held at their optimum, or relaxed if there is none. */
export function smoothable(problem: Problem, watch: Watch): Problem {
  if (problem.discrete && !heldProblems.has(problem)) {
    const { decisions, status } = solveProblem(problem, { watch });
    if (status === 'limit') watch.check();
    heldProblems.set(problem, decisions ? heldAt(problem, decisions) : relaxationOf(problem));
  }
  return withCrossedBoundsAsRows(heldProblems.get(problem) ?? problem);
}

/** The smoothed solutions of one problem after another, each from the last. */
export class Smoother {
  private last?: { problem: Problem; path: SmoothedPath };

  constructor(
    private readonly watch: Watch,
    private readonly penalty?: Penalty,
  ) {}

  /** `near` is as a path takes it. Throws `SolverFailure`. */
  at(given: Problem, tau: number, near?: SmoothedPath['near']): Smoothed {
    const formula = undefinedFormula(given);
    if (formula) throw new SolverFailure(UNDEFINED_FORMULA, formula.span);
    const problem = smoothable(given, this.watch);
    if (this.last && !haveSameExpressions(this.last.problem, problem)) this.release();
    if (this.last && this.last.problem !== problem) this.last.path.update(problem);
    const path = this.last?.path ?? new SmoothedPath(problem, this.watch, this.penalty);
    this.last = { problem, path };
    path.near = near;
    return { problem, path, point: path.at(tau) };
  }

  release(): void {
    this.last?.path.release();
    this.last = undefined;
  }
}
