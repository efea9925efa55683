// Splits CSV text into cells. It is our own because errors and edits need the place of each cell, which packages do not keep.

export interface Cell {
  /** Without its quotes, and without the blanks around it. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** `open`: the closing quote is missing. */
  readonly quoting: 'none' | 'closed' | 'open';
}

export interface CsvRecord {
  /** Without the empty ones at its end. */
  readonly cells: Cell[];
  /** The number of cells, with those. */
  readonly width: number;
}

/** Far more than a spreadsheet's 16,384 columns. The rest of such a line is one cell. */
const MAX_CELLS = 100_000;

/** Lines that hold nothing are left out. */
export function* recordsOf(text: string, delimiter: string, from = 0): Generator<CsvRecord> {
  for (let offset = from; offset < text.length; offset++) {
    const cells: Cell[] = [];
    for (; ; offset++) {
      const { cell, next } = cellAt(text, offset, cells.length < MAX_CELLS ? delimiter : '\n');
      cells.push(cell);
      offset = next;
      if (offset >= text.length || isLineEnd(text[offset])) break;
    }
    const width = cells.length;
    cells.length = cells.findLastIndex((cell) => cell.text !== '' || cell.quoting === 'open') + 1;
    if (cells.length > 0) yield { cells, width };
  }
}

function isLineEnd(character: string): boolean {
  return character === '\n' || character === '\r';
}

function cellAt(text: string, start: number, delimiter: string): { cell: Cell; next: number } {
  const endsCell = (offset: number): boolean =>
    offset >= text.length || text[offset] === delimiter || isLineEnd(text[offset]);
  const skipBlanks = (offset: number): number => {
    while (!endsCell(offset) && (text[offset] === ' ' || text[offset] === '\t')) offset++;
    return offset;
  };
  start = skipBlanks(start);
  const close = text[start] === '"' ? closingQuote(text, start) : undefined;
  if (close !== undefined && close >= 0 && endsCell(skipBlanks(close + 1))) {
    const inside = text.slice(start + 1, close).replaceAll('""', '"');
    return {
      cell: { text: cleaned(inside), start: start + 1, end: close, quoting: 'closed' },
      next: skipBlanks(close + 1),
    };
  }
  let next = start;
  while (!endsCell(next)) next++;
  const written = text.slice(start, next).trimEnd();
  // A quotation that ends within the cell, as in `"Best" beans`, is part of its text.
  const isOpen = close !== undefined && (close < 0 || close >= next);
  return {
    cell: { text: cleaned(written), start, end: start + written.length, quoting: isOpen ? 'open' : 'none' },
    next,
  };
}

function closingQuote(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

/** Without what cannot be seen: marks of width or direction, odd spaces, and the choice between two spellings of an accent. */
function cleaned(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '')
    .replace(/[\u00A0\u2009\u202F]/g, ' ')
    .trim()
    .normalize();
}
