// A case as the model that the answer is of.
import { InputError } from '../base/diagnostic';
import type { LoadedModel } from '../commands/load';
import type { SolveOptions } from '../commands/options';
import type { SweepCase } from '../commands/parametric-options';
import { readCases } from '../commands/sweep/cases';
import type { Scenario } from './answer';

/** A text is the path of a file of cases, from the model. Throws `InputError`. */
export function casesFor(model: LoadedModel, given: readonly (string | SweepCase)[], isWeighted = false): SweepCase[] {
  const { reader, file } = model;
  const files = given.flatMap((each) => (typeof each === 'string' ? (reader?.(each, file) ?? []) : []));
  return [...given.filter((each) => typeof each !== 'string'), ...readCases(files, model, isWeighted)];
}

/** Read afresh, so that it follows its files. Throws `InputError`. */
export function caseOf(model: LoadedModel, { case: chosen }: Scenario): SweepCase | undefined {
  if (!chosen?.files) return chosen;
  const found = casesFor(model, chosen.files).find(({ name }) => name === chosen.name);
  if (!found) throw new InputError(`There is no longer a case named '${chosen.name}'.`);
  return found;
}

/** What a workbench is opened with, for a scenario's case and options. Throws `InputError`. */
export function posedIn<Settings extends SolveOptions>(
  given: LoadedModel,
  settings: Settings,
  scenario: Scenario,
): { model: LoadedModel; settings: Settings } {
  const { tolerance = settings.tolerance, gap = settings.gap, interior = settings.interior } = scenario;
  const timeLimit = (scenario.timeLimit ?? settings.timeLimit) || undefined;
  const own = caseOf(given, scenario);
  const model = own?.data ? given.withCase(own.data) : given;
  const set = { ...settings.set, ...scenario.set, ...own?.set };
  return { model, settings: { ...settings, set, tolerance, gap, interior, timeLimit } };
}
