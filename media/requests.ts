// How each view is set up: as the user left it, or else in a way that suits the model.
import { stemOf } from '../core/commands/decisions/names';
import type { SweepAxis } from '../core/commands/parametric-options';
import type { OptionsOf, Study } from '../core/commands/study';
import type { Outline, ParameterState, Result, TuneSetup } from '../core/workbench/answer';
import { rangeOf } from '../core/workbench/range';
import { isSmall, rangesOf } from '../core/workbench/studies';
import type { State } from './state';
import type { StudyIn, View, WhatIfView } from './views';

type Bounds = NonNullable<OptionsOf<'tune'>['bounds']>;

/** Along each axis, for one parameter and for two. */
export const SWEEP_POINTS = [51, 41];
const DIGITS = 30;
const ALTERNATIVES = 3;
const PERCENT_WITHIN = 5;

export function axisOf(parameter: ParameterState, count: number): SweepAxis {
  const [from, to] = rangeOf(parameter);
  return { name: parameter.name, from, to, count: parameter.isWhole ? Math.min(count, to - from + 1) : count };
}

/** A parameter that shapes a set has no derivative, and so makes a poor first choice. */
function defaultParameter({ answer: { parameters } }: Result): ParameterState | undefined {
  return parameters.find(({ isWhole }) => !isWhole);
}

/** Whether the model still has a parameter. A slider that was just added counts until the answer comes. */
function isKnown({ scenario }: State, { answer, outline }: Result, name: string): boolean {
  return (
    answer.parameters.some((each) => each.name === name) ||
    scenario.added.includes(name) ||
    outline.data.names.includes(name)
  );
}

/** One range or two. */
export function rangeOptions(state: State, result: Result): (OptionsOf<'sweep'> & { over: SweepAxis[] }) | undefined {
  const saved = state.requests.sweep?.options;
  const over = rangesOf(saved);
  const lacking = over?.filter(({ name }) => !result.answer.parameters.some((each) => each.name === name));
  if (over && lacking?.length === 0) return { ...saved, over };
  if (lacking?.every(({ name }) => state.scenario.added.includes(name))) return undefined;
  const first = defaultParameter(result) ?? result.answer.parameters[0];
  return first && { over: [axisOf(first, SWEEP_POINTS[0])], smoothed: isSmall(result), breakpoints: true };
}

export function sweepOver({ options }: Study<'regions'>): Study<'sweep'> {
  const ranges = [options?.over ?? []].flat();
  const over = ranges.map((range) => ({ ...range, count: SWEEP_POINTS[ranges.length > 1 ? 1 : 0] }));
  return { command: 'sweep', options: { over } };
}

/** Regions share their ranges with the sweep. */
function regionsOptions(state: State, result: Result): OptionsOf<'regions'> | undefined {
  const over = rangeOptions(state, result)?.over.map(({ name, from, to }) => ({
    name,
    from: Math.min(from, to),
    to: Math.max(from, to),
  }));
  return over && { over };
}

/** As the user left it, without what the model no longer has. Undefined if too little is left. */
function keptWhatIf(state: State, result: Result, saved: OptionsOf<'sweep'>): OptionsOf<'sweep'> | undefined {
  const { sample, pareto, over = [] } = saved;
  if (pareto?.objectives.some((name) => !result.outline.objectives.includes(name))) return undefined;
  if ([over].flat().some(({ name }) => !isKnown(state, result, name))) return undefined;
  if (!sample) return saved;
  const kept = Object.entries(sample).filter(([name]) => isKnown(state, result, name));
  return kept.length > 0 ? { ...saved, sample: Object.fromEntries(kept) } : undefined;
}

function whatIfOptions(state: State, result: Result, view: WhatIfView): OptionsOf<'sweep'> | undefined {
  const saved = state.requests[view]?.options;
  const kept = saved && keptWhatIf(state, result, saved);
  if (kept) return kept;
  const [first, second] = result.outline.objectives;
  if (view === 'cases') return { cases: [] };
  if (view === 'tornado') return { tornado: 10 };
  if (view === 'tradeOff') return second ? { pareto: { objectives: [first, second], count: 21 } } : undefined;
  const parameter = defaultParameter(result) ?? result.answer.parameters.at(0);
  if (!parameter) return undefined;
  // The value at rest, since a click on one of the points moves the slider.
  const { name, resting } = parameter;
  const [from, to] = rangeOf(parameter);
  if (view === 'list') return { over: { name, values: [...new Set([from, resting, to])] } };
  return {
    sample: { [name]: `Normal(${resting}, ${Number((Math.abs(resting) / 10 || 1).toPrecision(2))})` },
    draws: 500,
  };
}

