import { smoothForm } from '../reformulate/smooth-form';
import { EXTRA_DIGITS, preciseOptimum } from '../solve/precision/optimum';
import { GUARD_DIGITS } from '../solve/precision/refine';
import { refineSmoothed } from '../solve/precision/refine-smoothed';
import { InputError } from '../base/diagnostic';
import { Stopped, UNWATCHED, type Watch } from '../base/watch';
import { SolverFailure } from '../engines/smoothed/failure';
import type { SmoothedPath } from '../engines/smoothed/path';
import { nonlinearParts } from '../model/body';
import { ExactProblem } from '../model/exact/problem';
import { type Expr, sum, withArgs } from '../model/expression/expression';
import { mapRoots } from '../model/extend';
import type { Instance } from '../model/model';
import { heldAt } from '../model/discrete/held';
import { isLinear, type Problem, senseSign } from '../model/problem';
import { folder, postOrder } from '../model/expression/walk';
import { decimals } from '../numeric/decimals';
import { NotRational } from '../numeric/rational';
import { isWhollyConvex } from '../solve/convexity-cache';
import { SolveSession } from '../solve/session';
import { uniquenessOf } from '../solve/sensitivity/uniqueness';
import { proveConvex } from '../structure/convexity/prove';
import { CommandContext } from './context';
import { decimalPoint, fractionPoint } from './digit-text';
import type { LoadedModel } from './load';
import { byName } from './names';
import type { SmoothOptions } from './options';
import type { DigitsOptions, SensitivityOptions } from './parametric-options';
import type { PrecisePoint, PreciseSmoothResult, PreciseSolveResult, TextPoint } from './parametric-results';
import type { ByName, NamedPoint, SolveResult } from './results';
import { QuestionSolver } from './question-solver';
import { posed } from './script';
import type { Answer } from './session';
import { smooth, pathFor } from './smooth';
import type { Addition } from './addition';

/** The logarithms and the trigonometry of BigNumbers end at about 1,000 digits, and some must be spare. */
const MOST_DIGITS = 900;
/** Variables, rows, coefficients and operations. Each costs about 100 bytes, and microseconds in each step. */
const MOST_SIZE = 500_000;
const FLOAT_FIELDS = ['objective', 'variables', 'duals', 'reducedCosts', 'slacks'];
const NO_DIGITS =
  "No digits could be confirmed: the optimum is too degenerate or ill-conditioned for Newton's method. Solve without digits, to a tolerance.";
const NO_DIGITS_AMONG_TIES =
  'No digits could be confirmed: the later objectives choose this point among the optima of the first, and only to a tolerance.';
/** A point in floats and its digits agree to this share of 1 + each value. */
const SAME_POINT = 1e-7;

function checkDigits(digits: number): void {
  if (!Number.isInteger(digits) || digits < 1 || digits > MOST_DIGITS)
    throw new InputError(`The number of digits must be a whole number from 1 to ${MOST_DIGITS}; not ${digits}.`);
}

function checkSize(problem: Problem): void {
  const { variables, rows, matrix } = problem;
  const size = variables.count + rows.count + matrix.index.length + postOrder(nonlinearParts(problem)).length;
  if (size > MOST_SIZE)
    throw new InputError(
      `More digits are for models of at most ${MOST_SIZE} variables, constraints, coefficients and operations in all. This one has ${size}.`,
    );
}

/** The problem with every number exact. A long literal in a `min` or `max` is wrapped, or the rewrite would round it into a bound. */
function exactProblem(context: CommandContext): Problem {
  const problem = context.instantiate({ exact: true });
  checkSize(problem);
  const wrapped = folder<Expr>((node, args) =>
    withArgs(
      node,
      node.op === 'min' || node.op === 'max'
        ? args.map((arg) => (arg.op === 'constant' && arg.text !== undefined ? sum([arg]) : arg))
        : args,
    ),
  );
  return mapRoots(problem, wrapped);
}

/** Of the optimum that the solver holds. */
function precisePoint(
  context: CommandContext,
  problem: Problem,
  solver: SolveSession,
  digits: number,
): PrecisePoint | undefined {
  const instance = context.instance as Instance;
  context.watch.report({ stage: 'refining' });
  const optimum = preciseOptimum(solver, digits, context.watch);
  if (!optimum) return undefined;
  const point = decimalPoint(instance, problem, optimum.exact, optimum, digits);
  if (point.digits === 0) return undefined;
  try {
    return optimum.rational ? { ...point, fractions: fractionPoint(instance, problem, optimum.rational) } : point;
  } catch (error) {
    // A defined variable can be irrational at a rational optimum.
    if (error instanceof NotRational) return point;
    throw error;
  }
}

/** Then a point that meets the first-order conditions in fractions is exactly optimal. */
function isExactlyConvex(problem: Problem, watch: Watch): boolean {
  const convex = proveConvex(problem, watch);
  return isWhollyConvex(convex) && convex.evidence() === 'exact';
}

/** Without the numbers that digits have not replaced. */
export function withoutFloats(result: SolveResult): PreciseSolveResult {
  const floats = typeof result.objective === 'string' ? ['reducedCosts', 'slacks'] : FLOAT_FIELDS;
  return Object.fromEntries(Object.entries(result).filter(([field]) => !floats.includes(field))) as PreciseSolveResult;
}

