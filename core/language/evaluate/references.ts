import type { Span } from '../../base/source';
import { variable } from '../../model/expression';
import { fault } from '../fault';
import { isKind, type Entity } from '../resolve/symbols';
import type { Tuple } from '../sets/set';
import type { Reference } from '../syntax/tree';
import type { Interpreter } from './interpreter';
import type { RowStore } from './stores/row';
import type { Value } from './values';

type Lookup = (tuple: Tuple) => Value;

export function compileReference(interpreter: Interpreter, node: Reference): () => Value {
  const symbol = interpreter.resolution.symbols.get(node);
  if (symbol?.kind === 'dummy') {
    const cell = interpreter.cell(symbol);
    return () => cell.value;
  }
  const subscripts = interpreter.compile.tuple(node.subscripts);
  if (isKind(symbol, 'param')) {
    const store = interpreter.param(symbol);
    return () => store.get(subscripts(), node.span);
  }
  const isUnknown = interpreter.resolution.shapes.get(node)?.kind === 'varying';
  const lookup = !symbol
    ? predefined(interpreter, node)
    : isUnknown
      ? asUnknown(interpreter, symbol, node)
      : asNumber(interpreter, symbol, node);
  return () => lookup(subscripts());
}

/** An entry of a parameter, a variable, a constraint or an objective, as a command sees it. */
export function asNumber(interpreter: Interpreter, entity: Entity, { suffix, span }: Reference): Lookup {
  const { results } = interpreter;
  const which = suffix?.text ?? 'val';
  if (isKind(entity, 'param')) return (tuple) => interpreter.param(entity).get(tuple, span);
  if (isKind(entity, 'var')) return (tuple) => results.variable(interpreter.variable(entity), tuple, which, span);
  const store = interpreter.store(entity) as RowStore;
  if (entity.kind === 'objective') return (tuple) => results.objectiveValue(store, tuple, span);
  return (tuple) => results.row(results.rowIndex(store, tuple, span), which, span);
}

function asUnknown(interpreter: Interpreter, entity: Entity, { suffix, span }: Reference): Lookup {
  const { layout, results } = interpreter;
  if (isKind(entity, 'var')) {
    const store = interpreter.variable(entity);
    return entity.isDefined
      ? (tuple) => store.attribute('formula', tuple, span) ?? 0
      : (tuple) => layout.node(store.indexOf(tuple, span));
  }
  const store = interpreter.store(entity) as RowStore;
  if (entity.kind === 'objective') return (tuple) => store.body(tuple, span);
  return (tuple) => {
    const row = results.rowIndex(store, tuple, span);
    return suffix?.text === 'dual' ? variable(layout.settle().count + row) : results.rowBody(row, span);
  };
}

export function predefined(interpreter: Interpreter, { name, suffix, span }: Reference): Lookup {
  const { results } = interpreter;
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
    const { store, tuple } = interpreter.layout.entryAt(index);
    return results.variable(store, tuple, which, span);
  };
}

function indexFrom(number: unknown, count: number, span: Span): number {
  if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= count) return number - 1;
  throw fault('out-of-domain', `The subscript here must be a whole number from 1 to ${count}.`, span);
}
