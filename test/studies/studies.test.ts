import { describe, expect, test } from 'vitest';
import { solveWith } from '../../core/commands/solve-with';
import { readCases } from '../../core/commands/sweep/cases';
import { sweep } from '../../core/commands/sweep/run';
import { range as namedRange, workbookOf } from '../formats/workbooks';
import { modelOf, POWER, WORKSHOP } from './models';

const workshop = modelOf(WORKSHOP);
const objectives = ({ points }) => points.map(({ objective }) => objective);

test('what is shown is aligned by its subscripts', async () => {
  const { tables } = await solveWith(workshop, {
    show: 'make,hours*make,labour.dual,make.rc,{p in P: p <> "stool"} 2*make[p]',
  });
  expect(tables.map(({ keys, rows }) => [keys, rows])).toEqual([
    [
      ['P'],
      [
        ['stool', 10, 20, 4, null],
        ['bench', 4, 20, 0, 8],
      ],
    ],
    [[], [[4]]],
  ]);
  await expect(solveWith(workshop, { show: 'mak' })).rejects.toThrow(/In 'mak'.*make/);
});

test('lists and cases', () => {
  expect(objectives(sweep(workshop, { over: { name: 'avail', values: [70, 10, 30] } }))).toEqual([280, 60, 160]);
  const files = [
    { path: 'c.csv', text: 'Case;avail;price\nlow;10;\nhigh;;40\n' },
    { path: 'data/wide.dat', text: 'param avail := 90;' },
  ];
  const model = modelOf(`${WORKSHOP} data; param avail := 40;`);
  const { points } = sweep(model, { cases: readCases(files, model), show: 'make' });
  expect(points.map((point) => [point.case, point.objective, point.shown['make[bench]']])).toEqual([
    ['low', 60, 0],
    ['high', 320, 8],
    ['wide', 280, 8],
  ]);
});

test('draws are summed up, and are the same in any shards', () => {
  const options = { sample: { avail: 'Uniform(20,60)', price: 'Triangular(19, 20, 21)' }, draws: 400, seed: 7 };
  const { summary, points } = sweep(workshop, options);
  expect(summary.statuses).toEqual({ optimal: 400 });
  expect(Math.abs(summary.objective.mean - 200)).toBeLessThan(8);
  expect(Object.keys(summary.objective.importance)).toEqual(['avail', 'price']);
  expect([1, 2, 3].flatMap((part) => sweep(workshop, { ...options, shard: { part, of: 3 } }).points)).toEqual(points);
  expect(() => sweep(workshop, { sample: { avail: 'Normal(1)' } })).toThrow('Normal(mean, deviation)');
});

test('a tornado solves each end', () => {
  expect(sweep(workshop, { tornado: 50 }).tornado).toMatchObject([
    { name: 'avail', low: { value: 20, objective: 120 }, high: { value: 60, objective: 280 } },
    { name: 'price', low: { objective: 160 }, high: { objective: 240 } },
  ]);
});

test('objectives in order, and the curve between two', async () => {
  expect((await solveWith(modelOf(POWER), { objective: 'smoke,cost' })).objectives).toEqual({ smoke: 0, cost: 7800 });
  const { points } = sweep(modelOf(POWER), { pareto: { objectives: ['cost', 'smoke'], count: 3 } });
  expect(points.map(({ objectives: { cost, smoke } }) => [Math.round(cost), Math.round(smoke)])).toEqual([
    [7800, 0],
    [3767, 44],
    [2400, 88],
  ]);
});

describe('a fit', () => {
  const data = 'set K := 1..8; param y{K}; var a; var b;';
  const values = 'data; param y := 1 2.9  2 5.2  3 6.8  4 9.3  5 10.8  6 13.1  7 15.2  8 16.7;';
  const fitted = (text) => solveWith(modelOf(`${data} ${text} ${values}`), { confidence: 0.95 });

  test.each([
    'minimize f: sum{k in K} (y[k] - a - b*k)^2;',
    'var z{K}; minimize f: sum{k in K} (z[k] - y[k])^2 / 2; s.t. line{k in K}: z[k] = (if k > 1 then z[k-1] else a) + b;',
  ])('has the textbook intervals: %s', async (text) => {
    const { estimates, correlations } = await fitted(text);
    expect([estimates.a.standardError, estimates.b.low, correlations.a.b]).toEqual(
      [0.18927822686600151, 1.8963784382503457, -0.8911327886790068].map((value) => expect.closeTo(value, 6)),
    );
  });

  test('says where the data cannot decide, or a bound does', async () => {
    const twins = await fitted('minimize f: sum{k in K} (y[k] - (a + b)*k)^2;');
    expect([twins.estimates.a.standardError, twins.fit.warnings]).toEqual([
      null,
      [expect.stringContaining('cannot tell')],
    ]);
    const held = await fitted('minimize f: sum{k in K} (y[k] - a - b*k)^2; s.t. cap: b <= 1.5;');
    expect(held.fit.warnings[0]).toContain("'cap'");
  });
});

describe('tables', () => {
  const total = async (table, files) =>
    (
      await solveWith(
        modelOf(
          `set R; set C; param p{R, C}; ${table}; var x; minimize f: (x - sum{r in R, c in C} p[r,c] * (if c = "gold" then 10 else 1))^2;`,
          files,
        ),
      )
    ).variables.x;
  const rows = [['Returns'], ['month', 'oil', 'gold'], ['=jan', 1, 2], ['feb', 3, 4]];
  const bookOf = (own) =>
    workbookOf({ Notes: [['none']], 'Q 1': own }, { book: namedRange('early', "'Q 1'!$A$2:$C$3") });
  const across = 'R <- [r ~ month], {c in C} <p[r,c] ~ (c)>';

  test('take a set from the header, in CSV, a sheet or a named range', async () => {
    expect(await total(`table t IN "CSV" "t.csv": ${across}`, { 't.csv': rows.join('\n') })).toBeCloseTo(64);
    expect(await total(`table t IN "amplxl" "t.xlsx" "Q 1": ${across}`, { 't.xlsx': bookOf(rows) })).toBeCloseTo(64);
    expect(await total(`table early IN "amplxl" "t.xlsx": ${across}`, { 't.xlsx': bookOf(rows) })).toBeCloseTo(21);
  });

  test('name the sheet and the cell of a fault', async () => {
    const faulty = bookOf(rows.with(3, ['feb', 3, 'four']));
    await expect(total(`table t IN "amplxl" "t.xlsx" "Q 1": ${across}`, { 't.xlsx': faulty })).rejects.toThrow(
      /t\.xlsx, Q 1!C4: Expected a number/,
    );
  });
});
