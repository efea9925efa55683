import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const saddle = createRequire(import.meta.url)('../../dist/index.js');
const { InputError, load, rows, session, solve } = saddle;

const SHIP = `set P; set C; param have{P}; param want{C}; param fare{P, C}; param rate default 1;
  var ship{P, C} >= 0; minimize f: rate*sum{p in P, c in C} fare[p,c]*ship[p,c];
  s.t. out{p in P}: sum{c in C} ship[p,c] <= have[p]; s.t. into{c in C}: sum{p in P} ship[p,c] >= want[c];`;
const DATA = {
  P: ['Ayr', "O'Hare, IL"],
  C: [1, '2'],
  have: { Ayr: 5, "O'Hare, IL": 9 },
  want: { 1: 6, 2: 4 },
  fare: { Ayr: { 1: 1, 2: 4 }, "O'Hare, IL": { 1: 3, 2: 2 } },
};

test('objects go in, and rows come out that can go in again', async () => {
  const result = await solve(await load(SHIP, { data: [DATA] }));
  const shipped = rows(result.variables, 'ship');
  expect(shipped).toEqual([
    ['Ayr', 1, 5],
    ['Ayr', '2', 0],
    ["O'Hare, IL", 1, 1],
    ["O'Hare, IL", '2', 4],
  ]);
  expect(rows(result.duals, 'into').map((row) => row.at(-1))).toEqual([3, 2]);
  expect(() => rows(result.variables, 'shipp')).toThrow(/Did you mean 'ship'/);
  const again = await load(SHIP, { data: [{ ...DATA, fare: shipped }, 'param rate := 2;'] });
  expect((await solve(again)).objective).toBe(2 * (1 * 6 + 0 * 4));
});

test('what JSON cannot hold is converted or refused, and never left out', async () => {
  const data = {
    ...DATA,
    P: new Set(DATA.P),
    have: new Map([
      ['Ayr', Infinity],
      ["O'Hare, IL", 9n],
    ]),
  };
  expect((await solve(await load(SHIP, { data }))).objective).toBe(14);
  const odd = { ...DATA, fare: { ...DATA.fare, Ayr: { 1: NaN } } };
  await expect(load(SHIP, { data: odd })).rejects.toThrow('fare[Ayr][1] is NaN');
  await expect(load(SHIP, { data: { rate: new Date('never') } })).rejects.toThrow('rate is NaN');
});

test('an iterator, and a map whose keys are tuples, are rows', async () => {
  const fare = new Map(DATA.P.flatMap((p) => DATA.C.map((c) => [[p, c], DATA.fare[p][c]])));
  const data = { ...DATA, P: DATA.P.values(), have: Object.entries(DATA.have).values(), fare };
  expect((await solve(await load(SHIP, { data }))).objective).toBe(16);
});

test('a case takes its data as an object, and no name that it does not know', async () => {
  const model = await load(SHIP, { data: DATA });
  const { points } = await saddle.sweep(model, { cases: [{ name: 'dear', data: { rate: 3 } }] });
  expect(points[0].objective).toBe(48);
  await expect(saddle.sweep(model, { cases: [{ name: 'dear', sets: { rate: 3 } }] })).rejects.toThrow(
    /no option 'sets'/,
  );
  const over = { name: 'rate', from: 1, to: 9, count: 3, logs: true };
  await expect(saddle.sweep(model, { over })).rejects.toThrow(/no option 'logs'/);
});

test('a session takes new data, and shows what is asked', async () => {
  const own = await session(await load(SHIP, { data: DATA }), { show: 'rate * f' });
  expect((await own.solve({ set: { rate: 2, 'want[1]': 5 } })).tables[0].rows).toEqual([[2 * 2 * 13]]);
  const want = { 1: 1, 2: 1 };
  expect((await own.solve({ data: { want } })).objective).toBe(2 * 3);
  want[1] = 100;
  await expect(own.solve({ data: { wants: {} } })).rejects.toThrow(/wants/);
  const last = await own.solve({ data: { rate: 10 }, show: 'rate' });
  expect([last.objective, last.tables[0].rows]).toEqual([30, [[10]]]);
});

test.each(['solve', 'run', 'smooth', 'check', 'sweep', 'regions', 'tune', 'report', 'exportModel', 'session'])(
  '%s refuses an option that it does not know',
  async (name) => {
    const refusal = saddle[name](await load('var x >= 0; minimize f: x;'), { sets: {} });
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(`${name} has no option 'sets'. Did you mean 'set'?`);
  },
);

test('so do load and the calls of a session', async () => {
  await expect(load('', { datas: [] })).rejects.toThrow(/no option 'datas'/);
  const own = await session(await load('var x >= 0; minimize f: x;'));
  await expect(own.solve({ gap: 0.1 })).rejects.toThrow(/no option 'gap'/);
});
