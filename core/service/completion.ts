import type { Span } from '../base/source';
import { FUNCTIONS } from '../language/resolve/builtins';
import { SUFFIXES } from '../language/resolve/suffixes';
import { dummiesOf, type Dummy, type Entity } from '../language/resolve/symbols';
import { is } from '../language/syntax/cursor';
import { scan, type Token } from '../language/syntax/scanner';
import { isDeclaration } from '../language/syntax/tree';
import { contextAt, type CursorContext, isAny, suffixOwner } from './cursor-context';
import { type DocumentContext, namesOf } from './document';
import { describeIndex, sampleMembers } from './subscripts';
import { descriptionOf, escapeMarkdown, formOf, oneLine } from './wording';

export interface Suggestion {
  readonly text: string;
  readonly kind: Entity['kind'] | 'dummy' | 'member' | 'function' | 'suffix' | 'keyword';
  readonly detail?: string;
  /** Markdown. */
  readonly documentation?: string;
}

export interface Completions {
  /** What a suggestion replaces. */
  readonly span: Span;
  /** The likeliest first. */
  readonly suggestions: readonly Suggestion[];
}

const STATEMENTS = [
  'set',
  'param',
  'var',
  'minimize',
  'maximize',
  'subject to',
  'solve',
  'display',
  'printf',
  'check',
  'for',
  'let',
  'fix',
  'table',
  'repeat',
  'problem',
  'model',
  'option',
  'include',
  'suffix',
  'tune over',
  'data',
];
const DECLARING = ['set', 'param', 'var', 'minimize', 'maximize', 'minimise', 'maximise', 's.t.', 'table'];
const OPERAND_WORDS = [
  'sum',
  'prod',
  'setof',
  'forall',
  'exists',
  'count',
  'atmost',
  'atleast',
  'exactly',
  'numberof',
  'alldiff',
  'if',
  'not',
  'Infinity',
];
const OPERATOR_WORDS = [
  'in',
  'then',
  'else',
  'and',
  'or',
  'by',
  'div',
  'mod',
  'union',
  'inter',
  'diff',
  'cross',
  'within',
];
/** The statements that may refer to a constraint or an objective. */
const COMMANDS = ['display', 'printf', 'print', 'for', 'let', 'check', 'tune', 'if', 'drop', 'restore', 'objective'];
const LEADING_WORDS = new Set([
  ...OPERATOR_WORDS,
  ...OPERAND_WORDS,
  ...COMMANDS,
  'fix',
  'unfix',
  'less',
  'symdiff',
  'minimize',
  'maximize',
  'over',
]);
const ATTRIBUTES = new Map([
  ['set', ['dimen', 'within', 'ordered', 'circular', 'default']],
  ['param', ['default', 'integer', 'binary', 'symbolic']],
  ['tune', ['over', 'minimize', 'maximize']],
]);

export function complete(view: DocumentContext, offset: number): Completions {
  const { file } = view.document;
  const cursor = contextAt(view.document, offset);
  const { word } = cursor;
  // An editor closes a quote as it is opened, and the closing one must go too.
  const span = { file, start: word?.start ?? offset, end: word?.kind === 'string' ? word.end : offset };
  const isInComment = word?.kind === 'comment' || (word?.kind === 'invalid' && word.text === '/*');
  // In data, a point by itself means 'no value', and the Enter after it must end the row.
  const isNoValue =
    cursor.statement?.kind === 'data' && /(^|\s)\.$/.test(file.text.slice(Math.max(0, offset - 2), offset));
  return {
    span,
    suggestions: isInComment || isNoValue || word?.kind === 'number' ? [] : suggest(view, cursor, span.start),
  };
}

function suggest(view: DocumentContext, cursor: CursorContext, offset: number): Suggestion[] {
  const { before, word, statement } = cursor;
  const last = before.at(-1);
  if (word && word.kind !== 'name')
    return members(view, subscriptAt(view, cursor), view.document.file.text[word.start]);
  if (!last || startsInnerStatement(cursor)) return keywords(STATEMENTS);
  if (statement?.kind === 'data') return suggestInData(view, cursor);
  if (is(last, '.')) return suffixes(namesOf(view).entities.get(suffixOwner(before) ?? ''));
  if (before.length === 1 && (is(last, 'subject') || is(last, 'tune')))
    return keywords([is(last, 'tune') ? 'over' : 'to']);
  const isNewName = before.length === 1 ? DECLARING.includes(last.text) : before.length === 2 && is(last, 'to');
  if (isNewName) return [];
  const attributes = cursor.brackets.length === 0 ? (ATTRIBUTES.get(before[0].text) ?? []) : [];
  const endsHead = is(last, '}') && statement && isDeclaration(statement) && statement.indexing?.span.end === last.end;
  return endsHead || endsOperand(last, attributes)
    ? keywords([...attributes, ...OPERATOR_WORDS])
    : operands(view, cursor, offset);
}

