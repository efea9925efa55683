import { Stopped, type Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import type { SweepAxis } from '../commands/parametric-options';
import type { TuneResult } from '../commands/parametric-results';
import { landscape, tune, type TuneCommandOptions } from '../commands/tune';
import { extent } from '../base/sequences';

export interface Tune extends Pick<TuneResult, 'status' | 'message' | 'goal' | 'value' | 'searches'> {
  readonly kind: 'tune';
  /** Where a proof was tried. */
  readonly proof?: Pick<TuneResult, 'proved' | 'bound' | 'progress'>;
  /** Empty where nothing was found. */
  readonly best: readonly (readonly [name: string, value: number])[];
  /** Over the first parameter or two, with the others at their best. NaN where there is no optimum. */
  readonly landscape?: { readonly over: readonly SweepAxis[]; readonly values: Float64Array };
}

/** The points along each axis of the landscape, for one parameter and for two. */
const LANDSCAPE_POINTS = [101, 31];

/** A quicker result waits for its landscape, so that the view changes only once. */
const STREAM_MS = 1000;

function axesOf({ bounds = {} }: TuneCommandOptions, { parameters = {}, searches }: TuneResult): SweepAxis[] {
  const names = Object.keys(parameters).slice(0, LANDSCAPE_POINTS.length);
  const visited = (name: string): number[] =>
    searches.flatMap(({ steps }) => steps.map((step) => step.parameters[name]));
  return names
    .map((name) => {
      const [from, to] = bounds[name] ?? extent(visited(name)) ?? [0, 0];
      return { name, from, to, count: LANDSCAPE_POINTS[names.length - 1] };
    })
    .filter(({ from, to }) => from < to);
}

/** The result comes first, as a part, and its landscape after it. */
export function studyTune(
  model: LoadedModel,
  options: TuneCommandOptions,
  watch: Watch,
  onPart?: (part: Tune) => void,
): Tune {
  const started = performance.now();
  const result = tune(model, options, watch);
  const { status, message, goal, value, searches, proved, bound, progress, parameters = {} } = result;
  const study: Tune = {
    kind: 'tune',
    status,
    message,
    goal,
    value,
    searches,
    proof: proved === undefined ? undefined : { proved, bound, progress },
    best: value === undefined ? [] : Object.entries(parameters),
  };
  const axes = axesOf(options, result);
  if (axes.length === 0 || value === undefined || status === 'limit') return study;
  if (performance.now() - started > STREAM_MS) onPart?.(study);
  try {
    const values = landscape(model, { ...options, set: { ...options.set, ...parameters } }, axes, watch);
    return { ...study, landscape: { over: axes, values: Float64Array.from(values, (each) => each ?? NaN) } };
  } catch (error) {
    if (error instanceof Stopped) return study;
    throw error;
  }
}
