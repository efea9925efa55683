import { type Span, textOf } from '../../base/source';
import type { Cursor } from './cursor';
import { optionalIndexing, parseExpression, parseOperand, parseReference } from './expressions';
import type {
  ColumnTerm,
  Declaration,
  Expression,
  Integrality,
  ObjectiveDeclaration,
  ParamDeclaration,
  Reference,
  Restriction,
  SetDeclaration,
  VarDeclaration,
} from './tree';

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

const RESTRICTIONS = ['<', '<=', '<>', '>=', '>', 'in', 'within'] as const;

export function parseHead(cursor: Cursor, what: string): Pick<SetDeclaration, 'name' | 'alias' | 'indexing' | 'span'> {
  const name = cursor.name(`a name for the ${what}`);
  const alias = cursor.token.kind === 'string' ? cursor.next().text : undefined;
  return { name, alias, indexing: optionalIndexing(cursor), span: name.span };
}

/** Reads `suffix NAME value`, if it stands here. */
function parseSuffixPhrase(cursor: Cursor, draft: Pick<Draft<Declaration>, 'suffixes'>): boolean {
  if (!cursor.accept('suffix')) return false;
  draft.suffixes = [...(draft.suffixes ?? []), { name: cursor.name("a suffix's name"), value: parseOperand(cursor) }];
  return true;
}

/** What may end a constraint or an objective, with the semicolon. */
export function parseEnding(cursor: Cursor): Pick<Declaration, 'suffixes'> {
  const draft = {};
  parseAttributes(cursor, () => parseSuffixPhrase(cursor, draft));
  return draft;
}

/** Reads attributes, with or without commas between them, to the end of the statement. */
function parseAttributes(cursor: Cursor, parseAttribute: () => boolean): void {
  do cursor.accept(',');
  while (parseAttribute());
  cursor.endStatement();
}

/** Reads the value of an attribute that may be given only once, if one of its words stands here. */
function parseOnce<Key extends string>(
  cursor: Cursor,
  draft: { [K in Key]?: Expression },
  key: Key,
  what: string,
  words: string[],
): boolean {
  if (!words.some((word) => cursor.at(word))) return false;
  if (draft[key]) cursor.fail(`This declaration already has ${what}.`);
  cursor.next();
  draft[key] ??= parseOperand(cursor);
  return true;
}

function parseIntegrality(cursor: Cursor, draft: { integrality?: Integrality }): boolean {
  if (!cursor.at('integer') && !cursor.at('binary') && !cursor.at('logical')) return false;
  const token = cursor.next();
  if (draft.integrality?.kind !== 'binary') {
    draft.integrality = { kind: token.text === 'integer' ? 'integer' : 'binary', span: cursor.spanOf(token) };
  }
  return true;
}

export function parseSet(cursor: Cursor): SetDeclaration {
  const restrictions: Restriction[] = [];
  const draft: Draft<SetDeclaration> = { kind: 'set', ...parseHead(cursor, 'set'), restrictions };
  parseAttributes(cursor, () => {
    if (cursor.accept('dimen')) {
      const value = parseOperand(cursor);
      if (value.kind === 'number') draft.dimension = value;
      else cursor.fail("Expected a whole number after 'dimen'.", 'syntax', value.span);
    } else if (cursor.accept('within') || cursor.accept('in')) {
      restrictions.push({ operator: 'within', value: parseOperand(cursor) });
    } else if (cursor.at('ordered') || cursor.at('circular')) {
      draft.order = cursor.next().text === 'ordered' ? 'ordered' : 'circular';
      if (cursor.accept('by')) draft.orderedBy = { reversed: cursor.accept('reversed'), set: parseOperand(cursor) };
    } else {
      return (
        parseOnce(cursor, draft, 'formula', 'a value', [':=', '=']) ||
        parseOnce(cursor, draft, 'fallback', 'a default', ['default'])
      );
    }
    return true;
  });
  return draft;
}

export function parseParam(cursor: Cursor): ParamDeclaration {
  const restrictions: Restriction[] = [];
  const head = parseHead(cursor, 'parameter');
  const draft: Draft<ParamDeclaration> = { kind: 'param', ...head, symbolic: false, restrictions };
  parseAttributes(cursor, () => {
    const operator =
      textOf(cursor.spanOf(cursor.token)) === '==' && cursor.at('=')
        ? '='
        : RESTRICTIONS.find((each) => cursor.at(each));
    if (operator) {
      cursor.next();
      restrictions.push({ operator, value: parseOperand(cursor) });
      return true;
    }
    if (cursor.accept('symbolic')) return (draft.symbolic = true);
    return (
      parseIntegrality(cursor, draft) ||
      parseOnce(cursor, draft, 'formula', 'a value', [':=', '=']) ||
      parseOnce(cursor, draft, 'fallback', 'a default', ['default'])
    );
  });
  // `== e` allows one value, so no data are needed.
  if (!draft.formula) draft.fallback ??= restrictions.find(({ operator }) => operator === '=')?.value;
  return draft;
}

