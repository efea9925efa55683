// The tables of a solution, for people.
import { isatty } from 'node:tty';
import { groupBy } from '../core/base/group';
import { extent } from '../core/base/sequences';
import type { ByName, SolveResult } from '../core/commands/results';
import { blocks, type Cell, table } from './table';

/** On a terminal, a solution with more values than this is summed up. */
const MOST_LISTED = 200;
const MOST_COLUMNS = 6;

/** A row for each name, and a column for each set of values that there is. Empty if there are no names. */
export function namedTable(heading: string, columns: Readonly<Record<string, ByName<Cell> | undefined>>): string {
  const given = Object.entries(columns).flatMap(([label, values]) => (values ? [{ label, values }] : []));
  const rows = Object.keys(given.at(0)?.values ?? {}).map((name) => [name, ...given.map(({ values }) => values[name])]);
  return rows.length === 0 ? '' : table([heading, ...given.map(({ label }) => label)], rows);
}

function summary(heading: string, values: ByName): string {
  const rows = groupBy(Object.entries(values), ([name]) => name.split('[')[0]).map((entries) => {
    const numbers = entries.map(([, value]) => value);
    const name = entries.length > 1 ? entries[0][0].split('[')[0] : entries[0][0];
    return [name, numbers.length, numbers.filter((value) => value !== 0).length, ...(extent(numbers) ?? [])];
  });
  const rest = rows.length - MOST_LISTED / 4;
  return rows.length === 0
    ? ''
    : table([heading, 'Entries', 'Not 0', 'Least', 'Most'], rows.slice(0, MOST_LISTED / 4)) +
        (rest > 0 ? `and ${rest} more\n` : '');
}

export function showValues({
  tables,
  estimates,
  variables = {},
  duals = {},
  reducedCosts,
  slacks,
}: SolveResult): string {
  if (tables) return blocks(...tables.map(({ keys, columns, rows }) => table([...keys, ...columns], rows)));
  if (isatty(1) && Object.keys(variables).length + Object.keys(duals).length > MOST_LISTED) {
    const hint =
      'For the values, choose some with --show NAME,NAME, or write them all with --output FILE.xlsx, --json or a pipe.';
    return blocks(summary('Variable', variables), summary('Dual', duals), hint);
  }
  return blocks(
    !estimates && namedTable('Variable', { Value: variables, 'Reduced cost': reducedCosts }),
    namedTable('Constraint', { Slack: slacks, Dual: duals }),
  );
}

export function showOptima({ optima = [] }: SolveResult): string {
  const names = Object.keys(optima[0]?.variables ?? {}).slice(0, MOST_COLUMNS);
  const rows = optima.map(({ count, objective, variables }, k) => [
    String(k + 1),
    count,
    objective,
    ...names.map((name) => variables[name]),
  ]);
  return rows.length === 0 ? '' : table(['Optimum', 'Reached', 'Objective', ...names], rows);
}

export function showFit({ estimates, correlations = {}, fit }: SolveResult): string {
  if (!estimates || !fit) return '';
  const names = Object.keys(correlations);
  const listed = Object.keys(estimates).length > MOST_LISTED && names.length > 0 ? names : Object.keys(estimates);
  const short = (value: number | null, digits: number): number | null => value && Number(value.toPrecision(digits));
  const level = `${Number((100 * fit.confidence).toPrecision(6))}%`;
  return blocks(
    table(
      ['Variable', 'Value', 'Standard error', `${level} from`, 'to'],
      listed.map((name) => [
        name,
        estimates[name].value,
        ...[estimates[name].standardError, estimates[name].low, estimates[name].high].map((value) => short(value, 6)),
      ]),
    ),
    names.length > 1 &&
      names.length <= 2 * MOST_COLUMNS &&
      table(
        ['Correlation', ...names],
        names.map((name) => [name, ...names.map((other) => short(correlations[name][other], 3))]),
      ),
    [
      `${fit.observations} observations, ${fit.degreesOfFreedom} degrees of freedom, residual deviation ${short(fit.deviation, 6)}.`,
      ...fit.warnings,
    ].join('\n'),
  );
}
