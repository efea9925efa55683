import { describe, expect, it } from 'vitest';
import { OBJECTIVE } from '../../core/model/body';
import { textOf } from '../../core/base/source';
import { applyFix, convexityOf } from './support';

function only(text, path?) {
  const { diagnostics } = convexityOf(text, path);
  expect(diagnostics).toHaveLength(1);
  return { ...diagnostics[0], marked: textOf(diagnostics[0].span) };
}

describe('a witness', () => {
  it('can be checked by hand', () => {
    expect(only('var x >= -5, <= 5; minimize f: (abs(x) - 2)^2;')).toMatchObject({
      severity: 'warning',
      code: 'nonconvex-objective',
      message: expect.stringContaining('as a function of x, f(-1) = f(1) = 1, but halfway f(0) = 4.'),
    });
  });

  it('speaks of concavity when the objective is maximised', () => {
    expect(only('var x; maximize gain: x^2;').message).toMatch(/^The objective 'gain' is not concave: .*gain\(0\) = 0/);
  });

  it('against a set gives two of its points', () => {
    expect(only('var x; s.t. far: x^2 >= 1;')).toMatchObject({
      code: 'nonconvex-constraint',
      message: expect.stringContaining('it holds at x = 1 and at -1, but halfway, at 0, it fails by 1.'),
    });
  });

  it('says where an equality holds only nearly', () => {
    expect(only('var x; s.t. c: x^2 = 2;').message).toMatch(/x ≈ -?1.414214 and at -?1.414214/);
  });

  it('names only the variables that move', () => {
    expect(only('var x{1..50}; minimize f: sum{i in 1..50} x[i]^2 + 3*x[7]*x[9];').message).toContain(
      'x[7], x[9], with the other variables at 0',
    );
  });

  it('is given once for an indexed constraint', () => {
    expect(only('var x{1..9}; s.t. c{i in 1..9}: x[i]^2 >= i;').message).toMatch(/'c\[1\]'.*8 more entries/);
  });

  it('is found in an LP file', () => {
    expect(
      only('Minimize\n obj: [ x^2 + 6 x * y + y^2 ] / 2\nSubject To\n c: x + y <= 4\nEnd\n', 'model.lp').code,
    ).toBe('nonconvex-objective');
  });
});

describe('the part that is underlined', () => {
  it.each([
    ['minimize f: x^2 + exp(y) + sin(z);', 'sin(z)'],
    ['minimize f: x^2 + 5*x*y + y^2;', '5*x*y'],
    ['minimize f: z^2 + exp(x*y);', 'x*y'],
    ['minimize f: max(z^2, 1 + cos(x));', 'cos(x)'],
    ['s.t. c: exp(x) + y^3 <= z;', 'y^3'],
  ])('in %s is %s', (statement, marked) => {
    expect(only(`var x; var y; var z; ${statement}`).marked).toBe(marked);
  });

  it('is named where the verdict is unknown', () => {
    // It is convex, but no rule shows it.
    const text = 'var x >= 1; var y; minimize f: y^2 + sqrt(x + 1)/sinh(x);';
    expect(convexityOf(text).verdict).toBe('unknown');
    expect(only(text)).toMatchObject({
      severity: 'info',
      code: 'convexity-unknown',
      message: expect.stringContaining("'sqrt(x + 1)/sinh(x)' is not settled"),
    });
  });
});

describe('a fix', () => {
  it.each([
    ['var x; minimize f: x^3;', 'var x >= 0;'],
    ['var x <= 5 /* ; */; minimize f: x^3;', 'var x <= 5 /* ; */, >= 0;'],
    ['var x; minimize f: x^4 - x^2;', 'var x >= 1;'],
    ['var x{1..3}; minimize f: sum{i in 1..3} x[i]^3;', 'var x{1..3} >= 0;'],
    ['var x; var y; var z; s.t. c: x^2 + y^2 <= z^2;', 'var x; var y; var z >= 0;'],
    ['var x; var y; s.t. c: x*y >= 1;', 'var x >= 0; var y;'],
    ['param a default -2; var x >= 0.5; maximize f: a*log(x) - x;', 'param a default 2;'],
  ])('makes %s convex', (text, opening) => {
    const fixed = applyFix(text, only(text).fixes[0]);
    expect(fixed.slice(0, opening.length)).toBe(opening);
    expect(convexityOf(fixed).verdict).toBe('convex');
  });

  it('declares the sign that a proof needs', () => {
    const text = 'param a default 2; param b default 1; var x; minimize f: a*(x - b)^2;';
    const note = only(text);
    expect(note).toMatchObject({ code: 'convexity-needs-sign', marked: 'a' });
    expect(convexityOf(applyFix(text, note.fixes[0])).diagnostics).toEqual([]);
  });
});

describe('domains', () => {
  const found = (text) =>
    convexityOf(text)
      .diagnostics.filter(({ code }) => code.startsWith('domain'))
      .map(({ code, span }) => `${code} ${textOf(span)}`);

  it.each([
    ['var x; maximize f: log(x);', ['domain log(x)']],
    ['var x >= 0; maximize f: sqrt(x - 1);', ['domain sqrt(x - 1)']],
    ['var x >= -1, <= 1; minimize f: 1/x;', ['domain 1/x']],
    ['var x; minimize f: x^1.5 + asin(x);', ['domain x^1.5', 'domain asin(x)']],
    ['var x >= 0; maximize f: log(x);', ['domain-edge log(x)']],
    ['var x >= 0; minimize f: x*log(x) - sqrt(x);', []],
    ['var x; var y; maximize f: log(x + y); s.t. c: x + y >= 1;', []],
    ['var x; var y; minimize f: sqrt(x^2 - x*y + y^2) + log(exp(x) + exp(y)) + 1/(x^2 - 2*x + 2);', []],
  ])('%s', (text, expected) => {
    expect(found(text)).toEqual(expected);
  });

  it('are mended by a bound', () => {
    const text = 'var x; maximize f: sqrt(4 - 2*x);';
    expect(applyFix(text, only(text).fixes[0])).toBe('var x <= 2; maximize f: sqrt(4 - 2*x);');
  });
});

describe('a description', () => {
  const analysis = convexityOf(
    'var x >= 0, <= 2; var y >= 0; minimize f: x^2 + 1; s.t. a: x + y <= 9; s.t. b: x*y >= 1; s.t. c: sqrt(x) >= 1;',
  );

  it('gives the curvature and the range within the implied bounds', () => {
    expect(analysis.describe(OBJECTIVE)).toEqual({ verdict: 'convex', curvature: 'convex', range: { lo: 2, hi: 5 } });
    expect(analysis.describe(0)).toMatchObject({ verdict: 'convex', curvature: 'affine' });
    expect(analysis.describe(2)).toMatchObject({ verdict: 'convex', curvature: 'concave' });
  });

  it('keeps a convex set apart from its function', () => {
    expect(analysis.describe(1)).toMatchObject({ verdict: 'convex', curvature: 'neither' });
  });
});

describe('a very deep expression', () => {
  it('is judged without overflowing the stack', () => {
    const text = 'var x; var y{k in 0..5000} = if k = 0 then x else sqrt(y[k-1]^2 + 1); minimize f: y[5000];';
    expect(convexityOf(text).verdict).not.toBe('nonconvex');
    expect(convexityOf(text.replace('sqrt(y[k-1]^2 + 1)', 'log(1 + exp(y[k-1]))')).verdict).toBe('convex');
    expect(convexityOf(text.replace('sqrt(y[k-1]^2 + 1)', 'sin(y[k-1]) + x')).verdict).not.toBe('convex');
  });
});
