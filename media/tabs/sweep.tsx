import type { VNode } from 'preact';
import type { SweepAxis } from '../../core/commands/parametric-options';
import type { OptionsOf } from '../../core/commands/study';
import type { ParameterState } from '../../core/workbench/answer';
import { familiesIn } from '../../core/report/views/paths';
import { regionsView } from '../../core/report/views/regions';
import { sweepView } from '../../core/report/views/sweep';
import { pickSlider } from '../parts/add-slider';
import { Blocks } from '../parts/blocks';
import { Button, Checkbox, IconButton } from '../parts/controls';
import { NamePicker } from '../parts/name-picker';
import { Empty, Notice } from '../parts/notice';
import { NumberField } from '../parts/number-field';
import { StudyFrame } from '../parts/study';
import { askAgain, setUp } from '../reconcile';
import { axisOf, rangeOptions, SWEEP_POINTS } from '../requests';
import { sliderValue } from '../scenario';
import { update } from '../state';
import type { TabProps } from './props';

const ABOUT =
  'The solution as a function of one parameter, or of two, with its breakpoints: the places where another constraint starts or stops to bind.';
const REGIONS = 'Regions';
/** Along each axis, for one parameter and for two: as many as a plot has pixels for. The command line takes more. */
const MOST_POINTS = [2001, 201];

function AxisForm({
  over,
  onChange,
  k,
  parameters,
  hasPoints,
}: {
  hasPoints: boolean;
  over: readonly SweepAxis[];
  onChange(over: SweepAxis[]): void;
  k: number;
  parameters: readonly ParameterState[];
}): VNode {
  const axis = over[k];
  const free = parameters.filter(({ name }) => name !== over[1 - k]?.name);
  const named = (name: string): ParameterState => parameters.find((each) => each.name === name) ?? parameters[0];
  const { lower, upper, isWhole } = named(axis.name);
  const change = (changed: Partial<SweepAxis>): void => onChange(over.with(k, { ...axis, ...changed }));
  const other = free.find(({ name }) => name !== axis.name);
  const addSecond = (second: ParameterState): void =>
    onChange([{ ...axis, count: Math.min(axis.count, SWEEP_POINTS[1]) }, axisOf(second, SWEEP_POINTS[1])]);
  return (
    <div class="form axis" role="group" aria-label={k === 0 ? 'First parameter' : 'Second parameter'}>
      <NamePicker
        label={k === 0 ? 'Sweep' : 'and'}
        names={free.map(({ name }) => name)}
        value={axis.name}
        onChange={(name) => change(axisOf(named(name), SWEEP_POINTS[over.length - 1]))}
      />
      <NumberField
        label="From"
        value={axis.from}
        least={lower}
        most={upper}
        isWhole={isWhole}
        onChange={(from) => change({ from })}
      />
      <NumberField
        label="To"
        value={axis.to}
        least={lower}
        most={upper}
        isWhole={isWhole}
        onChange={(to) => change({ to })}
      />
      {hasPoints && (
        <NumberField
          label="Points"
          value={axis.count}
          least={2}
          most={MOST_POINTS[over.length - 1]}
          isWhole
          onChange={(count) => change({ count })}
        />
      )}
      {hasPoints && (axis.log || (axis.from > 0 && axis.to > 0)) && (
        <Checkbox checked={axis.log === true} onChange={(log) => change({ log: log || undefined })}>
          Logarithmic
        </Checkbox>
      )}
      <span class="actions">
        {k > 0 ? (
          <IconButton icon="close" label="Sweep one parameter only" onClick={() => onChange(over.slice(0, 1))} />
        ) : (
          <IconButton
            icon="add"
            label="Sweep a second parameter"
            hidden={over.length > 1 || !other}
            onClick={() => other && addSecond(other)}
          />
        )}
      </span>
    </div>
  );
}

function RegionsView({ state }: Pick<TabProps, 'state'>): VNode {
  const study = state.studies.regions?.study;
  const here = study?.over.map(({ name }) => sliderValue(name)) ?? [];
  return (
    <StudyFrame
      state={state}
      view="regions"
      about="The solution of a linear or quadratic model as exact formulas in one parameter or two."
    >
      {study?.message && <Notice kind="warning">{study.message}</Notice>}
      {study && <Blocks view={() => regionsView(study, here)} from={[study, here.join()]} />}
    </StudyFrame>
  );
}

/** A sweep, and the regions, which share its ranges. */
export function RangeTab({ state, result }: TabProps): VNode {
  const options = rangeOptions(state, result);
  if (!options) {
    return (
      <Empty>
        <p>{ABOUT}</p>
        <p>Any cost, right side, bound or data entry will do.</p>
        <Button onClick={() => pickSlider(result)}>Choose one…</Button>
      </Empty>
    );
  }
  const hasPoints = state.tab !== 'regions';
  const change = (changed: OptionsOf<'sweep'>): void =>
    setUp({ command: 'sweep', options: { ...options, ...changed } });
  const axes = options.over.map((_, k) => (
    <AxisForm
      over={options.over}
      onChange={(over) => change({ over })}
      k={k}
      parameters={result.answer.parameters}
      hasPoints={hasPoints}
    />
  ));
  if (!hasPoints)
    return (
      <>
        {axes}
        <RegionsView state={state} />
      </>
    );
  const study = state.studies.sweep?.study;
  const names = study
    ? [...(study.over.length > 1 ? [REGIONS] : []), ...study.names.toSpliced(1, 0, ...familiesIn(study).keys())]
    : [];
  const plotted = names.find((name) => name === state.plotted.sweep) ?? names[0];
  const here = study?.over.map(({ name }) => sliderValue(name)) ?? [];
  return (
    <>
      {axes}
      <div class="form">
        {study && (
          <NamePicker
            label="Plot"
            names={names}
            value={plotted}
            onChange={(name) => update({ plotted: { ...state.plotted, sweep: name } })}
          />
        )}
        <Button onClick={() => askAgain('sweep')}>Run sweep</Button>
        {options.over.length === 1 && (
          <Checkbox checked={options.breakpoints !== false} onChange={(breakpoints) => change({ breakpoints })}>
            Breakpoints
          </Checkbox>
        )}
        {options.over.length === 1 && (
          <Checkbox checked={options.smoothed === true} onChange={(smoothed) => change({ smoothed })}>
            Smoothed curves
          </Checkbox>
        )}
      </div>
      <StudyFrame state={state} view="sweep" about={ABOUT} hasForm>
        {study?.message && <Notice kind="warning">{study.message}</Notice>}
        {study && <Blocks view={() => sweepView(study, plotted, here)} from={[study, plotted, here.join()]} />}
      </StudyFrame>
    </>
  );
}
