import { visit } from 'jsonc-parser';
import { type Diagnostic, InputError } from '../../base/diagnostic';
import { doubled } from '../../base/sequences';
import type { SourceFile, Span } from '../../base/source';
import { JSON_OPTIONS, notJson } from '../../formats/json';
import { fault, limitFault } from '../fault';
import { LIMITS } from '../limits';
import type { DataItem, DataStatement, Mark, Name } from './tree';

/** A JSON value is kept as flat items, as other data are. An object's keys and values take turns. */
export const JSON_MARKS = {
  array: { mark: '[' },
  arrayEnd: { mark: ']' },
  object: { mark: '(' },
  objectEnd: { mark: ')' },
  null: { mark: '.' },
} as const satisfies Record<string, Mark>;

/** No other data file can begin with a brace. */
export function isJsonData({ path, text }: SourceFile): boolean {
  return /\.json(\.gz)?$/i.test(path) || /^\s*\{/.test(text);
}

/** One data statement for each key of the file's object. Never throws. */
export function parseJsonData(file: SourceFile): { statements: DataStatement[]; diagnostics: readonly Diagnostic[] } {
  const statements: DataStatement[] = [];
  const spanOf = (start: number, length: number): Span => ({ file, start, end: start + length });
  let [depth, count] = [0, 0];
  let name: Name;
  let items: DataItem[];
  let places: Int32Array;
  const add = (item: DataItem, start: number, length: number, deeper = 0): void => {
    if (depth === 0)
      throw fault('bad-data', 'Expected an object, with a key for each set or parameter.', spanOf(start, length));
    if (++count > LIMITS.dataItems) throw limitFault('The number of values', LIMITS.dataItems, spanOf(start, length));
    if (depth > LIMITS.nesting) throw limitFault('The depth of brackets', LIMITS.nesting, spanOf(start, length));
    if (2 * items.length === places.length) places = doubled(places);
    places.set([start, start + length], 2 * items.length);
    items.push(typeof item === 'string' ? item.normalize('NFC') : item);
    if ((depth += deeper) > 1) return;
    const span = { ...name.span, end: start + length };
    const plain = { tabular: false, subscripts: [], includes: [] };
    statements.push({ kind: 'data', keyword: 'json', span, names: [name], items, places, ...plain });
  };
  try {
    visit(
      file.text,
      {
        onObjectBegin: (start, length) => void (depth === 0 ? depth++ : add(JSON_MARKS.object, start, length, 1)),
        onObjectEnd: (start, length) => void (depth === 1 ? depth-- : add(JSON_MARKS.objectEnd, start, length, -1)),
        onArrayBegin: (start, length) => add(JSON_MARKS.array, start, length, 1),
        onArrayEnd: (start, length) => add(JSON_MARKS.arrayEnd, start, length, -1),
        onLiteralValue: (value: string | number | boolean | null, start, length) =>
          add(typeof value === 'boolean' ? Number(value) : (value ?? JSON_MARKS.null), start, length),
        onObjectProperty(key, start, length) {
          if (depth > 1) return add(key, start, length);
          name = { text: key.normalize('NFC'), span: spanOf(start + 1, length - 2) };
          [items, places] = [[], new Int32Array(16)];
          if (key === '') throw fault('bad-data', 'Expected the name of a set or a parameter.', spanOf(start, length));
        },
        onError(code, start, length) {
          throw fault('syntax', notJson(code), spanOf(start, length));
        },
      },
      JSON_OPTIONS,
    );
  } catch (error) {
    if (error instanceof InputError) return { statements, diagnostics: error.diagnostics };
    throw error;
  }
  // The sets say what a key such as "1" stands for, so whatever has no keys comes first.
  const hasKeys = ({ items: own }: DataStatement): number => Number(own[0] === JSON_MARKS.object);
  statements.sort((a, b) => hasKeys(a) - hasKeys(b));
  return { statements, diagnostics: [] };
}
