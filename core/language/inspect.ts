// What the editor and the results show of a model's values, besides the problem itself.
import { InputError } from '../base/diagnostic';
import type { Expr } from '../model/expression';
import type { Preview } from '../model/model';
import type { Run } from './evaluate/run';
import type { VariableStore } from './evaluate/stores/variable';
import { atomOf, exprOf } from './evaluate/values';
import { isKind } from './resolve/symbols';
import { entryName, tupleText } from './sets/names';
import { memberAt, type Tuple, type TupleSet } from './sets/set';

function firstMembers(set: TupleSet, most: number): Tuple[] {
  return set.size === Infinity
    ? []
    : Array.from({ length: Math.min(most, set.size) }, (_, position) => memberAt(set, position));
}

export function preview(run: Run, name: string, most: number): Preview | undefined {
  const entity = run.resolution.entities.get(name);
  if (!isKind(entity, 'set') && !isKind(entity, 'param')) return undefined;
  const { span } = entity.name;
  const store = isKind(entity, 'set') ? run.set(entity) : run.param(entity);
  const valueAt = (tuple: Tuple): number | string | undefined => {
    if (!store.hasValue(tuple)) return undefined;
    if (!isKind(entity, 'set')) return atomOf(run.param(entity).get(tuple, span));
    const set = run.set(entity).get(tuple, span);
    return `{${firstMembers(set, most).map(tupleText).join(', ')}${set.size > most ? ', …' : ''}}`;
  };
  try {
    const simpleSet = isKind(entity, 'set') && entity.arity === 0 ? run.set(entity).get([], span) : undefined;
    const members = simpleSet ?? store.domain.members;
    const entries = firstMembers(members, most).map((subscript) =>
      simpleSet ? { subscript } : { subscript, value: valueAt(subscript) },
    );
    return { count: members.size, entries };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function* dataEntries(run: Run): Iterable<{ name: string; value: number }> {
  for (const entity of run.resolution.entities.values()) {
    if (!isKind(entity, 'param') || entity.arity === 0 || entity.declaration.symbolic) continue;
    const { keys, values } = run.param(entity).given;
    for (let position = 0; position < keys.size; position++) {
      yield { name: entryName(entity.name.text, memberAt(keys, position)), value: atomOf(values[position]) as number };
    }
  }
}

export function definedValues(run: Run): [string, number][] {
  return eachDefined(run, (store, tuple) => run.results.variable(store, tuple, 'val', store.entity.name.span));
}

export function definedExpressions(run: Run): [string, Expr][] {
  return eachDefined(run, (store, tuple) => exprOf(store.attribute('formula', tuple, store.entity.name.span) ?? 0));
}

/** One that the problem does not use may lack data. It is then left out. */
function eachDefined<T>(run: Run, read: (store: VariableStore, tuple: Tuple) => T): [string, T][] {
  const values: [string, T][] = [];
  for (const entity of run.resolution.entities.values()) {
    if (!isKind(entity, 'var') || !entity.isDefined) continue;
    const store = run.variable(entity);
    try {
      for (const tuple of firstMembers(store.domain.members, Infinity)) {
        values.push([entryName(entity.name.text, tuple), read(store, tuple)]);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return values;
}
