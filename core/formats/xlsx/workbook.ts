import { InputError } from '../../base/diagnostic';
import { groupBy } from '../../base/group';
import type { SourceFile, Span } from '../../base/source';
import { listed, quoted } from '../../base/wording';

/** Rows and columns count from 0. */
export type SheetCell = readonly [row: number, column: number, value: string | number];

/** The text of a workbook's `SourceFile` is this, as JSON. */
export interface Workbook {
  readonly sheets: { readonly name: string; readonly cells: readonly SheetCell[] }[];
  readonly ranges: { readonly name: string; readonly address: string }[];
}

export function isWorkbookPath(path: string): boolean {
  return /\.xls[xm]$/i.test(path);
}

export function placeOfCell(address: string): [row: number, column: number] | undefined {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?(\d+)$/i.exec(address) ?? [];
  if (!letters) return undefined;
  return [Number(digits) - 1, [...letters].reduce((total, letter) => 26 * total + parseInt(letter, 36) - 9, 0) - 1];
}

export function addressOf(row: number, column: number): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return `${letters}${row + 1}`;
}

function partOf({ sheets, ranges }: Workbook, name: string): Workbook['sheets'][number] | undefined {
  const named = <T extends { name: string }>(list: readonly T[], wanted: string): T | undefined =>
    list.find((each) => each.name.toLowerCase() === wanted.toLowerCase());
  const range = named(ranges, name);
  const [, sheetName, from, to] = /^'?(.*?)'?!([$\w]+):([$\w]+)$/.exec(range?.address ?? name) ?? [];
  if (!sheetName) return named(sheets, name);
  const sheet = named(sheets, sheetName.replaceAll("''", "'"));
  // A range of whole columns has no row numbers.
  const [first, last] = [placeOfCell(from) ?? placeOfCell(`${from}1`), placeOfCell(to) ?? placeOfCell(`${to}9999999`)];
  if (!sheet || !first || !last) return undefined;
  const isInside = (cell: SheetCell): boolean =>
    [0, 1].every((axis) => (cell[axis] as number) >= first[axis] && (cell[axis] as number) <= last[axis]);
  return { name: sheet.name, cells: sheet.cells.filter(isInside) };
}

/**
 * A sheet or a named range as CSV, for the one reader of tables. Where `name` was not asked for but is only the table's
 * own, a workbook's only sheet will do. Throws `InputError`.
 */
export function sheetAsCsv(file: SourceFile, name: string, isAskedFor: boolean, namedAt: Span): SourceFile {
  const workbook = JSON.parse(file.text) as Workbook;
  const sheet =
    partOf(workbook, name) ?? (!isAskedFor && workbook.sheets.length === 1 ? workbook.sheets[0] : undefined);
  if (!sheet) {
    const names = [...workbook.sheets, ...workbook.ranges].map((each) => quoted(each.name));
    const message = `${file.path} has no sheet or range named ${quoted(name)}. It has ${listed(names, 12)}.`;
    throw new InputError([{ severity: 'error', code: 'unreadable-file', message, span: namedAt }]);
  }
  const columns = [...new Set(sheet.cells.map(([, column]) => column))].sort((a, b) => a - b);
  const places: [offset: number, row: number, column: number][] = [];
  let text = '';
  for (const cells of groupBy(sheet.cells, ([row]) => row)) {
    const values = new Map(cells.map(([, column, value]) => [column, value]));
    columns.forEach((column, k) => {
      const value = values.get(column) ?? '';
      places.push([text.length, cells[0][0], column]);
      text += typeof value === 'number' || value === '' ? value : `"${value.replaceAll('"', '""')}"`;
      text += k < columns.length - 1 ? ',' : '\n';
    });
  }
  const cellAt = (offset: number): string => {
    const [, row = 0, column = 0] = places.findLast(([start]) => start <= offset) ?? [];
    return `${file.path}, ${sheet.name}!${addressOf(row, column)}`;
  };
  return { path: `${file.path} (${sheet.name})`, text, sheet: { namedAt, cellAt } };
}
