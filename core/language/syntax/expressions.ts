import { type Cursor, is, isReserved, RESERVED_WORDS } from './cursor';
import { numberOf } from './scanner';
import type { BinaryOperator, Expression, IndexEntry, Indexing, Iterator, Reference } from './tree';
import { repeatedItem } from './walk';

/** How tightly the operators bind, loosest first. */
export const LEVEL = {
  equivalence: 0.25,
  implication: 0.5,
  or: 1,
  and: 2,
  not: 3,
  comparison: 4,
  union: 5,
  inter: 6,
  cross: 7,
  range: 8,
  concatenation: 9,
  sum: 10,
  product: 11,
  sign: 12,
  power: 13,
} as const;

const INFIX = new Map<string, number>(
  Object.entries({
    '<==>': LEVEL.equivalence,
    '==>': LEVEL.implication,
    '<==': LEVEL.implication,
    or: LEVEL.or,
    and: LEVEL.and,
    ...Object.fromEntries(
      ['<', '<=', '=', '<>', '>=', '>', 'in', 'within', 'not'].map((text) => [text, LEVEL.comparison]),
    ),
    union: LEVEL.union,
    diff: LEVEL.union,
    symdiff: LEVEL.union,
    inter: LEVEL.inter,
    cross: LEVEL.cross,
    '..': LEVEL.range,
    '&': LEVEL.concatenation,
    '+': LEVEL.sum,
    '-': LEVEL.sum,
    less: LEVEL.sum,
    '*': LEVEL.product,
    '/': LEVEL.product,
    div: LEVEL.product,
    mod: LEVEL.product,
    '^': LEVEL.power,
  }),
);

/** The level at which each iterated operator reads its body. */
const ITERATORS = new Map<string, number>(
  Object.entries({
    sum: LEVEL.product,
    prod: LEVEL.product,
    min: LEVEL.product,
    max: LEVEL.product,
    setof: LEVEL.concatenation,
    forall: LEVEL.and,
    exists: LEVEL.and,
    count: LEVEL.power,
    alldiff: LEVEL.concatenation,
    union: LEVEL.inter,
    inter: LEVEL.cross,
  } satisfies Record<Iterator, number>),
);

/** Each compares a count with a number. */
const QUOTAS = new Map<string, BinaryOperator>([
  ['atmost', '<='],
  ['atleast', '>='],
  ['exactly', '='],
]);
/** Their arguments may have indexings before them. */
const LIST_CALLS = ['count', 'alldiff'];
const ORDERINGS: readonly string[] = ['<', '<=', '>=', '>'];
const SUPERSCRIPT = /^[⁻⁰¹²³⁴-⁹]/;

/** A number, a string or a set: anything that binds more tightly than a comparison. */
export function parseOperand(cursor: Cursor): Expression {
  return parseExpression(cursor, LEVEL.union);
}

export function parseExpression(cursor: Cursor, lowest: number = LEVEL.equivalence): Expression {
  const depth = cursor.descend();
  const { start } = cursor.token;
  const whole = continueExpression(cursor, parsePrefixed(cursor), start, lowest);
  cursor.ascend(depth);
  return whole;
}

/** Reads the operators that follow `first`, which began at `start`. */
export function continueExpression(
  cursor: Cursor,
  first: Expression,
  start: number,
  lowest: number = LEVEL.equivalence,
): Expression {
  let left = first;
  for (;;) {
    const { kind, text } = cursor.token;
    if (kind !== 'symbol' && kind !== 'name') return left;
    const level = INFIX.get(text) ?? (SUPERSCRIPT.test(text) ? LEVEL.power : 0);
    if (level < lowest) return left;
    const isChained =
      left !== first && left.kind === 'binary' && ORDERINGS.includes(left.operator) && ORDERINGS.includes(text);
    left = parseInfix(cursor, left, start, level);
    if (isChained && left.kind === 'binary') left = { ...left, isChained };
    // A chain of operators deepens the tree on its left.
    cursor.descend();
  }
}

export function parseList<T>(cursor: Cursor, parseItem: (cursor: Cursor) => T): T[] {
  const items = [parseItem(cursor)];
  while (cursor.accept(',')) items.push(parseItem(cursor));
  return trimmed(items);
}

/** An array that has grown keeps room for many more items, which would double the size of the tree. */
function trimmed<T>(items: T[]): T[] {
  return items.length > 1 ? items.slice() : items;
}

