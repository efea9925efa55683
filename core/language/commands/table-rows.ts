// The rows that `write table` writes.
import type { CellValue } from '../../formats/table/table';
import type { WrittenTable } from '../../formats/table/update';
import { keyBinder, keyHeaders, unrolled, type UnrolledColumn } from '../data/table-columns';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import { asNumber } from '../evaluate/references';
import { atomOf, numberText, textOfAtom } from '../evaluate/values';
import { fault, limitFault } from '../fault';
import { LIMITS } from '../limits';
import { counted, entityAt } from '../resolve/symbols';
import { type Atom, has, membersOf, type Tuple } from '../sets/set';
import type { Indexing, TableStatement } from '../syntax/tree';
import { eachMember } from './output';

interface Values {
  /** Calls an action for each row that the column has. Absent for a formula that has a value in any row. */
  eachRow?(action: (keys: Tuple) => void): void;
  at(keys: Tuple): Atom | undefined;
}

function eachOf({ compile }: Interpreter, indexing: Indexing): NonNullable<Values['eachRow']> {
  const loop = compile.loop(indexing);
  return (action) => void loop.each(() => void action(loop.cells.map(({ value }) => value)));
}

function valuesOf(interpreter: Interpreter, { node: { value }, rows }: UnrolledColumn): Values {
  const { compile, resolution } = interpreter;
  const symbol = entityAt(resolution, value);
  if (value.kind === 'reference' && value.subscripts.length === 0 && symbol && symbol.arity > 0) {
    const [store, lookUp] = [interpreter.store(symbol), asNumber(interpreter, symbol, value)];
    const { members } = store.domain;
    return {
      eachRow: rows ? eachOf(interpreter, rows) : (action) => eachMember(interpreter, members, value, action),
      at(keys) {
        if (keys.length !== symbol.arity)
          throw fault('bad-data', `'${value.name.text}' takes ${counted(symbol.arity, 'subscript')}.`, value.span);
        return has(members, keys) && (!('hasValue' in store) || store.hasValue(keys))
          ? atomOf(lookUp(keys))
          : undefined;
      },
    };
  }
  const atom = compile.atom(value);
  if (!rows) return { at: atom };
  const loop = compile.loop(rows);
  return {
    eachRow: eachOf(interpreter, rows),
    at: (keys) => (keys.length !== loop.cells.length || loop.bind(keys) ? undefined : atom()),
  };
}

/** The rows are those before `->`, or else all that any column has. */
export function writtenRows(interpreter: Interpreter, table: TableStatement): WrittenTable {
  const { keys, keySet, span } = table;
  const columns = unrolled(interpreter, table.items).filter(({ node }) => node.direction !== 'IN');
  const values = columns.map((column) => valuesOf(interpreter, column));
  const isData = columns.map(({ node }) => interpreter.resolution.symbols.get(node.value)?.kind === 'param');
  const bindKeys = keyBinder(interpreter, table);
  const headers = [...keyHeaders(interpreter, table), ...columns.map(({ header }) => header)];
  const rows: CellValue[][] = [];
  const requireKeys = (tuple: Tuple): void => {
    if (keys.length !== tuple.length && (keys.length > 0 || !table.rows))
      throw fault(
        'bad-data',
        `This table needs ${counted(tuple.length, 'key column')}, but names ${keys.length}.`,
        span,
      );
  };
  const addRow = (tuple: Tuple): void => {
    requireKeys(tuple);
    if ((rows.length + 1) * headers.length > LIMITS.output)
      throw limitFault('The number of cells here', LIMITS.output, span);
    interpreter.budget.step(span);
    bindKeys(tuple);
    const cells = columns.map(({ bind }, k) => {
      bind();
      const atom = values[k].at(tuple);
      // The last digits of a result are rounding, but data go back as they came.
      return typeof atom === 'number' && !isData[k] ? Number(numberText(atom)) : atom;
    });
    rows.push([...tuple.slice(0, keys.length), ...cells]);
  };
  if (table.rows) eachOf(interpreter, table.rows)(addRow);
  else if (values.some(({ eachRow }) => eachRow)) {
    const union = new Entries<true>(keys.length);
    values.forEach(({ eachRow }, k) => {
      columns[k].bind();
      eachRow?.((tuple) => {
        requireKeys(tuple);
        union.set(tuple, true);
      });
    });
    for (const tuple of membersOf(union.keys)) addRow(tuple);
  } else if (keySet) eachMember(interpreter, interpreter.compile.set(keySet)(), keySet, addRow);
  else if (keys.length === 0) addRow([]);
  else throw fault('bad-data', "Nothing says which rows this table has. Write 'SET -> [KEYS]'.", span);
  return { headers, keyCount: keys.length, rows, span };
}

/** A "2D" table, with a column for each value of one key. */
export function widened({ headers, keyCount, rows, span }: WrittenTable, across: number): WrittenTable {
  if (keyCount < 2 || headers.length !== keyCount + 1)
    throw fault('bad-data', 'A "2D" table has two keys or more, and one column of values.', span);
  const others = <T>(row: readonly T[]): T[] => row.slice(0, keyCount).toSpliced(across, 1);
  const columns = new Map(
    [...new Set(rows.map((row) => row[across] as Atom))].map((member, k) => [member, keyCount - 1 + k]),
  );
  const wide = new Entries<CellValue[]>(keyCount - 1);
  for (const row of rows) {
    const keys = others(row) as Atom[];
    const own = wide.get(keys) ?? wide.values[wide.append(keys, [...keys, ...new Array<undefined>(columns.size)])];
    if (wide.size * columns.size > LIMITS.output) throw limitFault('The number of cells here', LIMITS.output, span);
    own[columns.get(row[across] as Atom) as number] = row[keyCount];
  }
  return {
    headers: [...others(headers), ...[...columns.keys()].map((member) => textOfAtom(member))],
    keyCount: keyCount - 1,
    rows: wide.values,
    span,
  };
}
