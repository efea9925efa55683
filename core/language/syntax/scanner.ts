import { EXACT_DIGITS, numberAt } from '../../formats/numbers';

export interface Token {
  /** `invalid` is a stray character, or a string or comment that never ends. */
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'comment' | 'invalid' | 'end';
  /** What it means: `<=` for ≤, and a string without its quotes. For the text as written, slice the file. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
}

/** In data, `New-York` and `-5` are each one token. */
export type Mode = 'model' | 'data';

/** Other spellings of the signs, among them those that are pasted from papers. */
const SYNONYMS = new Map(
  Object.entries({
    '**': '^',
    '==': '=',
    '!=': '<>',
    '&&': 'and',
    '||': 'or',
    '!': 'not',
    '=<': '<=',
    '=>': '>=',
    '≤': '<=',
    '⩽': '<=',
    '≦': '<=',
    '≥': '>=',
    '⩾': '>=',
    '≧': '>=',
    '≠': '<>',
    '≔': ':=',
    '←': '<-',
    '…': '..',
    '−': '-',
    '–': '-',
    '—': '-',
    '‐': '-',
    '‑': '-',
    '×': '*',
    '·': '*',
    '⋅': '*',
    '∙': '*',
    '∗': '*',
    '÷': '/',
    '∕': '/',
    '∞': 'Infinity',
    '∈': 'in',
    '∪': 'union',
    '∩': 'inter',
    '⊆': 'within',
    '∑': 'sum',
    '∏': 'prod',
  }),
);
const CLOSING_QUOTES = new Map(
  Object.entries({ '"': '"', "'": "'", '“': '”"', '”': '”', '„': '“”', '‘': "’'", '’': '’', '«': '»' }),
);

const BLANK = /[\s\u200b-\u200f\u2060\u00ad]/;
const NAME = /[\p{L}\p{Nl}_][\p{L}\p{M}\p{Nd}\p{Nl}_₀-₉]*/uy;
/** AMPL lets a name begin with digits, as in `7_day_cap`, unless it spells a number. */
const NAME_AFTER_DIGITS = /\d+(?!(?:by|then|else|in|and|or|mod|div|less)\b)[A-Za-z_]\w*/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eEdD][-+−]?\d+)?/y;
const SYMBOL =
  /s\.t\.|<==>|<==|==>|\$\$?(?=[A-Za-z_(])|:=|\.\.|\*\*|<=|>=|<>|==|!=|=<|=>|&&|\|\||<<|>>|[-+*/^&<>=!~.,:;()[\]{}]|⁻?[⁰¹²³⁴-⁹]+/y;
const DATA_WORD = /[\p{L}\p{M}\p{N}_.+\-−–∞]+/uy;
const DATA_NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?$/;
const LINE = /[^\r\n]*/y;
const NOT_ASCII = /[^ -~]/;
const END_OF_FILE_MARK = 26;

/** Of a token that is a number. `Number` is quicker only for a long one. */
export function numberOf(text: string): number {
  return (text.length > EXACT_DIGITS && Number(text)) || numberAt(text, 0, text.length);
}

/** Whether a data statement would read this text as a number. */
export function isNumeric(text: string): boolean {
  return DATA_NUMBER.test(text);
}

function normalised(text: string): string {
  return NOT_ASCII.test(text) ? text.normalize('NFC') : text;
}

/** The first token at or after an offset. */
export function scan(text: string, from: number, mode: Mode): Token {
  let start = from;
  let startsLine = from === 0;
  for (; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code === 10 || code === 13) startsLine = true;
    else if (code !== 32 && code !== END_OF_FILE_MARK && ((code > 32 && code < 127) || !BLANK.test(text[start]))) break;
  }
  const numberEnd = mode === 'data' ? plainNumberEnd(text, start) : 0;
  if (numberEnd) return { kind: 'number', text: text.slice(start, numberEnd), start, end: numberEnd, startsLine };
  const nameEnd = mode === 'model' ? plainNameEnd(text, start) : 0;
  if (nameEnd) return { kind: 'name', text: text.slice(start, nameEnd), start, end: nameEnd, startsLine };
  const sign = mode === 'model' ? plainSign(text, start) : '';
  if (sign) return { kind: 'symbol', text: sign, start, end: start + sign.length, startsLine };
  const [kind, meaning, end] = start < text.length ? read(text, start, mode) : (['end', '', start] as const);
  return { kind, text: meaning, start, end, startsLine };
}