function parseInfix(cursor: Cursor, left: Expression, start: number, level: number): Expression {
  if (cursor.at('+') || cursor.at('-')) {
    const terms = [left];
    const signs: (1 | -1)[] = [1];
    while (cursor.at('+') || cursor.at('-')) {
      signs.push(cursor.next().text === '+' ? 1 : -1);
      terms.push(parseExpression(cursor, LEVEL.product));
    }
    return { kind: 'sum', span: cursor.spanFrom(start), terms: trimmed(terms), signs: trimmed(signs) };
  }
  if (cursor.at('*') || cursor.at('/')) {
    const factors = [left];
    const divides = [false];
    while (cursor.at('*') || cursor.at('/')) {
      divides.push(cursor.next().text === '/');
      factors.push(parseExpression(cursor, LEVEL.sign));
    }
    return { kind: 'product', span: cursor.spanFrom(start), factors: trimmed(factors), divides: trimmed(divides) };
  }
  if (cursor.accept('..')) {
    const to = parseExpression(cursor, level + 1);
    const step = cursor.accept('by') ? parseExpression(cursor, level + 1) : undefined;
    return { kind: 'range', span: cursor.spanFrom(start), from: left, to, step };
  }
  return parseBinary(cursor, left, start, level);
}

function parseBinary(cursor: Cursor, left: Expression, start: number, level: number): Expression {
  const negated = cursor.accept('not');
  if (negated && !cursor.at('in') && !cursor.at('within')) cursor.expected("'in' or 'within' after 'not'");
  if (cursor.failed) return left;
  const token = cursor.next();
  if (SUPERSCRIPT.test(token.text)) {
    const text = token.text.normalize('NFKC').replace('−', '-');
    const right: Expression = { kind: 'number', span: cursor.spanOf(token), value: Number(text), text };
    return { kind: 'binary', span: cursor.spanFrom(start), operator: '^', left, right };
  }
  const isRightAssociative = level === LEVEL.power || level === LEVEL.implication;
  let right = parseExpression(cursor, isRightAssociative ? level : level < LEVEL.or ? LEVEL.implication : level + 1);
  if (token.text === '==>' && cursor.accept('else')) {
    const otherwise = parseExpression(cursor, level);
    const span = cursor.spanFrom(right.span.start);
    right = { kind: 'binary', span, operator: 'else', left: right, right: otherwise };
  }
  const span = cursor.spanFrom(start);
  const binary: Expression = { kind: 'binary', span, operator: token.text as BinaryOperator, left, right };
  return negated ? { kind: 'not', span, operand: binary } : binary;
}

function parsePrefixed(cursor: Cursor): Expression {
  const { kind, text, start } = cursor.token;
  if (kind === 'number') return { kind, span: cursor.spanOf(cursor.next()), value: numberOf(text), text };
  if (kind === 'string') return { kind, span: cursor.spanOf(cursor.next()), value: text };
  if (cursor.at('(')) return parseBracketed(cursor);
  if (cursor.at('{')) return parseIndexing(cursor);
  if (cursor.at('[') && expectsSet(cursor)) return parseInterval(cursor);
  if (cursor.accept('+')) return parseExpression(cursor, LEVEL.sign);
  if (cursor.accept('-')) {
    const operand = parseExpression(cursor, LEVEL.sign);
    return { kind: 'sum', terms: [operand], signs: [-1], span: cursor.spanFrom(start) };
  }
  if (kind === 'name' && !cursor.atDeclaration()) return parseWord(cursor);
  if (cursor.at('<<')) return parsePiecewise(cursor);
  if (cursor.at('$') || cursor.at('$$')) return parseOptionValue(cursor);
  return missing(cursor);
}

/** `$name`, `$Master.name`, or `$$name` for the value that the option had at the start. */
export function parseOptionValue(cursor: Cursor): Reference {
  const { start, text: sign } = cursor.next();
  if (cursor.at('(')) cursor.unsupported('an option whose name is worked out');
  let text = sign + cursor.next().text;
  if (cursor.token.start === cursor.end && cursor.accept('.')) text += `.${cursor.next().text}`;
  const span = cursor.spanFrom(start);
  return { kind: 'reference', span, name: { text, span }, subscripts: [] };
}

/** An expression, or an indexing and the expression that it repeats. */
export function parseRepeatedItem(cursor: Cursor, lowest: number = LEVEL.concatenation): Expression {
  if (!cursor.at('{')) return parseExpression(cursor, lowest);
  return repeatedItem(parseIndexing(cursor), parseRepeatedItem(cursor, lowest), cursor.end);
}

