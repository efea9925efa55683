import { expect, test } from 'vitest';
import { Outer } from '../../../core/analysis/tune/outer';
import { Stopped, UNWATCHED } from '../../../core/base/watch';
import { landscape, tune } from '../../../core/commands/tune';
import { LiveModel } from '../../../core/model/parameters/live';
import { SolveSession } from '../../../core/solve/session';
import { KINDS, modelOf, PLACES, randomModel } from './models';
import { TUNE_CASES } from './tune-cases';

const TOLL = 'param toll default 3, >= 0, <= 4; var trips >= 0; minimize cost: (trips - 1)^2 + toll*trips;';

test.each(TUNE_CASES)(
  '%s',
  (_, text, parameters, value) => {
    const result = tune(modelOf(text));
    expect(result.status).toBe('optimal');
    for (const [name, wanted] of Object.entries(parameters)) expect(result.parameters[name]).toBeCloseTo(wanted, 6);
    expect(Math.abs(result.value - value)).toBeLessThan(1e-8 * (1 + Math.abs(value)));
  },
  60_000,
);

test.each(Array.from({ length: 40 }, (_, seed) => seed))(
  'random model %i: the adjoint gradient agrees with a finite difference',
  (seed) => {
    const live = new LiveModel(modelOf(randomModel(seed, KINDS[seed % 4], PLACES[seed % 5])), {
      live: ['t', 'x0.lb', 'c0.rhs'],
    });
    const goal = live.instance.readExpression('t*x0 + sin(x1) + x1*c0.dual');
    const values = live.parameters.map(({ value }) => value);
    const box = {
      indices: [0, 1, 2],
      lower: values.map((value) => value - 0.5),
      upper: values.map((value) => value + 0.5),
    };
    const outer = new Outer(
      { ...box, requirements: [], sign: -1, at: (moved) => ({ problem: live.at(moved), goal }) },
      new SolveSession(UNWATCHED),
    );
    const at = (u) => outer.smoothed(u, 0.1, { radius: 2, weight: 1 });
    const u = Float64Array.of(0.6, 0.3, 0.7);
    at(u).gradient.forEach((slope, k) => {
      const [before, after] = [-1e-6, 1e-6].map((step) => at(u.with(k, u[k] + step)).merit);
      expect(Math.abs(slope - (after - before) / 2e-6)).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
    });
  },
);

test('a cost of an LP file, with a goal in its names', () => {
  const model = modelOf('Minimize\n cost: 1 a + 3.5 b\nSubject To\n need: a + b = 5\nEnd\n', 'route.lp');
  const result = tune(model, { over: 'a.cost', bounds: { 'a.cost': [0, 9] }, maximize: 'a.cost * a + 0 * need.dual' });
  expect(result).toMatchObject({
    parameters: { 'a.cost': 3.5 },
    value: 17.5,
    message: expect.stringMatching(/other solutions/),
  });
});

test('the model prints at the tuned values, and its checks hold there', () => {
  const text = 'param p default 1, > 0, <= 4; check p <= 3; var x >= p; minimize f: x; solve; printf "%.1f", p;';
  expect(tune(modelOf(text), { over: 'p' })).toMatchObject({ parameters: { p: expect.closeTo(0, 7) }, output: '0.0' });
  expect(tune(modelOf(text), { over: 'p', maximize: 'x' }).parameters.p).toBeLessThanOrEqual(3);
});

test('without an optimum anywhere there is no value', () => {
  const result = tune(modelOf('param p default 1, >= 0, <= 1; var x <= 0; minimize f: -x; c: x >= 2 - p;'), {
    over: 'p',
  });
  expect(result.status).toBe('infeasible');
  expect(result.value).toBeUndefined();
});

test('a cancel keeps the best so far', () => {
  let stage = '';
  const check = () => {
    if (stage === 'tuning') throw new Stopped('cancel');
  };
  const result = tune(
    modelOf(TOLL),
    { over: 'toll', maximize: 'toll*trips' },
    { check, report: (progress) => (stage = progress.stage) },
  );
  expect(result).toMatchObject({ status: 'limit', value: expect.closeTo(0.5, 2) });
});

test('the landscape is the goal on the exact model', () => {
  expect(
    landscape(modelOf(TOLL), { over: 'toll', maximize: 'toll*trips' }, [{ name: 'toll', from: 0, to: 3, count: 4 }]),
  ).toEqual([0, 0.5, expect.closeTo(0, 12), 0]);
});

test.each([
  [{}, /--over/],
  [{ over: 'free' }, /declare a lower and an upper bound/],
  [{ over: 'k' }, /whole number/],
  [{ over: 'toll', maximize: 'tips' }, /tips/],
  [{ over: 'toll', maximize: 'trips', minimize: 'trips' }, /not both/],
  [{ over: 'toll', bounds: { toll: [0, 5] } }, /at most 4/],
  [{ over: 'toll', starts: 0 }, /starts/],
])('bad options are refused: %j', (options, message) => {
  expect(() => tune(modelOf(`${TOLL} param free default 0; param k integer default 0, >= 0, <= 3;`), options)).toThrow(
    message,
  );
});
