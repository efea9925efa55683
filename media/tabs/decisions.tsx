// Other good answers, and a decision that is made before the facts are known.
import type { ComponentChildren, VNode } from 'preact';
import { splitList } from '../../core/commands/split-list';
import type { OptionsOf } from '../../core/commands/study';
import { decisionsView } from '../../core/report/views/decisions';
import type { DecisionKind } from '../../core/workbench/decision';
import { parseNumber } from '../../core/workbench/range';
import { variableGroups } from '../decisions';
import { Blocks } from '../parts/blocks';
import { Button, Checkbox, Field } from '../parts/controls';
import { Notice } from '../parts/notice';
import { NumberField } from '../parts/number-field';
import { StudyFrame } from '../parts/study';
import { askAgain, setUp } from '../reconcile';
import { requestOf } from '../requests';
import { current, update } from '../state';
import { caseFilesOf } from '../views';
import type { TabProps } from './props';

const MOST_ALTERNATIVES = 50;
/** A model with more has a field for their names. */
const MOST_TICKED = 12;

const ABOUT = {
  alternatives: 'The next best sets of whole-number decisions, side by side. A click on one makes it the answer.',
  spread: 'How low and how high each quantity can be while the objective stays near its best.',
  twoStage:
    'The variables that you tick are chosen once, for all the cases or draws. The others are chosen in each, once it is known.',
};

type Options = OptionsOf<'solve'>;
type Form = (options: Options, change: (changed: Options) => undefined) => ComponentChildren;

function DecisionTab({
  state,
  view,
  form,
  isReady = true,
}: TabProps & { view: DecisionKind; form: Form; isReady?: boolean }): VNode {
  const options = requestOf(state, view)?.options ?? {};
  const study = state.studies[view]?.study;
  return (
    <>
      <div class="form">
        {form(options, (changed) => void setUp({ command: 'solve', options: { ...options, ...changed } }))}
        <Button disabled={!isReady} onClick={() => askAgain(view)}>
          Run
        </Button>
      </div>
      <StudyFrame state={state} view={view} about={ABOUT[view]} hasForm>
        {study?.message && <Notice kind={study.status === 'optimal' ? 'info' : 'warning'}>{study.message}</Notice>}
        {study && <Blocks view={() => decisionsView(study, study.decisions)} from={[study]} />}
      </StudyFrame>
    </>
  );
}

export function AlternativesTab(props: TabProps): VNode {
  const form: Form = ({ alternatives = 1, apart = 1, within }, change) => (
    <>
      <NumberField
        label="How many"
        value={alternatives}
        least={1}
        most={MOST_ALTERNATIVES}
        isWhole
        onChange={(count) => change({ alternatives: count })}
      />
      <NumberField
        label="Decisions apart"
        value={apart}
        least={1}
        isWhole
        onChange={(least) => change({ apart: least })}
      />
      <Field
        label="Within percent"
        class="number"
        placeholder="any"
        value={String(within ?? '')}
        onCommit={(text) => {
          const percent = text.trim() === '' ? undefined : parseNumber(text);
          return percent === undefined || percent >= 0 ? change({ within: percent }) : 'Enter a number of 0 or more.';
        }}
      />
    </>
  );
  return <DecisionTab {...props} view="alternatives" form={form} />;
}

export function SpreadTab(props: TabProps): VNode {
  const form: Form = ({ spread, within = 0 }, change) => (
    <>
      <Field
        label="Of"
        hint="Names or formulas"
        class="wide"
        value={splitList(spread).join(', ')}
        onCommit={(text) =>
          text.trim() === '' ? 'Name a variable or a formula.' : change({ spread: splitList(text) })
        }
      />
      <NumberField
        label="Within percent"
        value={within}
        least={0}
        onChange={(percent) => change({ within: percent })}
      />
    </>
  );
  return <DecisionTab {...props} view="spread" form={form} />;
}

/** Opens the view with the cases or the draws as they are set up, or first the view in which cases are chosen. */
export function decideOver(source: 'cases' | 'draws'): void {
  const state = current();
  const { cases, sample, draws, seed } = requestOf(state, source)?.options ?? {};
  if (!cases?.length && !sample) return update({ tab: source });
  const decideFirst = requestOf(state, 'twoStage')?.options?.decideFirst;
  setUp({ command: 'solve', options: { decideFirst, cases, sample, draws, seed } });
  update({ tab: 'twoStage' });
}

export function TwoStageTab(props: TabProps): VNode {
  const request = requestOf(props.state, 'twoStage');
  const groups = variableGroups(props.result.outline);
  const { decideFirst, cases, sample, draws } = request?.options ?? {};
  const first = splitList(decideFirst);
  const files = request && caseFilesOf(request).map((path) => path.split(/[\\/]/).pop());
  const over = [
    ...(cases?.length ? [files?.join(', ') || 'the cases'] : []),
    ...(sample ? [`${draws ?? 1000} draws of ${Object.keys(sample).join(', ')}`] : []),
  ];
  const form: Form = (_, change) => (
    <>
      {groups.length <= MOST_TICKED && first.every((name) => groups.includes(name)) ? (
        groups.map((name) => (
          <Checkbox
            key={name}
            checked={first.includes(name)}
            onChange={(isOn) =>
              change({ decideFirst: groups.filter((each) => (each === name ? isOn : first.includes(each))) })
            }
          >
            {name}
          </Checkbox>
        ))
      ) : (
        <Field
          label="Decide first"
          class="wide"
          value={first.join(', ')}
          onCommit={(text) => change({ decideFirst: splitList(text) })}
        />
      )}
      <span class="caption">{over.length > 0 ? `Over ${over.join(' and ')}.` : 'Choose what is uncertain:'}</span>
      <Button secondary onClick={() => decideOver('cases')}>
        Use the cases
      </Button>
      {props.result.answer.parameters.length > 0 && (
        <Button secondary onClick={() => decideOver('draws')}>
          Use the draws
        </Button>
      )}
    </>
  );
  return <DecisionTab {...props} view="twoStage" form={form} isReady={first.length > 0 && over.length > 0} />;
}
