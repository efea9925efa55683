/** Some LP readers take no line longer than 255 characters, and people prefer less. */
const LINE_WIDTH = 100;

/** The pieces with spaces between them, in as many lines as they need. */
export function wrapped(pieces: Iterable<string>, indent = '   '): string {
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces) {
    const isFull = line !== '' && line.length + piece.length >= LINE_WIDTH;
    if (isFull) lines.push(line);
    line = isFull ? indent + piece : line === '' ? piece : `${line} ${piece}`;
  }
  return [...lines, line].join('\n');
}

/** The lines under their heading, or nothing if there are none. */
export function* section(heading: string, lines: Iterable<string>): Generator<string> {
  let isOpen = false;
  for (const line of lines) {
    if (!isOpen) yield heading;
    isOpen = true;
    yield line;
  }
}

/** As `flatMap`, but each item's lines are made only when they are written. */
export function* linesOf<Item>(
  items: Iterable<Item>,
  lines: (item: Item, index: number) => Iterable<string>,
): Generator<string> {
  let index = 0;
  for (const item of items) yield* lines(item, index++);
}
