import { pushTo } from '../../base/group';

/** How many lines of titles and comments may stand above the header. */
const MAX_TITLE_LINES = 100;

type Matched<Line> = Line & { readonly matches: number[][] };

/** The line that has the most of the names. Each reading is one way to split the same file into lines. */
export function findHeader<Line extends { readonly texts: readonly string[] }>(
  readings: Iterable<Iterable<Line>>,
  names: readonly string[],
): Matched<Line> | undefined {
  let best: Matched<Line> | undefined;
  for (const lines of readings) {
    let height = 0;
    for (const line of lines) {
      const header = { ...line, matches: columnsNamed(line.texts, names) };
      const gain = best ? foundCount(header) - foundCount(best) || line.texts.length - best.texts.length : 1;
      if (gain > 0) best = header;
      if (foundCount(header) === names.length || ++height > MAX_TITLE_LINES) break;
    }
  }
  return best;
}

function foundCount({ matches }: Matched<unknown>): number {
  return matches.filter((columns) => columns.length > 0).length;
}

/** For each name, the columns that spell it exactly, or failing those loosely. */
export function columnsNamed(texts: readonly string[], names: readonly string[]): number[][] {
  const columnsBy = (spelling: (text: string) => string): Map<string, number[]> => {
    const columns = new Map<string, number[]>();
    texts.forEach((text, k) => text === '' || pushTo(columns, spelling(text), k));
    return columns;
  };
  const [exact, loose] = [columnsBy(String), columnsBy(loosely)];
  return names.map((name) => exact.get(name) ?? loose.get(loosely(name)) ?? []);
}

/** `Unit Cost` answers to `unit_cost`. */
function loosely(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

/** Without what cannot be seen: marks of width or direction, odd spaces, and the choice between two spellings of an accent. */
export function cleaned(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '')
    .replace(/[\u00A0\u2009\u202F]/g, ' ')
    .trim()
    .normalize();
}
