import { withCellNamed, Unfetched } from '../../base/diagnostic';
import type { FileReader, SourceFile, Span } from '../../base/source';
import { otherHeaders, readTable } from '../../formats/table/read';
import type { Column, Field, Grid, Table } from '../../formats/table/table';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import { fault, reasonOf } from '../fault';
import { isSettable } from '../resolve/suffixes';
import { counted, type Entity, entityAt, isKind } from '../resolve/symbols';
import { numberIn, tupleText } from '../sets/names';
import type { Atom, Tuple } from '../sets/set';
import type { Name, Reference, SetDeclaration, TableColumn, TableStatement } from '../syntax/tree';
import { givenTwice, isSymbolic, memberReceiver, setSuffix, type ValueReceiver, valueReceiver } from './receivers';
import { keyBinder, keyHeaders, unrolled, type UnrolledColumn } from './table-columns';
import { gridOf, tableFileOf } from './table-file';

/** Empty cells are kept only to explain a missing value, and a sparse table has millions. */
const MOST_BLANKS = 100_000;

/** One column of the file, and the entry that each of its cells gives. */
interface Source {
  readonly target: Reference;
  readonly entity: Entity;
  readonly header: string;
  readonly span: Span;
  tupleOf(keys: Tuple): Tuple;
}

/** What a table was read from. */
export interface TableInput {
  readonly statement: TableStatement;
  /** As the declaration gives it. */
  readonly path: string;
  readonly file: SourceFile;
  readonly grid: Grid;
  readonly headers: readonly string[];
}

function memberIn(header: string): Atom {
  return /^0\d/.test(header) ? header : (numberIn(header) ?? header);
}

/** A column without a direction is only written if it is a formula, or a result such as `x.rc`. */
function entityRead({ resolution }: Interpreter, { value, direction }: TableColumn): Entity | undefined {
  const symbol = entityAt(resolution, value);
  if (!symbol || direction === 'OUT' || value.kind !== 'reference') return undefined;
  const { declaration } = symbol;
  const isResult = value.suffix
    ? !isSettable(value.suffix.text, resolution.suffixes.has(value.suffix.text))
    : symbol.isDefined || symbol.kind === 'objective';
  if (isResult ? direction === 'IN' : declaration.kind === 'param' && declaration.formula)
    throw fault('wrong-type', 'This is worked out, so it cannot be read. Write OUT after its column.', value.span);
  return isResult ? undefined : symbol;
}

function sourcesOf(interpreter: Interpreter, table: TableStatement, columns: readonly UnrolledColumn[]): Source[] {
  const bindKeys = keyBinder(interpreter, table);
  return columns.flatMap(({ node, header, span, bind }) => {
    const [entity, target] = [entityRead(interpreter, node), node.value as Reference];
    if (!entity) return [];
    if (target.subscripts.length === 0 && entity.arity !== table.keys.length) {
      const message = `'${target.name.text}' takes ${counted(entity.arity, 'subscript')}, but this table has ${counted(table.keys.length, 'key column')}.`;
      throw fault('bad-data', message, target.span);
    }
    const subscripts = target.subscripts.length > 0 && interpreter.compile.tuple(target.subscripts);
    const tupleOf = (keys: Tuple): Tuple => {
      if (!subscripts) return keys;
      bindKeys(keys);
      bind();
      return subscripts();
    };
    return [{ target, entity, header, span, tupleOf }];
  });
}

/** In a "2D" table, the key that heads no column runs across the others. */
function wideSources(grid: Grid, headers: readonly string[], [source]: readonly Source[]): [number, Source[]] {
  const lacking = grid.header(headers)?.matches.findLastIndex((columns) => columns.length === 0) ?? -1;
  const across = lacking < 0 ? headers.length - 1 : lacking;
  const sources = otherHeaders(grid, headers.toSpliced(across, 1)).map((header): Source => {
    const member = memberIn(header);
    return { ...source, header, tupleOf: (keys) => source.tupleOf(keys.toSpliced(across, 0, member)) };
  });
  return [across, sources];
}