function parsePiecewise(cursor: Cursor): Expression {
  const { start } = cursor.next();
  const breakpoints = cursor.at(';') ? [] : parseList(cursor, parseRepeatedItem);
  cursor.expect(';', 'between the breakpoints and the slopes');
  const slopes = parseList(cursor, parseRepeatedItem);
  cursor.expect('>>');
  const operand = parseExpression(cursor, LEVEL.power);
  const [argument, zero] = operand.kind === 'tuple' && operand.items.length === 2 ? operand.items : [operand];
  return { kind: 'piecewise', breakpoints, slopes, argument, zero, span: cursor.spanFrom(start) };
}

function missing(cursor: Cursor): Expression {
  cursor.expected('an expression');
  return { kind: 'missing', span: cursor.spanFrom(cursor.end) };
}

function parseWord(cursor: Cursor): Expression {
  const { text, start } = cursor.token;
  if (text === 'Infinity') return { kind: 'number', span: cursor.spanOf(cursor.next()), value: Infinity, text };
  if (cursor.accept('not')) {
    const operand = parseExpression(cursor, LEVEL.comparison);
    return { kind: 'not', operand, span: cursor.spanFrom(start) };
  }
  if (cursor.accept('if')) {
    const condition = parseExpression(cursor);
    cursor.expect('then');
    const then = parseOperand(cursor);
    const otherwise = cursor.accept('else') ? parseOperand(cursor) : undefined;
    return { kind: 'if', condition, then, otherwise, span: cursor.spanFrom(start) };
  }
  const operator = text === 'product' ? 'prod' : text;
  const level = ITERATORS.get(operator);
  if (level !== undefined && is(cursor.peek(), '{')) {
    cursor.next();
    const indexing = parseIndexing(cursor);
    const body = parseExpression(cursor, level);
    return { kind: 'iterated', operator: operator as Iterator, indexing, body, span: cursor.spanFrom(start) };
  }
  if ((QUOTAS.has(text) || text === 'numberof') && precedesOperand(cursor)) return parseCounting(cursor);
  if (isReserved(text) || cursor.failed) return missing(cursor);
  if ((text === 'interval' || text === 'integer') && atInterval(cursor)) return parseInterval(cursor);
  const reference = parseReference(cursor);
  if (reference.subscripts.length > 0 || reference.suffix) return reference;
  if (text === 'card' && cursor.at('{'))
    return { kind: 'call', name: reference.name, args: [parseIndexing(cursor)], span: cursor.spanFrom(start) };
  if (!cursor.accept('(')) return reference;
  const args = cursor.at(')') ? [] : parseList(cursor, () => parseArgument(cursor, text));
  cursor.expect(')');
  return { kind: 'call', name: reference.name, args, span: cursor.spanFrom(start) };
}

/** The words that count are not reserved, so a model may use them as names. */
function precedesOperand(cursor: Cursor): boolean {
  const after = cursor.peek();
  if (is(after, '-')) return is(cursor.peek(cursor.peek(after)), 'in');
  return after.kind === 'symbol' ? is(after, '(') : after.kind !== 'end' && !RESERVED_WORDS.has(after.text);
}

function parseListedItem(cursor: Cursor): Expression {
  return parseRepeatedItem(cursor, LEVEL.equivalence);
}

/** `numberof k in (…)`, or `atmost k {i in I} c` and the like, which are held as `count {i in I} c <= k`. */
function parseCounting(cursor: Cursor): Expression {
  const word = cursor.next();
  const [operator, span] = [QUOTAS.get(word.text), cursor.spanOf(word)];
  const number = parseExpression(cursor, LEVEL.concatenation);
  let count: Expression;
  if (operator && cursor.at('{')) {
    const indexing = parseIndexing(cursor);
    const body = parseExpression(cursor, LEVEL.not);
    count = { kind: 'iterated', operator: 'count', indexing, body, span: cursor.spanFrom(word.start) };
  } else {
    if (!operator) cursor.expect('in');
    cursor.expect('(', operator ? 'or an indexing' : 'around the values');
    const items = parseList(cursor, parseListedItem);
    cursor.expect(')');
    const [name, args] = operator ? ['count', items] : [word.text, [number, ...items]];
    count = { kind: 'call', name: { text: name, span }, args, span: cursor.spanFrom(word.start) };
  }
  return operator ? { kind: 'binary', operator, left: count, right: number, span: count.span } : count;
}

