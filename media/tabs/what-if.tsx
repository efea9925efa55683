// The sweeps that do not run along a range: lists, cases, draws, the tornado and trade-offs.
import type { VNode } from 'preact';
import { parseNumbers } from '../../core/workbench/range';
import type { OptionsOf, Study } from '../../core/commands/study';
import { formatNumber } from '../../core/report/numbers';
import { whatIfView } from '../../core/report/views/what-if';
import { send } from '../host';
import { Blocks } from '../parts/blocks';
import { Button, Dropdown, Field } from '../parts/controls';
import { NamePicker } from '../parts/name-picker';
import { Empty, Notice } from '../parts/notice';
import { NumberField } from '../parts/number-field';
import { StudyFrame } from '../parts/study';
import { askAgain, setUp } from '../reconcile';
import { requestOf } from '../requests';
import { caseFilesOf, viewOf, type WhatIfView } from '../views';
import { decideOver } from './decisions';
import type { TabProps } from './props';

const MOST_DRAWS = 100_000;
const MOST_POINTS = 200;

const ABOUT = {
  list: 'The solution at a few values of one parameter, side by side.',
  cases:
    "Named cases side by side: from a table with a column 'case' and one for each parameter, or from a data file for each.",
  draws:
    'How the optimum varies when parameters are drawn at random. Write Uniform(a, b), Normal(mean, deviation), LogNormal or Triangular.',
  tornado: 'Which parameter matters most: each is moved down and up by itself, and the model solved again.',
  tradeOff: 'What one objective costs in terms of another. The model must declare two.',
};

function Form({ request, result: { answer, outline } }: { request: Study<'sweep'> } & Pick<TabProps, 'result'>): VNode {
  const { options = {} } = request;
  const change = (changed: OptionsOf<'sweep'>): undefined =>
    void setUp({ ...request, options: { ...options, ...changed } });
  const { sample, draws = 1000, seed = 1, pareto, tornado } = options;
  const [list, ...others] = [options.over ?? []].flat();
  if (viewOf(request) === 'list') {
    if (!list || !('values' in list) || others.length > 0)
      return <span class="caption">As the study file has it.</span>;
    const commit = (text: string): string | undefined => {
      const values = parseNumbers(text);
      return typeof values === 'string' ? values : change({ over: { ...list, values } });
    };
    return (
      <>
        <NamePicker
          label="Parameter"
          names={answer.parameters.map(({ name }) => name)}
          value={list.name}
          onChange={(name) => change({ over: { ...list, name } })}
        />
        <Field
          label="Values"
          class="wide"
          value={list.values.map((value) => formatNumber(value, 10)).join(', ')}
          onCommit={commit}
        />
      </>
    );
  }
  if (sample) {
    const distribute = (name: string, text: string): undefined =>
      change({
        sample: Object.fromEntries(Object.entries({ ...sample, [name]: text.trim() }).filter(([, each]) => each)),
      });
    return (
      <>
        {[...new Set([...answer.parameters.map(({ name }) => name), ...Object.keys(sample)])].map((name) => (
          <Field
            key={name}
            label={name}
            class="wide"
            placeholder="as its slider"
            value={sample[name] ?? ''}
            onCommit={(text) => distribute(name, text)}
          />
        ))}
        <NumberField
          label="Draws"
          value={draws}
          least={1}
          most={MOST_DRAWS}
          isWhole
          onChange={(count) => change({ draws: count })}
        />
        <NumberField label="Seed" value={seed} isWhole onChange={(own) => change({ seed: own })} />
      </>
    );
  }
  if (pareto) {
    const choose = (k: number) => (name: string) =>
      change({
        pareto: { ...pareto, objectives: k === 0 ? [name, pareto.objectives[1]] : [pareto.objectives[0], name] },
      });
    return (
      <>
        <Dropdown label="Trade" options={outline.objectives} value={pareto.objectives[0]} onChange={choose(0)} />
        <Dropdown label="against" options={outline.objectives} value={pareto.objectives[1]} onChange={choose(1)} />
        <NumberField
          label="Points"
          value={pareto.count}
          least={2}
          most={MOST_POINTS}
          isWhole
          onChange={(count) => change({ pareto: { ...pareto, count } })}
        />
      </>
    );
  }
  if (tornado)
    return (
      <NumberField
        label="Percent"
        value={tornado === true ? 10 : tornado}
        least={0.001}
        most={100}
        onChange={(percent) => change({ tornado: percent })}
      />
    );
  return (
    <>
      <Button secondary onClick={() => send({ kind: 'pickCases' })}>
        Choose files…
      </Button>
      <span class="caption">
        {caseFilesOf(request)
          .map((path) => path.split(/[\\/]/).pop())
          .join(', ')}
      </span>
    </>
  );
}

export function WhatIfTab({ state, result, view }: TabProps & { view: WhatIfView }): VNode {
  const request = requestOf(state, view);
  const about = ABOUT[view];
  const study = state.studies[view]?.study;
  if (!request)
    return (
      <Empty>
        <p>{about}</p>
      </Empty>
    );
  return (
    <>
      <div class="form">
        <Form request={request} result={result} />
        <Button disabled={request.options?.cases?.length === 0} onClick={() => askAgain(view)}>
          Run
        </Button>
        {(view === 'cases' || view === 'draws') && (
          <Button secondary disabled={request.options?.cases?.length === 0} onClick={() => decideOver(view)}>
            Decide first…
          </Button>
        )}
      </div>
      <StudyFrame state={state} view={view} about={about} hasForm>
        {study?.message && <Notice kind="warning">{study.message}</Notice>}
        {study && <Blocks view={() => whatIfView(study)} from={[study]} />}
      </StudyFrame>
    </>
  );
}
