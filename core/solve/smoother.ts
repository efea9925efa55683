import type { Watch } from '../base/watch';
import { withCrossedBoundsAsRows } from '../model/crossed';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import { SolverFailure } from '../engines/context';
import { SmoothedPath } from '../engines/smoothed/path';
import type { Penalty } from '../engines/smoothed/penalty';
import { haveSameExpressions } from '../engines/active-set/kkt-workspace';
import { UNDEFINED_FORMULA, undefinedFormula } from '../model/well-formed';

export interface Smoothed {
  /** The one that was given, with any crossed bounds as rows. */
  readonly problem: Problem;
  readonly point: Point;
  readonly path: SmoothedPath;
}

/** The smoothed solutions of one problem after another, each from the last. */
export class Smoother {
  private last?: { problem: Problem; path: SmoothedPath };

  constructor(
    private readonly watch: Watch,
    private readonly penalty?: Penalty,
  ) {}

  /** Throws `SolverFailure`. */
  at(given: Problem, tau: number): Smoothed {
    const formula = undefinedFormula(given);
    if (formula) throw new SolverFailure(UNDEFINED_FORMULA, formula.span);
    const problem = withCrossedBoundsAsRows(given);
    if (this.last && !haveSameExpressions(this.last.problem, problem)) this.release();
    if (this.last && this.last.problem !== problem) this.last.path.update(problem);
    const path = this.last?.path ?? new SmoothedPath(problem, this.watch, this.penalty);
    this.last = { problem, path };
    return { problem, path, point: path.at(tau) };
  }

  release(): void {
    this.last?.path.release();
    this.last = undefined;
  }
}
