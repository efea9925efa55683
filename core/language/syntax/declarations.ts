import { textOf } from '../../base/source';
import type { Cursor } from './cursor';
import { parseExpression, parseIndexing, parseOperand } from './expressions';
import type {
  ConstraintDeclaration,
  Expression,
  Integrality,
  ObjectiveDeclaration,
  ParamDeclaration,
  Restriction,
  SetDeclaration,
  VarDeclaration,
} from './tree';

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

const RESTRICTIONS = ['<', '<=', '<>', '>=', '>', 'in'] as const;

function parseHead(cursor: Cursor, what: string): Pick<SetDeclaration, 'name' | 'alias' | 'indexing' | 'span'> {
  const name = cursor.name(`a name for the ${what}`);
  const alias = cursor.token.kind === 'string' ? cursor.next().text : undefined;
  return { name, alias, indexing: cursor.at('{') ? parseIndexing(cursor) : undefined, span: name.span };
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
  const draft: Draft<ParamDeclaration> = {
    kind: 'param',
    ...parseHead(cursor, 'parameter'),
    symbolic: false,
    restrictions,
  };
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
  return draft;
}

function parseVariableRange(cursor: Cursor, draft: Draft<VarDeclaration>): boolean {
  const span = cursor.spanOf(cursor.next());
  const range = parseOperand(cursor);
  if (range.kind !== 'interval' || range.whole || range.open.includes(true) || draft.lower || draft.upper) {
    cursor.unsupported("this 'in' on a variable", "Give its bounds with '>=' and '<='.", span);
    return false;
  }
  [draft.lower, draft.upper] = [range.from, range.to];
  return true;
}

export function parseVar(cursor: Cursor): VarDeclaration {
  const draft: Draft<VarDeclaration> = { kind: 'var', ...parseHead(cursor, 'variable') };
  parseAttributes(cursor, () => {
    if (cursor.at('<') || cursor.at('>')) refuseStrict(cursor);
    if (cursor.at('in')) return parseVariableRange(cursor, draft);
    if (cursor.at('coeff') || cursor.at('obj') || cursor.at('cover')) {
      cursor.unsupported(
        `columnwise coefficients ('${cursor.token.text}')`,
        'Write the term in the constraint or objective.',
      );
    }
    if (cursor.at('suffix')) cursor.unsupported('declared suffixes');
    return (
      parseIntegrality(cursor, draft) ||
      parseOnce(cursor, draft, 'lower', 'a lower bound', ['>=']) ||
      parseOnce(cursor, draft, 'upper', 'an upper bound', ['<=']) ||
      parseOnce(cursor, draft, 'formula', 'a definition', ['=']) ||
      parseOnce(cursor, draft, 'start', 'a starting value', [':=', 'default'])
    );
  });
  return draft;
}

export function parseObjective(cursor: Cursor, sense: ObjectiveDeclaration['sense']): ObjectiveDeclaration {
  const head = parseHead(cursor, 'objective');
  if (!cursor.accept(':')) cursor.expected(`':' after the objective's name, as in '${sense} total: …'`);
  const body = parseExpression(cursor);
  cursor.endStatement();
  return { kind: 'objective', ...head, sense, body };
}

function refuseStrict(cursor: Cursor): void {
  const { text } = cursor.token;
  const span = cursor.spanOf(cursor.token);
  const fixes = [{ title: `Change to '${text}='`, edits: [{ span, text: `${text}=` }] }];
  cursor.fail(
    `A strict inequality may have no optimum. Write '${text}=' in place of '${text}'.`,
    'strict-inequality',
    span,
    fixes,
  );
}

function parseRelation(cursor: Cursor): ConstraintDeclaration['relation'] | undefined {
  cursor.accept(',');
  if (cursor.at('<') || cursor.at('>')) refuseStrict(cursor);
  if (cursor.at('complements')) cursor.unsupported("complementarity constraints ('complements')");
  if (['<>', 'or', 'and', 'else', '==>', '<==>'].some((text) => cursor.at(text)))
    cursor.unsupported(`logical constraints ('${cursor.token.text}')`);
  return (['<=', '>=', '='] as const).find((relation) => cursor.accept(relation));
}

export function parseConstraint(cursor: Cursor): ConstraintDeclaration {
  const head = parseHead(cursor, 'constraint');
  if (!cursor.accept(':')) cursor.expected("':' after the constraint's name, as in 'subject to limit: …'");
  const sides = [parseOperand(cursor)];
  const relation = parseRelation(cursor);
  if (!relation) cursor.expected(cursor.at(';') ? "'<=', '>=' or '='" : "'<=', '>=', '=' or an operator such as '*'");
  sides.push(parseOperand(cursor));
  const secondSpan = cursor.spanOf(cursor.token);
  const second = parseRelation(cursor);
  if (second) {
    if (second !== relation || second === '=')
      cursor.fail("A double inequality needs '<=' twice or '>=' twice.", 'syntax', secondSpan);
    sides.push(parseOperand(cursor));
  }
  cursor.endStatement();
  return { kind: 'constraint', ...head, sides, relation: relation ?? '=' };
}
