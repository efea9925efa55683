// A panel's scenario as the options of a study file, and back.
import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import { type AnswerOptions, onTopOf, type StudyFile } from '../commands/study';
import { indexOfParameter } from '../model/parameters/live';
import type { LiveParameter } from '../model/problem';
import { DEFAULT_GAP, DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { optionsOf, type Scenario } from './answer';
import { caseOf, casesFor } from './case';
import type { WorkbenchSettings } from './workbench';

type Asked = Pick<StudyFile, 'case' | 'options'>;

/** All that the command line needs to give the panel's answer. Throws `InputError` where a file cannot say it. */
export function savedQuestion(model: LoadedModel, settings: WorkbenchSettings, scenario: Scenario): Asked {
  const own = caseOf(model, scenario);
  if (own?.data && !scenario.case?.files)
    throw new InputError(
      `The data of the case '${own.name}' are in no file of their own, so a study file cannot start from them.`,
    );
  const { relax, interior, tolerance, gap } = settings;
  const unusual: AnswerOptions = {
    relax: relax || undefined,
    interior: interior || undefined,
    tolerance: tolerance === DEFAULT_TOLERANCE ? undefined : tolerance,
    gap: gap === DEFAULT_GAP ? undefined : gap,
  };
  return { case: own?.data?.path, options: onTopOf(unusual, optionsOf(onTopOf(scenario, { set: own?.set }))) };
}

/** Each value of `set` that is one number of the model becomes a slider's move. The others stay options. */
export function openedScenario(plain: LoadedModel, { case: path, options: given = {} }: Asked, watch: Watch): Scenario {
  const [own] = path === undefined ? [] : casesFor(plain, [path]);
  const model = own?.data ? plain.withCase(own.data) : plain;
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
    ...(own?.data && { case: { name: own.name, files: [own.data.path] } }),
    set: rest.length > 0 ? Object.fromEntries(rest) : undefined,
    added: moves.map(({ name }) => name).filter((name) => /[[.]/.test(name)),
    moves: moves.filter(({ value, written: own }) => value !== own).sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}
