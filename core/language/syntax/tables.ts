import type { Span } from '../../base/source';
import { type Cursor, is } from './cursor';
import { optionalIndexing, parseExpression, parseIndexing, parseOperand, parseReference } from './expressions';
import type { Direction, Expression, Indexing, Name, TableColumn, TableItem, TableKey, TableStatement } from './tree';

const DIRECTIONS: readonly Direction[] = ['IN', 'OUT', 'INOUT'];

function parseDirection(cursor: Cursor): Direction | undefined {
  return DIRECTIONS.find((word) => cursor.accept(word));
}

function parseWord(cursor: Cursor): Name {
  const { token } = cursor;
  if (token.kind !== 'string' && token.kind !== 'name') return cursor.name("a column's header");
  return { text: cursor.next().text, span: cursor.spanOf(token) };
}

function literal({ text, span }: Name): Expression {
  return { kind: 'string', value: text, span };
}

/** Any word, any text in quotes, or an expression in brackets. */
function parseHeader(cursor: Cursor): Expression {
  if (!cursor.accept('(')) return literal(parseWord(cursor));
  const header = parseExpression(cursor);
  cursor.expect(')');
  return header;
}

function parseKeys(cursor: Cursor): TableKey[] {
  const keys: TableKey[] = [];
  cursor.expect('[', 'before the key columns');
  if (cursor.accept(']')) return keys;
  do {
    const name = parseWord(cursor);
    const header = cursor.accept('~') ? parseHeader(cursor) : literal(name);
    keys.push({ index: { kind: 'reference', span: name.span, name, subscripts: [] }, header });
  } while (cursor.accept(','));
  cursor.expect(']');
  return keys;
}

/** Whether the bracket here holds a list of columns, and not a part of a formula. */
function atColumnList(cursor: Cursor): boolean {
  let open = 0;
  for (const token of cursor.ahead()) {
    const isAny = (...texts: readonly string[]): boolean => texts.some((text) => is(token, text));
    open += Number(isAny('(', '[', '{')) - Number(isAny(')', ']', '}'));
    if (open === 0) return false;
    if (open === 1 && isAny(',', '~', ...DIRECTIONS)) return true;
  }
  return false;
}

function parseColumn(cursor: Cursor, given: Direction): TableColumn {
  const value = parseOperand(cursor);
  const header = cursor.accept('~') ? parseHeader(cursor) : undefined;
  return { kind: 'column', value, header, direction: parseDirection(cursor) ?? given };
}

function parseItem(cursor: Cursor, direction: Direction, mayRunAcross = true): TableItem {
  if (!cursor.at('{')) return parseColumn(cursor, direction);
  const indexing = parseIndexing(cursor);
  const isAcross = mayRunAcross && cursor.accept('<');
  const isList = isAcross || (cursor.at('(') && atColumnList(cursor) && cursor.accept('('));
  const items: TableItem[] = [];
  // A column with an indexing of its own can only be written.
  do items.push(isAcross ? parseItem(cursor, direction, false) : parseColumn(cursor, 'OUT'));
  while (isList && cursor.accept(','));
  if (isList) cursor.expect(isAcross ? '>' : ')');
  return { kind: isAcross ? 'across' : 'rows', indexing, items };
}

/** MathProg's output tables have no keys. */
function atKeys(cursor: Cursor): boolean {
  const tokens = [...cursor.ahead()];
  return tokens.some(
    (token, k) => is(token, '[') && (k === 0 || ['<-', '-', '>'].some((text) => is(tokens[k - 1], text))),
  );
}

/** `S <- [KEYS]`, `S -> [KEYS]`, `S <-> [KEYS]` or `[KEYS]`. `[S] IN` is short for `S <- [S]`, and so on. */
function parseKeySpec(cursor: Cursor): Pick<TableStatement, 'keySet' | 'rows' | 'keys'> {
  let set: Expression | undefined;
  let [isRead, isWritten] = [false, false];
  if (!cursor.at('[')) {
    set = cursor.at('{') ? parseIndexing(cursor) : parseReference(cursor);
    const isWhole = set.kind === 'reference' && cursor.accept('<-');
    isRead = isWhole || (set.kind === 'reference' && cursor.accept('<'));
    if (!isWhole && !cursor.accept('-')) cursor.expected(set.kind === 'reference' ? "'<-' or '->'" : "'->'");
    isWritten = cursor.accept('>');
    if (!isRead && !isWritten) cursor.expected("'->'");
  }
  const keys = parseKeys(cursor);
  const direction = parseDirection(cursor);
  if (!set && direction && keys.length === 1) {
    set = { ...keys[0].index };
    [isRead, isWritten] = [direction !== 'OUT', direction !== 'IN'];
  }
  const rows: Indexing | undefined =
    set?.kind === 'reference'
      ? { kind: 'indexing', span: set.span, entries: [{ set }] }
      : (set as Indexing | undefined);
  return { keys, keySet: isRead && set?.kind === 'reference' ? set : undefined, rows: isWritten ? rows : undefined };
}

export function parseTable(cursor: Cursor, span: Span): TableStatement {
  const name = cursor.name('a name for the table');
  if (cursor.token.kind === 'string' && [...DIRECTIONS, '{'].some((text) => is(cursor.peek(), text))) cursor.next();
  const indexing = optionalIndexing(cursor);
  const direction = parseDirection(cursor) ?? 'INOUT';
  const args: Expression[] = [];
  while (!cursor.failed && !cursor.accept(':')) if (!cursor.accept(',')) args.push(parseOperand(cursor));
  const hasKeys = direction !== 'OUT' || atKeys(cursor);
  const spec = hasKeys ? { indexing, ...parseKeySpec(cursor) } : { rows: indexing, keys: [] };
  const items: TableItem[] = [];
  while (!cursor.failed && (cursor.accept(',') || (items.length === 0 && !cursor.token.startsLine) || !hasKeys)) {
    if (cursor.at(';') || cursor.token.kind === 'end') break;
    items.push(parseItem(cursor, direction));
    if (!cursor.at(',')) break;
  }
  cursor.endStatement();
  return { kind: 'table', span, name, direction, args, ...spec, items };
}
