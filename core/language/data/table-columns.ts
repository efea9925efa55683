// A table's declaration, unrolled into one table for each member of its indexing and one column for each header.
import { type Span, textOf } from '../../base/source';
import { assign, valuesOf } from '../evaluate/context';
import type { Interpreter } from '../evaluate/interpreter';
import { textOfAtom } from '../evaluate/values';
import { fault } from '../fault';
import type { Dummy } from '../resolve/symbols';
import { entryName } from '../sets/names';
import type { Tuple } from '../sets/set';
import type { Expression, Indexing, Reference, TableColumn, TableItem, TableStatement } from '../syntax/tree';

export interface UnrolledColumn {
  readonly node: TableColumn;
  readonly header: string;
  readonly span: Span;
  /** Its own indexing, which gives its rows. */
  readonly rows?: Indexing;
  /** Gives the indices that run across the columns the values that they have for this one. */
  bind(): void;
}

function defaultHeader(value: Expression): string {
  return value.kind === 'reference'
    ? [value.name.text, value.suffix?.text].filter(Boolean).join('.')
    : textOf(value.span);
}

export function unrolled(interpreter: Interpreter, items: readonly TableItem[]): UnrolledColumn[] {
  const { compile } = interpreter;
  const columns: UnrolledColumn[] = [];
  const add = (item: TableItem, bind: () => void, rows?: Indexing): void => {
    if (item.kind === 'column') {
      const header = item.header ? textOfAtom(compile.atom(item.header)()) : defaultHeader(item.value);
      columns.push({ node: item, header, span: (item.header ?? item.value).span, rows, bind });
    } else if (item.kind === 'rows') item.items.forEach((each) => add(each, bind, item.indexing));
    else {
      const loop = compile.loop(item.indexing);
      loop.each(() => {
        const values = valuesOf(loop.cells);
        item.items.forEach((each) => add(each, () => assign(loop.cells, values)));
      });
    }
  };
  for (const item of items) add(item, () => {});
  return columns;
}

export function keyHeaders({ compile }: Interpreter, { keys }: TableStatement): string[] {
  return keys.map(({ header }) => textOfAtom(compile.atom(header)()));
}

/** Gives the indices of the key columns the values of a row. */
export function keyBinder(interpreter: Interpreter, { keys }: TableStatement): (row: Tuple) => void {
  const cells = keys.map(({ index }) => interpreter.cell(interpreter.resolution.symbols.get(index) as Dummy));
  return (row) => assign(cells, row);
}

/** Runs an action for the table that `named` picks from an indexed family, or for each. */
export function eachTable(
  interpreter: Interpreter,
  { indexing }: TableStatement,
  named: Reference | undefined,
  action: () => void,
): void {
  const loop = indexing && interpreter.compile.loop(indexing);
  if (!loop) return action();
  if (!named || named.subscripts.length === 0) return loop.eachListed(() => void action());
  const tuple = interpreter.compile.tuple(named.subscripts)();
  if (loop.bind(tuple))
    throw fault('out-of-domain', `There is no table ${entryName(named.name.text, tuple)}.`, named.span);
  action();
}
