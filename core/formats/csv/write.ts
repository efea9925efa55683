import Papa from 'papaparse';

/** A spreadsheet would run a text that starts with one of these. */
const FORMULA_START = /^[=+\-@\t\r]/;

/** One line of a CSV file, with its ending. A text stays a text in a spreadsheet. */
export function csvLine(cells: readonly (string | number | null | undefined)[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: FORMULA_START })}\n`;
}
