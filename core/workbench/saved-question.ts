// A panel's scenario as the options of a study file, and back.
import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import { type AnswerOptions, onTopOf } from '../commands/study';
import { indexOfParameter } from '../model/parameters/live';
import type { LiveParameter } from '../model/problem';
import { DEFAULT_GAP, DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { optionsOf, type Scenario } from './answer';
import { caseOf } from './case';
import type { WorkbenchSettings } from './workbench';

/** All that the command line needs to give the panel's answer. Throws `InputError` where options cannot say it. */
export function savedOptions(model: LoadedModel, settings: WorkbenchSettings, scenario: Scenario): AnswerOptions {
  const own = caseOf(model, scenario);
  if (scenario.limit || own?.data)
    throw new InputError(
      `A study file cannot hold ${own?.data ? "a data file's case" : 'a point of a trade-off'} as its answer. Go back to the model first; the study itself can be saved.`,
    );
  const { relax, interior, tolerance, gap } = settings;
  const unusual: AnswerOptions = {
    relax: relax || undefined,
    interior: interior || undefined,
    tolerance: tolerance === DEFAULT_TOLERANCE ? undefined : tolerance,
    gap: gap === DEFAULT_GAP ? undefined : gap,
  };
  return onTopOf(unusual, optionsOf(onTopOf(scenario, { set: own?.set })));
}

/** Each value of `set` that is one number of the model becomes a slider's move. The others stay options. */
export function openedScenario(model: LoadedModel, given: AnswerOptions, watch: Watch): Scenario {
  const { set = {}, relax, ...options } = given;
  const numbers = Object.keys(set).filter((name) => typeof set[name] === 'number');
  const texts = new Map(Object.entries(set).filter(([name]) => !numbers.includes(name)));
  let written: readonly LiveParameter[] = [];
  try {
    if (numbers.length > 0) written = model.instantiate({ set: texts, live: numbers, relax, watch }).problem.parameters;
  } catch (error) {
    // The model may have no values of its own. Any other fault shows in the solve.
    if (!(error instanceof InputError)) throw error;
  }
  const isSingle = (name: string): boolean => numbers.includes(name) && indexOfParameter(written, name) >= 0;
  // A value that is set for a whole family changes what its entries' sliders start from.
  const names = numbers.every(isSingle) ? numbers : [];
  const moves = names.map((name) => {
    const parameter = written[indexOfParameter(written, name)];
    return { name: parameter.name, value: set[name] as number, written: parameter.value };
  });
  const rest = Object.entries(set).filter(([name]) => !names.includes(name));
  return {
    ...options,
    set: rest.length > 0 ? Object.fromEntries(rest) : undefined,
    added: moves.map(({ name }) => name).filter((name) => /[[.]/.test(name)),
    moves: moves.filter(({ value, written: own }) => value !== own).sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}
