import type { Span } from '../../base/source';
import { is, type Cursor } from './cursor';
import { LEVEL, parseExpression, parseIndexing, parseList, parseOperand, parseReference } from './expressions';
import type { Assignment, Command, Expression, Indexing, Name, Print, Reference, TableColumn } from './tree';

export const SENSES = new Map<string, 'minimize' | 'maximize'>([
  ['minimize', 'minimize'],
  ['minimise', 'minimize'],
  ['maximize', 'maximize'],
  ['maximise', 'maximize'],
]);

function optionalIndexing(cursor: Cursor): Indexing | undefined {
  return cursor.at('{') ? parseIndexing(cursor) : undefined;
}

export function skipStatement(cursor: Cursor): void {
  while (cursor.token.kind !== 'end' && !cursor.at(';') && !cursor.atDeclaration()) cursor.next();
  cursor.endStatement();
}

export function parseAssignment(cursor: Cursor, kind: Assignment['kind'], span: Span): Command {
  const indexing = optionalIndexing(cursor);
  const target = parseReference(cursor);
  if (kind === 'let' && !cursor.at(':=')) cursor.expected("':='");
  const takesValue = kind === 'let' || kind === 'fix' || kind === 'unfix';
  const value = takesValue && cursor.accept(':=') ? parseExpression(cursor) : undefined;
  endCommand(cursor);
  return { kind, span, indexing, target, value };
}

/** The last command of a block needs no semicolon. */
export function endCommand(cursor: Cursor): void {
  if (!cursor.at('}')) cursor.endStatement();
}

export function parseCheck(cursor: Cursor, span: Span): Command {
  const indexing = optionalIndexing(cursor);
  cursor.accept(':');
  const condition = parseExpression(cursor);
  endCommand(cursor);
  return { kind: 'check', span, indexing, condition };
}

function atItemEnd(cursor: Cursor): boolean {
  const { kind, text } = cursor.token;
  return kind === 'symbol'
    ? !['(', '{', '-'].includes(text)
    : kind === 'end' || ['union', 'inter', 'diff', 'symdiff', 'cross'].includes(text);
}

/** `>` is left for a redirection, as in AMPL and MathProg. */
function parseItem(cursor: Cursor, kind: Print['kind']): Expression {
  const item = kind === 'display' && !hasRedirection(cursor) ? parseExpression(cursor) : parseOperand(cursor);
  if (item.kind !== 'indexing' || atItemEnd(cursor)) return item;
  const body = parseExpression(cursor, LEVEL.concatenation);
  return { kind: 'iterated', operator: 'setof', indexing: item, body, span: cursor.spanFrom(item.span.start) };
}

/** In a display, `> x` compares and `> "x"` or `> x.out` redirects. */
function hasRedirection(cursor: Cursor): boolean {
  const rest = cursor.file.text.slice(cursor.token.start, cursor.token.start + 400).split(/[;\n]/, 1)[0];
  return />\s*("[^"]*"|'[^']*'|\w+\.(?:out|txt|csv|log|sol|dat))\s*$/.test(rest);
}

export function parsePrint(cursor: Cursor, kind: Print['kind'], span: Span): Command {
  let indexing = optionalIndexing(cursor);
  const args: Expression[] = [];
  if (!cursor.accept(':') && indexing && (cursor.at(';') || cursor.at(','))) {
    args.push(indexing);
    indexing = undefined;
  }
  if (args.length === 0 ? !(kind === 'print' && cursor.at(';')) : cursor.accept(',')) {
    for (const item of parseList(cursor, () => parseItem(cursor, kind))) args.push(item);
  }
  if (cursor.at('>') || cursor.at('>>')) {
    const { start } = cursor.token;
    while (cursor.token.kind !== 'end' && !cursor.at(';')) cursor.next();
    const message = 'A model never writes a file, so this text goes with the rest of its output.';
    cursor.report({ severity: 'warning', code: 'no-file-output', message, span: cursor.spanFrom(start) });
  }
  endCommand(cursor);
  return { kind, span, indexing, args };
}

export function parseTune(cursor: Cursor, span: Span): Command {
  cursor.expect('over');
  const over: Reference[] = [];
  do over.push(parseReference(cursor));
  while (cursor.accept(','));
  const sense = cursor.token.kind === 'name' ? SENSES.get(cursor.token.text) : undefined;
  if (sense) cursor.next();
  const goal = sense && { sense, body: parseOperand(cursor) };
  cursor.endStatement();
  return { kind: 'tune', span, over, goal };
}

/** A header may be any word, or any text in quotes. */
function parseField(cursor: Cursor): Name {
  const { token } = cursor;
  if (token.kind !== 'string' && token.kind !== 'name') return cursor.name("a column's header");
  return { text: cursor.next().text, span: cursor.spanOf(token) };
}

function parseKeys(cursor: Cursor): Name[] {
  const keys: Name[] = [];
  cursor.expect('[', 'before the key columns');
  if (cursor.accept(']')) return keys;
  do {
    const field = parseField(cursor);
    keys.push(cursor.accept('~') ? parseField(cursor) : field);
  } while (cursor.accept(','));
  cursor.expect(']');
  cursor.accept('IN');
  return keys;
}

export function parseTable(cursor: Cursor, span: Span): Command {
  cursor.name('a name for the table');
  if (cursor.token.kind === 'string' && (is(cursor.peek(), 'IN') || is(cursor.peek(), 'OUT') || is(cursor.peek(), '{')))
    cursor.next();
  const indexing = optionalIndexing(cursor);
  if (cursor.at('OUT')) {
    const message = 'A model never writes a file, so this table is skipped.';
    cursor.report({ severity: 'warning', code: 'no-file-output', message, span: cursor.spanFrom(span.start) });
    skipStatement(cursor);
    return { kind: 'ignored', span };
  }
  if (indexing) cursor.unsupported('an indexed family of input tables', '', indexing.span);
  cursor.expect('IN');
  const args: Expression[] = [];
  while (!cursor.failed && !cursor.accept(':')) if (!cursor.accept(',')) args.push(parseOperand(cursor));

  const keySet = cursor.at('[') ? undefined : cursor.name("the name of a set, or '['");
  if (keySet && !cursor.accept('<-') && !(cursor.accept('<') && cursor.accept('-'))) cursor.expected("'<-'");
  const keys = parseKeys(cursor);
  const columns: TableColumn[] = [];
  while (cursor.accept(',')) {
    const name = cursor.name("a parameter's name");
    columns.push({ name, field: cursor.accept('~') ? parseField(cursor) : name });
    cursor.accept('IN');
  }
  cursor.endStatement();
  return { kind: 'table', span, args, keySet, keys, columns };
}

/** The name of a file, with or without quotes. */
export function parsePath(cursor: Cursor): string {
  const first = cursor.token;
  while (cursor.token.kind !== 'end' && !cursor.at(';') && (cursor.token === first || !cursor.token.startsLine))
    cursor.next();
  const path = first.kind === 'string' ? first.text : cursor.file.text.slice(first.start, cursor.end);
  cursor.endStatement();
  return path;
}
