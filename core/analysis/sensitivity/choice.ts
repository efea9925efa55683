// The optimum that a tree search has chosen at one value of a parameter, and what becomes of it at others.
import { silenced } from '../../base/watch';
import { maxNorm } from '../../linalg/vector';
import { type Decisions, heldAt } from '../../model/discrete/held';
import { type Problem, senseSign } from '../../model/problem';
import { unitsOf } from '../../model/units';
import { solveContinuous } from '../../solve/continuous';
import type { Line } from '../../solve/path/line';
import { SolveSession } from '../../solve/session';
import { hasOptimum, type GivenStatus, type Solution } from '../../solve/solution';
import { Gap } from '../../solve/tree/gap';
import { NOTHING_PROVED } from '../../structure/convexity/proved';

/** Two points are one local optimum if they differ by less than this share of their size. */
const SAME_POINT = 1e-3;
/** A local optimum is moved in steps of at most this share of the line, or else a local solve would land in another. */
const LONGEST_STEP = 1 / 32;

/** A choice is its decisions, and in a problem that is not convex also its local optimum. */
export interface Choice {
  readonly at: number;
  /** Where it was chosen. */
  readonly status: GivenStatus;
  readonly decisions?: Decisions;
  /** The last optimum that it had. Only a choice with an optimum has one. */
  readonly x?: Float64Array;
  /** Minimised. Infinity where it has no optimum. */
  readonly objective: number;
}

export function choiceOf(at: number, problem: Problem, solution: Solution): Choice {
  const { status, decisions, point } = solution;
  return hasOptimum(solution) && point
    ? { at, status, decisions, x: point.x, objective: senseSign(problem) * point.objective }
    : { at, status, objective: Infinity };
}

export function distance({ x: a }: Choice, { x: b }: Choice): number {
  return a && b ? maxNorm(a.map((value, j) => value - b[j])) : Infinity;
}

/** Solves a line's problems, freely or with a choice held. Every method throws `Stopped`. */
export class Choices {
  readonly held: SolveSession;
  /** The largest entry of any optimum so far. */
  private size = 0;

  constructor(
    readonly line: Line,
    readonly solver: SolveSession,
    readonly gap: number,
  ) {
    this.held = new SolveSession(solver.watch, { tolerance: solver.tolerance });
  }

  best(at: number): Choice {
    const problem = this.line.at(at);
    const solution = this.solver.solve(problem);
    if (solution.status === 'limit') this.solver.watch.check();
    return choiceOf(at, problem, solution);
  }

  heldProblem({ decisions, x }: Choice, at: number): Problem {
    const problem = decisions ? heldAt(this.line.at(at), decisions) : this.line.at(at);
    return { ...problem, start: x ?? problem.start, startFormulas: undefined };
  }

  /** The same choice at another value. */
  moved(choice: Choice, at: number): Choice {
    if (!choice.x || choice.at === at) return { ...choice, at };
    const { held, line } = this;
    const problem = this.heldProblem(choice, at);
    if (held.isConvex(problem)) return this.solvedAs(choice, at, problem, held.solve(problem));
    const settings = {
      once: 'near',
      convex: NOTHING_PROVED,
      tolerance: held.tolerance,
      watch: silenced(held.watch),
    } as const;
    const steps = Math.ceil(Math.abs(at - choice.at) / (LONGEST_STEP * line.width));
    let moved = choice;
    for (let left = steps - 1; left >= 0; left--) {
      const next = at - (left / steps) * (at - choice.at);
      const own = this.heldProblem(moved, next);
      moved = this.solvedAs(moved, next, own, solveContinuous(own, settings));
      // Where it has no optimum, a solve is slow and leaves no point to go on from.
      if (moved.objective === Infinity) left = Math.min(left, 1);
    }
    return moved;
  }

  private solvedAs(choice: Choice, at: number, problem: Problem, solution: Solution): Choice {
    if (solution.status === 'limit') this.held.watch.check();
    const { x = choice.x, objective } = choiceOf(at, problem, solution);
    if (x) this.size = Math.max(this.size, maxNorm(x));
    return { ...choice, at, x, objective };
  }

  /** The choice at the value of `best`, if it is as good there. */
  kept(choice: Choice, best: Choice): Choice | undefined {
    if (!choice.x || !best.x) return choice.status === best.status ? this.moved(choice, best.at) : undefined;
    const moved = this.moved(choice, best.at);
    return this.beats(best, moved) ? undefined : moved;
  }

  /** By more than the gap. Both are at one value. */
  beats({ at, x, objective }: Choice, other: Choice): boolean {
    if (!x || objective >= other.objective) return false;
    const problem = this.line.at(at);
    const gap = new Gap(problem, problem, unitsOf(problem), this.gap, this.solver.tolerance);
    const sizes = gap.sizesAt(x);
    return other.objective - objective > gap.allowance(sizes) + gap.precision(sizes);
  }

  /** Whether they have the same decisions and local optimum. Both are at one value, or nearly. */
  areSame(a: Choice, b: Choice): boolean {
    if (!a.x || !b.x) return a.status === b.status;
    const [first, second] = [a, b].map((each) => this.heldProblem(each, a.at));
    const haveSameDecisions = (['lower', 'upper'] as const).every((side) =>
      first[side].every((bound, j) => bound === second[side][j]),
    );
    return haveSameDecisions && distance(a, b) <= SAME_POINT * this.size;
  }
}
