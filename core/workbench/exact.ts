import { explainInfeasible } from '../commands/feasibility/check';
import { uniquenessOf } from '../solve/sensitivity/uniqueness';
import { formatDiagnostic } from '../base/diagnostic';
import { indices } from '../base/sequences';
import { Stopped, type Watch, withTimeLimit } from '../base/watch';
import { isAnswer } from '../solve/solution';
import { stoppedSolution } from '../solve/status/continuous';
import { outcomeOf } from '../commands/outcome';
import { HELD_NOTE, tieNotes } from '../commands/notes';
import { DEFAULT_GAP } from '../numeric/tolerances';
import { goalValues } from '../solve/priorities';
import type { Answer } from '../commands/session';
import type { AnswerView } from './answer';
import { decidedOf } from './decision';
import type { Variant } from './variants';

/** How long the search for a minimal conflict may hold up the answer. */
const CONFLICT_SECONDS = 5;
const MOST_WARNINGS = 5;
const MOST_TESTED_FOR_TIES = 5000;

function warningsOf({ session, instance }: Variant): string[] {
  const warnings = [...session.model.diagnostics, ...instance.diagnostics]
    .filter(({ severity }) => severity === 'warning')
    .slice(0, MOST_WARNINGS);
  return warnings.map((each) => formatDiagnostic(each).slice(each.span.file.path.search(/[^\\/]*$/)));
}

function withinTime<Value>(work: () => Value, otherwise: (stop: Stopped) => Value): Value {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stopped && error.reason === 'time') return otherwise(error);
    throw error;
  }
}

/** A time limit is a status here, and only a cancel throws `Stopped`. */
export function exactAnswer(variant: Variant, watch: Watch): { answer: Answer; view: AnswerView } {
  const { session, problem, parameters, instance } = variant;
  const { gap = DEFAULT_GAP } = session.question;
  const { goals = [] } = instance;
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
  const answer = withinTime<Answer>(
    () => session.answer(),
    (stop) => ({ session, problem, solution: stoppedSolution(stop) }),
  );
  const { solution, optima } = answer;
  const seconds = (session.instance.seconds ?? 0) + (performance.now() - started) / 1000;
  const failure =
    solution.status === 'infeasible'
      ? explainInfeasible(problem, solution, withTimeLimit(watch, CONFLICT_SECONDS))
      : undefined;
  const { point, residuals, iterations: history, ray, nodes } = solution;
  // A warm solve is a step of a drag, which must not wait for the test of ties.
  const isSmall = history.length > 0 && variables.count <= MOST_TESTED_FOR_TIES;
  const optimum = isAnswer(solution) ? point : undefined;
  const values = optimum && goals.length > 1 && goalValues(problem, goals, optimum.x);
  const decided = decidedOf(answer);
  // A stop among a plan's further solves leaves the answer as it is, but a cancel must not be kept as a result.
  if (decided)
    withinTime(
      () => watch.check(),
      () => undefined,
    );
  const view: AnswerView = {
    decided,
    optima,
    objectives: values ? goals.map(({ name }, k) => [name, values[k]]) : undefined,
    status: solution.status,
    evidence: solution.evidence,
    message: [failure?.summary ?? solution.message, decided?.message].filter(Boolean).join(' ') || undefined,
    conflict: failure?.conflict ?? [],
    runaways: indices(ray?.length ?? 0)
      .filter((j) => ray?.[j])
      .map((j) => variables.name(j)),
    warnings: warningsOf(variant),
    notes: [
      ...(isSmall ? tieNotes(uniquenessOf(problem, solution, watch)) : []),
      ...(solution.decisions && point ? [HELD_NOTE] : []),
    ],
    search: nodes === undefined ? undefined : { bound: solution.bound, nodes, gap, progress: solution.progress ?? [] },
    ...{ point, residuals, history, seconds, parameters, lower, upper, cost, rowLower, rowUpper },
    output: withinTime(
      () => session.output(optimum && outcomeOf(problem, solution, seconds, watch)),
      () => '',
    ),
    defined: optimum ? session.definedValues(optimum) : [],
  };
  return { answer, view };
}
