import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../../core/base/watch';
import { conicForm } from '../../../core/reformulate/conic/conic-form';
import { smoothForm } from '../../../core/reformulate/smooth-form';
import { solveContinuous } from '../../../core/solve/continuous';
import { uniquenessOf } from '../../../core/solve/sensitivity/uniqueness';
import { exactProblemOf } from '../models';
import { READINGS, solvedBy } from './models';

test.each(READINGS)('the conic engine finds the optimum of %s', (_, text, optimum) => {
  const { status, point } = solvedBy('cones', text);
  expect([status, point?.objective]).toEqual(['optimal', expect.closeTo(optimum, 9)]);
});

test.each([
  'var x; var t; minimize f: x; c: x^2 <= t^2;',
  'var x; var y; minimize f: x + y; c: x*y >= 1;',
  'var x; minimize f: 1/x;',
  'var x; minimize f: x^3;',
  'var x; c: x*sqrt(x^2) <= -1;',
  'var x; c: x/sqrt(x^2) <= 0;',
  'var x; var y; maximize f: sqrt(x*y);',
  'var x >= 0; var y >= 0; maximize f: x^0.6*y^0.6;',
  'var x >= 0; var y >= 0; minimize f: x^2/y^2;',
  'var x >= 0; var y >= 0; minimize f: x*log(y);',
  'var x >= 0; var y >= 0; minimize f: x*exp(y);',
  'var x; var y; minimize f: y*exp(x/y);',
  'var x; var y; minimize f: x; c: x^2 + 3*x*y + y^2 <= 1;',
  'var x; var y; minimize f: x; c: x^2 + y^2 = 1;',
  'var x; minimize f: log(1 + x^2);',
  'var x; minimize f: (x^2 - 1)^2;',
  'var x >= 0; var y >= 0; minimize f: (x^0.5 + y^0.5)^2;',
])('what is not convex is not read as cones: %s', (text) => {
  expect(conicForm(smoothForm(exactProblemOf(text)).problem)).toBeUndefined();
});

test.each([1e-4, 1e3, 1e7])('a perspective whose two sides differ in size by %d is solved', (size) => {
  const { status, point } = solvedBy(
    'cones',
    `var x{1..2} >= 0; var z{1..2} >= 0, <= 1; s.t. c: x[1] + x[2] = 6*${size};
     minimize f: sum{i in 1..2} (i*x[i]^2/z[i] + ${size}^2*z[i]);`,
  );
  expect([status, point!.objective / size ** 2]).toEqual(['optimal', expect.closeTo(26, 7)]);
});

test('a norm of 20,000 terms takes few iterations, and no dense block', () => {
  const text = 'var x{1..20000}; minimize f: sqrt(sum{i in 1..20000} x[i]^2/2); c: sum{i in 1..20000} x[i] = 200;';
  const { point, iterations } = solvedBy('cones', text);
  expect(point!.objective).toBeCloseTo(1, 8);
  expect(iterations.length).toBeLessThan(15);
});

test('a model that is not convex still has its cones mended for the barrier method', () => {
  for (const [text, optimum] of [
    ['var t >= 0; minimize f: t + 0.5*x + cos(z); c: x^2 + y^2 <= t^2;', -1],
    ['minimize f: 2*sqrt((x - 123456.7)^2 + (y + 3.3)^2) + x + y + cos(z);', 123452.4],
  ] as const) {
    const { point, iterations } = solveContinuous(exactProblemOf(`var x; var y; var z := 3; ${text}`));
    expect(point!.objective).toBeCloseTo(optimum, 7);
    expect(iterations.length).toBeLessThan(100);
  }
});

