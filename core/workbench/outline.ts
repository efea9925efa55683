import { indices } from '../base/sequences';
import { suitableTaus } from '../engines/smoothed/scale';
import type { Family } from '../model/catalogue';
import type { Instance, Model } from '../model/model';
import { switchesOf } from '../commands/chosen';
import { indexesOf, yesNoTest } from '../commands/trace';
import type { ChartedFamily, Outline } from './answer';
import { withDates } from './charts';
import { traitsOf } from './traits';

const MOST_CHARTS = 12;
const MOST_CHARTED_ENTRIES = 500_000;
/** Past this, listing the data would take longer than the solve. */
const MOST_DATA_ENTRIES = 200_000;

/** The indexed variables, and the scalars that are yes or no. */
function familiesOf(instance: Instance): ChartedFamily[] {
  const isYesNo = yesNoTest(instance.problem);
  const chartedOf = ({ name, first, count, subscript }: Family): ChartedFamily => {
    const entries = indices(count);
    const axes = indexesOf(
      instance,
      instance.axesOf?.(name) ?? [],
      entries.map((k) => subscript(k)),
    );
    const kind = isYesNo(entries.map((k) => first + k)) ? 'yesNo' : undefined;
    return { ...withDates({ name, axes, count, kind }), first };
  };
  const { families } = instance.problem.variables;
  return [
    ...families.filter(({ count }) => count > 1 && count <= MOST_CHARTED_ENTRIES).slice(0, MOST_CHARTS),
    ...switchesOf(instance.problem),
  ].map(chartedOf);
}

function dataOf(instance: Instance): Outline['data'] {
  const names: string[] = [];
  const values: number[] = [];
  for (const { name, value } of instance.dataEntries?.() ?? []) {
    if (names.length === MOST_DATA_ENTRIES) break;
    names.push(name);
    values.push(value);
  }
  return { names, values: Float64Array.from(values) };
}

export function outlineOf({ tune }: Model, instance: Instance): Outline {
  const { problem } = instance;
  const {
    variables,
    rows,
    objective: { name, sense },
  } = problem;
  return {
    objective: { name, sense },
    objectives: instance.objectives?.().map((each) => each.name) ?? [],
    integers: Int32Array.from(problem.discrete?.integers ?? []),
    variables: indices(variables.declared ?? variables.count).map((j) => variables.name(j)),
    rows: indices(rows.count).map((i) => rows.name(i)),
    families: familiesOf(instance),
    parameters: instance.indexedParameters?.() ?? [],
    data: dataOf(instance),
    traits: traitsOf(problem),
    taus: suitableTaus(problem),
    tune: tune && { over: tune.over, sense: tune.goal?.sense ?? sense, expression: tune.goal?.text },
  };
}
