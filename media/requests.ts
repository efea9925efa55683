// How each view is set up: as the user left it, or else in a way that suits the model.
import type { SweepAxis } from '../core/commands/parametric-options';
import type { ParameterState, Result } from '../core/workbench/answer';
import { rangeOf } from '../core/workbench/range';
import { isSmall, type RequestOf, type StudyRequest } from '../core/workbench/studies';
import type { SweepRequest } from '../core/commands/sweep/curves';
import type { TuneRequest } from '../core/workbench/tune';
import type { RegionsRequest, WhatIfRequest } from '../core/workbench/what-if';
import type { State } from './state';
import type { KindOf, View, WhatIfView } from './views';

/** Along each axis, for one parameter and for two. */
export const SWEEP_POINTS = [51, 41];
const DIGITS = 30;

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

function sweepRequest(state: State, result: Result): SweepRequest | undefined {
  const { sweep: saved } = state.requests;
  const lacking = saved?.over.filter(({ name }) => !result.answer.parameters.some((each) => each.name === name));
  if (lacking?.length === 0) return saved;
  if (lacking?.every(({ name }) => state.scenario.added.includes(name))) return undefined;
  const first = defaultParameter(result) ?? result.answer.parameters[0];
  return first && { kind: 'sweep', over: [axisOf(first, SWEEP_POINTS[0])], smoothed: isSmall(result) };
}

export function sweepOver({ over }: RegionsRequest): SweepRequest {
  return {
    kind: 'sweep',
    over: over.map((range) => ({ ...range, count: SWEEP_POINTS[over.length > 1 ? 1 : 0] })),
    smoothed: false,
  };
}

/** Regions share their ranges with the sweep. */
function regionsRequest(state: State, result: Result): RegionsRequest | undefined {
  const over = sweepRequest(state, result)?.over.map(({ name, from, to }) => ({
    name,
    from: Math.min(from, to),
    to: Math.max(from, to),
  }));
  return over && { kind: 'regions', over };
}

/** As the user left it, without what the model no longer has. Undefined if too little is left. */
function keptWhatIf(state: State, result: Result, saved: WhatIfRequest): WhatIfRequest | undefined {
  const { sample, pareto, over = [] } = saved;
  if (pareto?.objectives.some((name) => !result.outline.objectives.includes(name))) return undefined;
  if ([over].flat().some(({ name }) => !isKnown(state, result, name))) return undefined;
  const drawn = Object.entries(sample ?? {});
  const kept = drawn.filter(([name]) => isKnown(state, result, name));
  return kept.length === drawn.length
    ? saved
    : kept.length > 0
      ? { ...saved, sample: Object.fromEntries(kept) }
      : undefined;
}

function whatIfRequest(state: State, result: Result, view: WhatIfView): WhatIfRequest | undefined {
  const saved = state.requests[view];
  const kept = saved && keptWhatIf(state, result, saved);
  if (kept) return kept;
  const kind = 'whatIf';
  const [first, second] = result.outline.objectives;
  if (view === 'cases') return { kind, caseFiles: [] };
  if (view === 'tornado') return { kind, tornado: 10 };
  if (view === 'tradeOff') return second ? { kind, pareto: { objectives: [first, second], count: 21 } } : undefined;
  const parameter = defaultParameter(result) ?? result.answer.parameters.at(0);
  if (!parameter) return undefined;
  // The value at rest, since a click on one of the points moves the slider.
  const { name, resting } = parameter;
  const [from, to] = rangeOf(parameter);
  if (view === 'list') return { kind, over: { name, values: [...new Set([from, resting, to])] } };
  return {
    kind,
    sample: { [name]: `Normal(${resting}, ${Number((Math.abs(resting) / 10 || 1).toPrecision(2))})` },
    draws: 500,
  };
}

export function tuneRanges(
  { answer }: Result,
  over: readonly string[],
  given: TuneRequest['ranges'] = [],
): TuneRequest['ranges'] {
  return answer.parameters
    .filter(({ name }) => over.includes(name))
    .map((parameter) => {
      const { name, from, to } = given.find((range) => range.name === parameter.name) ?? axisOf(parameter, 0);
      return { name, from, to };
    });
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
function tuneRequest({ tuneStatement, requests: { tune: saved }, scenario }: State, result: Result): TuneRequest {
  const { tune, objective } = result.outline;
  const names = tunable(result);
  if (
    saved &&
    tuneStatement === JSON.stringify(tune) &&
    saved.over.every((name) => names.includes(name) || scenario.added.includes(name))
  )
    return saved;
  const setup = tune ?? { over: names.slice(0, 1), sense: objective.sense };
  return { kind: 'tune', ...setup, ranges: tuneRanges(result, setup.over) };
}

function anyRequest(state: State, view: View): StudyRequest | undefined {
  const { requests, result } = state;
  switch (view) {
    case 'geometry':
    case 'convergence':
    case 'sensitivity':
      return requests[view] ?? { kind: view };
    case 'digits':
      return requests.digits ?? { kind: view, digits: DIGITS };
    case 'sweep':
      return result && sweepRequest(state, result);
    case 'regions':
      return result && regionsRequest(state, result);
    case 'tune':
      return result && tuneRequest(state, result);
    default:
      return result && whatIfRequest(state, result, view);
  }
}

export function requestOf<Own extends View>(state: State, view: Own): RequestOf<KindOf<Own>> | undefined {
  return anyRequest(state, view) as RequestOf<KindOf<Own>> | undefined;
}
