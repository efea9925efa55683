// The header and the rows of a table in a workbook, from the cells as they are stored.
import { InputError } from '../../base/diagnostic';
import type { SourceFile, Span } from '../../base/source';
import { listed, quoted } from '../../base/wording';
import { LIMITS, TooLarge } from '../limits';
import type { Notes, Range } from '../notes';
import { findHeader } from '../table/header';
import type { Cell, Grid, Header, Row } from '../table/table';
import { addressOf, type Area, WHOLE_SHEET } from './address';
import { type Line, withoutNotes } from './blocks';
import type { SheetCell, SheetCells } from './sheet';
import { openWorkbook, type Region, type Workbook } from './workbook';

const SHEET_WIDTH = WHOLE_SHEET.right + 1;

export interface SheetHeader extends Header {
  readonly row: number;
}

/** Where `name` was not asked for but is only the table's own, a workbook's only sheet will do. */
export function regionOf(workbook: Workbook, name: string, isAskedFor: boolean): Region | undefined {
  const { sheets } = workbook;
  return workbook.region(name) ?? (!isAskedFor && sheets.length === 1 ? workbook.region(sheets[0].name) : undefined);
}

/** The text of `file` has a character for each byte. Throws `InputError`. */
export function workbookGrid(file: SourceFile, name: string, isAskedFor: boolean, namedAt: Span): SheetGrid {
  let message: string;
  try {
    const workbook = openWorkbook(file.text);
    const region = regionOf(workbook, name, isAskedFor);
    if (region) return new SheetGrid(file.path, workbook, region, namedAt);
    const tables = workbook.sheets.flatMap((sheet) => workbook.tablesOn(sheet));
    const names = [...workbook.sheets, ...workbook.ranges, ...tables].map((each) => quoted(each.name));
    message = `${file.path} has no sheet or range named ${quoted(name)}. It has ${listed(names, 12)}.`;
  } catch (error) {
    message = `${file.path}: cannot be read: ${(error as Error).message}.`;
  }
  throw new InputError([{ severity: 'error', code: 'unreadable-file', message, span: namedAt }]);
}

/** One for each sheet. Throws `InputError`. */
export function sheetGrids(file: SourceFile, namedAt: Span): SheetGrid[] {
  let workbook: Workbook;
  try {
    workbook = openWorkbook(file.text);
  } catch (error) {
    throw new InputError(`${file.path}: cannot be read: ${(error as Error).message}.`);
  }
  const regions = workbook.sheets.flatMap(({ name }) => workbook.region(name) ?? []);
  return regions.map((region) => new SheetGrid(file.path, workbook, region, namedAt));
}

function textIn(cell: SheetCell | undefined): string {
  return typeof cell === 'object' ? (cell.kind === 'fault' ? '#error' : cell.text) : String(cell ?? '');
}

function cellOf(value: SheetCell): Cell {
  return typeof value === 'object'
    ? value
    : { text: String(value), kind: typeof value === 'number' ? 'number' : 'quoted' };
}

export class SheetGrid implements Grid<SheetHeader> {
  readonly file: SourceFile;
  readonly cells: SheetCells;
  /** The cell that each offset of `file` stands for. A cell's own number would not fit in 32 bits. */
  private readonly places: number[] = [];
  private readonly mergesByColumn = new Map<number, readonly Area[]>();

  constructor(
    path: string,
    workbook: Workbook,
    readonly region: Region,
    namedAt: Span,
  ) {
    const { places } = this;
    const { name } = region.sheet;
    const cellAt = (offset: number): string =>
      `${path}, ${name}!${addressOf(Math.floor(places[offset] / SHEET_WIDTH), places[offset] % SHEET_WIDTH)}`;
    this.file = { path: `${path} (${region.name})`, text: '', sheet: { namedAt, cellAt } };
    this.cells = workbook.cellsOf(region.sheet);
  }

  /** A range of one row is a header, whose table runs down as far as it has rows. */
  get isOpenEnded(): boolean {
    const { kind, area } = this.region;
    return kind === 'range' && area.top === area.bottom;
  }

  header(names: readonly string[]): SheetHeader | undefined {
    const line = findHeader([this.headerLines()], names);
    return line && { ...line, rows: (columns, notes) => this.rowsUnder(line, columns, notes) };
  }

