import type { Family } from '../../model/catalogue';
import type { Instance, Model } from '../../model/model';
import { suitableTaus } from '../../engines/smoothed/scale';
import type { ChartedFamily, Outline } from './answer';
import { indices } from '../../base/sequences';

/** Past these, a chart is no easier to read than the table. */
const MOST_CHARTS = 12;
const MOST_CHARTED_ENTRIES = 2500;
/** Past this, listing the data would take longer than the solve. */
const MOST_DATA_ENTRIES = 200_000;

function charted(family: Family): ChartedFamily {
  return {
    name: family.name,
    first: family.first,
    subscripts: indices(family.count).map((k) => family.subscript(k).map(String)),
  };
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
    variables: indices(variables.count).map((j) => variables.name(j)),
    rows: indices(rows.count).map((i) => rows.name(i)),
    families: variables.families
      .filter(({ count }) => count > 1 && count <= MOST_CHARTED_ENTRIES)
      .slice(0, MOST_CHARTS)
      .map(charted),
    data: dataOf(instance),
    taus: suitableTaus(problem),
    tune: tune && { over: tune.over, sense: tune.goal?.sense ?? sense, expression: tune.goal?.text },
  };
}
