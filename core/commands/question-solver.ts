import { forwarding, silenced, Stopped, UNWATCHED, type Watch } from '../base/watch';
import { heldAt } from '../model/discrete/held';
import { relaxationOf } from '../model/discrete/integer-use';
import type { Point, PrimalDual } from '../model/point';
import { type Problem, senseSign } from '../model/problem';
import { solveContinuous } from '../solve/continuous';
import { StartScatterer } from '../solve/multistart';
import { type Goal, solveInOrder } from '../solve/priorities';
import { provedGlobally, solveProblem, SolveSession } from '../solve/session';
import { solveSoftened } from '../solve/softening';
import { hasOptimum, type Solution } from '../solve/solution';
import { type Question, solveSettingsOf } from './question';

/** Optima whose objectives and variables differ by less than these shares are one. */
const SAME = { objective: 1e-6, variables: 1e-3 };

type Reached = Pick<Point, 'objective' | 'x' | 'duals'>;

export interface FoundOptimum extends Reached {
  /** How many starts led to it. */
  readonly count: number;
}

/** The optimum from each start that has one. `message` says why not all were tried. */
export interface Scattered {
  readonly points: readonly Reached[];
  readonly message?: string;
}

export interface ToSmooth {
  readonly problem: Problem;
  readonly near?: () => PrimalDual | undefined;
}

function distinctOptima(points: readonly Reached[], sign: number): FoundOptimum[] {
  const optima: (Reached & { count: number })[] = [];
  const isNear = (a: number, b: number, share: number): boolean => Math.abs(a - b) <= share * (1 + Math.abs(a));
  for (const { objective, x, duals } of points) {
    const known = optima.find(
      (each) =>
        isNear(each.objective, objective, SAME.objective) &&
        x.every((value, j) => isNear(each.x[j], value, SAME.variables)),
    );
    if (known) known.count++;
    else optima.push({ objective, x, duals, count: 1 });
  }
  return optima.sort((a, b) => sign * (a.objective - b.objective));
}

function optimumOf(problem: Problem, solution: Solution): PrimalDual | undefined {
  const { smoothPoint, point } = solution;
  if (!point || !hasOptimum(solution)) return undefined;
  return smoothPoint ?? { x: point.x, y: point.duals.map((dual) => senseSign(problem) * dual) };
}

function startedAt(problem: Problem, start: Float64Array): Problem {
  return { ...problem, start, startFormulas: undefined };
}

/** Solves each problem as a question asks: globally, from several starts, or for several objectives in order. */
export class QuestionSolver extends SolveSession {
  /** Those of the instance that the next problem is from. */
  goals: readonly Goal[] = [];

  constructor(
    watch: Watch,
    readonly question: Question,
  ) {
    super(watch, solveSettingsOf(question));
  }

  /** Whether the answer is chosen among local optima, so that the one nearest to the last need not be it. */
  searches(problem: Problem): boolean {
    return Boolean(this.question.global || this.question.starts) && !this.isConvex(relaxationOf(problem));
  }

  override solve(problem: Problem): Solution {
    if (this.goals.length < 2 && !(this.question.starts && this.searches(problem))) {
      const solution = this.givingWay(problem, super.solve(problem), this.watch);
      if (solution.softening) this.forget();
      return solution;
    }
    const { solution } = this.fromCold(problem, undefined, silenced(this.watch));
    this.watch.check();
    this.hold(problem, solution);
    return solution;
  }

  /** As `solveProblem`. It leaves the session as it is. `scattered` spares it the starts. */
  fromCold(
    problem: Problem,
    scattered?: Scattered,
    watch = this.watch,
  ): { solution: Solution; optima?: FoundOptimum[] } {
    let optima: FoundOptimum[] | undefined;
    const solveStage = this.stageSolver(watch, scattered, (found) => (optima = found));
    const solution = this.goals.length > 1 ? solveInOrder(problem, this.goals, solveStage) : solveStage(problem, 0);
    return { solution: this.givingWay(problem, solution, watch), optima };
  }

  /** As `solveSoftened`. It leaves the session as it is. */
  softened(
    problem: Problem,
    levels: NonNullable<Problem['soft']>,
    watch: Watch,
    isRefuted: boolean,
    goals = this.goals,
  ): Solution {
    // The points of these searches are not feasible, so nobody is told of them.
    const untold = forwarding(() => ({ ...watch, found: undefined }));
    return solveSoftened(problem, levels, goals, this.stageSolver(untold), isRefuted);
  }