/** Those that are not given are the ends of their sliders. */
export function tuneBounds({ answer }: Result, over: readonly string[], given: Bounds = {}): Bounds {
  const parameters = answer.parameters.filter(({ name }) => over.includes(name));
  return Object.fromEntries(parameters.map((each) => [each.name, given[each.name] ?? rangeOf(each)]));
}

/** With the model's own choices where the options have none. Without an expression it is the objective. */
export function tuneSetup({ over, minimize, maximize }: OptionsOf<'tune'>, { tune, objective }: Outline): TuneSetup {
  const given = maximize ?? minimize;
  const { sense, expression } = tune ?? { sense: objective.sense };
  return {
    over: [over ?? tune?.over ?? []].flat(),
    sense: given === undefined ? sense : maximize === undefined ? 'minimize' : 'maximize',
    expression: given === undefined ? expression : given || undefined,
  };
}

/** The options for a goal. The model's own needs none. */
export function tuneGoal({ sense, expression }: TuneSetup, outline: Outline): OptionsOf<'tune'> {
  const own = tuneSetup({}, outline);
  const text =
    sense === own.sense && expression === own.expression ? undefined : (expression ?? outline.objective.name);
  return { minimize: undefined, maximize: undefined, [sense]: text };
}

/** The names that can be tuned: those in the model's `tune` statement, and those with a slider. */
export function tunable({ outline, answer }: Result): string[] {
  return [
    ...new Set([
      ...(outline.tune?.over ?? []),
      ...answer.parameters.filter(({ isWhole }) => !isWhole).map(({ name }) => name),
    ]),
  ];
}

/** What the user has set up holds until the model's `tune` statement changes. */
function tuneOptions({ tuneStatement, requests, scenario }: State, result: Result): OptionsOf<'tune'> {
  const { outline } = result;
  const names = tunable(result);
  const saved = requests.tune?.options;
  if (saved && tuneStatement === JSON.stringify(outline.tune)) {
    const setup = tuneSetup(saved, outline);
    if (setup.over.every((name) => names.includes(name) || scenario.added.includes(name)))
      return { ...saved, over: setup.over, ...tuneGoal(setup, outline) };
  }
  const over = outline.tune?.over ?? names.slice(0, 1);
  return { over, bounds: tuneBounds(result, over) };
}

function anyRequest(state: State, view: View): Study | undefined {
  const { requests, result } = state;
  if (view === 'geometry') {
    const isLost = requests[view]?.options?.axes?.some((name) => !result?.outline.variables.includes(name));
    return (!isLost && requests[view]) || { command: 'geometry' };
  }
  if (view === 'convergence') return requests[view] ?? { command: 'smooth' };
  if (view === 'sensitivity') return requests[view] ?? { command: 'solve', options: { sensitivity: true } };
  if (view === 'digits') return requests[view] ?? { command: 'solve', options: { digits: DIGITS } };
  if (view === 'alternatives') return requests[view] ?? { command: 'solve', options: { alternatives: ALTERNATIVES } };
  if (view === 'twoStage') return requests[view] ?? { command: 'solve', options: { decideFirst: [] } };
  if (!result) return undefined;
  if (view === 'spread') {
    const spread = result.outline.variables.slice(0, 1).map(stemOf);
    return requests[view] ?? { command: 'solve', options: { spread, within: PERCENT_WITHIN } };
  }
  if (view === 'tune') return { command: 'tune', options: tuneOptions(state, result) };
  if (view === 'regions') {
    const options = regionsOptions(state, result);
    return options && { command: 'regions', options };
  }
  const options = view === 'sweep' ? rangeOptions(state, result) : whatIfOptions(state, result, view);
  return options && { command: 'sweep', options };
}

export function requestOf<Own extends View>(state: State, view: Own): StudyIn<Own> | undefined {
  return anyRequest(state, view) as StudyIn<Own> | undefined;
}