  private *headerLines(): Iterable<Pick<SheetHeader, 'row' | 'texts'>> {
    const { top, left, bottom, right } = this.region.area;
    for (const [row, cells] of this.cells.rows) {
      if (row < top || row > bottom) continue;
      const texts: string[] = [];
      // A header that is merged down over two rows belongs to both.
      for (const merge of this.cells.merges)
        if (merge.top < row && row <= merge.bottom) texts[merge.left] = textIn(this.valueOf(merge));
      for (const [column, cell] of cells) texts[column] ??= textIn(cell);
      const own = Array.from(texts.slice(0, right + 1), (text = '', column) => (column < left ? '' : text));
      own.length = own.findLastIndex(Boolean) + 1;
      if (own.length > 0) yield { row, texts: own };
    }
  }

  private rowsUnder(
    header: Pick<SheetHeader, 'row' | 'texts'>,
    columns: readonly (number | undefined)[],
    notes: Notes,
  ): Row[] {
    const { area, kind } = this.region;
    const { texts } = header;
    const first = texts.findIndex(Boolean);
    const headed = texts.filter(Boolean).length;
    let lines: Line[] = [];
    let reached = header.row;
    for (const [row, all] of this.cells.rows) {
      if (row <= header.row || (row > area.bottom && !this.isOpenEnded)) continue;
      const cells = [...all].filter(([column]) => texts[column]);
      if (cells.length === 0) continue;
      const merge = this.mergeAt(row, cells[0][0]);
      const isAfterGap = row > reached + 1;
      reached = Math.max(reached, merge?.bottom ?? row);
      if (isAfterGap && this.isOpenEnded) break;
      const isBanner = headed > 1 && cells.length === 1 && merge?.left === first && merge.right >= texts.length - 1;
      const isHeader = cells.length === headed && cells.every(([column, cell]) => textIn(cell) === texts[column]);
      const isComment = cells.length === 1 && /^#\s/.test(textIn(cells[0][1]));
      if (isBanner)
        notes.warn('csv-row', 'This text runs across the table, so it is no row of it.', this.place(row, first));
      else if (!isHeader && !isComment) lines.push({ row, cells, isAfterGap: isAfterGap && lines.length > 0 });
    }
    const isBounded = kind !== 'sheet' && area.bottom < WHOLE_SHEET.bottom;
    if (!isBounded)
      lines = withoutNotes(lines, (message, { row, cells }) =>
        notes.warn('csv-row', message, this.place(row, cells[0][0])),
      );
    if (lines.length * columns.length > LIMITS.cells)
      throw new TooLarge('cells to read', LIMITS.cells, this.place(header.row, first).start);
    return lines.map(({ row }) => ({
      at: row,
      cell: (field) => this.cellAt(row, columns[field]),
      place: (field) => this.place(row, columns[field] ?? first),
    }));
  }

  /** Every part of a merged cell has its value. */
  private cellAt(row: number, column = -1): Cell | undefined {
    const merge = this.mergeAt(row, column);
    const value = merge ? this.valueOf(merge) : this.cells.rows.get(row)?.get(column);
    if (value === undefined) return undefined;
    if (!merge || (merge.top === row && merge.left === column)) return cellOf(value);
    const doubt = `This cell is merged with ${addressOf(merge.top, merge.left)}, so it has the same value. If that is their total, unmerge them and give each its share.`;
    return { ...cellOf(value), doubt };
  }

  private valueOf({ top, left }: Area): SheetCell | undefined {
    return this.cells.rows.get(top)?.get(left);
  }

  mergeAt(row: number, column: number): Area | undefined {
    if (this.cells.merges.length === 0) return undefined;
    const merges =
      this.mergesByColumn.get(column) ??
      this.cells.merges.filter(({ left, right }) => left <= column && column <= right);
    this.mergesByColumn.set(column, merges);
    let [low, high] = [0, merges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (merges[middle].bottom < row) low = middle + 1;
      else high = middle;
    }
    return low < merges.length && merges[low].top <= row ? merges[low] : undefined;
  }

  private place(row: number, column: number): Range {
    const start = this.places.push(row * SHEET_WIDTH + column) - 1;
    return { start, end: start };
  }
}
