import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { ParameterState, Scenario } from '../../core/workbench/answer';
import { TAU_HINT } from '../../core/report/facts';
import { formatExponential, formatNumber } from '../../core/report/numbers';
import { parseNumber, rangeOf, snapped, stepOf, strictFault } from '../../core/workbench/range';
import { send } from '../host';
import { moveTo, removeSlider, resetAll, setTau, sliderValue } from '../scenario';
import type { State } from '../state';
import { pickSlider } from './add-slider';
import { Field, IconButton } from './controls';
import { Menu, type MenuItem } from './menu';
import { NumberField } from './number-field';

/** Stops for each power of ten of τ. */
const TAU_STOPS = 10;
/** In a narrow panel, a longer name goes above its slider. */
const LONGEST_BESIDE = 18;

interface TrackProps {
  label: string;
  /** In stops. */
  range: readonly [number, number];
  at: number;
  text: string;
  onMove(stop: number): void;
}

function Track({ label, range: [min, max], at, text, onMove }: TrackProps): VNode {
  const share = Math.min(1, Math.max(0, (at - min) / (max - min || 1)));
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={text}
      min={min}
      max={max}
      step={1}
      value={at}
      disabled={min >= max}
      style={{ '--share': `${100 * share}%` }}
      onInput={({ currentTarget }) => onMove(currentTarget.valueAsNumber)}
    />
  );
}

function ParameterSlider({ parameter, scenario }: { parameter: ParameterState; scenario: Scenario }): VNode {
  const { name, resting, lower, upper, isWhole } = parameter;
  const isAdded = scenario.added.includes(name);
  const value = sliderValue(name);
  const isMoved = value !== resting;
  // The range grows to hold a value that was typed, and does not shrink under a drag.
  const reached = useRef(resting);
  const [least, most] = rangeOf(parameter, reached.current);
  if (!isMoved || value < least || value > most) reached.current = value;
  const range = rangeOf(parameter, reached.current);
  const step = stepOf(range, isWhole);
  const stops = [Math.floor(snapped(range[0] / step, 1e-6)), Math.ceil(snapped(range[1] / step, 1e-6))] as const;
  return (
    <div class={isMoved ? 'slider moved' : 'slider'}>
      <button
        type="button"
        class="name"
        tabIndex={-1}
        title={`${name}, from ${formatNumber(range[0])} to ${formatNumber(range[1])}`}
        onClick={() => send({ kind: 'reveal', entity: 'parameter', name })}
      >
        {name}
      </button>
      <Track
        label={name}
        range={stops}
        at={Math.round(value / step)}
        text={formatNumber(value, 10)}
        onMove={(stop) => moveTo([[name, snapped(stop * step, step)]])}
      />
      <NumberField
        bare
        label={`Value of ${name}`}
        value={value}
        room={Math.max(...range.map((end) => formatNumber(snapped(end - step, step), 10).length + 1))}
        least={lower}
        most={upper}
        isWhole={isWhole}
        check={(typed) => strictFault(parameter, typed)}
        onChange={(typed) => moveTo([[name, typed]])}
      />
      {isAdded && !isMoved ? (
        <IconButton icon="close" label={`Remove the slider of ${name}`} onClick={() => removeSlider(name)} />
      ) : (
        <IconButton
          icon="discard"
          label={`Reset ${name} to ${formatNumber(resting)}`}
          hidden={!isMoved}
          onClick={() => moveTo([[name, resting]])}
        />
      )}
    </div>
  );
}

/** Logarithmic, with the exact solution at its left end. */
function TauSlider({ tau, taus }: { tau: number | undefined; taus: readonly number[] }): VNode {
  const stopOf = (value: number): number => Math.round(TAU_STOPS * Math.log10(value));
  const exact = stopOf(taus[Math.min(taus.length - 1, 5)]) - 1;
  const text = tau === undefined ? 'exact' : formatExponential(tau, 3);
  const commit = (typed: string): string | undefined => {
    const value = /^\s*(exact)?\s*$/i.test(typed) ? 0 : parseNumber(typed);
    return value >= 0 ? void setTau(value || undefined) : 'Enter a positive number, or “exact”.';
  };
  return (
    <div class={tau === undefined ? 'slider' : 'slider moved'}>
      <span class="name" title={TAU_HINT}>
        Smoothing <small>τ</small>
      </span>
      <Track
        label="τ"
        range={[exact, stopOf(taus[0]) + TAU_STOPS]}
        at={tau === undefined ? exact : stopOf(tau)}
        text={text}
        onMove={(stop) => setTau(stop === exact ? undefined : Number((10 ** (stop / TAU_STOPS)).toPrecision(2)))}
      />
      <Field bare label="Value of τ" class="number" value={text} onCommit={commit} />
      <IconButton
        icon="discard"
        label="Back to the exact solution"
        hidden={tau === undefined}
        onClick={() => setTau(undefined)}
      />
    </div>
  );
}

export function Sliders({ state: { result, scenario } }: { state: State }): VNode | null {
  if (!result) return null;
  const { parameters } = result.answer;
  // Under a case, the model's own text need not be what gives the value.
  const writes = parameters
    .filter(({ name, resting, isWritable }) => isWritable && !scenario.case && sliderValue(name) !== resting)
    .map(({ name }): MenuItem => {
      const value = sliderValue(name);
      return [`${name} = ${formatNumber(value, 10)}`, () => send({ kind: 'write', name, value })];
    });
  return (
    <section class="sliders" aria-label="Parameters">
      <div class="heading">
        <h2>Parameters</h2>
        {scenario.moves.length > 0 && (
          <IconButton
            icon="discard"
            text="Reset"
            label="Put every slider back to the file’s value"
            onClick={resetAll}
          />
        )}
        {writes.length > 0 && (
          <Menu
            icon="edit"
            text="Write to file"
            label="Put a slider’s value into the model’s text, as an edit that you can undo"
            items={writes}
          />
        )}
        <IconButton
          icon="add"
          text="Add"
          label="Add a slider for a cost, a right side, a bound or a data entry"
          onClick={() => pickSlider(result)}
        />
      </div>
      <div class={parameters.some(({ name }) => name.length > LONGEST_BESIDE) ? 'list long' : 'list'}>
        {parameters.map((each) => (
          <ParameterSlider key={each.name} parameter={each} scenario={scenario} />
        ))}
        <TauSlider tau={scenario.tau} taus={result.outline.taus} />
      </div>
      {parameters.length === 0 && (
        <p class="caption">Click a cost, a bound or a data entry in the tables to give it a slider.</p>
      )}
    </section>
  );
}
