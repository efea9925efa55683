import type { Span } from '../../base/source';
import { variable } from '../../model/expression';
import { fault } from '../fault';
import { isKind, type Entity } from '../resolve/symbols';
import type { Tuple } from '../sets/set';
import type { Reference } from '../syntax/tree';
import { compileTuple } from './compile';
import type { Run } from './run';
import type { RowStore } from './stores/row';
import type { Value } from './values';

type Lookup = (tuple: Tuple) => Value;

export function compileReference(run: Run, node: Reference): () => Value {
  const symbol = run.resolution.symbols.get(node);
  if (symbol?.kind === 'dummy') {
    const cell = run.cell(symbol);
    return () => cell.value;
  }
  const subscripts = compileTuple(run, node.subscripts);
  if (isKind(symbol, 'param')) {
    const store = run.param(symbol);
    return () => store.get(subscripts(), node.span);
  }
  const isUnknown = run.resolution.shapes.get(node)?.kind === 'varying';
  const lookup = !symbol
    ? predefined(run, node)
    : isUnknown
      ? asUnknown(run, symbol, node)
      : asNumber(run, symbol, node);
  return () => lookup(subscripts());
}

/** An entry of a parameter, a variable, a constraint or an objective, as a command sees it. */
export function asNumber(run: Run, entity: Entity, { suffix, span }: Reference): Lookup {
  const { results } = run;
  const which = suffix?.text ?? 'val';
  if (isKind(entity, 'param')) return (tuple) => run.param(entity).get(tuple, span);
  if (isKind(entity, 'var')) return (tuple) => results.variable(run.variable(entity), tuple, which, span);
  const store = run.store(entity) as RowStore;
  if (entity.kind === 'objective') return (tuple) => results.objectiveValue(store, tuple, span);
  return (tuple) => results.row(results.rowIndex(store, tuple, span), which, span);
}

function asUnknown(run: Run, entity: Entity, { suffix, span }: Reference): Lookup {
  const { layout, results } = run;
  if (isKind(entity, 'var')) {
    const store = run.variable(entity);
    return entity.isDefined
      ? (tuple) => store.attribute('formula', tuple, span) ?? 0
      : (tuple) => layout.node(store.indexOf(tuple, span));
  }
  const store = run.store(entity) as RowStore;
  if (entity.kind === 'objective') return (tuple) => store.body(tuple, span);
  return (tuple) => {
    const row = results.rowIndex(store, tuple, span);
    return suffix?.text === 'dual' ? variable(layout.settle().count + row) : results.rowBody(row, span);
  };
}

export function predefined(run: Run, { name, suffix, span }: Reference): Lookup {
  const { results } = run;
  const which = suffix?.text ?? 'val';
  return ([number]) => {
    if (name.text === 'solve_result') return results.isSolved ? 'solved' : '?';
    if (name.text === 'solve_result_num') return results.isSolved ? 0 : -1;
    const { variables, rows } = results.expansion(span).problem;
    const catalogue = name.text.includes('var') ? variables : rows;
    if (name.text.startsWith('_n')) return catalogue.count;
    const index = indexFrom(number, catalogue.count, span);
    if (name.text.endsWith('name')) return catalogue.name(index);
    if (catalogue === rows) return results.row(index, which, span);
    const { store, tuple } = run.layout.entryAt(index);
    return results.variable(store, tuple, which, span);
  };
}

function indexFrom(number: unknown, count: number, span: Span): number {
  if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= count) return number - 1;
  throw fault('out-of-domain', `The subscript here must be a whole number from 1 to ${count}.`, span);
}
