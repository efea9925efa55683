import { is } from '../language/syntax/cursor';
import { type Mode, scan, type Token } from '../language/syntax/scanner';
import type { Statement } from '../language/syntax/tree';
import { allStatements } from '../language/syntax/walk';
import type { Document } from './document';

/** A bracket that is open at the cursor. */
export interface Bracket {
  readonly text: string;
  /** The name just before it. */
  readonly owner?: Token;
  /** The number of commas since it was opened. */
  commas: number;
}

/** The context of a cursor. It comes from tokens, because a statement that is being typed seldom parses. */
export interface CursorContext {
  /** The last statement that begins before the cursor. */
  readonly statement?: Statement;
  readonly mode: Mode;
  /** The tokens since the last `;`, without comments and without `word`. */
  readonly before: readonly Token[];
  /** The name, number, string or comment that the cursor is in, or at the end of. */
  readonly word?: Token;
  /** The innermost last. */
  readonly brackets: readonly Bracket[];
}

export function contextAt({ tree, file }: Document, offset: number): CursorContext {
  const statement = [...allStatements(tree.statements)].findLast(
    (each) => each.statement.span.start < offset,
  )?.statement;
  const mode = statement?.kind === 'data' ? 'data' : 'model';
  const before: Token[] = [];
  let word: Token | undefined;
  for (
    let token = scan(file.text, statement?.span.start ?? 0, mode);
    token.start < offset;
    token = scan(file.text, token.end, mode)
  ) {
    const isClosedComment = token.text === '/*' && token.kind === 'comment' && token.end === offset;
    if (token.end >= offset && token.kind !== 'symbol' && !isClosedComment) word = token;
    else if (is(token, ';')) before.length = 0;
    else if (token.kind !== 'comment') before.push(token);
  }
  return { statement, mode, before, word, brackets: openBrackets(before) };
}

export function isAny(token: Token | undefined, texts: readonly string[]): boolean {
  return token !== undefined && texts.some((text) => is(token, text));
}

function openBrackets(tokens: readonly Token[]): Bracket[] {
  const open: Bracket[] = [];
  tokens.forEach(({ kind, text }, k) => {
    if (kind !== 'symbol') return;
    if (text === '(' || text === '[' || text === '{')
      open.push({ text, owner: tokens[k - 1]?.kind === 'name' ? tokens[k - 1] : undefined, commas: 0 });
    else if (text === ')' || text === ']' || text === '}') open.pop();
    else if (text === ',' && open.length > 0) open[open.length - 1].commas++;
  });
  return open;
}

/** If the tokens end as `x[i].` does, that `x`. */
export function suffixOwner(before: readonly Token[]): string | undefined {
  if (before.length < 2 || !is(before[before.length - 1], '.')) return undefined;
  let at = before.length - 2;
  for (let open = 0; at >= 0 && (open > 0 || is(before[at], ']')); at--)
    open += Number(is(before[at], ']')) - Number(is(before[at], '['));
  return before[at]?.text;
}
