import { numberAt } from '../numbers';

/** `other` is a character that has no place in the format. */
export type Kind =
  'name' | 'number' | '+' | '-' | '<=' | '>=' | '=' | ':' | '[' | ']' | '*' | '^' | '/' | '²' | 'other' | 'end';

export interface Token {
  readonly kind: Kind;
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
}

const SIGNS = new Map(
  Object.entries<Kind>({
    '+': '+',
    '-': '-',
    '−': '-',
    '–': '-',
    '*': '*',
    '×': '*',
    '·': '*',
    '/': '/',
    '^': '^',
    '²': '²',
    '[': '[',
    ']': ']',
    ':': ':',
    '::': ':',
    '<': '<=',
    '<=': '<=',
    '=<': '<=',
    '≤': '<=',
    '>': '>=',
    '>=': '>=',
    '=>': '>=',
    '≥': '>=',
    '=': '=',
    '==': '=',
    ';': 'other',
    ',': 'other',
  }),
);
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y;
/** Gurobi and others write subscripts in square brackets, where even a sign is part of the name. */
const NAME_PART = /[^\s\p{Cc}\u200B+\-−–*×·^²<>=≤≥:[\]\\]*/uy;
const SUBSCRIPT = /\[[^\s[\]]*\]/y;
const REST_OF_LINE = /[^\r\n]*/y;
const BLANK = /[\s\u200B]/;
const [LINE_FEED, CARRIAGE_RETURN, END_OF_FILE_MARK, SPACE, BACKSLASH] = [...'\n\r\x1A \\'].map((each) =>
  each.charCodeAt(0),
);

export function isSign({ kind }: Token): boolean {
  return kind === '+' || kind === '-';
}

export function isRelation({ kind }: Token): boolean {
  return kind === '<=' || kind === '>=' || kind === '=';
}

/** The value of a number, or of `inf`; otherwise NaN. */
export function valueOf(text: string, { kind, start, end }: Token): number {
  return kind === 'number' || (kind === 'name' && end - start <= 'infinity'.length) ? numberAt(text, start, end) : NaN;
}

/** The first token at or after an offset. */
export function scan(text: string, from: number): Token {
  let start = from;
  let startsLine = from === 0;
  while (start < text.length) {
    const code = text.charCodeAt(start);
    if (code === LINE_FEED || code === CARRIAGE_RETURN) startsLine = true;
    if (code === BACKSLASH) start = commentEnd(text, start);
    else if (code === SPACE || code === END_OF_FILE_MARK || ((code < SPACE || code > 127) && BLANK.test(text[start])))
      start++;
    else return tokenAt(text, start, startsLine);
  }
  return { kind: 'end', start: from, end: from, startsLine: true };
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** A comment ends with its line, unless it opens with `\*` and the next backslash is that of a `*\`. */
function commentEnd(text: string, start: number): number {
  const close = text[start + 1] === '*' ? text.indexOf('\\', start + 2) : -1;
  return endOf(REST_OF_LINE, text, close >= 0 && text[close - 1] === '*' ? close : start);
}

function tokenAt(text: string, start: number, startsLine: boolean): Token {
  const single = SIGNS.get(text[start]);
  if (single) {
    const double = start + 1 < text.length ? SIGNS.get(text.slice(start, start + 2)) : undefined;
    return { kind: double ?? single, start, end: start + (double ? 2 : 1), startsLine };
  }
  let end = endOf(NUMBER, text, start);
  if (end > start) return { kind: 'number', start, end, startsLine };
  end = endOf(NAME_PART, text, start);
  if (end === start) return { kind: 'other', start, end: start + 1, startsLine };
  while (text[end] === '[' && endOf(SUBSCRIPT, text, end) > end) end = endOf(NAME_PART, text, SUBSCRIPT.lastIndex);
  return { kind: 'name', start, end, startsLine };
}
