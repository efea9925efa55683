import { describe, expect, it } from 'vitest';
import { textOf } from '../../core/base/source';
import { definition, references } from '../../core/service/navigation';
import { fixture, rangesOf, TRANSPORT } from './fixture';

describe('definition', () => {
  it.each([
    [
      'a declared name',
      `
param cost;
      ^^^^
var x >= co|st;`,
    ],
    [
      'the index that hides a parameter',
      `
param i; set S; var x{S};
minimize f: i + sum{i in S} x[|i];
                    ^`,
    ],
    [
      'a name in a statement that is cut short',
      `
var x;
    ^
minimize f: 2 * (x| +`,
    ],
    [
      'a name declared by a broken statement',
      `
var x >= ;
    ^
minimize f: |x;`,
    ],
    [
      'a name in a data section',
      `
param a; param b;
               ^
data; param : a |b := ;`,
    ],
  ])('finds %s', (_, text) => {
    const { view, offset, marks } = fixture(text);
    expect(rangesOf([definition(view, offset)])).toEqual(marks);
  });

  it('leads from a data file to its model', () => {
    const { view, offset } = fixture('param sup|ply := a 1;', { model: TRANSPORT });
    const span = definition(view, offset);
    expect([span.file.path, span.start, textOf(span)]).toEqual(['m.saddle', TRANSPORT.indexOf('supply'), 'supply']);
  });

  it('finds nothing for a name that is not declared', () => {
    const { view, offset } = fixture('minimize f: |y;');
    expect(definition(view, offset)).toBeUndefined();
  });
});

describe('references', () => {
  it.each([
    [
      'a parameter, but not a member of that name',
      `
set S; param |p{S}; var x >= p['p'];
              ^              ^
display p; data; set S := p; param p := p 1;
        ^                          ^`,
    ],
    [
      'one index among others of its name',
      `
set S; var x{S};
s.t. a{i in S}: x[|i] >= 0; s.t. b{i in S}: x[i] <= 1;
       ^           ^`,
    ],
    [
      'an index that picks a slice',
      `
set N; set A within N cross N; var x{A};
s.t. a{|i in N}: sum{(i, j) in A} x[i, j] = 0;
        ^             ^             ^`,
    ],
  ])('finds %s', (_, text) => {
    const { view, offset, marks } = fixture(text);
    expect(rangesOf(references(view, offset, [view.document]))).toEqual(marks);
  });
});
