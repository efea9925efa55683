import type { Watch } from '../../base/watch';
import type { Problem } from '../../model/problem';
import { type Form, halves, numeral, type Row } from './coefficients';
import { listingOf } from './discrete';
import { legalNames, namesOf } from './names';

/** What a reader could take for a section, a marker, or one of the names that we give to sets. */
const RESERVED = new RegExp(
  `^(${[
    'NAME|OBJSENSE?|OBJNAME|(MIN|MAX)(IMIZE)?|ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA|SOS|SETS|INDICATORS|GENCONS|SCENARIOS|PWL(OBJ|NAM|CON)',
    "QUADS|QUADOBJ|QC?MATRIX|[QC]SECTION|LAZYCONS|USERCUTS|DELAYEDROWS|MODELCUTS|'?MARKER'?|RNG|BND",
  ].join('|')})$`,
  'i',
);

function legalise(name: string): string {
  const plain = name.replace(/[\s\p{Cc}]/gu, '_');
  return RESERVED.test(plain) || /^([*$]|$)/.test(plain) ? `_${plain}` : plain;
}

/** Free MPS, which also keeps to the fixed columns where names and numbers fit them. Throws `InputError`. */
export function writeMps(whole: Problem, title: string, watch: Watch): string {
  const { problem, objective, rows: given, integers, semiContinuous, orderedSets } = listingOf(whole, watch);
  // A range cannot be empty.
  const rows = given.flatMap((row) => (row.lower > row.upper ? halves(row) : [row]));
  const rowNames = legalNames([...rows.map(({ name }) => name), objective.name], legalise);
  const objectiveName = rowNames[rows.length];
  const names = legalNames(namesOf(problem.variables), legalise);
  const sides = rows.map(sidesOf);
  const valueLines = (set: string, field: 'rhs' | 'range'): string[] =>
    sides.flatMap((side, row) => (side[field] === 0 ? [] : [card('', set, rowNames[row], side[field])]));

  return [
    `NAME          ${legalise(title)}`,
    problem.objective.sense === 'maximize' ? ['OBJSENSE', '    MAX'] : [],
    ['ROWS', card('N', objectiveName)],
    sides.map(({ type }, row) => card(type, rowNames[row])),
    'COLUMNS',
    columnLines(names, [objective, ...rows], [objectiveName, ...rowNames]).flatMap((lines, j) => [
      ...(integers.has(j) && !integers.has(j - 1) ? [marker('INTORG')] : []),
      lines,
      ...(integers.has(j) && !integers.has(j + 1) ? [marker('INTEND')] : []),
    ]),
    'RHS',
    valueLines('RHS', 'rhs'),
    section('RANGES', valueLines('RNG', 'range')),
    section(
      'BOUNDS',
      names.flatMap((name, j) => {
        const [lower, upper] = [problem.lower[j], problem.upper[j]];
        if (semiContinuous.has(j)) return [card('LO', 'BND', name, lower), card('SC', 'BND', name, upper)];
        // Without a bound, some readers take an integer variable for a binary one.
        return [
          ...boundLines(name, lower, upper),
          ...(integers.has(j) && upper === Infinity && lower > -Infinity ? [card('PL', 'BND', name)] : []),
        ];
      }),
    ),
    section(
      'SOS',
      orderedSets.flatMap(({ type, variables, weights }, k) => [
        card(`S${type}`, 'SOS', `sos_${k + 1}`, 1),
        ...variables.map((j, place) => card('', names[j], numeral(weights[place]))),
      ]),
    ),
    section(
      'QUADOBJ',
      objective.products.map(([i, j, value]) => card('', names[i], names[j], i === j ? 2 * value : value)),
    ),
    rows.flatMap((row, k) => section(`QCMATRIX   ${rowNames[k]}`, symmetricLines(names, row))),
    section(
      'INDICATORS',
      rows.flatMap(({ indicator }, k) =>
        indicator ? [card('IF', rowNames[k], names[indicator.variable], indicator.value)] : [],
      ),
    ),
    'ENDATA\n',
  ]
    .flat()
    .join('\n');
}

function section(header: string, lines: string[]): string[] {
  return lines.length > 0 ? [header, ...lines] : [];
}

function marker(kind: string): string {
  return `    MARKER    'MARKER'                 '${kind}'`;
}

function card(type: string, first: string, second = '', value?: number): string {
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value === undefined ? '' : numeral(value)}`.trimEnd();
}

function sidesOf({ lower, upper }: Row): { type: string; rhs: number; range: number } {
  if (lower === -Infinity && upper === Infinity) return { type: 'N', rhs: 0, range: 0 };
  if (lower === upper) return { type: 'E', rhs: lower, range: 0 };
  const range = Number.isFinite(upper - lower) ? upper - lower : 0;
  // The side that the range implies is rounded, which does the least harm to the larger one.
  return Math.abs(lower) <= Math.abs(upper) ? { type: 'G', rhs: lower, range } : { type: 'L', rhs: upper, range };
}

function columnLines(names: readonly string[], forms: readonly Form[], formNames: readonly string[]): string[] {
  const lines = names.map((): string[] => []);
  forms.forEach(({ columns, values }, row) =>
    columns.forEach((column, k) => lines[column].push(card('', names[column], formNames[row], values[k]))),
  );
  return lines.map((own, column) => own.join('\n') || card('', names[column], formNames[0], 0));
}

function boundLines(name: string, lower: number, upper: number): string[] {
  if (lower === -Infinity && upper === Infinity) return [card('FR', 'BND', name)];
  if (lower === upper) return [card('FX', 'BND', name, lower)];
  const lines = upper === Infinity ? [] : [card('UP', 'BND', name, upper)];
  if (lower === -Infinity) return [card('MI', 'BND', name), ...lines];
  // After a negative upper bound even 0 is written, since some readers have by then freed the lower one.
  return lower !== 0 || upper < 0 ? [...lines, card('LO', 'BND', name, lower)] : lines;
}

function symmetricLines(names: readonly string[], { products }: Form): string[] {
  const entries = products.flatMap((entry) =>
    entry[0] === entry[1] ? [entry] : [entry, [entry[1], entry[0], entry[2]]],
  );
  return entries
    .sort(([a], [b]) => a - b)
    .map(([i, j, value]) => card('', names[i], names[j], i === j ? value : value / 2));
}
