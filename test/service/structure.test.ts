import { expect, it } from 'vitest';
import { textOf } from '../../core/base/source';
import { semanticTokens } from '../../core/service/semantic-tokens';
import { folds } from '../../core/service/folding';
import { lenses } from '../../core/service/lenses';
import { outline } from '../../core/service/outline';
import { fixture } from './fixture';

it('outlines declarations and data, broken or not', () => {
  const { view } = fixture(
    'set S;\nvar x{i in S} >= ;\nvar ;\nmaximize f: 1;\ndisplay f;\ndata;\nparam : S : a b := ;',
  );
  expect(outline(view.document).map(({ kind, name, detail }) => [kind, name, detail])).toEqual([
    ['set', 'S', ''],
    ['var', 'x', '{i in S}'],
    ['objective', 'f', 'maximize'],
    ['data', 'S, a, b', 'data'],
  ]);
});

it('folds statements, comments, regions and the data section', () => {
  const lines = [
    '# one',
    '# two',
    'var x; # not a run',
    '#region costs',
    'minimize f:',
    '  x;',
    '#endregion',
    'data;',
    'param a :=',
    '1;',
    'end;',
  ];
  expect(folds(fixture(lines.join('\n')).view.document)).toEqual([
    { first: 1, last: 2, kind: 'comment' },
    { first: 4, last: 7, kind: 'region' },
    { first: 5, last: 6 },
    { first: 8, last: 10, kind: 'region' },
    { first: 9, last: 10 },
  ]);
});

it('colours each name by what it stands for', () => {
  const { view } = fixture('set S; param p; var x{S}; minimize f: sum{i in S} p * x[i] + nobody;');
  expect(
    semanticTokens(view)
      .map(({ span, kind, declares }) => `${textOf(span)}:${kind}${declares ? '!' : ''}`)
      .join(' '),
  ).toBe('S:set! p:param! x:var! S:set f:objective! i:dummy! S:set p:param x:var i:dummy');
});

it.each([
  [
    'param p; var x; s.t. c: x >= 0; minimize f: x; minimize g: x; tune over p;',
    ['solve: minimize f: x;', 'tune: tune over p;'],
  ],
  ['var x; s.t. c: x >= 0;', ['solve: s.t. c: x >= 0;']],
  ['param p;', []],
])('puts lenses on %j', (text, expected) => {
  expect(lenses(fixture(text).view.document).map(({ action, span }) => `${action}: ${textOf(span)}`)).toEqual(expected);
});
