import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { nearOf } from '../../core/commands/question';
import { smooth } from '../../core/commands/smooth';
import { solve } from '../../core/commands/solve';
import { solveWith } from '../../core/commands/solve-with';
import { sweep } from '../../core/commands/sweep/run';
import { tune } from '../../core/commands/tune';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { Workbench } from '../../core/workbench/workbench';

/** Two valleys, about x = ±1. The one on the left vanishes below p = −FOLD, and the other above FOLD. */
const wells = (start) =>
  loadModel({
    path: 'wells.saddle',
    text: `param p >= -4, <= 4, default 0.25; param q default 0; var x := ${start}; var y;
      minimize f: (x^2 - 1)^2 + p*x + (y - q)^2;`,
  });
const FOLD = 8 / 27 ** 0.5;

/** The root of 4x³ − 4x + p in the valley on one side, or in the only one. */
function rootOf(p, side) {
  let x = 2 * (side * p > FOLD ? -side : side);
  for (let step = 0; step < 200; step++) x -= (4 * x ** 3 - 4 * x + p) / (12 * x * x - 4);
  return x;
}

describe.each([-1, 1])('after a local solve in the valley at %d', (side) => {
  const model = wells(side);
  const range = { name: 'p', from: -3, to: 3, count: 25 };
  const expectValley = (points, digits = 6) => {
    for (const { parameters, variables, shown } of points)
      expect([parameters, (variables ?? shown).x]).toEqual([
        parameters,
        expect.closeTo(rootOf(parameters.p, side), digits),
      ]);
  };

  test.each([range, { ...range, from: 3, to: -3 }])('a sweep from $from stays there until it ends', (over) => {
    expect(solve(model).variables.x).toBeCloseTo(rootOf(0.25, side), 6);
    const { points, events } = sweep(model, { over });
    expect(points.map(({ parameters }) => parameters.p)).toEqual(
      points.map((_, k) => over.from * (1 - k / 12) + 0).map((p) => expect.closeTo(p, 9)),
    );
    expectValley(points);
    expect(events).toMatchObject([{ at: expect.closeTo(side * FOLD, 4), jumps: true }]);
  });

  test.each([
    ['without breakpoints', { over: range, breakpoints: false }],
    ['of a list', { over: { name: 'p', values: [3, 0.25, -3, 1, -1] } }],
    ['of cases', { cases: [3, 0.25, -3, 1, -1].map((p) => ({ name: `${p}`, set: { p } })) }],
    ['of draws', { sample: { p: 'Uniform(-3, 3)' }, draws: 40, show: 'x' }],
    [
      'of two parameters',
      {
        over: [
          { name: 'q', from: -1, to: 1, count: 3 },
          { ...range, count: 7 },
        ],
      },
    ],
    ['beside the answer', { over: { ...range, from: 0.5, count: 6 } }],
  ])('so does a sweep %s', (_, options) => expectValley(sweep(model, options).points));

  test('and a smoothed one', () => expectValley(sweep(model, { over: range, tau: 1e-6 }).points, 4));

  test.each(['hyperbolic', 'exponential'])(
    'the %s smoothed solution lies in that valley, though the bounds favour the other',
    (penalty) => {
      const text = `var x >= ${side < 0 ? -1.2 : -5}, <= ${side < 0 ? 5 : 1.2}, := ${side}; minimize f: (x^2 - 1)^2 + ${side}*x;`;
      const tilted = loadModel({ path: 'tilted.saddle', text });
      const x = expect.closeTo(rootOf(side, side), 4);
      const workbench = new Workbench(tilted, {});
      expect(solve(tilted).variables.x).toEqual(x);
      expect(smooth(tilted, { penalty, tau: [10, 1, 1e-7] }).rows[2].variables.x).toEqual(x);
      expect(workbench.study(AS_WRITTEN, { command: 'smooth', options: { penalty } }, UNWATCHED).limit[1]).toEqual(x);
      expect(
        [100, 1e-7].map((tau) => workbench.answer({ ...AS_WRITTEN, tau }, UNWATCHED).answer.point.x[0])[1],
      ).toEqual(x);
    },
  );

  test('its shards add up to the whole', () => {
    const parts = [1, 2, 3].flatMap((part) => sweep(model, { over: range, shard: { part, of: 3 } }).points);
    expect(parts.map(({ variables }) => variables)).toEqual(
      sweep(model, { over: range }).points.map(({ variables }) => variables),
    );
  });

  test('a tune gives a point of that valley', () => {
    // The other valley comes nearer to this goal.
    const { parameters, variables } = tune(model, { over: 'p', minimize: `(x + ${side})^2 + p^2` });
    expect(variables.x).toBeCloseTo(rootOf(parameters.p, side), 5);
  });

  test('a study follows the answer that a slider has led into the other valley, in any worker', () => {
    const at = (value) => ({ ...AS_WRITTEN, moves: [{ name: 'p', value, written: 0.25 }] });
    const dragged = new Workbench(model, {});
    const [{ answer }] = [0, 1, 2, 3, 2, 1, 0].map((p) => dragged.answer(at(side * p), UNWATCHED)).slice(-1);
    expect(answer.point.x[0]).toBeCloseTo(-side, 6);
    const study = { command: 'sweep', options: { over: { name: 'p', values: [0] } } };
    for (const { points } of [
      dragged.study(at(side * 0), study, UNWATCHED),
      new Workbench(model, {}).study({ ...at(0), near: nearOf(answer) }, study, UNWATCHED),
    ])
      expect(points[0].variables.x).toBeCloseTo(-side, 6);
  });
});

test('a range of the global optimum says that it was sampled', async () => {
  const { ranges } = await solveWith(wells(1), { global: true, wrt: 'p', ranges: true });
  expect(ranges).toMatchObject({ sampled: true, parameters: { p: { from: expect.closeTo(0, 3) } } });
  expect((await solveWith(wells(1), { wrt: 'p' })).ranges.sampled).toBeUndefined();
});