  /** Constraints give only where no feasible point is found. */
  private givingWay(problem: Problem, solution: Solution, watch: Watch): Solution {
    const { status, isFeasible } = solution;
    if (!problem.soft?.length || (status !== 'infeasible' && (status !== 'failed' || isFeasible))) return solution;
    watch.report({ stage: 'softening' });
    return this.softened(problem, problem.soft, watch, status === 'infeasible');
  }

  /** The starts are for the first stage. */
  private stageSolver(
    watch: Watch,
    scattered?: Scattered,
    onOptima?: (optima: FoundOptimum[]) => void,
  ): (stage: Problem, k: number) => Solution {
    const { starts, optimum = 1, global, near } = this.question;
    const settings = { ...solveSettingsOf(this.question), watch };
    return (stage, k) => {
      if (near?.x.length === stage.variables.count && k === 0 && !starts && !global)
        return this.solvedAgain(stage, { ...near, x: Float64Array.from(near.x) }, watch);
      if (!starts || k > 0) return solveProblem(stage, settings);
      const { points, message } = scattered ?? this.scatter(stage, starts, watch);
      const optima = distinctOptima(points, senseSign(stage));
      onOptima?.(optima);
      const chosen = optima.at(optimum - 1) ?? optima.at(0);
      if (!chosen) return solveProblem(stage, settings);
      // The best optimum is not lost to a time limit that the starts have used up.
      const local = this.solvedAgain(stage, chosen, message ? UNWATCHED : watch);
      const lack = optimum > optima.length ? `No optimum ${optimum} was found, so this is the best one.` : undefined;
      return global ? provedGlobally(stage, local, settings) : { ...local, message: message ?? lack ?? local.message };
    };
  }

  /** Goes on from a solution of the problem, with its decisions held. Says whether it could. */
  hold(problem: Problem, solution: Solution): boolean {
    const { decisions, point, hasSecantDuals } = solution;
    const from = optimumOf(problem, solution);
    this.forget();
    if (!point || !from || hasSecantDuals) return false;
    return this.adopt(decisions ? heldAt(problem, decisions) : problem, from, point.objective) !== undefined;
  }

  /** The same for a study, whose continuous problem may have other hidden variables than the one that was solved. */
  standAt(problem: Problem, solution: Solution): void {
    if (this.hold(problem, solution) || !solution.point) return;
    this.hold(problem, this.solvedAgain(problem, solution.point, silenced(this.watch)));
  }

  /** The problem whose smoothed solutions tend to the answer, with its decisions held; and the answer, if there could be others. */
  toSmooth(problem: Problem, solve = (): Solution => this.solve(problem)): ToSmooth {
    let known: Solution | undefined;
    const solution = (): Solution => {
      if ((known ??= solve()).status === 'limit') this.watch.check();
      return known;
    };
    const decisions = problem.discrete && solution().decisions;
    const held = decisions ? heldAt(problem, decisions) : relaxationOf(problem);
    return { problem: held, near: this.isConvex(held) ? undefined : () => optimumOf(problem, solution()) };
  }

  private scatter(problem: Problem, starts: number, watch: Watch): Scattered {
    const scatterer = new StartScatterer(problem, this.question.seed ?? 1, {
      ...solveSettingsOf(this.question),
      watch,
    });
    const points: Reached[] = [];
    for (let done = 0; done < starts; done++) {
      watch.report({ stage: 'trying starts', done, total: starts });
      try {
        const solution = scatterer.solve(done);
        if (solution.point && hasOptimum(solution)) points.push(solution.point);
      } catch (error) {
        if (!(error instanceof Stopped && error.reason === 'time')) throw error;
        return { points, message: `${error.message} ${done} of ${starts} starts were tried.` };
      }
    }
    return { points };
  }

  /** The solution at an optimum that another solve has found. */
  private solvedAgain(problem: Problem, { x, objective }: Omit<Reached, 'duals'>, watch: Watch): Solution {
    const settings = { ...solveSettingsOf(this.question), global: false, watch };
    const own = startedAt(problem, x);
    const isBack = ({ point }: Solution): boolean =>
      senseSign(problem) * ((point?.objective ?? NaN) - objective) <= SAME.objective * (1 + Math.abs(objective));
    const near = problem.discrete ? undefined : solveContinuous(own, { ...settings, once: 'near' });
    return near && hasOptimum(near) && isBack(near) ? near : solveProblem(own, settings);
  }
}
