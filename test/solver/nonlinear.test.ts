import { describe, expect, test, vi } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { textOf } from '../../core/base/source';
import { Stopped } from '../../core/base/watch';
import { CompiledFunctions } from '../../core/model/derivatives/compiled';
import { errorBetween, EXAMPLE_1, problemOf, solved } from './models';
import { inOtherUnits } from './rescale';

const OPTIMA: [string, string, number][] = [
  ['a softplus, from far off', 'var t := 800; minimize f: log(1 + exp(t)) - 0.75*t;', 0.5623351446188083],
  ['a start outside the domain', 'var x; var y; minimize f: -log(x - y - 3) + (x - y - 3) + y^2;', 1],
  ['nested domains', 'var x; minimize f: x; s.t. c: log(log(x)) >= 0;', Math.E],
  ['a start beyond a pole', 'var u; var v; minimize f: 1/(u - v - 5) + (u - v - 5) + v^2; s.t. c: u - v >= 5;', 2],
  ['a start that overflows', 'var x := 5000; minimize f: exp(x) + exp(-x);', 2],
  ['an optimum on a domain’s edge', 'var x; minimize f: x^1.5 + x;', 0],
  ['a convex set with an indefinite function', 'var x >= 0; var y >= 0; minimize f: x + 4*y; s.t. area: x*y >= 1;', 4],
  ['a false stationary point', 'var x := -3; minimize f: x^2; s.t. c: x^3 >= 1;', 1],
  [
    'an entropy forced to 0',
    'var x{1..4} >= 0; minimize f: sum{i in 1..4} x[i]*log(x[i]); s.t. a: sum{i in 1..4} x[i] = 1; s.t. b: x[3] + x[4] <= 0;',
    -Math.LN2,
  ],
  [
    'a log-sum-exp that would overflow',
    'var x; var y; minimize f: log(exp(x) + exp(y)); s.t. c: x + y = 2000;',
    1000 + Math.LN2,
  ],
  [
    'a norm at its kink',
    'var x; var y; minimize f: 3*sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) + sqrt(x^2 + (y - 1)^2);',
    2,
  ],
  [
    'a norm at a kink far from the origin',
    'var x; var y; minimize f: sqrt((x - 1000)^2 + (y - 2000)^2) + 0.5*(x - 1000);',
    0,
  ],
  ['a cone at its apex', 'var x; var y; var t >= 0; minimize f: t + 0.5*x; s.t. c: x^2 + y^2 <= t^2;', 0],
  ['kinks inside curves', 'var x; minimize f: exp(abs(x)) + max(x - 2, 0)^2;', 1],
  ['dependent equalities', 'var x; var y; minimize f: exp(x) + exp(y); s.t. c: x + y = 0; s.t. d: 2*x + 2*y = 0;', 2],
  [
    'huge bounds for none',
    'var x >= -1e20; var y; minimize f: exp(x) + exp(y); s.t. c: x + y >= 0; s.t. d: y <= 1e9;',
    2,
  ],
  [
    'large variables with slight curvature',
    'var x >= 0; var y >= 0; maximize f: log(x) + log(y); s.t. c: x + y <= 2e9;',
    2 * Math.log(1e9),
  ],
  ['a row that touches but never binds', 'var x >= -3, := 2; minimize f: x; s.t. c: (x - 1)^2 >= 0;', -3],
  ['a kink that touches but never binds', 'var x >= 0, <= 4; maximize f: x; s.t. c: min(x, 1 - x) <= 0.5;', 4],
  ['a log-cosh that would overflow', 'var x; minimize f: log(cosh(x - 1000));', 0],
  [
    'no curvature for thousands of units',
    'var x; minimize f: log(1 + exp(x - 2000)) + log(1 + exp(2000 - x));',
    2 * Math.LN2,
  ],
  ['a slope that fades on the way to a bound', 'var x >= 0, <= 100; maximize f: tanh(x);', 1],
  [
    'a slope that fades on the way to a row',
    'var x >= 0; var y >= 0; maximize f: 70 - 50*exp(-x) - 20*exp(-2*y); s.t. b: x + y <= 300;',
    70,
  ],
  [
    'a far optimum after a slope that nearly fades',
    'var x; minimize f: exp(-x) + 1e-10*x;',
    1e-10 * (1 + Math.log(1e10)),
  ],
  [
    'optima that go on without end',
    'var x >= 0; var y >= 0; minimize f: y; s.t. c: x*y >= 1; s.t. d: y >= 1e-5;',
    1e-5,
  ],
  ['a row that is level at the start', 'var x := 10; minimize f: x; s.t. c: exp(-x^2) >= 0.5;', -Math.sqrt(Math.LN2)],
  ['a row that is level at the optimum', 'var x; minimize f: x^2; s.t. c: (x - 1)^3 >= 0;', 1],
  [
    'a row that steepens beyond the optimum',
    'var x; var y; minimize f: x^2 + y^2; s.t. c: (x - 3.53)^3 >= 6.229504;',
    5.37 ** 2,
  ],
  ['a disc of no radius', 'var x; var y; minimize f: x + y; s.t. c: (x - 1)^2 + y^2 <= 0;', 1],
  ['only equations', 'var x; var y; s.t. c: x^2 + y^2 = 4; s.t. d: x*y = 1;', 0],
];

