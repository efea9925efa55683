import { explainInfeasible } from './feasibility/check';
import { UNDECIDED, uniquenessOf } from '../solve/sensitivity/uniqueness';
import type { Diagnostic } from '../base/diagnostic';
import type { Span } from '../base/source';
import { limitOf, Stopped, UNWATCHED, type Watch, withTimeLimit } from '../base/watch';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import { goalValues } from '../solve/priorities';
import { isAnswer, type Solution } from '../solve/solution';
import { type Addition, withAdditions } from './addition';
import { chosenAt } from './chosen';
import { CommandContext } from './context';
import { PLAN_ADDITION } from './decisions/regret';
import type { LoadedModel } from './load';
import { byName, numbersByName } from './names';
import type { StudyOptions } from './options';
import { asksForSensitivity, type RangeOptions } from './parametric-options';
import type { SensitivityReport, SweepResult } from './parametric-results';
import type { Scattered } from './question-solver';
import { posed } from './script';
import { liveOptionsOf, sensitivityOf, wantedParameters } from './sensitivity';
import { type Answer, Session } from './session';
import { Shown, slacksOf } from './show';
import { splitList } from './split-list';
import { outcomeOf } from './outcome';
import type { NamedPoint, SolveResult } from './results';

/** How long a solve that has found no feasible point may go on to look for the conflict. */
const CONFLICT_SECONDS = 20;

export type SolveCommandOptions = Omit<StudyOptions, 'confidence'> & RangeOptions;
type Solved = SolveResult & Partial<SensitivityReport>;

/** Throws `InputError`. A stop is no error: its status is `limit`. */
export function solve(
  model: LoadedModel,
  options: SolveCommandOptions = {},
  watch: Watch = UNWATCHED,
  additions: readonly Addition[] = [],
): Solved {
  return prepareSolve(model, options, watch, additions)();
}

/** Reads the model and finds any fault in the options. What it returns does the rest, given any sweep over the starts. */
export function prepareSolve(
  model: LoadedModel,
  options: SolveCommandOptions,
  watch: Watch,
  additions: readonly Addition[],
): (starts?: SweepResult) => Solved {
  const context = new CommandContext(posed(model, options), options, watch);
  const { live, liveScalars = false } = liveOptionsOf(options);
  const stopped = (error: unknown): Solved => {
    if (!(error instanceof Stopped)) throw error;
    return stoppedResult(context, error);
  };
  try {
    const session = context.reading(() => new Session(context.model, { ...options, live, liveScalars }, context.watch));
    context.instance = session.instance;
    const shown = new Shown(session.instance, splitList(options.show), options.grid);
    if (asksForSensitivity(options)) wantedParameters(session.problem, options);
    for (const addition of additions) addition.check?.(session.instance);
    return (starts) => {
      try {
        const answer = session.answer(starts && scatteredOf(session.problem, starts));
        return answerResult(context, answer, options, shown, additions);
      } catch (error) {
        return stopped(error);
      } finally {
        session.release();
      }
    };
  } catch (error) {
    const result = stopped(error);
    return () => result;
  }
}

function scatteredOf({ variables, rows, start, rowLower }: Problem, { points, message }: SweepResult): Scattered {
  const reached = points.flatMap(({ objective, variables: x, duals: y }) =>
    objective !== undefined && x && y
      ? { objective, x: start.map((_, j) => x[variables.name(j)]), duals: rowLower.map((_, i) => y[rows.name(i)]) }
      : [],
  );
  return { points: reached, message };
}

/** An answer and its studies, as `--json` prints them. Throws `InputError` and `Stopped`. */
export function answerResult(
  context: CommandContext,
  answer: Answer,
  options: RangeOptions,
  shown?: Shown,
  additions: readonly Addition[] = [],
): Solved {
  const { session, problem, solution, optima } = answer;
  const point = solution.status === 'infeasible' || solution.status === 'unbounded' ? undefined : solution.point;
  const { goals = [] } = session.instance;
  const values = point && goals.length > 0 && goalValues(problem, goals, point.x);
  const chosen = point && chosenAt(problem, point.x);
  const result: SolveResult = {
    ...explainedResult(context, problem, solution),
    ...(optima && { optima: optima.map((each) => ({ ...context.named(problem, each), count: each.count })) }),
    ...(values && { objectives: Object.fromEntries(goals.map(({ name }, k) => [name, values[k]])) }),
    ...(chosen && { chosen }),
    ...(point && shown && shown.items.length > 0 && { tables: shown.tablesAt(problem, point) }),
  };
  const all: Addition[] = [
    ...(asksForSensitivity(options)
      ? [{ suits: 'optimum', add: (_, keep) => keep(sensitivityOf(answer, options)) } as Addition]
      : []),
    ...(problem.held ? [PLAN_ADDITION] : []),
    ...additions,
  ];
  return { ...withAdditions(result, answer, all), seconds: context.seconds };
}

/** What a solve gives if it is stopped before it has a point. */
export function stoppedResult(context: CommandContext, stop: Stopped): Omit<SolveResult, keyof NamedPoint> {
  return { ...limitOf(stop), iterations: 0, history: [], attempts: [], unique: UNDECIDED, ...context.record() };
}

/** As `solveResult`, with the conflict of an infeasible model. */
function explainedResult(context: CommandContext, problem: Problem, solution: Solution): SolveResult {
  if (solution.status !== 'infeasible') return solveResult(context, problem, solution);
  const { summary, diagnostics, conflict } = explainInfeasible(
    problem,
    solution,
    withTimeLimit(context.watch, CONFLICT_SECONDS),
  );
  return {
    ...solveResult(context, problem, { ...solution, message: summary, span: undefined }, diagnostics.slice(0, 1)),
    conflict,
  };
}

/** A solution in the user's names. */
export function solveResult(
  context: CommandContext,
  problem: Problem,
  solution: Solution,
  diagnostics: readonly Diagnostic[] = [],
): SolveResult {
  const { status, message, span, point, residuals, iterations, ray, bound, nodes, progress } = solution;
  return {
    status,
    ...(solution.reason && { reason: solution.reason }),
    ...(solution.solver && { solver: solution.solver }),
    ...(solution.evidence && { evidence: solution.evidence }),
    ...(message && { message }),
    ...(point && pointFields(context, problem, point)),
    ...(bound !== undefined && { bound }),
    ...(nodes !== undefined && { nodes, progress: [...(progress ?? [])] }),
    ...(solution.decisions && { held: true }),
    ...(problem.soft &&
      point &&
      status !== 'infeasible' && { violations: Object.fromEntries(solution.softening?.violations ?? []) }),
    ...(ray && { ray: byName(problem.variables, (index) => ray[index] || undefined) }),
    ...(residuals && { residuals }),
    unique: uniquenessOf(problem, solution, context.watch),
    iterations: iterations.length,
    history: [...iterations],
    attempts: [...(solution.attempts ?? [])],
    ...context.record(isAnswer(solution) ? outcomeOf(problem, solution, 0, context.watch) : undefined, [
      ...blame(message, span),
      ...diagnostics,
    ]),
  };
}

/** Points at the expression that stopped the solver. */
export function blame(message: string | undefined, span: Span | undefined): Diagnostic[] {
  return message && span ? [{ severity: 'warning', code: 'solver-stopped', message, span }] : [];
}

function pointFields(context: CommandContext, problem: Problem, point: Point): Partial<SolveResult> {
  const { variables, rows } = problem;
  const slacks = slacksOf(problem, point);
  return {
    ...context.named(problem, point),
    reducedCosts: numbersByName(variables, point.reducedCosts),
    slacks: numbersByName(rows, slacks),
  };
}
