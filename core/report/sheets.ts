import { indices } from '../base/sequences';
import type { Sheet } from '../formats/xlsx/write';
import type { Table } from './table';

/** With every digit. */
export function sheetOf({ title, columns, count }: Table, rows: readonly number[] = indices(count)): Sheet {
  return {
    name: title.replaceAll(', ', ' '),
    rows: [
      columns.map(({ label }) => label),
      ...rows.map((row) => columns.map(({ value }) => (Number.isNaN(value(row)) ? undefined : value(row)))),
    ],
  };
}
