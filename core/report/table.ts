import type { SweepPoint } from '../commands/parametric-results';
import type { Entity } from '../workbench/answer';
import { formatNumber } from './numbers';
import type { Tone } from './tones';

/** NaN is an empty cell. */
export type Cell = string | number;

/** What a click makes the answer: one of several optima, a script's solve, or a point of a what-if study. */
export interface Choice {
  readonly title: string;
  readonly optimum?: number;
  readonly solve?: number;
  /** Variables to hold: in place of those of the last such choice, or on top of all. */
  readonly adopt?: Readonly<Record<string, number>>;
  readonly fix?: Readonly<Record<string, number>>;
  readonly point?: SweepPoint;
}

/** Where a picture comes from, so that a menu can stand beside it. */
export interface Origin {
  /** The item that it shows, if there is one alone. */
  readonly variable?: string;
  /** The text that asked for it. A default picture has none. */
  readonly plot?: string;
}

export interface Column {
  readonly label: string;
  /** What the label means. */
  readonly hint?: string;
  /** `digits` is a number whose digits are to be compared one by one, so it is set in a fixed width. `long` is one written as text. */
  readonly kind: 'text' | 'number' | 'digits' | 'long';
  value(row: number): Cell;
  /** The cell as shown, where that is not the usual form of its value. */
  text?(row: number): string;
  /** What the cell is tinted with. */
  tone?(row: number): Tone | undefined;
  /** How many leading characters have settled. */
  settled?(row: number): number;
  /** The parameter that the cell is the value of, for a slider to move. */
  parameter?(row: number): string | undefined;
  /** The variable that the cell is the value of, for the user to hold. */
  variable?(row: number): string | undefined;
  /** What choosing any of its cells opens. */
  readonly choice?: Choice;
}

/** Cells are made on demand, because there can be millions. */
export interface Table extends Origin {
  readonly kind: 'table';
  readonly title: string;
  /** One line on what it shows. */
  readonly caption: string;
  readonly count: number;
  readonly columns: readonly Column[];
  /** What the names in the first column stand for, where they can be followed to their source. */
  entity?(row: number): Entity | undefined;
  /** What choosing the row opens. */
  choice?(row: number): Choice | undefined;
  emphasis?(row: number): 'active' | 'fault' | undefined;
}

export function textColumn(label: string, value: (row: number) => string, extra?: Partial<Column>): Column {
  return { label, kind: 'text', value, ...extra };
}

export function numberColumn(label: string, value: (row: number) => number, extra?: Partial<Column>): Column {
  return { label, kind: 'number', value, ...extra };
}

export function cellText(column: Column, row: number): string {
  if (column.text) return column.text(row);
  const value = column.value(row);
  return typeof value === 'number' ? formatNumber(value) : value;
}

export interface Arrangement {
  readonly filter: string;
  readonly sort?: { readonly column: number; readonly descending: boolean };
}

const byName = new Intl.Collator('en', { numeric: true });

function compareCells(a: Cell, b: Cell): number {
  if (typeof a === 'string' || typeof b === 'string') return byName.compare(String(a), String(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The rows that hold every word of the filter in their text cells, in the order asked for, with empty cells last. */
export function arrangeRows(table: Table, { filter, sort }: Arrangement): number[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const searched = table.columns.filter(({ kind }) => kind === 'text');
  const rows: number[] = [];
  for (let row = 0; row < table.count; row++) {
    const text =
      words.length > 0
        ? searched
            .map((column) => column.value(row))
            .join('\n')
            .toLowerCase()
        : '';
    if (words.every((word) => text.includes(word))) rows.push(row);
  }
  const column = sort && table.columns[sort.column];
  if (!column) return rows;
  const keys = Array.from({ length: table.count }, (_, row) => column.value(row));
  const isEmpty = (row: number): number => Number(keys[row] === '' || Number.isNaN(keys[row]));
  return rows.sort((a, b) => isEmpty(a) - isEmpty(b) || (sort.descending ? -1 : 1) * compareCells(keys[a], keys[b]));
}
