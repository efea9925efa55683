import type { FileReader, SourceFile, Span } from '../../base/source';
import { readCsv } from '../../formats/csv/read';
import type { CsvField } from '../../formats/csv/table';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import { fault, reasonOf } from '../fault';
import { counted, type Entity, isKind } from '../resolve/symbols';
import type { Atom } from '../sets/set';
import type { OutputTable, SetDeclaration, TableStatement } from '../syntax/tree';
import { isSymbolic, memberReceiver, valueReceiver } from './receivers';
import { commonArity, entityOf } from './statements';

export function loadTable(interpreter: Interpreter, statement: TableStatement, reader: FileReader): void {
  const { keySet, keys, columns, span } = statement;
  const arity = commonArity(
    interpreter,
    keySet,
    columns.map(({ name }) => name),
    statement,
  );
  if (keys.length !== arity)
    throw fault(
      'bad-data',
      `This table needs ${counted(arity, 'key column')}, but names ${keys.length}.`,
      keys.at(0)?.span ?? span,
    );
  const entities = columns.map(({ name }) => entityOf(interpreter, name));
  const table = readCsv(readNamedFile(reader, ...tableFileOf(interpreter, statement)), [
    ...keys.map(({ text, span: place }): CsvField => ({ name: text, kind: 'key', span: place })),
    ...columns.map(({ field }, k): CsvField => ({
      name: field.text,
      kind: isSymbolic(entities[k]) ? 'symbol' : 'number',
      span: field.span,
    })),
  ]);
  for (const warning of table.warnings) interpreter.notes.push(warning);
  if (table.rowCount === 0)
    interpreter.notes.push({
      severity: 'warning',
      code: 'csv-row',
      message: 'This table has a header, but no rows.',
      span,
    });
  const addMember =
    keySet && memberReceiver(interpreter, entityOf(interpreter, keySet) as Entity<SetDeclaration>, [], keySet.span);
  const receivers = entities.map((entity) => valueReceiver(interpreter, entity));
  const [keyColumns, valueColumns] = [table.columns.slice(0, arity), table.columns.slice(arity)];
  for (let row = 0; row < table.rowCount; row++) {
    const tuple = keyColumns.map(({ values }) => values[row] as Atom);
    addMember?.(tuple, keyColumns[0].span(row));
    valueColumns.forEach((column, k) => {
      const value = column.values[row];
      const entity = entities[k];
      if (value !== undefined) receivers[k](tuple, value, column.span(row), () => column.literal(row) ?? '');
      else if (isKind(entity, 'param'))
        (interpreter.param(entity).blanks ??= new Entries(arity)).set(tuple, true, column.span(row));
    });
  }
}

/** The file's name, and the expression that gives it. MathProg names the driver `CSV`, and AMPL `amplcsv`, or none. */
export function tableFileOf(
  interpreter: Interpreter,
  { args, span, name }: TableStatement | OutputTable,
): [path: string, span: Span] {
  const texts = args.map((arg) => String(interpreter.compile.atom(arg)()));
  const hasDriver = /^(ampl)?csv$/i.test(texts[0] ?? '');
  if (!hasDriver && (texts.length > 1 || (texts.length === 1 && !/\.(csv|tsv|txt)$/i.test(texts[0])))) {
    throw fault(
      'unsupported',
      `Saddle does not support the table driver '${texts[0]}'. Save the table as CSV, and write IN "CSV" "file.csv".`,
      args[0].span,
    );
  }
  const index = hasDriver ? 1 : 0;
  if (index < texts.length) return [texts[index], args[index].span];
  if (texts[0] === 'amplcsv') return [`${name.text}.csv`, span];
  throw fault('bad-data', 'This table names no file. Write IN "CSV" "file.csv".', span);
}

/** Throws `InputError`. */
export function readNamedFile(reader: FileReader, path: string, span: Span): SourceFile {
  try {
    return reader(path, span.file);
  } catch (error) {
    throw fault('unreadable-file', reasonOf(error), span);
  }
}