const NOT_MINIMA: [string, string, number][] = [
  ['a shallow saddle', 'var x >= -100, <= 100; var y >= -100, <= 100; minimize f: x^2 + 2.0002*x*y + y^2;', -2],
  ['a maximum', 'var x; minimize f: cos(x);', -1],
  ['a flat maximum', 'var x >= -1, <= 1; minimize f: -x^4;', -1],
  ['an inflection', 'var x >= -1, <= 1; minimize f: x^3;', -1],
  [
    'a corner with runaway multipliers',
    'var x >= 0; var y >= 0; minimize f: (x - 1)^2 + (y - 1)^2; s.t. c: x*y = 0;',
    1,
  ],
];

describe('a nonlinear model', () => {
  test.each(OPTIMA)('is solved with %s, in any units', (_, text, optimum) => {
    const problem = problemOf(text);
    for (const each of [problem, inOtherUnits(problem, seededRandom(text.length))]) {
      const { status, point } = solved(each);
      expect(['optimal', 'local']).toContain(status);
      expect(errorBetween([point!.objective], [optimum])).toBeLessThan(1e-7);
    }
  });

  test('crosses a zero of a divisor that is no pole', () => {
    const { status, point, attempts } = solved('var x := -1; minimize f: (exp(x) - 1)/x + 10*(x - 2)^2;');
    expect([status, attempts.length]).toEqual(['local', 1]);
    expect(point.x[0]).toBeCloseTo(1.9026, 3);
  });

  test("fits a polynomial of degree 30 to y' = y² + 1, as in Watson's function", () => {
    const { status, point } = solved(`set GRID := 1..29; var c{0..30};
      var height{g in GRID} = sum{k in 0..30} c[k] * (g/29)^k;
      var slope{g in GRID} = sum{k in 1..30} k * c[k] * (g/29)^(k-1);
      minimize misfit: sum{g in GRID} (slope[g] - height[g]^2 - 1)^2 + c[0]^2 + (c[1] - c[0]^2 - 1)^2;`);
    expect(status).toBe('local');
    expect(point.objective).toBeLessThan(1e-5);
  });

  test('is solved where an eigenvalue on its bound leaves the rows no interior', () => {
    const { status, point } = solved(`var d >= -1, <= 1, := 1; var q{1..21} >= -1, <= 1, := 1/sqrt(21); minimize f: d;
      s.t. unit: sum{i in 1..21} q[i]^2 = 1;
      s.t. eigen{i in 1..21}: d*q[i] = (11 - i)*q[i] + (if i > 1 then q[i-1]) + (if i < 21 then q[i+1]);`);
    expect(status).toBe('local');
    expect(Math.abs(point.objective - Math.round(point.objective))).toBeLessThan(1e-7);
  });

  test.each(NOT_MINIMA)('does not stop at %s', (_, text, optimum) => {
    const { status, point } = solved(text);
    expect(status).toBe('local');
    expect(point!.objective).toBeCloseTo(optimum, 7);
  });

  test('has a planted optimum found, with its multipliers', () => {
    for (let seed = 1; seed <= 25; seed++) {
      const random = seededRandom(seed);
      const draw = () => Math.round(200 * random() - 100) / 50;
      const x = Array.from({ length: 5 }, draw);
      const rows = Array.from({ length: 4 }, (_, i) => ({
        centre: x.map(draw),
        multiplier: i < 2 ? 0.5 + random() : 0,
      }));
      const body = (centre) => centre.map((c, j) => `(x${j} - (${c}))^2`).join(' + ');
      const radius = ({ centre, multiplier }) =>
        centre.reduce((total, c, j) => total + (x[j] - c) ** 2, multiplier > 0 ? 0 : 1);
      const cost = x.map((value, j) =>
        rows.reduce((total, row) => total - 2 * row.multiplier * (value - row.centre[j]), -Math.exp(value)),
      );
      const text = `${x.map((_, j) => `var x${j} := ${10 * draw()};`).join(' ')}
        minimize f: ${cost.map((c, j) => `exp(x${j}) + (${c})*x${j}`).join(' + ')};
        ${rows.map((row, i) => `s.t. c${i}: ${body(row.centre)} <= ${radius(row)};`).join('\n')}`;
      const { status, point } = solved(text);
      expect(status, text).toBe('optimal');
      expect(
        errorBetween([...point!.x, ...point!.duals], [...x, ...rows.map(({ multiplier }) => -multiplier)]),
        text,
      ).toBeLessThan(1e-9);
    }
  });

  test('reads exactly at a vertex', () => {
    const { point } = solved(problemOf(EXAMPLE_1, { a: -1, b: 2 }));
    expect([[...point!.x], [...point!.duals], [...point!.reducedCosts]]).toEqual([
      [0, 1.5],
      [0.5, 0],
      [-2.5, 0],
    ]);
  });

  test('gives duals to the rows that are solved as bounds or as divided cones', () => {
    const bound = solved('var x; minimize f: exp(x); s.t. least: 2*x >= 2; s.t. most: x <= 5;').point!;
    expect(errorBetween([...bound.duals, ...bound.reducedCosts], [Math.E / 2, 0, 0])).toBeLessThan(1e-12);
    // With x² − t² ≤ b and t = 2, the least x is −√(4 + b).
    const cone = solved('var x; var t >= 0, <= 2; minimize f: x; s.t. c: x^2 - t^2 <= 0;').point!;
    expect(cone.duals[0]).toBeCloseTo(-0.25, 10);
  });

  test('gives its own dual to a row whose outer function was undone', () => {
    // With exp(−x²) ≥ b, the least x is −√(−log b).
    const { duals } = solved('var x := 10; minimize f: x; s.t. c: exp(-x^2) >= 0.5;').point!;
    expect(duals[0]).toBeCloseTo(1 / Math.sqrt(Math.LN2), 8);
  });

  test('is never evaluated outside its bounds', () => {
    const problem = problemOf(
      'var x >= 0, <= 4, := 9; var y >= 1; minimize f: sqrt(x) + y^1.5 + (x - y)^2; s.t. c: x*y <= 3;',
    );
    const points: number[][] = [];
    const { evaluate } = CompiledFunctions.prototype;
    const spy = vi.spyOn(CompiledFunctions.prototype, 'evaluate').mockImplementation(function (
      this: CompiledFunctions,
      x,
    ) {
      points.push([...x]);
      return evaluate.call(this, x);
    });
    solved(problem);
    spy.mockRestore();
    expect(points.length).toBeGreaterThan(5);
    expect(points.filter(([x, y]) => x < 0 || x > 4 || y < 1)).toEqual([]);
  });
});

