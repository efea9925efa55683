import type { Span } from '../../base/source';
import type { Cursor } from './cursor';
import {
  continueExpression,
  LEVEL,
  optionalIndexing,
  parseExpression,
  parseList,
  parseOperand,
  parseReference,
} from './expressions';
import { atRedirection, parseRedirection } from './file-names';
import type { Assignment, Command, Expression, Print } from './tree';
import { repeatedItem } from './walk';

export const SENSES = new Map<string, 'minimize' | 'maximize'>([
  ['minimize', 'minimize'],
  ['minimise', 'minimize'],
  ['maximize', 'maximize'],
  ['maximise', 'maximize'],
]);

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
  // These commands print nothing to redirect.
  parseRedirection(cursor);
  endCommand(cursor);
  return { kind, span, indexing, target, value };
}

/** The last command of a block needs no semicolon. */
export function endCommand(cursor: Cursor): void {
  if (!cursor.at('}')) cursor.endStatement();
}

export function parseCheck(cursor: Cursor, span: Span): Command {
  if (cursor.accept(';')) return { kind: 'check-all', span };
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
  const { start } = cursor.token;
  const operand = parseOperand(cursor);
  const item = kind === 'display' && !atRedirection(cursor) ? continueExpression(cursor, operand, start) : operand;
  if (item.kind !== 'indexing' || atItemEnd(cursor)) return item;
  const body = cursor.at('{') ? parseItem(cursor, kind) : parseExpression(cursor, LEVEL.concatenation);
  return repeatedItem(item, body, cursor.end);
}

export function parsePrint(cursor: Cursor, kind: Print['kind'], span: Span): Print {
  let indexing = optionalIndexing(cursor);
  const args: Expression[] = [];
  const hasColon = cursor.accept(':');
  if (!hasColon && indexing && [';', ',', '>', '>>'].some((text) => cursor.at(text))) {
    args.push(indexing);
    indexing = undefined;
  }
  const mayBeEmpty = kind !== 'display' && kind !== 'printf';
  if (args.length === 0 ? !(mayBeEmpty && [';', '>', '>>', '}'].some((text) => cursor.at(text))) : cursor.accept(',')) {
    for (const item of parseList(cursor, () => parseItem(cursor, kind))) args.push(item);
  }
  // As in C, brackets may hold the format with its values.
  if (kind === 'printf' && args.length === 1 && args[0].kind === 'tuple') args.splice(0, 1, ...args[0].items);
  const redirection = parseRedirection(cursor);
  endCommand(cursor);
  return { kind, span, indexing, hasColon, args, redirection };
}

export function parseTune(cursor: Cursor, span: Span): Command {
  cursor.expect('over');
  const over = parseList(cursor, parseReference);
  const sense = cursor.token.kind === 'name' ? SENSES.get(cursor.token.text) : undefined;
  if (sense) cursor.next();
  const goal = sense && { sense, body: parseOperand(cursor) };
  cursor.endStatement();
  return { kind: 'tune', span, over, goal };
}