/** Most of a large data file is numbers such as `12.5` between blanks, which need no patterns. Returns 0 for anything else. */
function plainNumberEnd(text: string, start: number): number {
  let hasPoint = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) continue;
    if (at === start || (code > 32 && (code !== 46 || hasPoint))) return 0;
    if (code <= 32) return at;
    hasPoint = true;
  }
  return 0;
}

/** Likewise most names are in ASCII. One that a point follows may be `s.t.`. */
function plainNameEnd(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isLetter = (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
    if (!isLetter && (at === start || code < 48 || code > 57)) return at > start && code < 128 && code !== 46 ? at : 0;
  }
  return 0;
}

/** And most signs are not the start of a longer one. */
function plainSign(text: string, start: number): string {
  const first = text.charAt(start);
  if ('+-^,;()[]{}'.includes(first)) return first;
  if (!'*/:=<>'.includes(first)) return '';
  if (!'*=<>'.includes(text.charAt(start + 1))) return first;
  const isPair = text[start + 1] === '=' && text[start + 2] !== '=';
  return !isPair ? '' : first === '<' ? '<=' : first === '>' ? '>=' : first === ':' ? ':=' : '';
}

type Reading = readonly [kind: Token['kind'], text: string, end: number];

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function read(text: string, start: number, mode: Mode): Reading {
  const first = text[start];
  if (first === '#') return ['comment', '#', endOf(LINE, text, start)];
  if (first === '/' && text[start + 1] === '*') {
    const close = text.indexOf('*/', start + 2);
    return close < 0 ? ['invalid', '/*', text.length] : ['comment', '/*', close + 2];
  }
  return (
    (mode === 'data' ? readDataWord(text, start) : readWord(text, start)) ??
    readString(text, start) ??
    readSymbol(text, start)
  );
}

function readWord(text: string, start: number): Reading | undefined {
  let end = endOf(NUMBER, text, start);
  const nameEnd = end && endOf(NAME_AFTER_DIGITS, text, start);
  if (nameEnd > end) return ['name', text.slice(start, nameEnd), nameEnd];
  if (end) return ['number', text.slice(start, end).replace('−', '-'), end];
  end = text.startsWith('s.t.', start) ? 0 : endOf(NAME, text, start);
  return end ? ['name', normalised(text.slice(start, end)), end] : undefined;
}

function readDataWord(text: string, start: number): Reading | undefined {
  const end = endOf(DATA_WORD, text, start);
  if (!end) return undefined;
  const word = text.slice(start, end);
  if (isNumeric(word)) return ['number', word, end];
  if (word === '.') return ['symbol', word, end];
  const plain = word.replace(/[−–]/g, '-').replace('∞', 'Infinity');
  if (isNumeric(plain)) return ['number', plain, end];
  return ['name', /^[-+]?(Infinity)?$/.test(plain) ? plain : normalised(word), end];
}

function readString(text: string, start: number): Reading | undefined {
  const blockEnd = text.startsWith('"""', start) ? text.indexOf('"""', start + 3) : -1;
  const block = text.slice(start + 3, Math.max(blockEnd, 0));
  // On one line, three quotes can also be a quote that is doubled at the start of a text.
  if (/[\r\n]/.test(block) && !/^[^\r\n]*"/.test(block)) return ['string', normalised(block), blockEnd + 3];

  const closers = CLOSING_QUOTES.get(text[start]);
  if (closers === undefined) return undefined;
  let value = '';
  let from = start + 1;
  let at = from;
  for (; at < text.length && text[at] !== '\n' && text[at] !== '\r'; at++) {
    const continuation = text[at] === '\\' ? /^\\(\r\n?|\n)/.exec(text.slice(at, at + 3)) : null;
    if (continuation) {
      value += text.slice(from, at);
      from = at + continuation[0].length;
      at = from - 1;
    } else if (closers.includes(text[at])) {
      value += text.slice(from, at);
      if (text[at + 1] !== text[at]) return ['string', normalised(value), at + 1];
      from = ++at;
    }
  }
  return ['invalid', '"', at];
}

function readSymbol(text: string, start: number): Reading {
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const end = endOf(SYMBOL, text, start);
  const written = end ? text.slice(start, end) : character;
  // Full-width punctuation, as East Asian keyboards type it, is the same sign.
  const meaning =
    SYNONYMS.get(written) ??
    (end ? written : /[（-／：-＞［］｛｝]/.test(written) ? written.normalize('NFKC') : undefined);
  if (meaning === undefined) return ['invalid', written, start + written.length];
  return [/^[a-z]+$/i.test(meaning) ? 'name' : 'symbol', meaning, start + written.length];
}
