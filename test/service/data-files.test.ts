import { expect, it } from 'vitest';
import { dataFilesFor } from '../../core/service/data-files';
import { readerOf } from './fixture';

const reader = readerOf({ 'm.dat': '', 'other.dat': '' });
const found = (path, text, picked = undefined) => dataFilesFor({ path, text }, picked, reader).map((file) => file.path);

it.each([
  ['the file of the same name', 'a/m.mod', 'param p;', undefined, ['m.dat']],
  ['it from a Windows path', 'C:\\my models\\m.saddle', 'param p; # data; come later', undefined, ['m.dat']],
  ['nothing where there is none', 'n.mod', 'param p;', undefined, []],
  ['nothing for an untitled model', 'untitled:m', 'param p;', undefined, []],
  ['nothing beside a data section', 'm.mod', 'param p; data; param p := 1;', undefined, []],
  ['nothing beside a named file', 'm.mod', 'param p; data other.dat;', undefined, []],
  ['what was picked', 'm.mod', 'param p;', ['other.dat'], ['other.dat']],
  ['nothing if nothing was picked', 'm.mod', 'param p;', [], []],
])('finds %s', (_, path, text, picked, expected) => expect(found(path, text, picked)).toEqual(expected));

it('says so when a picked file has gone', () =>
  expect(() => found('m.mod', '', ['gone.dat'])).toThrow(/gone\.dat.*Choose another/));
