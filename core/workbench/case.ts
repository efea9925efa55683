// A case, or a point of a trade-off, as the model that the answer is of.
import { InputError } from '../base/diagnostic';
import { extended, type LoadedModel } from '../commands/load';
import type { SweepCase } from '../commands/parametric-options';
import { readCases } from '../commands/sweep/cases';
import { postOrder } from '../model/expression/walk';
import { extend } from '../model/extend';
import { affineParts, evaluatorAtOrigin } from '../model/linear-rows';
import type { Instance, InstanceOptions } from '../model/model';
import type { Problem } from '../model/problem';
import { atLeastAsGood, goalsNamed } from '../solve/priorities';
import type { Limit, Scenario } from './answer';
import type { WorkbenchSettings } from './workbench';

/** An objective's best level was found by a solve, which may have overshot it by this share. */
const LEEWAY_AT_BEST = 1e-9;

function limitedProblem(instance: Instance, { objective, level, isBest }: Limit): Problem {
  const { problem } = instance;
  const [goal] = goalsNamed(instance, [objective]);
  const row = atLeastAsGood(problem, goal, level, isBest ? LEEWAY_AT_BEST : 0);
  // As a formula the row follows the sliders. Without any in it, it can keep a linear model linear.
  const isLive = postOrder([goal.root]).some(({ op }) => op === 'parameter');
  const parts = isLive ? undefined : affineParts(goal.root, evaluatorAtOrigin(problem));
  if (!parts) return extend(problem, { rows: [row] });
  return extend(problem, {
    rows: [{ ...row, nonlinear: undefined, lower: row.lower - parts.constant, upper: row.upper - parts.constant }],
    entries: Array.from(parts.slopes, ([column, value]) => ({ row: problem.rows.count, column, value })),
  });
}

function limited(model: LoadedModel, limit: Limit): LoadedModel {
  return extended(model, {
    instantiate(options?: InstanceOptions): Instance {
      const instance = model.instantiate({ ...options, forExport: true });
      return extended(instance, { problem: limitedProblem(instance, limit) });
    },
    withCase: (...data: Parameters<LoadedModel['withCase']>) => limited(model.withCase(...data), limit),
  });
}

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

/** What a workbench is opened with, for a scenario's case, limit and options. Throws `InputError`. */
export function posedIn(
  given: LoadedModel,
  settings: WorkbenchSettings,
  scenario: Scenario,
): { model: LoadedModel; settings: WorkbenchSettings } {
  const { limit } = scenario;
  const { tolerance = settings.tolerance, gap = settings.gap, interior = settings.interior } = scenario;
  const timeLimit = (scenario.timeLimit ?? settings.timeLimit) || undefined;
  const own = caseOf(given, scenario);
  const model = own?.data ? given.withCase(own.data) : given;
  const set = { ...settings.set, ...scenario.set, ...own?.set };
  return {
    model: limit ? limited(model, limit) : model,
    settings: { ...settings, set, tolerance, gap, interior, timeLimit },
  };
}
