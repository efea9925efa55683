import { Option } from 'commander';
import type { OneSided, Range, Sensitivity, SensitivityReport } from '../core/commands/parametric-results';
import type { ByName } from '../core/commands/results';
import { flag, repeated } from './flags';
import { blocks, table, type Cell } from './table';

/** More columns than this are set as further tables. */
const MOST_COLUMNS = 6;

export function sensitivityFlags(): Option[] {
  return [
    flag('--sensitivity', 'add the derivatives with respect to each scalar parameter'),
    flag(
      '--wrt <NAME>',
      'add them for this parameter, entry, x.cost, x.lb, x.ub or row.rhs instead; repeatable',
      repeated,
    ),
  ];
}

export function rangeFlags(): Option[] {
  return [
    new Option('--ranges', 'find the range of every cost and right side, however long it takes (default: for 3 s)'),
    new Option('--no-ranges', 'find none'),
  ];
}

function sidesOf(name: string, sensitivity: Sensitivity): [label: string, side: OneSided][] {
  return 'left' in sensitivity
    ? [
        [`${name}, left`, sensitivity.left],
        [`${name}, right`, sensitivity.right],
      ]
    : [[name, sensitivity]];
}

export function showDerivatives(title: string, sensitivities: ByName<Sensitivity>): string {
  const columns = Object.entries(sensitivities).flatMap(([name, sensitivity]) => sidesOf(name, sensitivity));
  if (columns.length === 0)
    return 'The model has no scalar parameters. Name an entry, a cost, a right side or a bound with --wrt.';
  const known = columns.filter(([, { variables }]) => variables);
  const tables: string[] = [];
  for (let first = 0; first < known.length; first += MOST_COLUMNS) {
    const sides = known.slice(first, first + MOST_COLUMNS);
    const rowsOf = (part: 'variables' | 'duals', suffix: string): Cell[][] =>
      Object.keys(sides[0][1][part] ?? {}).map((name) => [
        name + suffix,
        ...sides.map(([, side]) => side[part]?.[name]),
      ]);
    const rows = [
      ['Objective', ...sides.map(([, { objective }]) => objective)],
      ...rowsOf('variables', ''),
      ...rowsOf('duals', '.dual'),
    ];
    tables.push(table([title, ...sides.map(([label]) => label)], rows));
  }
  const notes = columns.flatMap(([label, { message, jumps }]) =>
    message
      ? [`${label}: ${message}`]
      : jumps
        ? [`${label}: the ${jumps.join(' and the ')} jump first, and these are the rates after that.`]
        : [],
  );
  return blocks(...tables, notes.join('\n'));
}

function showRanges(heading: string, ranges: ByName<Range>): string {
  const rows = Object.entries(ranges).map(([name, { value, from, to, atFrom, atTo }]) => [
    name,
    value,
    from ?? -Infinity,
    to ?? Infinity,
    atFrom,
    atTo,
  ]);
  return rows.length === 0 ? '' : table([heading, 'Value', 'From', 'To', 'At the low end', 'At the high end'], rows);
}

export function showSensitivity(
  { sensitivities, unique, ranges }: Partial<SensitivityReport>,
  wantsRanges?: boolean,
): string {
  if (!sensitivities || !unique || !ranges) return '';
  const tables = blocks(
    showRanges('Parameter', ranges.parameters),
    showRanges('Cost of', ranges.costs),
    showRanges('Right side of', ranges.rightSides),
  );
  return blocks(
    showDerivatives('Derivative in', sensitivities),
    unique.variables === false &&
      'The optimum is not unique: other values of the variables are as good, and have other derivatives.',
    unique.duals === false && 'The duals are not unique: the active constraints depend on each other.',
    (unique.variables === null || unique.duals === null) && 'Whether the solution is unique could not be decided.',
    tables && `The active set holds over these ranges, one number moving at a time.\n${tables}`,
    !ranges.complete &&
      wantsRanges === undefined &&
      unique.duals !== null &&
      'Some ranges were left out. For all of them, add --ranges.',
  );
}
