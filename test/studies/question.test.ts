import { expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { exportModel } from '../../core/commands/export';
import { solve } from '../../core/commands/solve';
import { solveWith } from '../../core/commands/solve-with';
import { sweep } from '../../core/commands/sweep/run';
import { drawnColumns } from '../../core/report/columns';
import { tableText } from '../../core/report/table-text';
import { regionsView } from '../../core/report/views/regions';
import { sweepView } from '../../core/report/views/sweep';
import { whatIfView } from '../../core/report/views/what-if';
import { bench, modelOf } from '../report/models';

const valuesOf = (declaration, from, to, count) =>
  sweep(modelOf(`param n ${declaration}; var x <= n; maximize f: x;`), {
    over: { name: 'n', from, to, count },
  }).points.map(({ parameters }) => parameters.n);

test.each([
  ['integer default 3', [1, 4, 50], [1, 2, 3, 4]],
  ['integer', [4.5, 0.5, 50], [4, 3, 2, 1]],
  ['integer default 3', [1, 10, 5], [1, 3, 6, 8, 10]],
  ['binary default 1', [0, 1, 11], [0, 1]],
  ['integer > 0, < 4, default 3', [0, 4, 9], [1, 2, 3]],
  ['> 0, < 1, default 0.3', [0, 1, 3], [1e-6, 0.5, 0.999999]],
  ['> 0, <= 1', [1, 0, 3], [1, 0.5, 1e-6]],
])('param n %s, swept over %j', (declaration, range, values) => {
  expect(valuesOf(declaration, ...range)).toEqual(values);
});

test('a curved sweep that is short of time does its grid before its breakpoints', () => {
  const model = modelOf('param a default 0; var x <= 1; minimize f: exp(x) - a*x;');
  const order = (watch) => {
    const found = [];
    const { breakpoints } = sweep(model, { over: { name: 'a', from: 1, to: 4, count: 300 } }, watch, ({ events }) =>
      found.push(events.length > 0 ? 'event' : 'point'),
    );
    expect(breakpoints).toEqual([expect.closeTo(Math.E, 6)]);
    return found.indexOf('event');
  };
  expect(order(UNWATCHED)).toBeLessThan(300);
  expect(order({ ...UNWATCHED, deadline: performance.now() - 1000 })).toBe(300);
});

test('a chosen objective is as good as a written one', async () => {
  const rest = 'param a default 0.1; var x{1..2} >= 0, <= 3; var d = x[1]/3 + 1; s.t. c: x[1] + x[2] <= 4;';
  const body = 'a*(2*d + 0.3*x[2]/a - a) - (x[2] - 1)^2/7';
  const options = { digits: 25, sensitivity: true, ranges: true, set: { 'x[2].cost': 0.4 } };
  const written = await solveWith(modelOf(`${rest} maximize g: ${body};`), options);
  const chosen = await solveWith(modelOf(`${rest} minimize f: x[1]; maximize g: ${body};`), {
    ...options,
    objective: 'g',
  });
  expect(written.fractions).toBeDefined();
  expect(chosen.fractions).toEqual(written.fractions);
  expect(chosen.sensitivities.a.objective).toBeCloseTo(written.sensitivities.a.objective, 9);
  expect(chosen.ranges.parameters.a.to).toBeCloseTo(written.ranges.parameters.a.to, 6);
});

test('digits are not given for a point that a later objective has chosen only to a tolerance', async () => {
  const model = modelOf('var x >= 0; var y >= 0; c: x + y <= 3; maximize f: x + y; minimize g: exp(x) - 2*x;');
  expect(await solveWith(model, { objective: 'f,g', digits: 20 })).toMatchObject({ status: 'optimal', digits: 0 });
});

test('a file with several solves is run through', async () => {
  const text = 'param k default 1; var x <= k; maximize f: x; solve; let k := 1/3; solve; printf "%.2f", x;';
  const model = modelOf(text, 'm.mod');
  expect(solve(model)).toMatchObject({ objective: 1 / 3, output: expect.stringMatching(/0\.33$/), diagnostics: [] });
  expect(solve(model, { solve: 1 }).objective).toBe(1);
  expect(solve(model, { set: { 'x.ub': 5 } }).objective).toBe(5);
  expect((await solveWith(model, { digits: 20 })).fractions.objective).toBe('1/3');
  expect(() => solve(model, { solve: 3 })).toThrow(/makes 2 solves/);
  expect(() => solve(modelOf(`${text} check k > 1; solve;`, 'm.run'))).toThrow(/m\.run:1:/);
});

test('a table has every column, and a page says how many it leaves out', () => {
  const { study } = bench('param a default 1; var x{i in 1..120} <= a*i; maximize f: sum{i in 1..120} x[i];');
  const range = { name: 'a', from: 1, to: 2 };
  const over = [{ ...range, count: 9 }];
  for (const view of [
    sweepView(study({ command: 'sweep', options: { over, smoothed: false } })),
    whatIfView(study({ command: 'sweep', options: { over: { name: 'a', values: [1, 2, 3, 4, 5, 6, 7, 8, 9] } } })),
    regionsView(study({ command: 'regions', options: { over: [range] } })),
  ]) {
    expect(tableText(view.at(-1), [0], 'csv')).toContain('x[120]');
    expect(drawnColumns(view.at(-1)).rest).toMatch(/^2\d more columns/);
  }
});

test('no study takes a parameter onto a strict bound', () => {
  const model = modelOf(`param n integer > 0, default 1; param share > 0, < 1, default 0.95; param mix{1..2} < 1;
    var x; minimize f: x^2 + 1/n + 1/(1 - share) + 1/(1 - mix[1]); data; param mix := 1 0.95 2 0.5;`);
  const { tornado } = sweep(model, { tornado: 10 });
  expect(tornado.flatMap(({ low, high }) => [low.status, high.status])).toEqual(Array(6).fill('optimal'));
  expect(tornado.find(({ name }) => name === 'n')).toMatchObject({ low: { value: 1 }, high: { value: 2 } });
  expect(sweep(model, { sample: { n: 'Uniform(0, 2)' }, draws: 30 }).summary.statuses).toEqual({ optimal: 30 });
  expect(() => sweep(model, { over: { name: 'share', values: [0.5, 0.6, 0, 0.7] } })).toThrow('above 0');
});

test('a model with integers is not called infeasible where only its held decisions are', () => {
  const { study } = bench(
    'param cap default 6; var n integer >= 0; var z >= 0; maximize f: 4*n + z; c: 2*n + z <= cap;',
  );
  const { notes } = study({ command: 'solve', options: { sensitivity: true } });
  expect(notes.filter((note) => note.includes('infeasible'))).toEqual([
    expect.stringContaining('With the decisions held'),
  ]);
});

test('an optimum or an axis that is not there is not passed over in silence', async () => {
  const text = 'var left >= -2, <= 2; var y; minimize f: (left^2 - 1)^2 + left/4 + y^2;';
  expect((await solveWith(modelOf(text), { starts: 8, optimum: 3 })).message).toContain('No optimum 3');
  expect((await solveWith(modelOf(text), { starts: 8, optimum: 2 })).variables.left).toBeGreaterThan(0);
  expect(() => bench(text).study({ command: 'geometry', options: { axes: ['lfet', 'y'] } })).toThrow(
    "Did you mean 'left'",
  );
});

test('an export to LaTeX is of the objective that the question has chosen', () => {
  const model = modelOf('var coal >= 1; minimize cost: 2*coal; minimize smoke: 9*coal;');
  expect(exportModel(model, { to: 'tex', objective: 'smoke' }).text).toMatch(/minimize[^\n]*9/);
});

test('a script that is solved, and not run, says that it has not written its files', () => {
  const text = 'var x >= 1; minimize f: x; solve; solve;';
  expect(solve(modelOf(`${text} print x > out.txt;`, 'm.run')).diagnostics).toMatchObject([{ code: 'no-file-output' }]);
  expect(solve(modelOf(text, 'm.run')).diagnostics).toEqual([]);
});