function parseVariableDomain(cursor: Cursor, draft: Draft<VarDeclaration>): boolean {
  if (!parseOnce(cursor, draft, 'domain', "an 'in'", ['in', 'within'])) return false;
  const { domain } = draft;
  if (domain?.kind === 'interval' && !domain.whole && !domain.open.includes(true) && !draft.lower && !draft.upper)
    [draft.lower, draft.upper, draft.domain] = [domain.from, domain.to, undefined];
  return true;
}

const COLUMN_WORDS = ['coeff', 'cover', 'obj', 'from', 'to'];
const VARIABLE_WORDS = [...COLUMN_WORDS, 'integer', 'binary', 'default', 'in', 'within', 'suffix'];

function parseColumnTerm(cursor: Cursor, terms: ColumnTerm[]): boolean {
  const word = COLUMN_WORDS.find((each) => cursor.accept(each));
  if (!word) return false;
  const indexing = optionalIndexing(cursor);
  const target = parseReference(cursor);
  const isBare = [';', ',', '>=', '<=', '=', ':=', ...VARIABLE_WORDS].some((text) => cursor.at(text));
  const coefficient = isBare ? undefined : parseOperand(cursor);
  terms.push({ indexing, target, coefficient, sign: word === 'from' ? -1 : 1 });
  return true;
}

/** Also an `arc`. */
export function parseVar(cursor: Cursor): VarDeclaration {
  const columnTerms: ColumnTerm[] = [];
  const draft: Draft<VarDeclaration> = { kind: 'var', ...parseHead(cursor, 'variable'), columnTerms };
  cursor.accept(':');
  parseAttributes(cursor, () => {
    if (cursor.at('<') || cursor.at('>')) refuseStrict(cursor);
    if (
      cursor.token.kind === 'name' &&
      !VARIABLE_WORDS.includes(cursor.token.text) &&
      cursor.file.text.slice(draft.name.span.end, cursor.token.start).trim() === ','
    )
      cursor.fail(
        `Each variable needs a statement of its own: write 'var ${draft.name.text}; var ${cursor.token.text};'.`,
      );
    if (cursor.at('symbolic')) cursor.unsupported('symbolic variables');
    return (
      parseSuffixPhrase(cursor, draft) ||
      parseVariableDomain(cursor, draft) ||
      parseColumnTerm(cursor, columnTerms) ||
      parseIntegrality(cursor, draft) ||
      parseOnce(cursor, draft, 'lower', 'a lower bound', ['>=']) ||
      parseOnce(cursor, draft, 'upper', 'an upper bound', ['<=']) ||
      parseOnce(cursor, draft, 'formula', 'a definition', ['=']) ||
      parseOnce(cursor, draft, 'start', 'a starting value', [':=', 'default'])
    );
  });
  return draft;
}

/** Stands for the terms that later variables add, where the text leaves the word out. */
export function placeholder(text: 'to_come' | 'net_in', { file, end }: Span): Reference {
  const span = { file, start: end, end };
  return { kind: 'reference', span, name: { text, span }, subscripts: [] };
}

export function refuseStrict(cursor: Cursor, token = cursor.token): void {
  const { text } = token;
  const span = cursor.spanOf(token);
  const fixes = [{ title: `Change to '${text}='`, edits: [{ span, text: `${text}=` }] }];
  cursor.fail(
    `A strict inequality may have no optimum. Write '${text}=' in place of '${text}'.`,
    'strict-inequality',
    span,
    fixes,
  );
}

export function parseObjective(cursor: Cursor, sense: ObjectiveDeclaration['sense']): ObjectiveDeclaration {
  const head = parseHead(cursor, 'objective');
  if (cursor.at(';') || cursor.at('suffix'))
    return { kind: 'objective', ...head, sense, body: placeholder('to_come', head.name.span), ...parseEnding(cursor) };
  if (!cursor.accept(':')) cursor.expected(`':' after the objective's name, as in '${sense} total: …'`);
  return { kind: 'objective', ...head, sense, body: parseExpression(cursor), ...parseEnding(cursor) };
}
