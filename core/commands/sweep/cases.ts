import { type Diagnostic, InputError } from '../../base/diagnostic';
import type { SourceFile, Span } from '../../base/source';
import { didYouMean, nearest } from '../../base/suggest';
import { quoted, shown } from '../../base/wording';
import { csvGrid } from '../../formats/csv/grid';
import { Notes } from '../../formats/notes';
import { columnsNamed } from '../../formats/table/header';
import { readingsOf } from '../../formats/table/numbers';
import { otherHeaders, readTable } from '../../formats/table/read';
import type { Field, Grid } from '../../formats/table/table';
import { isWorkbookPath } from '../../formats/xlsx/address';
import { workbookGrid } from '../../formats/xlsx/grid';
import type { Model } from '../../model/model';
import { isHandleName } from '../../model/parameters/handles';
import type { SweepCase } from '../parametric-options';

const PROBABILITY = 'probability';
const NOTES_HEADER = /^(note|comment|remark|description)s?$/i;
/** Thirds that are written to three places still add up. */
const PROBABILITY_ROUNDING = 2e-3;

type Parameters = NonNullable<Model['declaredParameters']>;

/** What is wrong with the probabilities, and in which case. */
export function probabilityFault(cases: readonly SweepCase[]): { message: string; place: number } | undefined {
  if (cases.every(({ probability }) => probability === undefined)) return undefined;
  const place = cases.findIndex(({ probability = NaN }) => !(probability >= 0));
  if (place >= 0) {
    const { name, probability } = cases[place];
    const given =
      probability === undefined ? 'has no probability, and others have' : `has the probability ${probability}`;
    return { message: `The case ${quoted(name)} ${given}. Give each one from 0 to 1.`, place };
  }
  const total = cases.reduce((sum, { probability = 0 }) => sum + probability, 0);
  if (Math.abs(total - 1) <= PROBABILITY_ROUNDING) return undefined;
  return { message: `The probabilities add up to ${shown(total)}, not to 1.`, place: cases.length - 1 };
}

/** Undefined for a column of notes. Throws `InputError` for one of numbers that the model has no use for. */
function columnOf(grid: Grid, header: string, parameters: Parameters): (Field & { sets?: string }) | undefined {
  const span = { file: grid.file, start: 0, end: 0 };
  const names = parameters.map(({ name }) => name);
  const [, stem, subscript] = /^([^[]*?)\s*(\[.*|)$/s.exec(header) ?? [];
  const [[k, another]] = columnsNamed(names, [stem]);
  if (isHandleName(header)) return { name: header, kind: 'number', span, sets: header };
  if (k !== undefined && another === undefined)
    return { name: header, kind: parameters[k].isSymbolic ? 'symbol' : 'number', span, sets: names[k] + subscript };
  if (header.toLowerCase() === PROBABILITY) return { name: header, kind: 'number', span };

  const line = grid.header(['case', header]);
  const rows = line?.rows([line.matches[1][0]], new Notes(grid.file)).filter((row) => row.cell(0)) ?? [];
  const numbers = rows.filter((row) => Object.values(readingsOf(row.cell(0)?.text ?? '')).some(Boolean));
  const meant = nearest(stem, [...names, PROBABILITY]);
  if (NOTES_HEADER.test(header) || (2 * numbers.length <= rows.length && !meant)) return undefined;
  const message = `The column ${quoted(header)} names no parameter of the model.${didYouMean(meant) || " If it is only a note, head it 'notes'."}`;
  throw new InputError([
    { severity: 'error', code: 'csv-column', message, span: { ...span, ...rows.at(0)?.place(0) } },
  ]);
}

function casesInTable(given: SourceFile, parameters: Parameters): { own: SweepCase; span: Span }[] {
  const span = { file: given, start: 0, end: 0 };
  const grid = isWorkbookPath(given.path) ? workbookGrid(given, 'cases', false, span) : csvGrid(given);
  const key: Field = { name: 'case', kind: 'key', span };
  const hasKey = grid.header([key.name])?.matches[0].length === 1;
  const fields = (hasKey ? otherHeaders(grid, [key.name]) : []).flatMap(
    (each) => columnOf(grid, each, parameters) ?? [],
  );
  const {
    columns: [labels, ...columns],
    warnings,
  } = readTable(grid, [key, ...fields]);
  const twice = fields.find(({ sets }, k) => sets && fields.findIndex((other) => other.sets === sets) < k);
  if (twice) throw new InputError(`${given.path} has two columns for ${twice.sets}.`);
  // A table of cases is short, so a doubt about one of its rows is better settled than passed on.
  const doubts = warnings.filter((warning) => !warning.message.includes('adds up the others'));
  if (doubts.length > 0) throw new InputError(doubts.map((warning): Diagnostic => ({ ...warning, severity: 'error' })));
  const weights = columns.find((_, k) => fields[k].name.toLowerCase() === PROBABILITY);
  return labels.values.map((label, row) => {
    const set = fields.flatMap(({ sets }, k) => {
      const value = columns[k].values[row];
      return sets === undefined || value === undefined ? [] : [[sets, value] as const];
    });
    const probability = weights?.values[row] === undefined ? undefined : { probability: Number(weights.values[row]) };
    return {
      own: { name: String(label), set: Object.fromEntries(set), ...probability },
      span: (weights ?? labels).span(row),
    };
  });
}

/** A table gives a case for each row, and a data file is one case. `isWeighted` checks the probabilities. Throws `InputError`. */
export function readCases(files: readonly SourceFile[], model: Model, isWeighted = false): SweepCase[] {
  const read = files.flatMap((file) =>
    /\.(csv|tsv|txt|xls[xm])$/i.test(file.path)
      ? casesInTable(file, model.declaredParameters ?? [])
      : {
          own: { name: file.path.replace(/^.*[\\/]|\.[^.]*(\.gz)?$/g, ''), data: file },
          span: { file, start: 0, end: 0 },
        },
  );
  const cases = read.map(({ own }) => own);
  const names = new Set<string>();
  const twice = cases.findIndex(({ name }) => names.size === names.add(name).size);
  const fault =
    twice >= 0
      ? { message: `There are two cases named '${cases[twice].name}'.`, place: twice }
      : isWeighted && probabilityFault(cases);
  if (!fault) return cases;
  throw new InputError([
    { severity: 'error', code: 'csv-value', message: fault.message, span: read[fault.place].span },
  ]);
}
