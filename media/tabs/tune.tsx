import type { VNode } from 'preact';
import type { Result, TuneSetup } from '../../core/workbench/answer';
import type { OptionsOf } from '../../core/commands/study';
import { tuneView } from '../../core/report/views/tune';
import { hasOptimum } from '../../core/solve/solution';
import { pickSlider } from '../parts/add-slider';
import { Blocks } from '../parts/blocks';
import { Button, Checkbox, Dropdown, Field } from '../parts/controls';
import { Empty, Notice } from '../parts/notice';
import { NumberField } from '../parts/number-field';
import { StudyFrame } from '../parts/study';
import { requestOf, tunable, tuneBounds, tuneGoal, tuneSetup } from '../requests';
import { moveTo } from '../scenario';
import { askAgain, setUp } from '../reconcile';
import type { TabProps } from './props';

const ABOUT =
  'The values of the parameters that make the optimum best, or any expression in the variables, the parameters and the duals (line.dual).';
const SENSES = { Maximise: 'maximize', Minimise: 'minimize' } as const;

function ParameterChoice({
  name,
  options,
  result,
}: {
  name: string;
  options: OptionsOf<'tune'>;
  result: Result;
}): VNode {
  const { over } = tuneSetup(options, result.outline);
  const range = options.bounds?.[name];
  const { lower, upper } = result.answer.parameters.find((each) => each.name === name) ?? {};
  const choose = (isChosen: boolean): void => {
    const chosen = tunable(result).filter((each) => (each === name ? isChosen : over.includes(each)));
    setUp({
      command: 'tune',
      options: { ...options, over: chosen, bounds: tuneBounds(result, chosen, options.bounds) },
    });
  };
  const change = (from: number, to: number): void =>
    setUp({ command: 'tune', options: { ...options, bounds: { ...options.bounds, [name]: [from, to] } } });
  return (
    <div class="choice">
      <Checkbox checked={over.includes(name)} onChange={choose}>
        {name}
      </Checkbox>
      {range && (
        <>
          <span class="caption">from</span>
          <NumberField
            bare
            label={`Least ${name}`}
            value={range[0]}
            least={lower}
            most={range[1]}
            onChange={(from) => change(from, range[1])}
          />
          <span class="caption">to</span>
          <NumberField
            bare
            label={`Greatest ${name}`}
            value={range[1]}
            least={range[0]}
            most={upper}
            onChange={(to) => change(range[0], to)}
          />
        </>
      )}
    </div>
  );
}

export function TuneTab({ state, result }: TabProps): VNode {
  const options = requestOf(state, 'tune')?.options;
  const names = tunable(result);
  if (!options || names.length === 0) {
    return (
      <Empty>
        <p>{ABOUT}</p>
        <p>Any cost, right side, bound or data entry can be tuned.</p>
        <Button onClick={() => pickSlider(result)}>Choose one…</Button>
      </Empty>
    );
  }
  const study = state.studies.tune?.study;
  const setup = tuneSetup(options, result.outline);
  const change = (changed: Partial<TuneSetup>): void =>
    setUp({ command: 'tune', options: { ...options, ...tuneGoal({ ...setup, ...changed }, result.outline) } });
  return (
    <>
      <div class="form">
        <Dropdown
          label="Goal"
          options={Object.keys(SENSES)}
          value={setup.sense === 'maximize' ? 'Maximise' : 'Minimise'}
          onChange={(label) => change({ sense: SENSES[label as keyof typeof SENSES] })}
        />
        <Field
          class="wide"
          label="Expression"
          value={setup.expression ?? ''}
          placeholder={result.outline.objective.name}
          onCommit={(text) => void change({ expression: text.trim() || undefined })}
        />
      </div>
      <div class="form choices" role="group" aria-label="Parameters to tune">
        {names.map((name) => (
          <ParameterChoice key={name} name={name} options={options} result={result} />
        ))}
      </div>
      <div class="form">
        <Button disabled={setup.over.length === 0} onClick={() => askAgain('tune')}>
          Run tune
        </Button>
        <Checkbox
          checked={Boolean(options.global ?? state.scenario.global)}
          onChange={(global) => setUp({ command: 'tune', options: { ...options, global: global || undefined } })}
        >
          Prove the best
        </Checkbox>
        {study && study.best.length > 0 && (
          <Button secondary onClick={() => moveTo(study.best)}>
            Move the sliders to the best
          </Button>
        )}
      </div>
      <StudyFrame state={state} view="tune" about={ABOUT} hasForm>
        {study?.message && <Notice kind={hasOptimum(study) ? 'info' : 'warning'}>{study.message}</Notice>}
        {study && <Blocks view={() => tuneView(study)} from={[study]} />}
      </StudyFrame>
    </>
  );
}
