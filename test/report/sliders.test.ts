import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { compareView, pin } from '../../core/report/views/compare';
import { convergenceView } from '../../core/report/views/convergence';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { allowedNear, parseNumbers, rangeOf, snapped, stepOf } from '../../core/workbench/range';
import { Workbench } from '../../core/workbench/workbench';
import { EXAMPLE_1 } from '../solver/models';

const benchOf = (text) => new Workbench(loadModel({ path: 'model.saddle', text }), {});

test.each([
  ['integer >= 0.5, <= 9.5', 3, [1, 9]],
  ['integer > 0, < 300', 3, [1, 299]],
  ['binary', 1, [0, 1]],
  ['> 0, < 1', 0.5, [0.01, 0.99]],
  ['in interval (0, 1]', 1e-5, [1e-5, 1]],
  ['> 0', 4, [0.1, 10]],
])('a slider for a parameter %s can be dragged from end to end', (declared, value, ends) => {
  const bench = benchOf(`param p ${declared} default ${value}; var x >= p; minimize f: x;`);
  const [parameter] = bench.answer(AS_WRITTEN, UNWATCHED).answer.parameters;
  const [from, to] = rangeOf(parameter);
  expect([from, to]).toEqual(ends);
  for (const share of [-0.1, 0, 0.123, 0.777, 1, 1.1]) {
    const reached = allowedNear(parameter, snapped(from + share * (to - from), stepOf([from, to])));
    const moves = [{ name: 'p', value: reached, written: value }];
    expect(bench.answer({ added: [], moves }, UNWATCHED).answer.point.objective).toBeCloseTo(reached, 7);
  }
});

describe.each([
  ['a number', 'param p default 2; var x >= 1; minimize f: 3*p*x;'],
  ['a set', 'param p default 2; var x >= 1; minimize f: sum{i in 1..p} 3*x;'],
])('a slider on a cost that a parameter gives through %s', (_, text) => {
  const [p, cost] = [
    { name: 'p', value: 5, written: 2 },
    { name: 'x.cost', value: 7, written: 6 },
  ];

  test('follows it while at rest, and holds its own number once moved', () => {
    const bench = benchOf(text);
    const shown = [[], [p], [p, cost], [cost], []].map((moves) => {
      const { answer } = bench.answer({ added: ['x.cost'], moves }, UNWATCHED);
      return [answer.parameters.at(-1).value, answer.cost[0], Math.round(answer.point.objective)];
    });
    expect(shown).toEqual([6, 15, 7, 7, 6].map((value) => [value, value, value]));
  });

  test('has the same number in Sensitivity', () => {
    const study = benchOf(text).study(
      { added: ['x.cost'], moves: [p, cost] },
      { command: 'solve', options: { sensitivity: true } },
      UNWATCHED,
    );
    expect(study.parameters.at(-1)).toMatchObject({ name: 'x.cost', value: 7 });
  });
});

test.each([
  ['1, 2.5, −3', [1, 2.5, -3]],
  ['1,2,3', [1, 2, 3]],
  ['100, 200 300,', [100, 200, 300]],
  ['0,5; 1,5', [0.5, 1.5]],
  ['1,000, 1,200', expect.stringContaining('thousands')],
  ['1,000', expect.stringContaining('thousands')],
  ['1,000; 2,000', expect.stringContaining('thousands')],
  ['1,5, 2', expect.stringContaining('decimals')],
  ['', expect.stringContaining('Enter numbers')],
])('the list "%s" is read, or refused', (text, expected) => expect(parseNumbers(text)).toEqual(expected));

test('results without an optimum are compared by their best points, or not at all', () => {
  const result = benchOf(EXAMPLE_1).answer(AS_WRITTEN, UNWATCHED);
  const as = (status, objective) => ({
    ...result,
    answer: { ...result.answer, status, point: { ...result.answer.point, objective } },
  });
  const change = (before, after) => compareView(pin(before), after)[0].columns.at(-1).value(1);
  expect([change(as('limit', 5), as('limit', 8)), change(as('infeasible', 5), as('infeasible', 8))]).toEqual([3, NaN]);
});

test('both penalties converge to the answer, by paths of their own', () => {
  const study = benchOf(EXAMPLE_1).study(AS_WRITTEN, { command: 'smooth', options: { penalty: 'both' } }, UNWATCHED);
  expect([study.limit[0], study.other.limit[0]]).toEqual([expect.closeTo(-0.8, 8), expect.closeTo(-0.8, 8)]);
  expect(study.other.rows[0].values[0]).not.toBeCloseTo(study.rows[0].values[0], 4);
  expect(convergenceView(study).map(({ title }) => title)).toContain(
    'Smoothed solution as τ falls, exponential penalty',
  );
});

test.each([
  'minimize f: sum{k in K} ((y[k] - a - b*k)/(1 + k/10))^2;',
  'minimize f: sum{k in K} (sd*(y[k] - a - b*k))^2;',
  'var r{K}; minimize f: sum{k in K} (r[k]/sd)^2; s.t. miss{k in K}: r[k] = y[k] - a - b*k;',
  'var r{K}; minimize f: sum{k in K} r[k]^2; s.t. miss{k in K}: r[k] = a*exp(b*k/9) - y[k];',
])('a fit is found in %s', (text) => {
  const bench = benchOf(
    `set K := 1..6; param sd default 2; param y{k in K} := 3*k + (k mod 2); var a := 3; var b := 2; ${text}`,
  );
  const { fit, confidence } = bench.answer(AS_WRITTEN, UNWATCHED).answer;
  expect([...fit.data]).toEqual([4, 6, 10, 12, 16, 18]);
  expect(Math.max(...fit.fitted.map((value, k) => Math.abs(value - fit.data[k])))).toBeLessThan(2);
  expect(confidence.fit.observations).toBe(6);
});
