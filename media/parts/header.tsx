import type { VNode } from 'preact';
import { type Fact, factsOf, TAU_HINT } from '../../core/report/facts';
import { gapText } from '../../core/report/gap';
import { formatExponential } from '../../core/report/numbers';
import { objectiveText, progressText, STATUS_LABELS, statusText } from '../../core/report/summary';
import { pin } from '../../core/report/views/compare';
import { hasOptimum, type Status } from '../../core/solve/solution';
import { send } from '../host';
import { departuresOf } from '../points';
import { requestReport } from '../report';
import { type State, update } from '../state';
import { Button, Checkbox, Icon, IconButton } from './controls';

const STATUS_HINTS: Partial<Record<Status, string>> = {
  optimal: 'No answer that meets the constraints is better.',
  local: 'No answer nearby is better, but one farther off may be.',
  softened: 'No answer meets all the constraints. This one violates those that may give as little as it can.',
  infeasible: 'No answer meets all the constraints.',
  unbounded: 'The objective can be made better without end, so a constraint is probably missing.',
  limit: 'The solve ended before it had a verdict.',
};

function verdict({ result, activity: { foreground } }: State): [tone: string, icon: string, label: string] {
  if (foreground.state === 'failed' && !foreground.study) return ['bad', 'error', 'Not solved'];
  if (!result)
    return foreground.state === 'cancelled' ? ['plain', 'circle-slash', 'Cancelled'] : ['plain', 'watch', 'Solving…'];
  const { status } = result.answer;
  if (hasOptimum(result.answer)) return ['good', 'pass', statusText(result.answer)];
  return status === 'limit' || status === 'softened'
    ? ['doubtful', 'warning', STATUS_LABELS[status]]
    : ['bad', 'error', STATUS_LABELS[status]];
}

/** Its height never changes, so that a slider below it stays under the pointer. */
export function Header({ state }: { state: State }): VNode {
  const {
    model,
    result,
    activity: { foreground, background },
  } = state;
  const [tone, icon, label] = verdict(state);
  const shown = label === 'Not solved' ? undefined : result;
  const busy = [foreground, background].find((each) => each.state === 'busy');
  const tau = shown?.answer.tau;
  const gap = shown && gapText(shown);
  const facts: Fact[] = [
    ...(gap
      ? [
          {
            text: gap,
            hint: 'The search stopped before it had proved this answer the best. The gap is the most that it may be off by.',
          },
        ]
      : []),
    ...(model?.isRelaxed || model?.isAlwaysRelaxed
      ? [{ text: 'fractions allowed', hint: 'This is the relaxation: integer variables may take any value.' }]
      : []),
    ...(result ? departuresOf(result.scenario) : []).map((text) => ({ text })),
    ...(shown ? factsOf(shown) : []),
    ...(model ? [{ text: model.label }] : []),
  ];
  const [status, proof] = label.split(/(?=, )/);
  const [name, value] = (shown ? objectiveText(shown) : '').split(/(?= = [^=]*$)/);
  return (
    <header>
      <h1 aria-live="polite">
        <span class={`status ${tone}`} title={shown && STATUS_HINTS[shown.answer.status]}>
          <Icon name={icon} />
          <span>
            {status}
            <span class="proof">{proof}</span>
          </span>
        </span>
        {shown && (
          <span class="objective">
            <span title={name}>{name}</span>
            <span>{value}</span>
          </span>
        )}
        {tau !== undefined && (
          <span class="badge" title={`The solution at τ = ${formatExponential(tau)}. ${TAU_HINT}`}>
            smoothed
          </span>
        )}
      </h1>
      <div class="actions">
        <IconButton
          icon="play"
          text="Solve"
          label="Solve again, from the files as they now are"
          onClick={() => send({ kind: 'solve' })}
        />
        <IconButton
          icon="pin"
          text="Pin"
          label="Keep this result, to compare the next ones with"
          hidden={!shown}
          onClick={() => update({ pinned: shown && pin(shown), tab: 'compare' })}
        />
        <IconButton
          icon="export"
          text="Export…"
          label="Write a report, a live report or an Excel workbook"
          hidden={!shown}
          onClick={requestReport}
        />
      </div>
      <div class="facts">
        {facts.map(({ text, hint }, k) => (
          <span title={hint ? `${text}: ${hint}` : text}>
            {k > 0 && ' · '}
            {text}
          </span>
        ))}
      </div>
      <Checkbox
        checked={model?.solveOnEdit ?? false}
        onChange={(isOn) => send({ kind: 'setSolveOnEdit', value: isOn })}
      >
        Solve on edit
      </Checkbox>
      {busy && (
        <div class="busy">
          <div class="bar" role="progressbar" aria-label="Working" />
          <span>{progressText(busy.progress)}</span>
          <Button secondary onClick={() => send({ kind: 'cancel' })}>
            Cancel
          </Button>
        </div>
      )}
    </header>
  );
}
