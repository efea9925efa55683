import { type Cell, type CsvRecord, recordsOf } from './records';

const DELIMITERS = [',', ';', '\t', '|'];
/** How many lines of titles and comments may stand above the header. */
const MAX_TITLE_LINES = 100;

export interface Header extends CsvRecord {
  readonly delimiter: string;
  /** How many records come before the first row of data. */
  readonly height: number;
  /** For each name asked for, the columns that answer to it. */
  readonly matches: readonly (readonly number[])[];
}

/** The line, and the delimiter, under which most of the names are found. Undefined if the file is empty. */
export function findHeader(text: string, names: readonly string[]): Header | undefined {
  let best: Header | undefined;
  for (const delimiter of DELIMITERS) {
    let height = 0;
    for (const { cells, width } of recordsOf(text, delimiter)) {
      const header = {
        delimiter,
        cells,
        width,
        height: ++height,
        matches: names.map((name) => columnsNamed(cells, name)),
      };
      if (!best || isBetter(header, best)) best = header;
      if (foundCount(header) === names.length || height > MAX_TITLE_LINES) break;
    }
  }
  return best;
}

function foundCount({ matches }: Header): number {
  return matches.filter((columns) => columns.length > 0).length;
}

function isBetter(header: Header, best: Header): boolean {
  const gain = foundCount(header) - foundCount(best);
  return gain > 0 || (gain === 0 && header.cells.length > best.cells.length);
}

function columnsNamed(cells: readonly Cell[], name: string): number[] {
  const where = (test: (text: string) => boolean): number[] => cells.flatMap((cell, k) => (test(cell.text) ? [k] : []));
  const exact = where((text) => text === name);
  return exact.length > 0 ? exact : where((text) => text !== '' && loosely(text) === loosely(name));
}

/** `Unit Cost` answers to `unit_cost`. */
function loosely(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}
