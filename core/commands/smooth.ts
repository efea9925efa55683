import { InputError } from '../base/diagnostic';
import { limitOf, Stopped, UNWATCHED, type Watch } from '../base/watch';
import type { ExtrapolationStep } from '../engines/smoothed/extrapolate';
import { SolverFailure } from '../engines/smoothed/failure';
import { SmoothedPath } from '../engines/smoothed/path';
import { penaltyNamed } from '../engines/smoothed/penalties';
import { suitableTaus } from '../engines/smoothed/scale';
import type { Catalogue } from '../model/catalogue';
import type { Problem } from '../model/problem';
import { smoothable } from '../solve/smoother';
import { CommandContext } from './context';
import type { LoadedModel } from './load';
import { byName } from './names';
import type { SmoothOptions } from './options';
import { asksForSensitivity, type SensitivityOptions } from './parametric-options';
import type { ByName, ExtrapolationRow, SmoothedRow, SmoothResult } from './results';
import { questionOf } from './question';
import { QuestionSolver } from './question-solver';
import { posed } from './script';
import { liveOptionsOf, smoothedSensitivities, wantedParameters } from './sensitivity';
import { blame } from './solve';

/** Extrapolation shows best from a τ that is still large. */
const TAUS_BEFORE_EXTRAPOLATION = 2;

/** Throws `InputError`. After a stop or a failure, the result has a `status`, and the rows that were done. */
export function smooth(
  model: LoadedModel,
  options: SmoothOptions & SensitivityOptions = {},
  watch: Watch = UNWATCHED,
): SmoothResult {
  const given = checkedTaus(options.tau);
  const context = new CommandContext(posed(model, options), options, watch);
  const rows: SmoothedRow[] = [];
  let path: SmoothedPath | undefined;
  try {
    const { problem, path: own } = pathFor(options, context.instantiate(liveOptionsOf(options)), context);
    path = own;
    const wanted = asksForSensitivity(options) ? wantedParameters(problem, options) : undefined;
    const taus = given ?? suitableTaus(problem).slice(0, options.extrapolate ? TAUS_BEFORE_EXTRAPOLATION : undefined);
    for (const tau of taus) {
      context.watch.report({ stage: 'smoothing', done: rows.length, total: taus.length, detail: `τ = ${tau}` });
      const row = { tau, ...context.named(problem, path.at(tau)) };
      rows.push(
        wanted ? { ...row, sensitivities: smoothedSensitivities(context.instance, problem, path, wanted) } : row,
      );
    }
    if (!options.extrapolate) return { rows, ...context.record() };
    const { steps, converged } = path.extrapolate();
    return {
      rows,
      extrapolation: steps.map((step) => extrapolationRow(context, problem, step)),
      converged,
      ...context.record(),
    };
  } catch (error) {
    if (error instanceof Stopped) return { rows, ...limitOf(error), ...context.record() };
    if (!(error instanceof SolverFailure)) throw error;
    return {
      rows,
      status: 'failed',
      message: error.message,
      ...context.record(undefined, blame(error.message, error.span)),
    };
  } finally {
    path?.release();
  }
}

/** The path that tends to a question's answer, and the problem that it is of. */
export function pathFor(
  options: SmoothOptions,
  given: Problem,
  { watch, instance }: CommandContext,
): { problem: Problem; path: SmoothedPath } {
  const solver = new QuestionSolver(watch, questionOf(options));
  solver.goals = instance?.goals ?? [];
  const { problem: held, near } = solver.toSmooth(given, () => solver.fromCold(given).solution);
  const problem = smoothable(held, watch);
  return { problem, path: Object.assign(new SmoothedPath(problem, watch, penaltyNamed(options.penalty)), { near }) };
}

export function checkedTaus(tau: SmoothOptions['tau']): number[] | undefined {
  if (tau === undefined) return undefined;
  const taus = [tau].flat();
  if (taus.length > 0 && taus.every((each) => Number.isFinite(each) && each > 0)) return taus;
  throw new InputError(`Each τ must be a number above 0; not '${taus.join(',')}'. For τ = 0, use solve.`);
}

function extrapolationRow(context: CommandContext, problem: Problem, step: ExtrapolationStep): ExtrapolationRow {
  const { tau, gap, g, restarted } = step;
  const named = (catalogue: Catalogue, values: Float64Array): ByName<number | null> =>
    byName(catalogue, (index) => (Number.isFinite(values[index]) ? values[index] + 0 : null));
  return {
    tau,
    gap,
    ...context.named(problem, step),
    g: { variables: named(problem.variables, g.x), duals: named(problem.rows, g.duals) },
    restarted,
  };
}
