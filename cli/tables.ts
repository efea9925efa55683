// Tables of results, for CSV and Excel.
import { InputError } from '../core/base/diagnostic';
import { chunksOf } from '../core/base/pieces';
import type { SolveResult } from '../core/commands/results';
import { valueTables } from '../core/report/named';
import { sheetOf } from '../core/report/sheets';
import { csvLine } from '../core/formats/csv/write';
import { isWorkbookPath } from '../core/formats/xlsx/address';
import type { Sheet } from '../core/formats/xlsx/write';
import { type OutputFlags, refuseOverwriting, writeOutput } from './output';

/** Chosen tables keep their labels. The others have theirs in lower case. */
export function sheetsOf(result: SolveResult): Sheet[] {
  return valueTables(result)
    .filter(({ count }, k) => k === 0 || count > 0 || result.tables)
    .map((table) =>
      sheetOf(
        result.tables
          ? table
          : { ...table, columns: table.columns.map((each) => ({ ...each, label: each.label.toLowerCase() })) },
      ),
    );
}

/** An empty line parts the tables. */
export function csvOf(sheets: readonly Sheet[]): Iterable<string> {
  function* lines(): Generator<string> {
    for (const [k, { rows }] of sheets.entries()) {
      if (k > 0) yield '\n';
      for (const row of rows) yield csvLine(row);
    }
  }
  return chunksOf(lines());
}

/** Before the work, so that none is wasted. Throws `InputError`. */
export function checkTableOutput(flags: OutputFlags & { csv?: boolean }): void {
  if (flags.output !== undefined && !flags.csv && !/\.(csv(\.gz)?|xlsx)$/i.test(flags.output))
    throw new InputError(`${flags.output}: the name must end in .csv or .xlsx, to say which to write.`);
  refuseOverwriting(flags);
}

export async function writeSheets(flags: OutputFlags, sheets: readonly Sheet[]): Promise<void> {
  const isWorkbook = isWorkbookPath(flags.output ?? '');
  writeOutput(flags, isWorkbook ? (await import('../core/formats/xlsx/write')).workbookBytes(sheets) : csvOf(sheets));
}
