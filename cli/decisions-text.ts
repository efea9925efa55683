import type { SolveResult } from '../core/commands/results';
import type { Sheet } from '../core/formats/xlsx/write';
import { sheetOf } from '../core/report/sheets';
import { decisionsView } from '../core/report/views/decisions';
import { blocks, showTable } from './table';

/** Longer lists of cases are left to `--json` and `--output`. */
const MOST_CASES = 50;

/** The captions say what is proved, so they are shown too. */
export function showDecisions(result: SolveResult): string {
  return blocks(
    ...decisionsView(result).map((block) => {
      if (block.kind !== 'table') return undefined;
      const isLong = block.title === 'Cases' && block.count > MOST_CASES;
      return isLong
        ? `For each of the ${block.count} cases, add --json or --output FILE.xlsx.`
        : `${block.title}. ${block.caption}\n${showTable(block)}`;
    }),
  );
}

/** For CSV, each under a title that tells it from the solution's own tables. */
export function titledSheets(result: SolveResult): Sheet[] {
  return decisionsView(result)
    .flatMap((block) => (block.kind === 'table' ? sheetOf(block) : []))
    .map(({ rows, ...sheet }) => ({ ...sheet, rows: [[`# Finding: ${sheet.name}`], ...rows] }));
}
