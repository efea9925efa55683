import { explainFailure } from '../../analysis/feasibility/check';
import { formatDiagnostic } from '../../base/diagnostic';
import { Stopped, type Watch, withTimeLimit } from '../../base/watch';
import type { Instance } from '../../model/model';
import type { Point } from '../../model/point';
import { hasOptimum, type Solution } from '../../solve/solution';
import type { Answer } from '../answer';
import { indices } from '../numbers';
import type { Variant } from './variants';

/** How long the search for a minimal conflict may hold up the answer. */
const CONFLICT_SECONDS = 5;
const MOST_WARNINGS = 5;

/** What the model prints and defines. After a move that needs it expanded again, so a model that does neither is spared. */
function extrasOf(
  { session, instance }: Variant,
  point: Point | undefined,
  watch: Watch,
): Pick<Answer, 'output' | 'defined'> {
  const from = (source: Instance) => ({
    output: source.output(point, watch),
    defined: point ? [...(source.definedValues?.(point) ?? [])] : [],
  });
  const unmoved = from(instance);
  const present = unmoved.output !== '' || unmoved.defined.length > 0 ? session.presentInstance() : instance;
  return present === instance ? unmoved : from(present);
}

function warningsOf({ session, instance }: Variant): string[] {
  const warnings = [...session.model.diagnostics, ...instance.diagnostics]
    .filter(({ severity }) => severity === 'warning')
    .slice(0, MOST_WARNINGS);
  return warnings.map((each) => formatDiagnostic(each).slice(each.span.file.path.search(/[^\\/]*$/)));
}

function withinTime<Value>(work: () => Value, otherwise: (message: string) => Value): Value {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stopped && error.reason === 'time') return otherwise(error.message);
    throw error;
  }
}

/** A time limit is a status here, and only a cancel throws `Stopped`. */
export function exactAnswer(variant: Variant, solve: () => Solution, watch: Watch): Answer {
  const { problem, parameters } = variant;
  const {
    lower,
    upper,
    rowLower,
    rowUpper,
    objective: { cost },
    variables,
  } = problem;
  const started = performance.now();
  watch.report({ stage: 'solving' });
  const solution = withinTime<Solution>(solve, (message) => ({ status: 'limit', message, iterations: [] }));
  const seconds = (performance.now() - started) / 1000;
  const failure = explainFailure(problem, solution, withTimeLimit(watch, CONFLICT_SECONDS));
  const { point, residuals, iterations: history, ray } = solution;
  return {
    status: failure ? 'infeasible' : solution.status,
    message: failure?.summary ?? solution.message,
    conflict: failure?.conflict ?? [],
    runaways: indices(ray?.length ?? 0)
      .filter((j) => ray?.[j])
      .map((j) => variables.name(j)),
    warnings: warningsOf(variant),
    ...{ point, residuals, history, seconds, parameters, lower, upper, cost, rowLower, rowUpper },
    ...withinTime(
      () => extrasOf(variant, hasOptimum(solution) ? point : undefined, watch),
      () => ({ output: '', defined: [] }),
    ),
  };
}
