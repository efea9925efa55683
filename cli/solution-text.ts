// The values of a solution, for people.
import { isatty } from 'node:tty';
import { groupBy } from '../core/base/group';
import { extent } from '../core/base/sequences';
import { chosenText } from '../core/commands/chosen';
import type { ByName, ShownTable, SolveResult } from '../core/commands/results';
import { shownTable, valueTables } from '../core/report/named';
import { numberColumn, textColumn } from '../core/report/table';
import { blocks, showTable } from './table';

/** On a terminal, a solution with more values than this is summed up, in at most a quarter as many lines. */
const MOST_LISTED = 200;

function summary(heading: string, values: ByName): string {
  const families = groupBy(Object.entries(values), ([name]) => name.split('[')[0]);
  const numbers = families.map((entries) => entries.map(([, value]) => value));
  const columns = [
    textColumn(heading, (k) => (families[k].length > 1 ? families[k][0][0].split('[')[0] : families[k][0][0])),
    numberColumn('Entries', (k) => numbers[k].length),
    numberColumn('Not 0', (k) => numbers[k].filter((value) => value !== 0).length),
    ...['Least', 'Most'].map((label, end) => numberColumn(label, (k) => extent(numbers[k])?.[end] ?? NaN)),
  ];
  const count = Math.min(families.length, MOST_LISTED / 4);
  return showTable({ columns, count }) + (families.length > count ? `and ${families.length - count} more\n` : '');
}

function showChosen({ chosen = {}, variables = {} }: SolveResult): string {
  return Object.entries(chosen)
    .map(([name, subscripts]) => chosenText(name, subscripts, Object.hasOwn(variables, name)))
    .join('\n');
}

/** A grid's columns do not say what it shows, so its item stands above it. */
export function showChosenTables(tables: readonly ShownTable[]): string {
  return blocks(...tables.map((table) => (table.item ? `${table.item}\n` : '') + showTable(shownTable(table))));
}

export function showValues(result: SolveResult): string {
  const { tables, variables = {}, duals = {} } = result;
  if (tables) return showChosenTables(tables);
  if (isatty(1) && Object.keys(variables).length + Object.keys(duals).length > MOST_LISTED) {
    const hint =
      'For the values, choose some with --show NAME,NAME, or write them all with --output FILE.xlsx, --json or a pipe.';
    return blocks(showChosen(result), summary('Variable', variables), summary('Dual', duals), hint);
  }
  return blocks(showChosen(result), ...valueTables(result).map(showTable));
}
