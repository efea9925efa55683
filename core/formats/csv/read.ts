import { InputError, type Diagnostic } from '../../base/diagnostic';
import { overlongLine } from '../../base/line-limit';
import type { SourceFile } from '../../base/source';
import { quoted } from '../../base/wording';
import { LIMITS, TooLarge, withinLimits } from '../limits';
import { Notes } from '../notes';
import { endsWithTotal } from './footer';
import { findHeader, type Header } from './header';
import { marksNeeded, readingsOf, type DecimalMark, type Readings } from './numbers';
import { recordsOf, type Cell } from './records';
import type { CsvColumn, CsvField, CsvTable } from './table';

export type * from './table';

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A comment, or the fence of a table that was copied from Markdown. */
const REMARK = /^(#\s|```\w*$)/;
const NO_VALUE = /^(\.|NA|NaN|N\/A|#N\/A|null)?$/i;

/** Reads the given columns of a table, as any spreadsheet saves it. Throws `InputError`. */
export function readCsv(file: SourceFile, fields: readonly CsvField[]): CsvTable {
  const notes = new Notes(file);
  const header = headerOf(file, fields);
  let cells: Cell[][] = fields.map(() => []);
  withinLimits(notes, () => (cells = cellsOf(header, fields, notes)));
  const readings = cells.map((column, k) =>
    fields[k].kind === 'number' ? column.map(({ text }) => readingsOf(text)) : [],
  );
  const fileMarks = new Set(readings.flatMap((column) => [...marksNeeded(column)]));
  const columns = fields.map((field, k): CsvColumn => {
    const ownMarks = marksNeeded(readings[k]);
    const style = { marks: ownMarks.size > 0 ? ownMarks : fileMarks, delimiter: header.delimiter };
    // Some programs put quotation marks around every cell. One code such as "007" shows that here they mean text.
    const isCodes =
      field.kind !== 'number' && cells[k].some(({ text, quoting }) => quoting !== 'none' && /^0\d+$/.test(text));
    const literals = cells[k].map((cell, row) =>
      field.kind === 'number'
        ? numberIn(cell, readings[k][row], style, notes)
        : isCodes && cell.quoting !== 'none'
          ? undefined
          : plainNumberIn(cell, style),
    );
    return {
      values: literals.map((literal, row) =>
        literal ? Number(literal) : (field.kind !== 'number' && cells[k][row].text) || undefined,
      ),
      literal: (row) => literals[row],
      span: (row) => ({ file, start: cells[k][row].start, end: cells[k][row].end }),
    };
  });
  if (notes.errorCount > 0) throw new InputError(notes.diagnostics);
  const rowCount = (cells[0]?.length ?? 0) - Number(endsWithTotal(fields, columns, notes));
  return {
    rowCount,
    columns: columns.map((column) => ({ ...column, values: column.values.slice(0, rowCount) })),
    warnings: notes.diagnostics,
  };
}

function headerOf(file: SourceFile, fields: readonly CsvField[]): Header {
  const overlong = overlongLine(file);
  if (overlong) throw new InputError([overlong]);
  const header = findHeader(
    file.text,
    fields.map(({ name }) => name),
  );
  if (!header)
    throw new InputError([
      { severity: 'error', code: 'csv-column', message: `${file.path} is empty.`, span: fields[0].span },
    ]);
  const faults = fields.flatMap(({ name, span }, k): Diagnostic[] => {
    const { length } = header.matches[k];
    if (length === 1 || (length === 0 && name === 'RECNO')) return [];
    const headers = header.cells
      .slice(0, 20)
      .map(({ text }) => quoted(text))
      .join(', ');
    const message = `${file.path} has ${length === 0 ? 'no column' : `${length} columns named`} ${quoted(name)}. Its columns are ${headers}.`;
    return [{ severity: 'error', code: 'csv-column', message, span }];
  });
  if (faults.length > 0) throw new InputError(faults);
  return header;
}

/** By field, then by row. */
function cellsOf(header: Header, fields: readonly CsvField[], notes: Notes): Cell[][] {
  const columns = fields.map((): Cell[] => []);
  let count = 0;
  for (const { cells, width } of recordsOf(notes.file.text, header.delimiter)) {
    if (notes.isFull) break;
    const record = withoutSideNote(cells, header);
    if (++count <= header.height || record.length === 0 || !isData(record, header, notes)) continue;
    const { end } = record[record.length - 1];
    if (width < header.cells.length && header.matches.some(([place]) => place >= width)) {
      const message = `This row has ${width} of the header's ${header.cells.length} cells. The last are taken to be empty, so check that none is missing before them.`;
      notes.warn('csv-row', message, { start: record[0].start, end });
    }
    if (count * fields.length > LIMITS.cells) throw new TooLarge('cells to read', LIMITS.cells, end);
    fields.forEach(({ name, kind }, k) => {
      const place = header.matches[k].at(0);
      const absent: Cell = {
        text: place === undefined ? String(columns[k].length + 1) : '',
        start: end,
        end,
        quoting: 'none',
      };
      const cell = record[place ?? Infinity] ?? absent;
      if (kind === 'key' && cell.text === '')
        notes.error('csv-value', `This row has nothing under ${quoted(name)}, which says what the row is for.`, cell);
      columns[k].push(cell);
    });
  }
  return columns;
}

/** A note stands in a column that the header leaves empty, or beyond a gap. */
function withoutSideNote(cells: Cell[], header: Header): Cell[] {
  const headed = header.cells.length;
  const beside = cells.slice(headed);
  const isNote =
    (cells.length <= header.width || beside[0]?.text === '') && beside.every(({ quoting }) => quoting !== 'open');
  return isNote
    ? cells.slice(
        0,
        cells.findLastIndex(({ text, quoting }, k) => k < headed && (text !== '' || quoting === 'open')) + 1,
      )
    : cells;
}

function isData(record: readonly Cell[], { cells: names, delimiter }: Header, notes: Notes): boolean {
  const open = record.find(({ quoting }) => quoting === 'open');
  if (open) {
    notes.error('csv-row', 'This quotation mark is not closed.', open);
    return false;
  }
  const [first] = record;
  if (record.length === 1 && first.quoting === 'none' && REMARK.test(first.text)) return false;
  if (record.length <= names.length) return !names.every((name, k) => name.text === record[k]?.text);
  const hint = delimiter === ',' ? ' A name or a number that holds a comma needs quotation marks around it.' : '';
  notes.error(
    'csv-row',
    `This row has ${record.length} cells, but the header has ${names.length}.${hint}`,
    record[names.length],
  );
  return false;
}

/** What a column, or failing that its file, shows of how its numbers are written. */
interface Style {
  readonly marks: ReadonlySet<DecimalMark>;
  readonly delimiter: string;
}

function plainNumberIn({ text, quoting }: Cell, { marks }: Style): string | undefined {
  const spelt = marks.has(',') ? text.replace(',', '.') : text;
  const isNumber = PLAIN_NUMBER.test(spelt) && (quoting === 'none' || String(Number(spelt)) === spelt);
  return isNumber ? spelt : undefined;
}

function numberIn(
  cell: Cell,
  { '.': point, ',': comma }: Readings,
  { marks, delimiter }: Style,
  notes: Notes,
): string | undefined {
  if (point === undefined && comma === undefined && !NO_VALUE.test(cell.text)) {
    notes.error('csv-value', `Expected a number, but found ${quoted(cell.text)}.`, cell);
  }
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  if (marks.size === 1) return marks.has('.') ? point : comma;
  // Nothing in the file settles it. A decimal mark that suits the delimiter is taken as one; a separator of thousands is never guessed.
  const suits = marks.size === 0 && cell.text.includes(delimiter === ';' ? ',' : '.');
  if (suits && delimiter !== ';') return point;
  const doubt = `${quoted(cell.text)} could be ${point} or ${comma}, and the other numbers do not show whether the decimal mark is a point or a comma.`;
  const remedy = 'Write it without a separator of thousands, or with one more decimal place.';
  if (suits) notes.warn('csv-decimal-mark', `${doubt} It is read as ${comma}, as is usual between semicolons.`, cell);
  else notes.error('csv-decimal-mark', `${doubt} ${remedy}`, cell);
  return comma;
}