/** A set that columns run over, and that nothing else gives members, takes the rest of the header. */
function fillFromHeader(
  interpreter: Interpreter,
  { items }: TableStatement,
  grid: Grid,
  named: readonly string[],
): void {
  for (const item of items) {
    const set = item.kind === 'across' ? item.indexing.entries.at(0)?.set : undefined;
    const entity = set && interpreter.resolution.symbols.get(set);
    if (!set || !isKind(entity, 'set') || entity.arity > 0 || interpreter.store(entity).hasValue([])) continue;
    const add = memberReceiver(interpreter, entity, [], set.span);
    for (const header of otherHeaders(grid, named)) add([memberIn(header)], set.span);
    interpreter.changed(entity);
  }
}

function keySetReceiver(interpreter: Interpreter, keySet: Reference, { keys, span }: TableStatement) {
  const entity = interpreter.resolution.symbols.get(keySet) as Entity<SetDeclaration>;
  if (entity.arity !== keySet.subscripts.length)
    throw fault('bad-data', `'${keySet.name.text}' takes ${counted(entity.arity, 'subscript')}.`, keySet.span);
  if (entity.dimension !== keys.length) {
    const message = `This table needs ${counted(entity.dimension, 'key column')}, but names ${keys.length}.`;
    throw fault('bad-data', message, keys.at(0)?.index.span ?? span);
  }
  return memberReceiver(interpreter, entity, interpreter.compile.tuple(keySet.subscripts)(), keySet.span);
}

/** Where a table may replace older data, nothing else would notice that it gives one entry twice. */
function refuseRepeats(keysAt: (row: number) => Tuple, { rows }: Table, columns: readonly Column[]): void {
  const firstRows = new Entries<number>(rows.length > 0 ? keysAt(0).length : 0);
  for (let row = 0; row < rows.length; row++) {
    const keys = keysAt(row);
    const first = firstRows.get(keys);
    if (first === undefined) firstRows.append(keys, row);
    const twice =
      first !== undefined && columns.find(({ values }) => values[row] !== undefined && values[first] !== undefined);
    if (twice) {
      const what = keys.length > 0 ? `The value for ${tupleText(keys)}` : 'This value';
      throw givenTwice(what, twice.span(row), twice.span(first));
    }
  }
}

interface LoadOptions {
  /** Whether the table's data take the place of older ones. */
  readonly replaces?: boolean;
  /** Accepts the names whose data come from elsewhere. */
  isReplaced?(name: Name): boolean;
}