function shortfall(found: number, wanted: number): { message?: string } {
  return found < wanted ? { message: `Only ${found} of the ${wanted} digits could be confirmed in every number.` } : {};
}

/** Whether the digits are those of the answer's own point, where later objectives have chosen it among the first's optima. */
function isChosenPoint({ session, problem, solution }: Answer, { variables }: TextPoint): boolean {
  const { goals = [] } = session.instance;
  if (goals.length < 2) return true;
  const isVertex = isLinear(problem) && goals.every(({ root }) => root.degree <= 1);
  const isSame = (value: number, j: number): boolean =>
    !(Math.abs(Number(variables[problem.variables.name(j)]) - value) > SAME_POINT * (1 + Math.abs(value)));
  return (
    (isVertex || uniquenessOf(problem, solution, session.watch).variables === true) && !!solution.point?.x.every(isSame)
  );
}

/** The digits of an answer that has an optimum, with any decisions held. Throws `InputError` and `Stopped`. */
export function digitsOf(answer: Answer, digits: number): Partial<PreciseSolveResult> & { digits: number } {
  checkDigits(digits);
  const { session, solution } = answer;
  const { question, model, watch } = session;
  const context = new CommandContext(model, question, watch);
  const whole = exactProblem(context);
  const problem = solution.decisions ? heldAt(whole, solution.decisions) : whole;
  const solver = new QuestionSolver(watch, question);
  try {
    solver.standAt(problem, solution);
    const point = precisePoint(context, problem, solver, digits);
    if (!point || !isChosenPoint(answer, point))
      return { digits: 0, message: point ? NO_DIGITS_AMONG_TIES : NO_DIGITS };
    const isProved = point.fractions && !solution.decisions && isExactlyConvex(smoothForm(problem).problem, watch);
    return { ...(isProved && { evidence: 'exact' }), ...point, ...shortfall(point.digits, digits) };
  } finally {
    solver.release();
  }
}

/** `solve` with `--digits`. Throws `InputError`. */
export function digitsAddition(digits: number): Addition {
  checkDigits(digits);
  return {
    check: ({ problem }) => checkSize(problem),
    suits: 'optimum',
    add: (answer, keep) => keep(digitsOf(answer, digits) as object),
  };
}

function asText({ objective, variables, duals }: NamedPoint): TextPoint {
  const texts = (values: ByName): ByName<string> => {
    const entries = Object.entries(values);
    return byName({ count: entries.length, name: (k) => entries[k][0] }, (k) => String(entries[k][1]));
  };
  return { objective: String(objective), variables: texts(variables), duals: texts(duals) };
}

/** `smooth` with `--digits`. The extrapolation has its steps in floats, and then one more, with the digits. Throws `InputError`. */
export function smoothToDigits(
  model: LoadedModel,
  options: SmoothOptions & SensitivityOptions & DigitsOptions,
  watch: Watch = UNWATCHED,
): PreciseSmoothResult {
  const { digits } = options;
  checkDigits(digits);
  const context = new CommandContext(posed(model, options), options, watch);
  const { rows: floatRows, extrapolation: steps, ...rest } = smooth(model, options, watch);
  const result: PreciseSmoothResult = { rows: [], ...rest };
  const solver = new SolveSession(context.watch);
  let path: SmoothedPath | undefined;
  try {
    const { problem, path: own } = pathFor(options, exactProblem(context), context);
    path = own;
    for (const row of floatRows) {
      context.watch.report({ stage: 'refining', done: result.rows.length, total: floatRows.length });
      path.at(row.tau);
      const exact = new ExactProblem(
        path.state.form.problem,
        decimals(digits + EXTRA_DIGITS + GUARD_DIGITS),
        context.watch,
      );
      result.rows.push({
        ...row,
        ...decimalPoint(
          context.instance as Instance,
          problem,
          exact,
          refineSmoothed(path.state, exact, digits + EXTRA_DIGITS),
          digits,
        ),
      });
    }
    const last = steps?.at(-1);
    if (steps && last) {
      const { steps: again, converged } = path.extrapolate();
      // The steps leave out hidden variables, without which the last cannot be taken up.
      const { x, duals, objective } = again[again.length - 1];
      if (converged && path.state.form.problem === problem)
        solver.adopt(problem, { x, y: duals.map((dual) => senseSign(problem) * dual) }, objective);
      if (converged && !solver.save()) solver.solveCold(problem);
      const point = precisePoint(context, problem, solver, digits);
      const undefinedAt = (values: ByName<unknown>): ByName<null> =>
        Object.fromEntries(Object.keys(values).map((name) => [name, null]));
      const g = { variables: undefinedAt(last.g.variables), duals: undefinedAt(last.g.duals) };
      result.extrapolation = [
        ...steps.map((step) => ({ ...step, ...asText(step) })),
        ...(point ? [{ tau: 0, gap: 0, ...point, g, restarted: false }] : []),
      ];
      result.converged = point?.digits === digits;
    }
    const least = Math.min(
      digits,
      ...[...result.rows, ...(result.extrapolation ?? [])].map((row) => row.digits ?? digits),
    );
    return { ...shortfall(least, digits), ...result, seconds: context.record().seconds };
  } catch (error) {
    if (!(error instanceof Stopped) && !(error instanceof SolverFailure)) throw error;
    return { ...result, status: error instanceof Stopped ? 'limit' : 'failed', message: error.message };
  } finally {
    path?.release();
    solver.release();
  }
}
