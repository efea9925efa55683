import { type Diagnostic, fault, InputError } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { withinLimits } from '../limits';
import { Notes } from '../notes';
import { endsWithTotal } from './footer';
import { marksNeeded, readingsOf, type DecimalMark, type Readings } from './numbers';
import type { Cell, Column, Field, Grid, Header, Row, Table } from './table';

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NO_VALUE = /^(\.|NA|NaN|N\/A|#N\/A|null)$/i;
const ROW_NUMBER = 'RECNO';

/** What a column, or failing that its file, shows of how its numbers are written. */
interface Style {
  readonly marks: ReadonlySet<DecimalMark>;
  readonly delimiter?: string;
  /** Some programs put quotation marks around every cell. One code such as "007" shows that here they mean text. */
  readonly isCodes: boolean;
}

/** Takes what is wrong with one cell. */
type Report = Record<'error' | 'warn', (code: string, message: string) => void>;
const SILENT: Report = { error() {}, warn() {} };

/** Reads the given columns of a table, as any spreadsheet saves it. Throws `InputError`. */
export function readTable(grid: Grid, fields: readonly Field[]): Table {
  const { file } = grid;
  const notes = new Notes(file);
  const header = headerOf(grid, fields);
  let rows: Row[] = [];
  const places = header.matches.map((columns) => columns.at(0));
  withinLimits(notes, () => (rows = header.rows(places, notes)));
  const cellAt = (row: number, k: number): Cell | undefined =>
    places[k] !== undefined ? rows[row].cell(k) : { text: String(row + 1), kind: 'number' };
  const ownMarks = fields.map(({ kind }, k) => marksNeeded(kind === 'number' ? fractionsIn(rows, k) : []));
  const fileMarks = new Set(ownMarks.flatMap((marks) => [...marks]));
  const columns = fields.map((field, k): Column => {
    const style = {
      marks: ownMarks[k].size > 0 ? ownMarks[k] : fileMarks,
      delimiter: header.delimiter,
      isCodes: field.kind !== 'number' && rows.some((row) => isCode(row.cell(k))),
    };
    let at = 0;
    const report: Report = {
      error: (code, message) => notes.error(code, message, rows[at].place(k)),
      warn: (code, message) => notes.warn(code, message, rows[at].place(k)),
    };
    const values = rows.map((_, row) => {
      const cell = cellAt((at = row), k);
      if (!cell && field.kind !== 'key') return undefined;
      const literal = literalIn(cell, field, style, report);
      return literal ? Number(literal) : field.kind === 'number' ? undefined : cell?.text;
    });
    return {
      values,
      literal: (row) => literalIn(cellAt(row, k), field, style, SILENT),
      span(row) {
        const { start, end } = rows[row].place(k);
        return { file, start, end };
      },
    };
  });
  if (notes.errorCount > 0) throw new InputError(notes.diagnostics);
  if (!endsWithTotal(fields, columns, notes)) return { rows, columns, warnings: notes.diagnostics };
  return {
    rows: rows.slice(0, -1),
    columns: columns.map((column) => ({ ...column, values: column.values.slice(0, -1) })),
    warnings: notes.diagnostics,
  };
}

/** The headers that are not among `names`. */
export function otherHeaders(grid: Grid, names: readonly string[]): string[] {
  const header = grid.header(names);
  const taken = new Set(header?.matches.flat());
  return header?.texts.filter((text, k) => text !== '' && !taken.has(k)) ?? [];
}

function headerOf(grid: Grid, fields: readonly Field[]): Header {
  const { path } = grid.file;
  const header = grid.header(fields.map(({ name }) => name));
  if (!header) throw fault('csv-column', `${path} is empty.`, fields[0].span);
  const headers = header.texts.filter(Boolean).slice(0, 20).map(quoted).join(', ');
  const faults = fields.flatMap(({ name, span }, k): Diagnostic[] => {
    const { length } = header.matches[k];
    if (length === 1 || (length === 0 && name === ROW_NUMBER)) return [];
    const message = `${path} has ${length === 0 ? 'no column' : `${length} columns named`} ${quoted(name)}. Its columns are ${headers}.`;
    return [{ severity: 'error', code: 'csv-column', message, span }];
  });
  if (faults.length > 0) throw new InputError(faults);
  return header;
}

function* fractionsIn(rows: readonly Row[], field: number): Iterable<Readings> {
  for (const row of rows) {
    const cell = row.cell(field);
    if (cell && (cell.kind === 'bare' || cell.kind === 'quoted') && /\D/.test(cell.text)) yield readingsOf(cell.text);
  }
}

function isCode(cell: Cell | undefined): boolean {
  return cell?.kind === 'quoted' && /^0\d+$/.test(cell.text);
}

/** The number that a cell stands for, if it is one. */
function literalIn(cell: Cell | undefined, field: Field, style: Style, report: Report): string | undefined {
  if (!cell) {
    const message = `This row has nothing under ${quoted(field.name)}, which says what the row is for.`;
    return void report.error('csv-value', message);
  }
  const { text, kind, doubt } = cell;
  if (kind === 'fault') return void report.error('csv-value', text);
  if (doubt && field.kind === 'number') report.warn('csv-value', doubt);
  if (kind === 'number') return text;
  if (field.kind === 'number') return numberIn(text, style, report);
  const spelt = style.marks.has(',') ? text.replace(',', '.') : text;
  const isNumber = PLAIN_NUMBER.test(spelt) && (kind === 'bare' || (!style.isCodes && String(Number(spelt)) === spelt));
  return isNumber ? spelt : undefined;
}

function numberIn(text: string, { marks, delimiter }: Style, report: Report): string | undefined {
  const { '.': point, ',': comma } = readingsOf(text);
  if (point === undefined && comma === undefined) {
    if (!NO_VALUE.test(text)) report.error('csv-value', `Expected a number, but found ${quoted(text)}.`);
    else if (text.startsWith('#'))
      report.warn('csv-value', `${quoted(text)} is a formula that found no value. It is read as an empty cell.`);
  }
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  if (marks.size === 1) return marks.has('.') ? point : comma;
  // Nothing in the file settles it. A decimal mark that suits the delimiter is taken as one; a separator of thousands is never guessed.
  const suits = marks.size === 0 && text.includes(delimiter === ';' ? ',' : '.');
  if (suits && delimiter !== ';') return point;
  const doubt = `${quoted(text)} could be ${point} or ${comma}, and the other numbers do not show whether the decimal mark is a point or a comma.`;
  const remedy = 'Write it without a separator of thousands, or with one more decimal place.';
  if (suits) report.warn('csv-decimal-mark', `${doubt} It is read as ${comma}, as is usual between semicolons.`);
  else report.error('csv-decimal-mark', `${doubt} ${remedy}`);
  return comma;
}