/** The indices of a family of tables must be bound. */
export function loadTable(
  interpreter: Interpreter,
  statement: TableStatement,
  reader: FileReader,
  { replaces = false, isReplaced = () => false }: LoadOptions,
): TableInput {
  const { keySet, items, span } = statement;
  const tableFile = tableFileOf(interpreter, statement);
  const { path, place, isWide, hasHeader } = tableFile;
  let headers = keyHeaders(interpreter, statement);
  const hasAcross = items.some(({ kind }) => kind === 'across');
  const plain = unrolled(interpreter, hasHeader ? items.filter(({ kind }) => kind !== 'across') : items);
  const named = [...headers, ...plain.map(({ header }) => header)];
  const file = readNamedFile(reader, path, place);
  const grid = gridOf(file, tableFile, named);
  let [keys, sources] = [statement.keys, sourcesOf(interpreter, statement, plain)];
  let across = -1;
  if (isWide) {
    if (sources.length !== 1 || keys.length < 2 || hasAcross)
      throw fault('bad-data', 'A "2D" table has two keys or more, and one parameter.', span);
    [across, sources] = wideSources(grid, headers, sources);
    [keys, headers] = [keys.toSpliced(across, 1), headers.toSpliced(across, 1)];
  }
  if (!keySet && sources.length === 0 && !hasAcross)
    throw fault('bad-data', 'This table has no column to read, and no set.', span);
  const read = (): Table =>
    readTable(grid, [
      ...keys.map(({ header }, k): Field => ({ name: headers[k], kind: 'key', span: header.span })),
      ...sources.map(({ entity, target, header, span: at }): Field => ({
        name: header,
        kind: isSymbolic(entity) || target.suffix ? 'symbol' : 'number',
        span: at,
      })),
    ]);
  let table = read();
  const keysAt = (row: number): Tuple => keys.map((_, k) => table.columns[k].values[row] as Atom);

  if (keySet && !isReplaced(keySet.name)) {
    const set = interpreter.resolution.symbols.get(keySet) as Entity;
    if (replaces) interpreter.updatable.add(set);
    const addMember = keySetReceiver(interpreter, keySet, statement);
    table.rows.forEach((_, row) => {
      const [own, at] = [keysAt(row), table.columns[0].span(row)];
      if (!isWide) return addMember(own, at);
      sources.forEach(({ header }, k) => {
        if (table.columns[keys.length + k].values[row] !== undefined)
          addMember(own.toSpliced(across, 0, memberIn(header)), at);
      });
    });
    interpreter.changed(set);
  }
  if (hasAcross && hasHeader) {
    // The columns may run over the set that the keys have just given.
    fillFromHeader(interpreter, statement, grid, named);
    sources = sourcesOf(interpreter, statement, unrolled(interpreter, items));
    table = read();
  }
  interpreter.notes.push(...table.warnings.map(withCellNamed));
  if (table.rows.length === 0)
    interpreter.notes.push({
      severity: 'warning',
      code: 'csv-row',
      message: 'This table has a header, but no rows.',
      span,
    });
  const columns = table.columns.slice(keys.length);
  if (replaces) for (const { entity } of sources) interpreter.updatable.add(entity);
  if ((!keySet || isWide) && sources.some(({ entity }) => interpreter.updatable.has(entity)))
    refuseRepeats(keysAt, table, columns);

  const targets = sources
    .map((source, k) => ({ ...source, column: columns[k] }))
    .filter(({ target }) => !isReplaced(target.name));
  receiveValues(interpreter, targets, table.rows.length, keysAt);
  return { statement, path, file, grid, headers: sources.map(({ header }) => header) };
}

function receiverFor(interpreter: Interpreter, entity: Entity, suffix: string | undefined): ValueReceiver {
  if (!suffix || suffix === (entity.kind === 'var' ? 'val' : 'dual')) return valueReceiver(interpreter, entity);
  return (tuple, atom, place) => {
    interpreter.store(entity).domain.requireAside(tuple, place);
    setSuffix(interpreter, entity, suffix, tuple, atom);
  };
}

function receiveValues(
  interpreter: Interpreter,
  sources: readonly (Source & { readonly column: Column })[],
  rowCount: number,
  keysAt: (row: number) => Tuple,
): void {
  const targets = sources.map(({ entity, target: { suffix }, tupleOf, column }) => ({
    tupleOf,
    column,
    receive: receiverFor(interpreter, entity, suffix?.text),
    blanks: isKind(entity, 'param') ? (interpreter.store(entity).blanks ??= new Entries(entity.arity)) : undefined,
  }));
  for (let row = 0; row < rowCount; row++) {
    const keys = keysAt(row);
    for (const { tupleOf, column, receive, blanks } of targets) {
      const value = column.values[row];
      if (value !== undefined) receive(tupleOf(keys), value, column.span(row), () => column.literal(row) ?? '');
      else if (blanks && blanks.size < MOST_BLANKS) blanks.set(tupleOf(keys), true, column.span(row));
    }
  }
  for (const entity of new Set(sources.map((each) => each.entity))) interpreter.changed(entity);
}

/** Throws `InputError`. */
export function readNamedFile(reader: FileReader, path: string, span: Span): SourceFile {
  try {
    return reader(path, span.file);
  } catch (error) {
    throw error instanceof Unfetched ? error : fault('unreadable-file', reasonOf(error), span);
  }
}
