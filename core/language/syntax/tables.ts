import { type Span, textOf } from '../../base/source';
import { optionalIndexing } from './commands';
import { Cursor, is } from './cursor';
import { parseIndexing, parseOperand, parseReference } from './expressions';
import type { Command, Expression, Indexing, Name, OutputTable, TableColumn, WrittenColumn } from './tree';

/** A header may be any word, or any text in quotes. */
function parseField(cursor: Cursor): Name {
  const { token } = cursor;
  if (token.kind !== 'string' && token.kind !== 'name') return cursor.name("a column's header");
  return { text: cursor.next().text, span: cursor.spanOf(token) };
}

function parseKeys(cursor: Cursor): Name[] {
  const keys: Name[] = [];
  cursor.expect('[', 'before the key columns');
  if (cursor.accept(']')) return keys;
  do {
    const field = parseField(cursor);
    keys.push(cursor.accept('~') ? parseField(cursor) : field);
  } while (cursor.accept(','));
  cursor.expect(']');
  cursor.accept('IN');
  return keys;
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
  const keys = parseKeys(cursor);
  const columns: TableColumn[] = [];
  while (cursor.accept(',')) {
    const column = cursor.name("a parameter's name");
    columns.push({ name: column, field: cursor.accept('~') ? parseField(cursor) : column });
    cursor.accept('IN');
  }
  cursor.endStatement();
  return { kind: 'table', span, name, args, keySet, keys, columns };
}