/** `interval` is no reserved word, so `interval[i, j]` counts as one only after a word that asks for a set. */
function atInterval(cursor: Cursor): boolean {
  const after = cursor.peek();
  return (is(after, '[') || is(after, '(')) && expectsSet(cursor);
}

function expectsSet({ file, end }: Cursor): boolean {
  return /(\bin|\bby|\breversed|\bwithin|\bunion|∈|∪)$/.test(file.text.slice(Math.max(0, end - 8), end));
}

function parseInterval(cursor: Cursor): Expression {
  const { text, start } = cursor.at('[') ? cursor.token : cursor.next();
  const openBelow = cursor.next().text === '(';
  const from = parseOperand(cursor);
  cursor.expect(',');
  const to = parseOperand(cursor);
  const openAbove = cursor.accept(')');
  if (!openAbove) cursor.expect(']');
  const open = [openBelow, openAbove] as const;
  return { kind: 'interval', whole: text === 'integer', from, to, open, span: cursor.spanFrom(start) };
}

const NO_SUBSCRIPTS: readonly Expression[] = [];

function parseArgument(cursor: Cursor, name: string): Expression {
  if (LIST_CALLS.includes(name)) return parseListedItem(cursor);
  if (name !== 'min' && name !== 'max') return parseExpression(cursor);
  const isRepeated = cursor.at('{');
  const item = parseListedItem(cursor);
  return isRepeated && item.kind === 'iterated' ? { ...item, operator: name } : item;
}

function parseSubscripts(cursor: Cursor): readonly Expression[] {
  if (!cursor.accept('[')) return NO_SUBSCRIPTS;
  const subscripts = parseList(cursor, parseExpression);
  cursor.expect(']');
  return subscripts;
}

/** The suffix may also stand before the subscripts, as in `Buy.rc[j]`. */
export function parseReference(cursor: Cursor): Reference {
  const name = cursor.name('a name');
  let subscripts = parseSubscripts(cursor);
  const suffix = cursor.accept('.') ? cursor.name("a suffix such as 'val' or 'dual'") : undefined;
  if (suffix && subscripts.length === 0) subscripts = parseSubscripts(cursor);
  const span = cursor.end === name.span.end ? name.span : cursor.spanFrom(name.span.start);
  return { kind: 'reference', span, name, subscripts, suffix };
}

function parseBracketed(cursor: Cursor): Expression {
  const { start } = cursor.next();
  const items = parseList(cursor, parseExpression);
  const [from, to] = items;
  if (items.length === 2 && cursor.accept(']'))
    return { kind: 'interval', whole: false, from, to, open: [true, false], span: cursor.spanFrom(start) };
  cursor.expect(')');
  return items.length === 1 ? items[0] : { kind: 'tuple', items, span: cursor.spanFrom(start) };
}

export function optionalIndexing(cursor: Cursor): Indexing | undefined {
  return cursor.at('{') ? parseIndexing(cursor) : undefined;
}

export function parseIndexing(cursor: Cursor): Indexing {
  const { start } = cursor.token;
  const depth = cursor.descend();
  let entries: IndexEntry[] = [];
  let condition: Expression | undefined;
  cursor.expect('{');
  if (cursor.at('if') && !hasThen(cursor)) {
    cursor.next();
    condition = parseExpression(cursor);
  } else if (!cursor.at('}')) {
    entries = parseList(cursor, parseEntry);
    if (cursor.accept(':')) condition = parseExpression(cursor);
  }
  cursor.expect('}');
  cursor.ascend(depth);
  return { kind: 'indexing', entries, condition, span: cursor.spanFrom(start) };
}

/** Tells the set `{if a then b else c}` from the bare condition `{if a}`. */
function hasThen(cursor: Cursor): boolean {
  let open = 1;
  for (let token = cursor.token; open > 0 && token.kind !== 'end' && !is(token, ';'); token = cursor.peek(token)) {
    if (is(token, 'then') && open === 1) return true;
    open += Number(is(token, '{') || is(token, '(')) - Number(is(token, '}') || is(token, ')'));
  }
  return false;
}

function parseEntry(cursor: Cursor): IndexEntry {
  const first = parseOperand(cursor);
  if (!cursor.accept('in')) return { set: first };
  return { pattern: first.kind === 'tuple' ? first.items : [first], set: parseOperand(cursor) };
}
