import { grouped } from '../base/grouped';
import { overlongLine } from '../base/line-limit';
import type { Notes } from './notes';

/** Far above what can be solved, and low enough that reading does not run out of memory. See docs/formats.md. */
export const LIMITS = { names: 5e6, coefficients: 2e7, cells: 1e7 } as const;

/** Ends the reading of a file. */
export class TooLarge extends Error {
  constructor(
    what: string,
    limit: number,
    readonly offset: number,
  ) {
    super(`The file has more ${what} than the limit of ${grouped(limit)}.`);
  }
}

/** Runs a reader, and notes it if the file is past a limit. `reached` gives the place, should what passed it not be written anywhere. */
export function withinLimits(notes: Notes, read: () => void, reached = (): number => 0): void {
  const overlong = overlongLine(notes.file);
  if (overlong) return notes.error('limit', overlong.message, overlong.span);
  try {
    read();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const start = error.offset < 0 ? reached() : error.offset;
    notes.error('limit', error.message, { start, end: start });
  }
}
