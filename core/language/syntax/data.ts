import { doubled } from '../../base/sequences';
import { parseList } from './expressions';
import { parseWord } from './file-names';
import { is, type Cursor } from './cursor';
import { numberOf } from './scanner';
import type { DataItem, DataStatement, IncludedItems, Mark, Name } from './tree';

const MARKS = new Map<string, Mark>(
  (['(', ')', '[', ']', ':', ':=', '*', '.'] as const).map((mark) => [mark, { mark }]),
);
const TRANSPOSED: Mark = { mark: '(tr)' };

function parseAtom(cursor: Cursor): string | number {
  const { kind, text } = cursor.token;
  if (kind === 'number' || kind === 'name' || kind === 'string') cursor.next();
  else cursor.expected('a number or a name');
  return kind === 'number' ? numberOf(text) : text;
}

function parseFallback(cursor: Cursor): DataStatement['fallback'] {
  if (!cursor.accept('default')) return undefined;
  const span = cursor.spanOf(cursor.token);
  return { value: parseAtom(cursor), span };
}

function parseSubscripts(cursor: Cursor): (string | number)[] {
  if (!cursor.accept('[')) return [];
  const subscripts = parseList(cursor, parseAtom);
  cursor.expect(']');
  return subscripts;
}

function parseColumns(cursor: Cursor): { keySet?: Name; names: Name[] } {
  const keySet = is(cursor.peek(), ':') ? cursor.name('the name of a set') : undefined;
  if (keySet) cursor.next();
  const names: Name[] = [];
  while (!cursor.failed && !cursor.at(':=') && !cursor.at('=')) {
    if (!cursor.accept(',')) names.push(cursor.name("a parameter's name or ':='"));
  }
  return { keySet, names };
}

function parseItem(cursor: Cursor): DataItem | undefined {
  const { kind, text } = cursor.token;
  if (kind === 'number') return numberOf(cursor.next().text);
  if (kind === 'string' || (kind === 'name' && !atNextStatement(cursor))) return cursor.next().text;
  const mark = kind === 'symbol' ? MARKS.get(text === '=' ? ':=' : text) : undefined;
  if (!mark) return undefined;
  cursor.next();
  if (
    !cursor.at('tr') ||
    !is(cursor.peek(), text === '[' ? ']' : ')') ||
    (text !== '(' && !(text === '[' && is(cursor.peek(cursor.peek()), ':')))
  )
    return mark;
  cursor.next();
  cursor.next();
  return TRANSPOSED;
}

/** Members may be called `set` or `param`, so it takes more than that word to show that a semicolon is missing. */
function atNextStatement(cursor: Cursor): boolean {
  if (!cursor.token.startsLine || (!cursor.at('set') && !cursor.at('param'))) return false;
  const second = cursor.peek();
  const third = cursor.peek(second);
  return is(second, ':') || is(third, ':=') || is(third, ':') || is(third, 'default');
}

/** Only AMPL reserves the word, so elsewhere it takes a file's name after it. */
function atInclude(cursor: Cursor): boolean {
  if (!cursor.at('include')) return false;
  const name = cursor.isAmpl ? /[^\S\r\n]+[^\s;,:#]/y : /[^\S\r\n]+[^\s;,]*\.[a-z]+\b/iy;
  name.lastIndex = cursor.token.end;
  return name.test(cursor.file.text);
}

/** Reads items up to the end of the statement, with the cursor in data mode. */
export function parseItems(cursor: Cursor): Pick<DataStatement, 'items' | 'places' | 'includes'> {
  const items: DataItem[] = [];
  const includes: IncludedItems[] = [];
  let places = new Int32Array(16);
  for (;;) {
    const { kind, start } = cursor.token;
    if (kind === 'symbol' && cursor.accept(',')) continue;
    if (kind === 'name' && atInclude(cursor)) {
      cursor.next();
      includes.push({ position: items.length, path: parseWord(cursor).value, span: cursor.spanFrom(start) });
      if (cursor.atKeyword()) break;
      continue;
    }
    const item = parseItem(cursor);
    if (item === undefined) break;
    if (2 * items.length === places.length) places = doubled(places);
    places[2 * items.length] = start;
    places[2 * items.length + 1] = cursor.end;
    items.push(item);
  }
  if (cursor.token.kind === 'symbol' && !cursor.at(';')) {
    cursor.fail(
      `Unexpected '${cursor.token.text}' in data, which holds plain numbers and names. Put a name with such a sign in quotes.`,
    );
  }
  // The end of the file ends a statement, and an included file may hold the semicolon.
  if (cursor.token.kind === 'end' || includes.at(-1)?.position === items.length) cursor.accept(';');
  else cursor.endStatement();
  return { items, places, includes };
}

/** Reads what follows the keyword, with the cursor in data mode. */
export function parseData(cursor: Cursor, keyword: DataStatement['keyword']): DataStatement {
  const { start } = cursor.token;
  let fallback = keyword === 'set' ? undefined : parseFallback(cursor);
  const tabular = keyword !== 'set' && cursor.accept(':');
  const { keySet, names } = tabular
    ? parseColumns(cursor)
    : { keySet: undefined, names: [cursor.name(`the name of a ${keyword}`)] };
  const subscripts = keyword === 'set' ? parseSubscripts(cursor) : [];
  if (keyword !== 'set') fallback ??= parseFallback(cursor);
  const items = parseItems(cursor);
  const span = cursor.spanFrom(start);
  return { kind: 'data', span, keyword, names, tabular, keySet, subscripts, fallback, ...items };
}