function operands(view: DocumentContext, cursor: CursorContext, offset: number): Suggestion[] {
  const wantsSet = isAny(cursor.before.at(-1), ['in', 'within', '{', 'cross', 'union', 'inter', 'diff']);
  const entities = [...namesOf(view).entities.values()]
    .filter((entity) => isUsable(entity, cursor, view))
    .map(ofEntity);
  const sets = entities.filter(({ kind }) => kind === 'set');
  return [
    ...(wantsSet ? sets : []),
    ...indicesInScope(view, offset),
    ...members(view, subscriptAt(view, cursor), "'"),
    ...entities.filter(({ kind }) => kind !== 'set'),
    ...(wantsSet ? [] : sets),
    ...keywords(OPERAND_WORDS),
    ...[...FUNCTIONS].map(([text, signature]): Suggestion => ({
      text,
      kind: 'function',
      detail: formOf(text, signature),
      documentation: signature.summary,
    })),
  ];
}

function keywords(words: readonly string[]): Suggestion[] {
  return words.map((text) => ({ text, kind: 'keyword' }));
}

function ofEntity({ declaration }: Entity): Suggestion {
  const { name, kind, span } = declaration;
  return { text: name.text, kind, detail: oneLine(span), documentation: escapeMarkdown(descriptionOf(declaration)) };
}

function endsOperand({ kind, text }: Token, attributes: readonly string[]): boolean {
  if (kind === 'symbol') return text === ')' || text === ']';
  return (
    kind !== 'name' || !(LEADING_WORDS.has(text) || (attributes.includes(text) && ['default', 'dimen'].includes(text)))
  );
}

/** After `for {i in S} {`. */
function startsInnerStatement({ before }: CursorContext): boolean {
  return (
    is(before[0], 'for') &&
    before.length > 2 &&
    is(before[before.length - 1], '{') &&
    is(before[before.length - 2], '}')
  );
}

/** A name is used after it is declared, and only a command can use a constraint or an objective. */
function isUsable(
  { kind, name }: Entity,
  { before: [first] }: CursorContext,
  { document, model }: DocumentContext,
): boolean {
  return (
    (document !== model || name.span.start < first.start) &&
    (COMMANDS.includes(first.text) || (kind !== 'constraint' && kind !== 'objective'))
  );
}

/** Innermost first. The scope of an unfinished expression includes the white space after it. */
function indicesInScope(view: DocumentContext, offset: number): Suggestion[] {
  const { file } = view.document;
  const names = namesOf(view);
  const found = new Map<string, Suggestion>();
  for (const dummy of names.dummies.toReversed()) {
    const { name, scope, set } = dummy;
    if (!name || scope.file !== file || set.kind === 'missing' || offset <= set.span.end || found.has(name.text))
      continue;
    const reaches =
      offset < scope.end || (file.text[scope.end - 1] !== ';' && offset <= scan(file.text, scope.end, 'model').start);
    if (reaches) found.set(name.text, { text: name.text, kind: 'dummy', detail: describeIndex(names, dummy) });
  }
  return [...found.values()];
}

/** The declared index that corresponds to the subscript at the cursor. */
function subscriptAt(view: DocumentContext, { brackets, before }: CursorContext): Dummy | undefined {
  const bracket = brackets.at(-1);
  if (bracket?.text !== '[' || !bracket.owner || !isAny(before.at(-1), ['[', ','])) return undefined;
  const entity = namesOf(view).entities.get(bracket.owner.text);
  return entity && dummiesOf(namesOf(view), entity.declaration.indexing)[bracket.commas];
}

/** Without `quote`, members are quoted only where a data section needs it. */
function members({ facts }: DocumentContext, index: Dummy | undefined, quote = ''): Suggestion[] {
  if (!index) return [];
  return sampleMembers(index, facts).map((member) => ({
    text: spell(member, quote),
    kind: 'member',
    detail: `in ${oneLine(index.set.span)}`,
  }));
}

function spell(member: string | number, quote: string): string {
  if (typeof member === 'number') return String(member);
  const { kind, end } = scan(member, 0, 'data');
  if (quote === '' && kind === 'name' && end === member.length && member.trim() === member) return member;
  const mark = quote === '"' ? quote : "'";
  return mark + member.replaceAll(mark, mark + mark) + mark;
}

function suffixes(owner: Entity | undefined): Suggestion[] {
  return Object.entries(owner ? SUFFIXES[owner.kind] : {}).map(([text, documentation]) => ({
    text,
    kind: 'suffix',
    documentation,
  }));
}

/** Before the `:=`, the names that can take data. After it, the members that they are indexed by. */
function suggestInData(view: DocumentContext, { before, statement }: CursorContext): Suggestion[] {
  if (statement?.kind !== 'data') return [];
  const names = namesOf(view);
  if (before.length === 1 || (statement.tabular && !before.some((token) => is(token, ':=')))) {
    const kinds = statement.tabular && before.length === 2 ? [statement.keyword, 'set'] : [statement.keyword];
    const takesData = ({ kind, declaration }: Entity): boolean =>
      kinds.includes(kind) && !('formula' in declaration && declaration.formula);
    return [...names.entities.values()].filter(takesData).map(ofEntity);
  }
  const entity = names.entities.get(statement.names[0]?.text);
  const all = entity ? dummiesOf(names, entity.declaration.indexing).flatMap((index) => members(view, index)) : [];
  return [...new Map(all.map((member) => [member.text, member])).values()];
}