describe('a model without an optimum', () => {
  test.each([
    'var x; minimize f: sqrt(x^2 + 1) - x;',
    'var x; maximize f: tanh(x);',
    'var x; var y; minimize f: exp(x - y) + (x + y - 2)^2;',
    'var x; var b; minimize f: sum{i in 1..6} (log(1 + exp(x*(i - 3.5) + b)) - (if i > 3 then 1)*(x*(i - 3.5) + b));',
    'var x; var y >= 0; minimize f: y - x; s.t. c: x^2 + 1 <= y^2;',
    'var x >= 0; var y; maximize f: y; s.t. c: y <= log(x);',
    'var x >= 1; minimize f: 1/x;',
    'var x; var y; minimize f: exp(-x) + (y - 1)^2; s.t. c: x >= y;',
    'var x; var w; minimize f: exp(-w); s.t. c: w = x;',
    'var x >= 0; var y >= 0; minimize f: y; s.t. c: x*y >= 1;',
    'var x; var y; minimize f: y; s.t. c: y >= exp(-x);',
  ])('is not optimal where a variable runs away: %s', (text) => {
    for (const problem of [problemOf(text), inOtherUnits(problemOf(text), seededRandom(3))]) {
      expect(solved(problem)).toMatchObject({
        status: 'limit',
        message: expect.stringMatching(/keeps improving as [xy]/),
      });
    }
  });

  test.each([
    'var x; var y; maximize f: y; s.t. c: y >= exp(x);',
    'var x; var y; minimize f: x*y;',
    'var x; var y >= 1; maximize f: log(y);',
    'var x; var y; minimize f: log(exp(x) + exp(y));',
    'var x; var y; maximize f: x; s.t. c: sqrt(x^2 + 1) <= y;',
    'var x >= 0; var y >= 0; maximize f: x + y; s.t. c: x*y >= 1;',
    'var x; var y; var z; minimize f: x + y; s.t. c: (x - y)^2 + z^2 <= 1;',
    'var x; var y; minimize f: (x - y)^2 - x;',
  ])('is unbounded along a ray from a feasible point: %s', (text) => {
    const { status, ray, residuals } = solved(text);
    expect(status).toBe('unbounded');
    expect(Math.abs(ray![1])).toBeGreaterThan(0);
    expect(residuals!.primal).toBeLessThanOrEqual(1e-8);
  });

  test.each([
    'var x; var y; minimize f: x; s.t. a: x^2 + y^2 <= 1; s.t. b: (x - 2.0001)^2 + y^2 <= 1;',
    'var x; var y; minimize f: x; s.t. a: sqrt(x^2 + y^2) <= 1; s.t. b: x >= 2;',
    'var x; var y; minimize f: sin(x); s.t. a: x + y <= 1; s.t. b: x + y >= 2; s.t. c: x*y = 3;',
  ])('is infeasible by its convex rows: %s', (text) => {
    const { status, farkas } = solved(text);
    expect(status).toBe('infeasible');
    expect([Math.sign(farkas![0]), Math.abs(Math.sign(farkas![1]))]).toEqual([-1, 1]);
  });

  test('is not called infeasible for a local minimum of the violation', () => {
    // It is feasible only near x = 1000, which no start finds.
    const { status, message } = solved('var x; minimize f: x^2; s.t. c: 1/(1 + x^2) + 5*exp(-(x - 1000)^2) >= 2;');
    expect(status).toBe('failed');
    expect(message).toMatch(/does not prove/);
  });

  test('names the expression that has no value', () => {
    const { status, message, span } = solved('var x <= -1; var y; minimize f: y^2 + log(x);');
    expect([status, textOf(span!)]).toEqual(['failed', 'log(x)']);
    expect(message).toMatch(/at x = -1/);
  });
});

describe('a stop', () => {
  const stoppingAfter = (reports: number, reason) => {
    let seen = 0;
    return {
      report: () => void seen++,
      check() {
        if (seen >= reports) throw new Stopped(reason);
      },
    };
  };

  test('for time gives the best point so far', () => {
    const { status, point, iterations } = solved(EXAMPLE_1, stoppingAfter(3, 'time'));
    expect([status, iterations.length, point!.x.length]).toEqual(['limit', 3, 2]);
  });

  test('for a cancel is passed on', () => {
    expect(() => solved(EXAMPLE_1, stoppingAfter(3, 'cancel'))).toThrow(Stopped);
  });
});
