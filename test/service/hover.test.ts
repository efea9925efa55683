import { describe, expect, it } from 'vitest';
import { hints } from '../../core/service/hints';
import { hover, hoverWord } from '../../core/service/hover';
import { summariseSolution } from '../../core/service/solution';
import { factsOf, fixture, rangesOf, TRANSPORT, TRANSPORT_DATA } from './fixture';

const WHOLE = `${TRANSPORT}data;\n${TRANSPORT_DATA}`;

function hovered(text, known = {}) {
  const { view, offset } = fixture(text, known);
  return hover(view, offset)?.markdown;
}
const checked = (text, known = {}) => hovered(text, { facts: factsOf(text.replace('|', '')), ...known });

describe('hover', () => {
  it('shows the declaration, on the name alone', () => {
    const { view, offset, marks } = fixture(`var x{1..2} >= 0;
minimize f: x|[1];
            ^`);
    const { span, markdown } = hover(view, offset);
    expect([rangesOf([span]), markdown]).toEqual([marks, '```saddle\nvar x{1..2} >= 0;\n```']);
  });

  it.each([
    ['param |p; # in tonnes', 'in tonnes'],
    ['# The price,\n# in tonnes\nparam |p;', 'The price, in tonnes'],
    ['param |p;\n/* in tonnes */\n\nparam q;', 'in tonnes'],
    ['param p;\n/* of p */\n\n/* of q */\nparam |q;', 'of q'],
    ['param |p "price"; # in tonnes', 'price — in tonnes'],
    ['param p; # of p\nparam |q;', undefined],
    ['param |p; # [a](command:b) <i>', '\\[a\\]\\(command\\:b\\) \\<i\\>'],
  ])('takes the description from %j', (text, expected) => expect(hovered(text).split('\n\n')[1]).toBe(expected));

  it('keeps a declaration inside its code block', () =>
    expect(hovered('param |p "```";')).toMatch(/^````saddle\n.*\n````/));

  it.each([
    ['var x; minimize f: |log(x);', /log\(x\)[^]*natural logarithm/],
    ['var x; s.t. c: x >= 0; display c.du|al;', /rate of change/],
    ['set S; var x{i in S} >= |i;', /i in S/],
  ])('explains %j', (text, expected) => expect(hovered(text)).toMatch(expected));

  it.each(['var x; # |x', 'var x; minimize f: |y;', 'var x; display x.|constructor;'])('is silent in %j', (text) =>
    expect(hovered(text)).toBeUndefined(),
  );

  it.each([
    [WHOLE.replace('MARKETS', '|MARKETS'), '2 members: chicago, new york'],
    [WHOLE.replace('cost', '|cost'), '| seattle, new york | 2.5 |'],
    [WHOLE.replace('ship', '|ship'), '4 entries'],
    ['set |S := 1..1000; var x{S};', '1,000 members: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, …'],
    ['param a := 2; param |b := a / 8; var x >= b;', 'Value: **0.25**'],
    ['var x >= -1, <= 2; minimize |f: x^2 + 1;', '**A convex objective** · its function is convex · within 1 … 5'],
    ['var x >= -1, <= 2; maximize |f: x^2;', '**Not a concave objective** · its function is convex'],
    ['var x >= 0; var y >= 0; s.t. |c: x * y >= 1;', '**A convex set**'],
    ['var x{1..2} >= -1, <= 1; s.t. |c{i in 1..2}: x[i]^i >= 0.5;', '**Not a convex set**'],
    ['var x{1..999} >= 0; s.t. |c{i in 1..999}: x[i]^2 <= 1;', 'the function of c\\[1\\] is convex'],
  ])('tells what the check found, case %#', (text, expected) => expect(checked(text)).toContain(expected));

  it('says nothing from the check of an earlier version', () => {
    expect(
      hovered('param |p := 3;', { facts: { ...factsOf('param p := 2; var x >= p;'), isStale: true } }),
    ).not.toContain('Value');
  });
});

describe('the last solution', () => {
  const MODEL =
    'var x; var y{1..3};\nminimize f: x;\nminimize g: -x;\ns.t. a: x >= 2;\ns.t. b: x <= 5;\ns.t. c{i in 1..3}: y[i] >= 0;';
  const floats = (...values) => Float64Array.from(values);
  const summary = ({ status = 'optimal', x = floats(2, 1e-13, 7, 0), defined = [] } = {}) =>
    summariseSolution({
      outline: { variables: ['x', 'y[1]', 'y[2]', 'y[3]'], rows: ['a', 'b', 'c[1]', 'c[2]', 'c[3]'] },
      answer: {
        status,
        defined,
        rowLower: floats(2, -Infinity, 0, 0, 0),
        rowUpper: floats(Infinity, 5, Infinity, Infinity, Infinity),
        point: {
          objective: 2.0000000001,
          x,
          reducedCosts: floats(0, 4, 0, 1),
          duals: floats(1, 0, Infinity, 1, 2),
          rowValues: floats(2, 2, 0, 0, 0),
        },
      },
    });
  // As it reaches the server.
  const solved = JSON.parse(JSON.stringify(summary()));
  const facts = factsOf(MODEL);

  it('stands after each declaration', () => {
    const shown = hints(fixture(MODEL, { solved, facts }).view).reduceRight(
      (text, { offset, label }) => `${text.slice(0, offset)} «${label}»${text.slice(offset)}`,
      MODEL,
    );
    expect(shown.split('\n')).toEqual([
      'var x; «x = 2» var y{1..3}; «y = 0 … 7, 1 of 3 nonzero»',
      'minimize f: x; «f = 2»',
      'minimize g: -x;',
      's.t. a: x >= 2; «dual 1»',
      's.t. b: x <= 5; «slack 3»',
      's.t. c{i in 1..3}: y[i] >= 0; «dual 1 … ∞»',
    ]);
  });

  it('is in the hover, with what is not zero first', () => {
    expect(hovered(MODEL.replace('a:', '|a:'), { solved })).toContain('Last solve: dual **1**, slack 0');
    expect(hovered(MODEL.replace('y', '|y'), { solved })).toContain('| y\\[2\\] | 7 | 0 |\n| y\\[1\\] | 0 | 4 |');
  });

  it('is in the hover of an LP file', () => {
    expect(hoverWord({ path: 'm.lp', text: ' a: 3 x+y' }, 6, solved, facts).markdown).toBe(
      'Last solve: value **2**, reduced cost 0',
    );
  });

  it('gives a defined variable a value, and no reduced cost', () => {
    expect(summary({ defined: [['z', 9]] }).variables[2].entries).toEqual([{ name: 'z', value: 9 }]);
  });

  it('does not take a model in small units for zero', () => {
    expect(summary({ x: floats(2e-12, 0, 0, 0) }).variables[0].most).toBe(2e-12);
  });

  it('owns up to being local, and is absent without an optimum', () => {
    expect(hovered(MODEL.replace('f:', '|f:'), { facts, solved: summary({ status: 'local' }) })).toContain(
      '(local optimum): **2**',
    );
    expect(summary({ status: 'limit' })).toBeUndefined();
  });
});
