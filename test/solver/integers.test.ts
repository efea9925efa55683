import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { check } from '../../core/commands/check';
import { solve } from '../../core/commands/solve';
import { sweep } from '../../core/commands/sweep/run';
import { provideHighs } from '../../core/engines/highs';
import { dice, modelOf, range } from '../studies/models';

const GRID = range(4 ** 4).map((k) => range(4).map((j) => (k >> (2 * j)) & 3));
const dot = (a, x) => a.reduce((total, each, j) => total + each * x[j], 0);
const text = (a) => a.map((each, j) => `${each}*x[${j}]`).join(' + ');

function expectBest(source, values) {
  const best = Math.min(...values);
  const { status, objective } = solve(modelOf(source));
  expect([source, status]).toEqual([source, best === Infinity ? 'infeasible' : 'optimal']);
  if (best < Infinity) expect(objective, source).toBeCloseTo(best, 5);
}

describe.each(['our own tree', 'HiGHS'])('with %s, brute force agrees on', (engine) => {
  test('linear and quadratic models', async () => {
    if (engine === 'HiGHS') provideHighs(await loadHighs());
    for (const seed of range(40)) {
      const roll = dice(seed);
      const [cost, ...rows] = range(4).map(() => range(4).map(() => roll(-4, 5)));
      const sides = rows.map(() => roll(-3, 9) + 0.5);
      const bend = seed % 2;
      expectBest(
        `var x{0..3} integer >= 0, <= 3; minimize f: ${text(cost)} + ${bend}*(x[0] - x[1] - 0.3)^2;
        ${rows.map((row, i) => `s.t. c${i}: ${text(row)} <= ${sides[i]};`).join(' ')}`,
        GRID.filter((x) => rows.every((row, i) => dot(row, x) <= sides[i])).map(
          (x) => dot(cost, x) + bend * (x[0] - x[1] - 0.3) ** 2,
        ),
      );
    }
  });

  test('fixed charges with big Ms', () => {
    for (const seed of range(30)) {
      const roll = dice(seed);
      const sites = range(4).map(() => ({ fixed: roll(5, 60), unit: roll(1, 9) }));
      const [need, big] = [roll(1, 40) / 8, 10 ** roll(3, 11)];
      expectBest(
        `var x{0..3} >= 0; var use{0..3} binary;
        minimize f: ${sites.map(({ fixed, unit }, j) => `${fixed}*use[${j}] + ${unit}*x[${j}]`).join(' + ')};
        s.t. need: sum{j in 0..3} x[j] >= ${need}; s.t. link{j in 0..3}: x[j] <= ${big}*use[j];`,
        sites.map(({ fixed, unit }) => fixed + unit * need),
      );
    }
  });

  test('logic', () => {
    for (const seed of range(20)) {
      const roll = dice(seed);
      const [cost, a, b] = range(3).map(() => range(4).map(() => roll(-3, 3)));
      expectBest(
        `var x{0..3} integer >= 0, <= 3; minimize f: ${text(cost)};
        s.t. either: ${text(a)} <= -2 or ${text(b)} >= 3; s.t. apart: alldiff{j in 0..2} x[j];`,
        GRID.filter((x) => (dot(a, x) <= -2 || dot(b, x) >= 3) && new Set(x.slice(0, 3)).size === 3).map((x) =>
          dot(cost, x),
        ),
      );
    }
  });
});

test('a conflict names the variable that must be whole', () => {
  const { feasibility, conflict, relaxation } = check(modelOf('var n integer; s.t. half: 2*n = 3;'));
  expect([feasibility, conflict.toSorted(), relaxation]).toEqual(['infeasible', ['half', 'n.integer'], true]);
});

test('a needlessly large M is reported with the least that is safe', () => {
  const { diagnostics } = check(
    modelOf('var x >= 0, <= 40; var y binary; maximize f: x - 3*y; s.t. link: x <= 1e8*y;'),
  );
  expect(diagnostics.find(({ code }) => code === 'big-m')?.message).toContain('40 is enough');
});

test('a sweep finds where a decision switches', () => {
  const model = modelOf(
    'param d default 0; var build binary; var buy >= 0; minimize f: 120*build + 3*buy; s.t. c: buy + 100*build >= d;',
  );
  expect(sweep(model, { over: { name: 'd', from: 0, to: 90, count: 4 } }).events).toMatchObject([
    { at: 40, description: '`build` turns on above 40' },
  ]);
});

test('tied optima give a vertex, or their middle on request', () => {
  const model = modelOf('var x >= 0; var y >= 0; maximize f: x + y; s.t. c: x + y <= 4;');
  expect([0, 4]).toContain(solve(model).variables.x);
  expect(solve(model, { interior: true }).variables.x).toBeCloseTo(2, 6);
});
