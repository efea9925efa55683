import { type Span, textOf } from '../../base/source';
import { type Cursor, is } from './cursor';
import { LEVEL, parseExpression, parseIndexing, parseList, parseOperand, parseReference } from './expressions';
import type { Assignment, Command, Expression, Indexing, Print, Redirection, Reference, StringLiteral } from './tree';

export const SENSES = new Map<string, 'minimize' | 'maximize'>([
  ['minimize', 'minimize'],
  ['minimise', 'minimize'],
  ['maximize', 'maximize'],
  ['maximise', 'maximize'],
]);

export function optionalIndexing(cursor: Cursor): Indexing | undefined {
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
  return />\s*("[^"]*"|'[^']*'|\(.*(?:&|sprintf).*\)|[\w./\\-]+\.(?:out|txt|csv|log|sol|dat|res|tab))\s*$/.test(rest);
}

export function parsePrint(cursor: Cursor, kind: Print['kind'], span: Span): Command {
  let indexing = optionalIndexing(cursor);
  const args: Expression[] = [];
  if (!cursor.accept(':') && indexing && (cursor.at(';') || cursor.at(','))) {
    args.push(indexing);
    indexing = undefined;
  }
  const mayBeEmpty = kind !== 'display' && kind !== 'printf';
  if (args.length === 0 ? !(mayBeEmpty && [';', '>', '>>', '}'].some((text) => cursor.at(text))) : cursor.accept(',')) {
    for (const item of parseList(cursor, () => parseItem(cursor, kind))) args.push(item);
  }
  const redirection = parseRedirection(cursor);
  endCommand(cursor);
  return { kind, span, indexing, args, redirection };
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

/** The text up to the end of the statement, or to a comma if it is one item of a list. */
export function parseBareText(cursor: Cursor, isItem = false): StringLiteral {
  const first = cursor.token;
  const isEnd = (): boolean =>
    cursor.token.kind === 'end' || cursor.at(';') || cursor.at('}') || (isItem && cursor.at(','));
  const quoted: string[] = [];
  while (!isEnd() && (cursor.token === first || cursor.token.kind === 'string' || !cursor.token.startsLine)) {
    const { kind, text } = cursor.next();
    if (kind === 'string') quoted.push(text);
  }
  const span = cursor.spanFrom(first.start);
  return { kind: 'string', span, value: first.kind === 'string' ? quoted.join('') : textOf(span) };
}

/** With or without quotes, or an expression in brackets. */
export function parseFileName(cursor: Cursor): Expression {
  const after = cursor.peek();
  const isWord = cursor.token.kind === 'name' && (is(after, ';') || is(after, '}'));
  if (cursor.at('(') || isWord || is(after, '&') || is(after, '[')) return parseExpression(cursor, LEVEL.concatenation);
  const name = parseBareText(cursor);
  if (name.value === '') cursor.expected("a file's name");
  return name;
}

function parseRedirection(cursor: Cursor): Redirection | undefined {
  if (!cursor.at('>') && !cursor.at('>>')) return undefined;
  const { start, text } = cursor.next();
  return { file: parseFileName(cursor), appends: text === '>>', span: cursor.spanFrom(start) };
}
