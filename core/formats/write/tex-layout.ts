import { texText } from './tex-notation';

/** Roughly how many printed characters fit beside the headings and the labels. */
const LINE_WIDTH = 48;

export interface TexLine {
  /** The formula, cut where it may be broken. */
  readonly terms: readonly string[];
  /** The range of its indices, in TeX. */
  readonly note?: string;
  /** Its name, as plain text. */
  readonly label?: string;
}

/** Short statements side by side. */
export function texList(items: readonly string[]): TexLine[] {
  return items.length === 0
    ? []
    : [{ terms: items.map((item, k) => (k < items.length - 1 ? `${item},\\quad` : item)) }];
}

/** An `align*` environment, with each heading beside the first of its lines. */
export function texDisplay(
  title: string,
  sections: readonly (readonly [heading: string, lines: readonly TexLine[]])[],
): string {
  const rows = sections.flatMap(([heading, lines]) =>
    lines.flatMap(rowsOf).map((row, k) => `  ${k === 0 ? `${texText(heading)}\\quad ` : ''}${row}`),
  );
  return `% ${title}. Needs \\usepackage{amsmath}, and \\allowdisplaybreaks if it is longer than a page.\n\\begin{align*}\n${rows.join(' \\\\\n')}\n\\end{align*}\n`;
}

function rowsOf({ terms, note, label }: TexLine): string[] {
  const rows = ['&'];
  let width = 0;
  for (const term of terms) {
    const { length } = term.replace(/\\(text(it)?|left|right|,)|[{}_^ ]/g, '').replace(/\\[a-z]+/gi, 'xx');
    if (width > 0 && width + length > LINE_WIDTH) {
      rows.push('& \\quad {}');
      width = 0;
    }
    rows[rows.length - 1] += ` ${term}`;
    width += length;
  }
  const aside = [note, label && texText(`(${label})`)].filter(Boolean).join(' \\quad ');
  if (aside) rows[rows.length - 1] += ` && ${aside}`;
  return rows;
}
