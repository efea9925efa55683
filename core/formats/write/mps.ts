import type { Watch } from '../../base/watch';
import { type SparseMatrix, transpose } from '../../linalg/sparse';
import type { Problem } from '../../model/problem';
import { type Form, halves, numeral, type Row } from './coefficients';
import { listingOf } from './discrete';
import { linesOf, section } from './lines';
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

/** The lines of free MPS, which also keeps to the fixed columns where names and numbers fit them. Throws `InputError` before the first. */
export function* writeMps(whole: Problem, title: string, watch: Watch): Generator<string> {
  const { problem, objective, rows: given, integers, semiContinuous, orderedSets } = listingOf(whole, watch);
  // A range cannot be empty.
  const rows = given.flatMap((row) => (row.lower > row.upper ? halves(row) : [row]));
  const rowNames = legalNames([...rows.map(({ name }) => name), objective.name], legalise);
  const objectiveName = rowNames[rows.length];
  const names = legalNames(namesOf(problem.variables), legalise);
  const valueLines = (set: string, field: 'rhs' | 'range'): Iterable<string> =>
    linesOf(rows, (row, k) => {
      const value = sidesOf(row)[field];
      return value === 0 ? [] : [card('', set, rowNames[k], value)];
    });

  yield `NAME          ${legalise(title)}`;
  if (problem.objective.sense === 'maximize') yield* ['OBJSENSE', '    MAX'];
  yield* ['ROWS', card('N', objectiveName)];
  yield* linesOf(rows, (row, k) => [card(sidesOf(row).type, rowNames[k])]);
  yield 'COLUMNS';
  yield* columnLines(names, [objective, ...rows], [objectiveName, ...rowNames], integers);
  yield 'RHS';
  yield* valueLines('RHS', 'rhs');
  yield* section('RANGES', valueLines('RNG', 'range'));
  yield* section(
    'BOUNDS',
    linesOf(names, (name, j) => {
      const [lower, upper] = [problem.lower[j], problem.upper[j]];
      if (semiContinuous.has(j)) return [card('LO', 'BND', name, lower), card('SC', 'BND', name, upper)];
      // Without a bound, some readers take an integer variable for a binary one.
      return [
        ...boundLines(name, lower, upper),
        ...(integers.has(j) && upper === Infinity && lower > -Infinity ? [card('PL', 'BND', name)] : []),
      ];
    }),
  );
  yield* section(
    'SOS',
    linesOf(orderedSets, ({ type, variables, weights }, k) => [
      card(`S${type}`, 'SOS', `sos_${k + 1}`, 1),
      ...variables.map((j, place) => card('', names[j], numeral(weights[place]))),
    ]),
  );
  yield* section(
    'QUADOBJ',
    linesOf(objective.products, ([i, j, value]) => [card('', names[i], names[j], i === j ? 2 * value : value)]),
  );
  yield* linesOf(rows, (row, k) =>
    row.products.length > 0 ? [`QCMATRIX   ${rowNames[k]}`, ...symmetricLines(names, row)] : [],
  );
  yield* section(
    'INDICATORS',
    linesOf(rows, ({ indicator }, k) =>
      indicator ? [card('IF', rowNames[k], names[indicator.variable], indicator.value)] : [],
    ),
  );
  yield 'ENDATA';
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

function* columnLines(
  names: readonly string[],
  forms: readonly Form[],
  formNames: readonly string[],
  integers: ReadonlySet<number>,
): Generator<string> {
  const { start, index, value } = transpose(matrixOfForms(forms, names.length));
  for (const [j, name] of names.entries()) {
    if (integers.has(j) && !integers.has(j - 1)) yield marker('INTORG');
    // Only an entry declares a variable.
    if (start[j] === start[j + 1]) yield card('', name, formNames[0], 0);
    for (let p = start[j]; p < start[j + 1]; p++) yield card('', name, formNames[index[p]], value[p]);
    if (integers.has(j) && !integers.has(j + 1)) yield marker('INTEND');
  }
}

function matrixOfForms(forms: readonly Form[], columnCount: number): SparseMatrix {
  const start = new Int32Array(forms.length + 1);
  forms.forEach(({ columns }, row) => (start[row + 1] = start[row] + columns.length));
  const [index, value] = [new Int32Array(start[forms.length]), new Float64Array(start[forms.length])];
  forms.forEach(({ columns, values }, row) => {
    index.set(columns, start[row]);
    value.set(values, start[row]);
  });
  return { rowCount: forms.length, columnCount, start, index, value };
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
