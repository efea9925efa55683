import { type Span, textOf } from '../../base/source';
import { optionalIndexing } from './commands';
import { type Cursor, is } from './cursor';
import { parseExpression, parseIndexing, parseOperand, parseReference } from './expressions';
import type {
  AcrossColumns,
  Command,
  Expression,
  Indexing,
  Name,
  OutputTable,
  TableColumn,
  WrittenColumn,
} from './tree';

/** A header may be any word, or any text in quotes. */
function parseField(cursor: Cursor): Name {
  const { token } = cursor;
  if (token.kind !== 'string' && token.kind !== 'name') return cursor.name("a column's header");
  return { text: cursor.next().text, span: cursor.spanOf(token) };
}

function parseKeys(cursor: Cursor, names: Name[] = []): Name[] {
  const keys: Name[] = [];
  cursor.expect('[', 'before the key columns');
  if (cursor.accept(']')) return keys;
  do {
    const field = parseField(cursor);
    names.push(field);
    keys.push(cursor.accept('~') ? parseField(cursor) : field);
  } while (cursor.accept(','));
  cursor.expect(']');
  cursor.accept('IN');
  return keys;
}

function parseAcross(cursor: Cursor): AcrossColumns[] {
  const indexing = parseIndexing(cursor);
  const columns: AcrossColumns[] = [];
  cursor.expect('<', "as in '{j in J} <cost[i,j] ~ (j)>'");
  do {
    const name = cursor.name("a parameter's name");
    const subscripts: Name[] = [];
    cursor.expect('[');
    do subscripts.push(cursor.name('an index'));
    while (cursor.accept(','));
    cursor.expect(']');
    cursor.expect('~');
    cursor.expect('(', "around the column's header");
    columns.push({ indexing, name, subscripts, header: parseExpression(cursor) });
    cursor.expect(')');
    cursor.accept('IN');
  } while (cursor.accept(','));
  cursor.expect('>');
  return columns;
}

function parseArguments(cursor: Cursor): Expression[] {
  const args: Expression[] = [];
  while (!cursor.failed && !cursor.accept(':')) if (!cursor.accept(',')) args.push(parseOperand(cursor));
  return args;
}

/** `S -> [KEY]`, `{i in S} -> [KEY]` or `[KEY]`, as AMPL has them. MathProg has its indexing before OUT, and no keys. */
function parseOutputTable(cursor: Cursor, span: Span, name: Name, given: Indexing | undefined): OutputTable {
  const args = parseArguments(cursor);
  let indexing = given;
  if (!given && !cursor.at('[')) {
    const set = cursor.at('{') ? parseIndexing(cursor) : parseReference(cursor);
    indexing = set.kind === 'indexing' ? set : { kind: 'indexing', span: set.span, entries: [{ set }] };
    cursor.expect('-', "as in 'S -> [KEY]'");
    cursor.expect('>');
  }
  const keys = cursor.at('[') ? parseKeys(cursor).map(({ text }) => text) : [];
  cursor.accept('OUT');
  const columns: WrittenColumn[] = [];
  while (!cursor.failed && (cursor.accept(',') || (given && columns.length === 0))) {
    const value = parseOperand(cursor);
    const plain =
      value.kind === 'reference' ? [value.name.text, value.suffix?.text].filter(Boolean).join('.') : textOf(value.span);
    columns.push({ value, field: cursor.accept('~') ? parseField(cursor).text : plain });
    cursor.accept('OUT');
  }
  cursor.endStatement();
  return { kind: 'output-table', span, name, args, indexing, keys, columns };
}

export function parseTable(cursor: Cursor, span: Span): Command {
  const name = cursor.name('a name for the table');
  if (cursor.token.kind === 'string' && ['IN', 'OUT', '{'].some((text) => is(cursor.peek(), text))) cursor.next();
  const indexing = optionalIndexing(cursor);
  if (cursor.accept('OUT')) return parseOutputTable(cursor, span, name, indexing);
  if (indexing) cursor.unsupported('an indexed family of input tables', '', indexing.span);
  cursor.expect('IN');
  const args = parseArguments(cursor);

  const keySet = cursor.at('[') ? undefined : cursor.name("the name of a set, or '['");
  if (keySet && !cursor.accept('<-') && !(cursor.accept('<') && cursor.accept('-'))) cursor.expected("'<-'");
  const keyNames: Name[] = [];
  const keys = parseKeys(cursor, keyNames);
  const across: AcrossColumns[] = [];
  const columns: TableColumn[] = [];
  while (cursor.accept(',')) {
    if (cursor.at('{')) {
      across.push(...parseAcross(cursor));
      continue;
    }
    const column = cursor.name("a parameter's name");
    columns.push({ name: column, field: cursor.accept('~') ? parseField(cursor) : column });
    cursor.accept('IN');
  }
  cursor.endStatement();
  return { kind: 'table', span, name, args, keySet, keys, keyNames, columns, across };
}
