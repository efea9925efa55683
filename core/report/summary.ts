import type { Progress } from '../base/watch';
import type { AnswerView, Result } from '../workbench/answer';
import type { Evidence } from '../numeric/evidence';
import { hasOptimum, isAnswer, type Status } from '../solve/solution';
import { formatExponential, formatNumber } from './numbers';

export const STATUS_LABELS: Readonly<Record<Status, string>> = {
  optimal: 'Optimal',
  local: 'Local optimum',
  softened: 'Softened, not feasible',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
  limit: 'Stopped at a limit',
  failed: 'Failed',
};

export function statusText({ status, evidence, search }: AnswerView): string {
  return status === 'optimal' && evidence === 'interval' && search
    ? `Global optimum, proved to ${formatExponential(search.gap)}`
    : STATUS_LABELS[status];
}

const OBJECTIVE_DIGITS = 10;

/** Such as `F = -0.8`. Empty where the number could be taken for an optimum that does not exist. */
export function objectiveText({ outline, answer }: Result): string {
  const { name } = outline.objective;
  if (!name || !answer.point || !isAnswer(answer)) return '';
  return `${name} = ${formatNumber(answer.point.objective, OBJECTIVE_DIGITS)}`;
}

/** What a reader must know before trusting the numbers, a sentence at a time. */
export function cautions({ answer }: Result): string[] {
  const { status, message, tau, point } = answer;
  const sentences = [answer.script?.message ?? [], message ?? [], answer.faults ?? []].flat();
  if (status === 'local' && !message)
    sentences.push('The model is not proved convex, so there may be a better solution elsewhere.');
  if (tau !== undefined) {
    const caveat = hasOptimum(answer) ? 'not the exact one' : 'and do not solve the model';
    sentences.push(
      `The values shown are the smoothed solution, in which the constraints give a little (τ = ${formatExponential(tau)}), ${caveat}.`,
    );
  } else if (point && !isAnswer(answer)) {
    sentences.push(
      `The values shown are the best point reached, with an objective of ${formatNumber(point.objective)}. It is not an optimum.`,
    );
  }
  return sentences;
}

/** Such as "Sweeping, 40 of 100". */
export function progressText({ stage, done, total, detail }: Progress = { stage: 'working' }): string {
  const share = done !== undefined && total !== undefined ? `${done} of ${total}` : undefined;
  return [stage[0].toUpperCase() + stage.slice(1), share, detail].filter(Boolean).join(', ');
}

export const EVIDENCE_LABELS: Readonly<Record<Evidence, string>> = {
  exact: 'proved in fractions',
  interval: 'proved with intervals',
  tolerance: 'checked to a tolerance',
  solver: "point checked; the bound is the other solver's word",
};
