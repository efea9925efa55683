// Alternatives, spreads and a decision that is made first, as the plain data that the panel and a report draw.
import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import { withAdditions } from '../commands/addition';
import { decided } from '../commands/decisions/decide';
import { stemOf } from '../commands/decisions/names';
import type { Decided, DecideOptions } from '../commands/decisions/options';
import { PLAN_ADDITION } from '../commands/decisions/regret';
import { firstVariables } from '../commands/decisions/two-stage-model';
import type { LoadedModel } from '../commands/load';
import type { StudyOptions } from '../commands/options';
import type { SolveResult } from '../commands/results';
import type { Answer, Session } from '../commands/session';
import { solve } from '../commands/solve';
import { splitList } from '../commands/split-list';
import { decisionsOf } from '../reformulate/apart';
import { isAnswer } from '../solve/solution';

/** A spread may have thousands of quick steps, so it is sent no more often than this. */
const STREAM_MS = 200;

export type DecisionKind = 'alternatives' | 'spread' | 'twoStage';

export type Decision = {
  [Kind in DecisionKind]: Decided &
    Partial<Pick<SolveResult, 'evidence' | 'conflict' | 'seconds'>> & {
      readonly kind: Kind;
      /** The variables that are held to make an alternative the answer. */
      readonly decisions: readonly string[];
    };
}[DecisionKind];

function headOf({ solution: { status, point, softening } }: Answer): Decided {
  return { status, objective: point?.objective, violations: softening && Object.fromEntries(softening.violations) };
}

/** What an answer violates, and what its plan costs or breaks. After a stop, what was found by then. */
export function decidedOf(answer: Answer): Decided | undefined {
  const { held, soft } = answer.problem;
  return held || soft ? withAdditions(headOf(answer), answer, held ? [PLAN_ADDITION] : []) : undefined;
}

/** Finds faults with no solve, and with no case expanded. Throws `InputError`. */
export function checkDecision({ model, instance }: Session, options: DecideOptions): void {
  const { decideFirst } = options;
  // Which entries there are is up to the cases.
  if (decideFirst !== undefined) firstVariables(instance, splitList(decideFirst).map(stemOf));
  else for (const addition of decided(model, options).additions) addition.check?.(instance);
}

/** Throws `InputError`. After a stop, it gives what was done. */
export function studyNearBest(
  kind: DecisionKind,
  answer: Answer,
  options: DecideOptions,
  onPart?: (part: Decision) => void,
): Decision {
  const { session, problem, solution } = answer;
  const { additions } = decided(session.model, options);
  for (const addition of additions) addition.check?.(session.instance);
  if (!isAnswer(solution)) throw new InputError('That needs an optimum, or a softened answer, and there is none here.');
  const head = {
    ...headOf(answer),
    message: solution.softening && solution.message,
    kind,
    decisions: decisionsOf(problem).map((j) => problem.variables.name(j)),
  };
  let due = 0;
  return withAdditions(head, answer, additions, (part) => {
    if (kind === 'spread' && performance.now() < due) return;
    onPart?.(part);
    due = performance.now() + STREAM_MS;
  });
}

/** Throws `InputError`. After a stop, it gives what was done. */
export function studyTwoStages(model: LoadedModel, options: StudyOptions & DecideOptions, watch: Watch): Decision {
  const own = decided(model, options);
  const result = solve(own.model, own.options, watch, own.additions);
  return { ...result, kind: 'twoStage', decisions: [] };
}
