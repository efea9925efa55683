import type { Catalogue } from '../model/catalogue';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import type { ByName, NamedPoint } from './results';

/** A value for each name of a catalogue, but for those whose value is undefined. */
export function byName<T>(
  catalogue: Pick<Catalogue, 'count' | 'name' | 'declared' | 'isAbridged'>,
  valueAt: (index: number) => T | undefined,
): ByName<T> {
  // Without a prototype while it is filled, so that `__proto__` is a name like any other.
  const values: ByName<T> = Object.create(null);
  const count = (catalogue.isAbridged ? catalogue.declared : undefined) ?? catalogue.count;
  for (let index = 0; index < count; index++) {
    const value = valueAt(index);
    if (value === undefined) continue;
    // A hidden variable is never listed, but a study that goes on from a result still finds it.
    if (index < (catalogue.declared ?? Infinity)) values[catalogue.name(index)] = value;
    else Object.defineProperty(values, catalogue.name(index), { value });
  }
  return Object.setPrototypeOf(values, Object.prototype);
}

/** Adding 0 turns −0 into 0, as JSON does. */
export function numbersByName(catalogue: Catalogue, values: ArrayLike<number>): ByName {
  return byName(catalogue, (index) => values[index] + 0);
}

export function namedPoint(
  { variables, rows }: Problem,
  { objective, x, duals }: Pick<Point, 'objective' | 'x' | 'duals'>,
): NamedPoint {
  return { objective: objective + 0, variables: numbersByName(variables, x), duals: numbersByName(rows, duals) };
}
