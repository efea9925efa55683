import type { Span } from '../../base/source';
import { indicatorOf } from '../../model/discrete/switch';
import { variable } from '../../model/expression/expression';
import { fault } from '../fault';
import { PROBLEM_SUFFIXES, STORED_SUFFIXES, SUFFIXES, SYNONYMS } from '../resolve/suffixes';
import { type Entity, isKind } from '../resolve/symbols';
import { entryName } from '../sets/names';
import type { Tuple } from '../sets/set';
import type { Reference } from '../syntax/tree';
import type { Interpreter } from './interpreter';
import { compileCondition } from './logic';
import { numberedEntries, optionValue, outcomeFact, runFact } from './predefined';
import type { RowStore } from './stores/row';
import type { VariableStore } from './stores/variable';
import type { Value } from './values';

type Lookup = (tuple: Tuple) => Value;

export function compileReference(interpreter: Interpreter, node: Reference): () => Value {
  const symbol = interpreter.resolution.symbols.get(node);
  if (symbol?.kind === 'dummy') {
    const cell = interpreter.cell(symbol);
    return () => cell.value;
  }
  const owner = interpreter.resolution.placeholders.get(node);
  if (owner) {
    const sign = node.name.text === 'net_out' ? -1 : 1;
    const { domain } = interpreter.store(owner);
    return () => interpreter.arithmetic.times(sign, interpreter.columnTerms(owner, domain.entered), node.span);
  }
  const subscripts = interpreter.compile.tuple(node.subscripts);
  if (isKind(symbol, 'param')) {
    const store = interpreter.store(symbol);
    return () => store.get(subscripts(), node.span);
  }
  const isUnknown = interpreter.resolution.shapes.get(node)?.kind === 'varying';
  const lookup = symbol ? (isUnknown ? asUnknown : asNumber)(interpreter, symbol, node) : predefined(interpreter, node);
  return () => lookup(subscripts());
}

/** In AMPL a constraint by itself stands for its dual, or with `complements` for its slack. */
function defaultSuffix({ run }: Interpreter, { declaration }: Entity): string {
  if (!run.isAmpl || declaration.kind !== 'constraint' || declaration.condition) return 'val';
  return declaration.complement ? 'slack' : 'dual';
}

/** A suffix that holds what it is given. One that the script expects from a solver would silently read 0. */
function storedSuffix({ resolution, suffixValues }: Interpreter, name: string, suffix: string, span: Span): Lookup {
  return (tuple) => {
    const values = suffixValues.get(`${name}.${suffix}`);
    if (!values && resolution.suffixes.get(suffix)?.isOutput && !STORED_SUFFIXES.includes(suffix))
      throw fault('unsupported', `Saddle does not support '.${suffix}' as the result of a solve.`, span);
    return values?.get(tuple) ?? 0;
  };
}

/** An entry of a parameter, a variable, a constraint or an objective, as a command sees it. */
export function asNumber(interpreter: Interpreter, entity: Entity, { suffix, span }: Reference): Lookup {
  if (isKind(entity, 'param')) return (tuple) => interpreter.store(entity).get(tuple, span);
  const written = suffix?.text ?? defaultSuffix(interpreter, entity);
  if (STORED_SUFFIXES.includes(written) || !Object.hasOwn(SUFFIXES[entity.kind], written))
    return storedSuffix(interpreter, entity.name.text, written, span);
  return builtInSuffix(interpreter, entity, SYNONYMS[written] ?? written, span);
}

function builtInSuffix(interpreter: Interpreter, entity: Entity, suffix: string, span: Span): Lookup {
  const { results, run } = interpreter;
  if (suffix === 'astatus')
    return (tuple) => (!interpreter.environment.isOff(entity, tuple) ? 'in' : entity.kind === 'var' ? 'fix' : 'drop');
  if (suffix === 'status' && run.isAmpl) {
    const [own, solvers] = ['astatus', 'sstatus'].map((each) => builtInSuffix(interpreter, entity, each, span));
    return (tuple) => (own(tuple) === 'in' ? solvers(tuple) : own(tuple));
  }
  const store = interpreter.store(entity) as RowStore | VariableStore;
  if (suffix === 'val' && isKind(entity, 'constraint') && entity.declaration.condition) {
    const condition = compileCondition(interpreter, entity.declaration.condition);
    return (tuple) => {
      store.domain.require(tuple, span);
      return results.valueOf(indicatorOf(condition(), span));
    };
  }
  const read: Lookup = isKind(entity, 'var')
    ? (tuple) => results.variable(store as VariableStore, tuple, suffix, span)
    : (tuple) => results.row(store as RowStore, tuple, suffix, span);
  if (suffix === 'sstatus') return (tuple) => (store.solved ? read(tuple) : 'none');
  if (entity.kind !== 'objective') return read;
  if (suffix === 'val') return (tuple) => results.objectiveValue(store as RowStore, tuple, span);
  if (suffix === 'dual') return () => 0;
  return (tuple) => outcomeFact(results.outcomes.get(entryName(entity.name.text, tuple)), suffix, interpreter.settings);
}

function asUnknown(interpreter: Interpreter, entity: Entity, { suffix, span }: Reference): Lookup {
  const { layout, results } = interpreter;
  if (isKind(entity, 'var')) {
    const store = interpreter.store(entity);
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

/** `_var[k]`, `_conname[k]` and the other names that AMPL predefines, an option, or a suffix of a problem. */
export function predefined(interpreter: Interpreter, node: Reference): Lookup {
  const { name, suffix, span } = node;
  if (name.text.startsWith('$')) return () => optionValue(interpreter, name.text, span);
  if (suffix && !name.text.startsWith('_')) {
    if (!Object.hasOwn(PROBLEM_SUFFIXES, suffix.text)) return storedSuffix(interpreter, name.text, suffix.text, span);
    return (tuple) =>
      outcomeFact(interpreter.problems.named(name.text, tuple).outcome, suffix.text, interpreter.settings);
  }
  return (subscripts) => {
    if (subscripts.length === 0)
      return numberedEntries(interpreter, name.text, span)?.count ?? runFact(interpreter, name.text, span);
    const { entity, tuple } = numberedEntry(interpreter, node, subscripts);
    return name.text.endsWith('name') ? entryName(entity.name.text, tuple) : asNumber(interpreter, entity, node)(tuple);
  };
}

/** The entry that `_var[k]` or the like stands for. */
export function numberedEntry(
  interpreter: Interpreter,
  { name, span }: Reference,
  [number]: Tuple,
): { entity: Entity; tuple: Tuple } {
  const list = numberedEntries(interpreter, name.text, span);
  if (list && typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= list.count)
    return list.at(number - 1);
  throw fault('out-of-domain', `The subscript here must be a whole number from 1 to ${list?.count}.`, span);
}