describe('on the model as written', () => {
  test.each([
    ['var x; var y; maximize f: 3*x + 4*y; c: sqrt(x^2 + y^2) <= 2;', [5]],
    ['var x; var y; maximize f: 3*x + 4*y; c: x^2 + y^2 <= 4;', [1.25]],
    ['var x >= 0; var y >= 0; minimize f: x + 4*y; c: x*y >= 9;', [2 / 3]],
    ['var x; var t; minimize f: x; c: x^2 - t^2 <= 0; d: 0 <= t <= 2;', [-0.25, -1]],
    ['var x; var y; var z >= 0; minimize f: y; c: z*exp(x/z) - y <= 0; d: x = 2; e: z = 2;', [-1, Math.E, 0]],
    ['var x; var y; minimize f: 3*sqrt(x^2 + y^2) + x; c: y = 0; d: x <= 7;', [expect.any(Number), 0]],
  ])('the duals are the slopes: %s', (text, duals) => {
    const near = duals.map((dual) => (typeof dual === 'number' ? expect.closeTo(dual, 10) : dual));
    expect([...solvedBy('cones', text).point!.duals]).toEqual(near);
  });

  test.each([
    'var x; var y; minimize f: x; c: sqrt(x^2 + y^2) <= 1; d: x + y >= 2;',
    'var x >= 0; var y >= 0; minimize f: x; c: x*y >= 4; d: x + y <= 3;',
    'var x; var y; minimize f: x; c: exp(x) + exp(y) <= 1; d: x + y >= 0;',
    'var x >= 0; var y >= 0; maximize f: log(x); c: x^0.3*y^0.7 >= 2; d: x + y <= 3;',
  ])('a certificate names the rows that conflict: %s', (text) => {
    const { status, farkas } = solvedBy('cones', `${text} var z; idle: x - z <= 5;`);
    expect([status, ...farkas!.map((weight) => Number(weight !== 0))]).toEqual(['infeasible', 1, 1, 0]);
  });

  test('a variable that has a cost does not run away', () => {
    const text = 'var x >= 0; var y >= 0; minimize f: 1e6*x + 1e-6*y; c: x*y >= 1;';
    const { status, point } = solveContinuous(exactProblemOf(text));
    expect([status, point!.objective]).toEqual(['optimal', expect.closeTo(2, 7)]);
  });

  test('a ball that a fixed variable shuts is its centre', () => {
    const text = 'var x; var y; var z >= 0, <= 0; minimize f: 3*z - x; c: (x - 1)^2 + y^2 <= 4*z;';
    const { status, point } = solveContinuous(exactProblemOf(text));
    expect([status, point!.objective]).toEqual(['optimal', expect.closeTo(-1, 9)]);
  });

  test.each([
    ['var x >= 0; var y >= 0; maximize f: sqrt(x*y); c: x + y <= 0;', true],
    ['var x; var y; minimize f: x; c: sqrt(x^2 + y^2) <= 0;', true],
    ['var x; var y; var z; minimize f: 3*sqrt(x^2 + y^2) + x + z; c: z + y >= 2;', false],
  ])('duals at an apex are said to be tied only if they are: %s', (text, isTied) => {
    const problem = exactProblemOf(text);
    expect(uniquenessOf(problem, solveContinuous(problem), UNWATCHED).duals === false).toBe(isTied);
  });

  test('rows that hold only outside the domain of the objective are not called infeasible', () => {
    const text = 'var x; var y; maximize f: log(x); c: sqrt((x + 5)^2 + y^2) <= 1;';
    expect(solvedBy('cones', text).status).toBe('failed');
  });

  test('a ray inside a cone proves that there is no optimum', () => {
    const { status, ray } = solvedBy('cones', 'var x; var y; var t >= 0; maximize f: x + y; c: x^2 + y^2 <= t^2;');
    expect(status).toBe('unbounded');
    expect(ray![0] + ray![1]).toBeGreaterThan(0);
    expect(Math.hypot(ray![0], ray![1])).toBeLessThanOrEqual(ray![2]);
  });

  test.each([
    'var x; var y; var z >= 0; minimize f: (x - 2*y + 1)^2/z + log(1 + exp(z)) - 2*z;',
    'var x; var y; minimize f: sqrt(x^2 + y^2) - 1.5*x; c: y >= 1;',
  ])('a ray is proved where the objective has cones of its own: %s', (text) => {
    expect(solvedBy('cones', text).status).toBe('unbounded');
  });

  test.each(['cos(x)', 'log(1 + exp(x/1e4)) + (abs(x/1e4 + 3)^3 + abs(y/1e4)^3)^(1/3)'])(
    'cones that conflict are found whatever the objective: %s',
    (objective) => {
      const text = `var x; var y >= 0; minimize f: ${objective}; c: log(exp(-x/1e4) + exp(x/1e4)) + 1/y <= x/1e4 - 1;`;
      expect(solveContinuous(exactProblemOf(text)).status).toBe('infeasible');
    },
  );

  test.each([
    'var x >= 0; var y >= 0; minimize f: x + 1; c: x*y >= 1;',
    'var x; var y; minimize f: exp(x) + sqrt(1 + y^2);',
    'var x; var y; minimize f: 1e-7*exp(x) + sqrt(1 + y^2);',
    'var x; var y; minimize f: 1e-12*exp(x) + sqrt(1 + y^2);',
    'var x >= 0; var y >= 0; var z >= 1e6; minimize f: x + z; c: x*y >= 1; d: x + z >= 5;',
    'var x >= 0; var y >= 0; var z >= 1000; minimize f: x + z; c: x*y >= 1;',
    'var x; var y; var t >= 0; minimize f: t - x + y; c: sqrt(x^2 + y^2) <= t; d: y >= 1;',
  ])('an infimum that is not attained is no optimum: %s', (text) => {
    expect(solvedBy('cones', text).status).not.toBe('optimal');
  });
});

test.each([
  ['var x; var y; minimize f: sqrt(x^2 + y^2); c: x + y = 1;', 'interior-conic'],
  ['var x; minimize f: abs(x - 1)^1.5 + 3*x;', 'interior-conic'],
  ['var x >= 0; var y >= 0; minimize f: x + 4*y; c: x*y >= 9;', 'interior-conic'],
  ['var b; minimize f: sum{i in 1..9} log(1 + exp((i - 4)*b)) + abs(b);', 'interior-nonlinear'],
  ['var x >= 0; minimize f: x*log(x);', 'interior-nonlinear'],
  ['var x; var y; minimize f: sqrt(x^2 + y^2) + cos(x);', 'interior-nonlinear'],
  ['var x; minimize f: abs(x) + x^2;', 'interior-quadratic'],
])('the first engine for %s is %s', (text, engine) => {
  expect(solveContinuous(exactProblemOf(text)).attempts![0].engine).toBe(engine);
});
