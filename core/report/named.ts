// A result's values by name, as tables. These need no plots, so a plain solve loads nothing more to print them.
import type { ByName, ShownTable, SolveResult } from '../commands/results';
import { type Column, numberColumn, type Table, textColumn } from './table';

/** A row for each name, and a column for each set of values that there is. A text is a long number. */
export function namedTable(
  title: string,
  heading: string,
  values: Readonly<Record<string, ByName<number | string> | undefined>>,
): Table {
  const given = Object.entries(values).flatMap(([label, own]) => (own ? [{ label, own }] : []));
  const names = Object.keys(given.at(0)?.own ?? {});
  const columns = given.map(({ label, own }): Column => ({
    label,
    kind: 'number',
    value: (k) => own[names[k]] ?? NaN,
  }));
  return {
    kind: 'table',
    title,
    caption: '',
    count: names.length,
    columns: [textColumn(heading, (k) => names[k]), ...columns],
  };
}

export function shownTable({ item, keys, columns, rows }: ShownTable): Table {
  const columnOf = (label: string, c: number): Column =>
    c < keys.length || rows.some((row) => typeof row[c] === 'string')
      ? { label, kind: 'text', value: (k) => rows[k][c] ?? '', text: (k) => String(rows[k][c] ?? '') }
      : numberColumn(label, (k) => Number(rows[k][c] ?? NaN));
  return {
    kind: 'table',
    title: item ?? columns.join(', '),
    caption: '',
    count: rows.length,
    columns: [...keys, ...columns].map(columnOf),
  };
}

/** What was chosen, or else every variable and constraint. */
export function valueTables({ tables, variables = {}, reducedCosts, duals = {}, slacks }: SolveResult): Table[] {
  return (
    tables?.map(shownTable) ?? [
      namedTable('Variables', 'Variable', { Value: variables, 'Reduced cost': reducedCosts ?? {} }),
      namedTable('Constraints', 'Constraint', {
        Slack: slacks ?? Object.fromEntries(Object.keys(duals).map((name) => [name, NaN])),
        Dual: duals,
      }),
    ]
  );
}
