import { nearest } from '../../base/suggest';
import type { Expression, Name, Reference, TableAccess, TableColumn, TableItem, TableStatement } from '../syntax/tree';
import { resolveIndexing } from './indexing';
import { ANY_ARITY, resolveReference } from './references';
import type { Scope } from './scope';
import { resolveData, resolveSet, resolveValue } from './shapes';
import { counted, dummiesOf, type Dummy, type Entity } from './symbols';

/** Checks that a name can be given data. */
type ReceiverCheck = (name: Name, kinds: readonly Entity['kind'][]) => void;

function resolveTarget(scope: Scope, node: Reference, kinds: readonly Entity['kind'][], check: ReceiverCheck): void {
  check(node.name, kinds);
  for (const subscript of node.subscripts) resolveData(scope, subscript, 'a subscript');
  const symbol = scope.find(node.name.text);
  if (!symbol || symbol.kind === 'dummy') return;
  scope.found.symbols.set(node, symbol);
  if (node.subscripts.length > 0 && symbol.arity !== ANY_ARITY && node.subscripts.length !== symbol.arity)
    scope.error('wrong-subscripts', `'${node.name.text}' takes ${counted(symbol.arity, 'subscript')}.`, node.span);
}

function resolveColumn(scope: Scope, { value, direction }: TableColumn, check: ReceiverCheck): void {
  if (value.kind !== 'reference') {
    if (direction === 'IN') scope.error('wrong-type', 'Expected a parameter to read into.', value.span);
    resolveValue(scope, value);
  } else if (direction === 'IN' && !value.suffix) resolveTarget(scope, value, ['param', 'var', 'constraint'], check);
  else if (resolveReference(scope, value, true).kind === 'set')
    scope.error('wrong-type', 'Expected a single value, but this is a set.', value.span);
}

/** Its own indexing is already in scope. */
export function resolveTable(scope: Scope, table: TableStatement, check: ReceiverCheck): void {
  const { keySet, rows, keys, span } = table;
  scope.found.tables.set(table.name.text, table);
  if (table.direction === 'INOUT' || table.indexing || (table.direction === 'OUT' && keys.length > 0))
    scope.note('needsAmpl');
  for (const each of [...table.args, ...keys.map(({ header }) => header)]) resolveValue(scope, each);
  if (rows) resolveIndexing(scope, rows, span, 'loop');
  else if (keySet && table.direction === 'OUT') resolveSet(scope, keySet);
  else if (keySet) resolveTarget(scope, keySet, ['set'], check);

  // A key is mostly named after its set. That name still means the set, unless it stands as a subscript.
  const shadowed: Dummy[] = [];
  keys.forEach(({ index, header }, component) => {
    const set: Expression =
      rows?.entries.length === 1
        ? rows.entries[0].set
        : (rows ?? keySet ?? { kind: 'indexing', span: header.span, entries: [] });
    const dummy: Dummy = { kind: 'dummy', name: index.name, scope: span, set, component };
    const other = scope.find(index.name.text);
    scope.found.symbols.set(index, dummy);
    if (!other || (header.span !== index.span && other.kind !== 'set')) scope.introduce(dummy);
    else shadowed.push(dummy);
  });
  const resolveItem = (item: TableItem): void =>
    scope.nested(() => {
      if (item.kind !== 'column') {
        resolveIndexing(scope, item.indexing, span, 'loop');
        return item.items.forEach(resolveItem);
      }
      if (item.header) resolveValue(scope, item.header);
      const subscripts = item.value.kind === 'reference' ? item.value.subscripts : [];
      const isSubscript = ({ name }: Dummy): boolean =>
        scope.find(name?.text ?? '')?.kind !== 'dummy' &&
        subscripts.some((each) => each.kind === 'reference' && each.name.text === name?.text);
      const isBare = item.value.kind === 'reference' && subscripts.length === 0 && item.direction === 'IN';
      // What is read is never an index, though it may have the name of one.
      const hidden = isBare ? scope.visible.splice(0) : [];
      scope.visible.push(...shadowed.filter(isSubscript));
      resolveColumn(scope, item, check);
      scope.visible.unshift(...hidden);
    });
  table.items.forEach(resolveItem);
}

export function resolveTableAccess(scope: Scope, { kind, table: { name, subscripts, span } }: TableAccess): void {
  const { tables } = scope.found;
  const table = tables.get(name.text);
  if (kind === 'write-table') scope.note('readsResults');
  for (const subscript of subscripts) resolveData(scope, subscript, 'a subscript');
  if (!table) return scope.misspelt(`There is no table '${name.text}'.`, name, nearest(name.text, tables.keys()));
  const arity = dummiesOf(scope.found, table.indexing).length;
  if (subscripts.length > 0 && subscripts.length !== arity)
    scope.error('wrong-subscripts', `'${name.text}' takes ${counted(arity, 'subscript')}.`, span);
}
