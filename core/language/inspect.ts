// What the editor and the results show of a model's values, besides the problem itself.
import { InputError } from '../base/diagnostic';
import { unless } from '../base/work';
import type { Expr } from '../model/expression/expression';
import type { DataEntry, Preview } from '../model/model';
import type { Interpreter } from './evaluate/interpreter';
import { atomOf, exprOf } from './evaluate/values';
import { compileLimits } from './expand/live';
import { findRoles } from './expand/roles';
import { isKind } from './resolve/symbols';
import { entryName, tupleText } from './sets/names';
import { memberAt, membersOf, type Tuple, type TupleSet } from './sets/set';
import type { Statement } from './syntax/tree';

function firstMembers(set: TupleSet, most: number): Tuple[] {
  return set.size === Infinity ? [] : [...membersOf(set, most)];
}

export function preview(interpreter: Interpreter, name: string, most: number): Preview | undefined {
  const entity = interpreter.resolution.entities.get(name);
  if (!isKind(entity, 'set') && !isKind(entity, 'param')) return undefined;
  const { span } = entity.name;
  const store = interpreter.store(entity);
  const valueAt = (tuple: Tuple): number | string | undefined => {
    if (!store.hasValue(tuple)) return undefined;
    if (!isKind(entity, 'set')) return atomOf(interpreter.store(entity).get(tuple, span));
    const set = interpreter.store(entity).get(tuple, span);
    return `{${firstMembers(set, most).map(tupleText).join(', ')}${set.size > most ? ', …' : ''}}`;
  };
  return unless(InputError, () => {
    const simpleSet = isKind(entity, 'set') && entity.arity === 0 ? interpreter.store(entity).get([], span) : undefined;
    const members = simpleSet ?? store.domain.members;
    const entries = firstMembers(members, most).map((subscript) =>
      simpleSet ? { subscript } : { subscript, value: valueAt(subscript) },
    );
    return { count: members.size, entries };
  });
}

/** `statements` are those that were run. */
export function* dataEntries(interpreter: Interpreter, statements: readonly Statement[]): Iterable<DataEntry> {
  let roles: ReturnType<typeof findRoles> | undefined;
  for (const entity of interpreter.resolution.entities.values()) {
    if (!isKind(entity, 'param') || entity.arity === 0 || entity.declaration.symbolic) continue;
    const { given, domain } = interpreter.store(entity);
    const { keys, values } = given;
    const isMovable = (): boolean =>
      !entity.declaration.integrality &&
      (roles ??= findRoles(interpreter.resolution, statements)).get(entity) !== 'structural';
    let limitsOf: ReturnType<typeof compileLimits> | undefined;
    for (let position = 0; position < keys.size; position++) {
      const tuple = memberAt(keys, position);
      const limits: DataEntry['limits'] = () => {
        domain.require(tuple, entity.name.span);
        return (limitsOf ??= compileLimits(interpreter, entity.declaration))();
      };
      yield { name: entryName(entity.name.text, tuple), value: atomOf(values[position]) as number, isMovable, limits };
    }
  }
}

/** One that the problem does not use may lack data. It is then left out. */
export function definedExpressions(interpreter: Interpreter): [string, Expr][] {
  const values: [string, Expr][] = [];
  for (const entity of interpreter.entities) {
    if (!isKind(entity, 'var') || !entity.isDefined) continue;
    const store = interpreter.store(entity);
    const { text, span } = entity.name;
    unless(InputError, () => {
      for (const tuple of membersOf(store.domain.members))
        values.push([entryName(text, tuple), exprOf(store.attribute('formula', tuple, span) ?? 0)]);
    });
  }
  return values;
}
