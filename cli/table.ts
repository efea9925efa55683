/** Enough to see a tolerance of 1e-8 at work. `--json` has every digit. */
const SHOWN_DIGITS = 10;
const GAP = '  ';

/** A string is text, unless it is a decimal numeral in a column after the first. Null and undefined are empty. */
export type Cell = string | number | null | undefined;

export function numberText(value: number, digits = SHOWN_DIGITS): string {
  if (Number.isNaN(value)) return '';
  if (!Number.isFinite(value) || value === 0) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 10 ** SHOWN_DIGITS ? exponentText(rounded, digits) : String(rounded);
}

/** As `1e-3`, for errors and for τ. */
export function exponentText(value: number, digits = 2): string {
  return value === 0 ? '0' : Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
}

/** Lines of aligned columns: text to the left, and numbers on their decimal points. */
export function table(headers: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const columns = headers.map((header, k) =>
    column(
      header,
      rows.map((row) => row[k]),
      k === 0,
    ),
  );
  return columns[0]
    .map(
      (_, line) =>
        `${columns
          .map((texts) => texts[line])
          .join(GAP)
          .trimEnd()}\n`,
    )
    .join('');
}

/** Labels with their values, one pair on each line. Those without a value are left out. */
export function facts(pairs: Readonly<Record<string, Cell>>): string {
  const known = Object.entries(pairs).filter(([, value]) => value !== undefined);
  const labels = padded(
    known.map(([label]) => label),
    'left',
  );
  return known.map(([, value], k) => `${labels[k]}${GAP}${textOf(value)}\n`).join('');
}

/** Blocks of lines, with an empty line between each two. */
export function blocks(...parts: readonly (string | false | undefined)[]): string {
  return parts.flatMap((part) => (part ? [part.endsWith('\n') ? part : `${part}\n`] : [])).join('\n');
}

function textOf(cell: Cell): string {
  return typeof cell === 'number' ? numberText(cell) : (cell ?? '');
}

function column(header: string, cells: readonly Cell[], isFirst: boolean): string[] {
  const isNumeric = cells.every((cell) => typeof cell !== 'string' || (!isFirst && /^(-?\d[\d.e+/-]*)?$/.test(cell)));
  const texts = cells.map(textOf);
  if (!isNumeric) return padded([header, ...texts], 'left');
  const wholeParts = texts.map((text) => text.replace(/[.e/].*/, ''));
  const lined = padded(wholeParts, 'right').map((whole, k) => whole + texts[k].slice(wholeParts[k].length));
  return padded([header, ...padded(lined, 'left')], 'right');
}

function padded(texts: readonly string[], side: 'left' | 'right'): string[] {
  const widths = texts.map(widthOf);
  const most = widths.reduce((a, b) => Math.max(a, b), 0);
  return texts.map((text, k) =>
    side === 'left' ? text + ' '.repeat(most - widths[k]) : ' '.repeat(most - widths[k]) + text,
  );
}

/** In a terminal's cells: an accent takes none, and an East Asian character two. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = text.match(/[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60]/g)?.length ?? 0;
  return text.replace(/\p{Mn}/gu, '').length + wide;
}
