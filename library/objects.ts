// Data in and results out, as plain JavaScript values.
import { InputError } from '../core/base/diagnostic';
import type { SourceFile } from '../core/base/source';
import { didYouMean, nearest } from '../core/base/suggest';
import type { WithCaseFiles } from '../core/commands/study';
import { parseEntryName } from '../core/language/sets/names';
import { InputError as PublicError } from './errors';
import type { Data, WithCases } from './types';

/** Left to itself, `JSON.stringify` would turn these into `null` or `{}`, which mean that there is no value. */
function plain(value: unknown, path: () => string): unknown {
  // A tuple or a date cannot be the key of an object, so such a map becomes rows.
  if (value instanceof Map)
    return [...value.keys()].some((key) => typeof key === 'object')
      ? Array.from(value, ([key, entry]) => [...[key].flat(), entry])
      : Object.fromEntries(value);
  if (typeof value === 'object' && value !== null && Symbol.iterator in value && !Array.isArray(value))
    return Array.from(value as Iterable<unknown>);
  if (value === Infinity || value === -Infinity) return String(value);
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  const isOdd =
    Number.isNaN(value) || ['bigint', 'function', 'symbol'].includes(typeof value) || value instanceof Promise;
  if (isOdd) throw new InputError(`In the data, ${path()} is ${String(value).slice(0, 40)}. Give a number or a text.`);
  return value;
}

/**
 * Throws `InputError`.
 * @internal
 */
export function sourceOfObject(path: string, data: Data): SourceFile {
  const parents = new Map<unknown, () => string>();
  const text = JSON.stringify(data, function (this: unknown, key, value: unknown) {
    const above = parents.get(this);
    const place = (): string => (above?.() ? `${above()}[${key}]` : key);
    // An invalid date has already become null.
    const isLost = value === null && (this as Record<string, unknown>)[key] instanceof Date;
    const own = plain(isLost ? NaN : value, place);
    if (typeof own === 'object' && !parents.has(own)) parents.set(own, place);
    return own;
  });
  return { path, text };
}

/**
 * The options with each case's data as a file. Throws `InputError`.
 * @internal
 */
export function withCaseData<Options>(options: WithCases<Options>): WithCaseFiles<Options> {
  const { cases } = options;
  if (!Array.isArray(cases)) return options as WithCaseFiles<Options>;
  const isFile = (data: object): boolean => 'path' in data && 'text' in data;
  return {
    ...options,
    cases: cases.map((each) =>
      typeof each?.data === 'object' && !isFile(each.data)
        ? { ...each, data: sourceOfObject(`${each.name}.json`, each.data) }
        : each,
    ),
  };
}

/**
 * The entries of one name in a part of a result, such as `result.variables`, as rows of their subscripts and then the
 * value. Data may be given in the same form. Throws `InputError` if there is no such name.
 */
export function rows<Value>(
  entries: Readonly<Record<string, Value>> | undefined,
  name: string,
): [...subscripts: (string | number)[], value: Value][] {
  const keys = Object.keys(entries ?? {});
  const own = keys.filter((key) => key === name || key.startsWith(`${name}[`));
  if (!entries) throw new PublicError(`This result has no values, so none of ${name}. Look at its status.`);
  if (own.length === 0) {
    const meant = nearest(name, new Set(keys.map((key) => key.split('[')[0])));
    if (meant) throw new PublicError(`There is no ${name} among these.${didYouMean(meant)}`);
  }
  return own.map((key) => [...(parseEntryName(key)?.tuple ?? []), entries[key]]);
}
