// Alternatives, spreads, softening, plans and two stages, against the enumeration of small random models.
import loadHighs from 'highs';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { solveWith } from '../../core/commands/solve-with';
import { provideHighs } from '../../core/engines/highs';
import { dice, modelOf, range } from './models';

const ROUNDS = range(Number(process.env.FUZZ_ROUNDS ?? 12));
const dot = (a, b) => a.reduce((total, value, j) => total + value * b[j], 0);
const total = (values) => values.reduce((a, b) => a + b, 0);
const distance = (a, b) => total(a.map((value, j) => Number(value !== b[j])));
const pointsIn = (boxes) =>
  boxes.reduce((all, [least, most]) => all.flatMap((x) => range(most - least + 1).map((k) => [...x, least + k])), [[]]);
/** The least of some lists, compared in order. */
const least = (keys) =>
  keys.toSorted((a, b) => a.map((value, k) => value - b[k]).find((gap) => Math.abs(gap) > 1e-9) ?? 0)[0];

/** Four whole variables, three rows, a condition, and sometimes a convex square. `tightness` lowers the sides. */
function randomModel(seed, tightness = 0) {
  const roll = dice(seed + 1);
  const boxes = range(4).map((j) => (j < 2 ? [0, 1] : [roll(-1, 0), roll(2, 3)]));
  const sign = roll(0, 1) ? 1 : -1;
  const [cost, curve] = [boxes.map(() => roll(-9, 9) || 1), roll(0, 2) === 0 ? 1 : 0];
  const rows = range(3).map(() => ({ a: boxes.map(() => roll(-3, 4) || 1), b: roll(1, 7) - tightness }));
  const terms = (a) => a.map((value, j) => `${value}*x[${j}]`).join(' + ');
  const text = `param s default 0; param lo{0..3}; param hi{0..3}; var x{j in 0..3} integer >= lo[j], <= hi[j];
    ${sign > 0 ? 'minimize' : 'maximize'} f: 20 + ${terms(cost)}${curve ? ` + ${sign}*(x[2] - x[3])^2` : ''} + s*x[3];
    ${rows.map(({ a, b }, i) => `s.t. r${i}: ${terms(a)} <= ${b} + s;`).join(' ')}
    s.t. rule: x[0] = 1 ==> x[2] >= 1;
    data; param: lo hi := ${boxes.map((box, j) => `${j} ${box.join(' ')}`).join(' ')};`;
  const objective = (x, s = 0) => 20 + dot(cost, x) + sign * curve * (x[2] - x[3]) ** 2 + s * x[3];
  const violations = (x, s = 0) => [
    ...rows.map(({ a, b }) => Math.max(0, dot(a, x) - b - s)),
    Number(x[0] === 1 && x[2] < 1),
  ];
  const all = pointsIn(boxes);
  const feasibleAt = (s) => all.filter((x) => total(violations(x, s)) === 0);
  const bestOf = (points, s = 0) => sign * Math.min(...points.map((x) => sign * objective(x, s)));
  return { model: modelOf(text), roll, sign, all, feasible: feasibleAt(0), feasibleAt, objective, violations, bestOf };
}

const valuesOf = ({ variables }) => range(4).map((j) => variables[`x[${j}]`]);

beforeAll(async () => provideHighs(await loadHighs()));

describe.each(ROUNDS)('model %i', (seed) => {
  test('each alternative is the best that is so far from those before it', async () => {
    const { model, roll, sign, feasible, objective, bestOf } = randomModel(seed);
    const [apart, within] = [roll(1, 3), roll(0, 1) ? roll(10, 60) : undefined];
    const { alternatives } = await solveWith(model, { alternatives: 5, apart, within });
    const best = bestOf(feasible);
    let left = feasible.filter((x) => !(sign * (objective(x) - best) > (within / 100) * Math.abs(best)));
    for (const each of alternatives) {
      expect(left).toContainEqual(valuesOf(each));
      expect([each.status, each.objective]).toEqual(['optimal', bestOf(left)]);
      left = left.filter((x) => distance(x, valuesOf(each)) >= apart);
    }
    if (alternatives.length < 5) expect(left).toEqual([]);
  });

  test('a spread is that of the points within its limit', async () => {
    const { model, roll, sign, feasible, objective, bestOf } = randomModel(seed);
    const [within, best] = [roll(0, 60), bestOf(feasible)];
    const near = feasible.filter((x) => sign * (objective(x) - best) <= (within / 100) * Math.abs(best));
    const { spread } = await solveWith(model, { spread: 'x, x[2] - 2*x[3]', within });
    const items = [...range(4).map((j) => (x) => x[j]), (x) => x[2] - 2 * x[3]];
    expect(Object.values(spread)).toEqual(
      items.map((item) => ({ low: Math.min(...near.map(item)), high: Math.max(...near.map(item)) })),
    );
  });

  test('softening gives the least violation of each level, and then the best objective', async () => {
    const { model, roll, sign, all, objective, violations } = randomModel(seed, 9);
    const [first, second] = [roll(1, 4), roll(1, 4)];
    const result = await solveWith(model, { soften: [`r0=${first}, rule=${second}`, 'r1'] });
    const keyOf = (x) => {
      const [r0, r1, , rule] = violations(x);
      return [first * r0 + second * rule, r1, sign * objective(x)];
    };
    const allowed = all.filter((x) => violations(x)[2] === 0);
    if (allowed.length === 0)
      return expect([result.status, result.conflict]).toEqual(['infeasible', expect.not.arrayContaining(['r0', 'r1'])]);
    const x = valuesOf(result);
    expect(keyOf(x)).toEqual(least(allowed.map(keyOf)));
    const named = ['r0', 'r1', 'r2', 'rule']
      .map((name, k) => [name, violations(x)[k]])
      .filter(([, amount]) => amount > 0);
    expect(result).toMatchObject({ status: named.length > 0 ? 'softened' : 'optimal', objective: objective(x) });
    expect(result.violations).toEqual(Object.fromEntries(named));
  });

  test('a plan has its regret, or else the nearest that works', async () => {
    const { model, roll, sign, all, feasible, objective, violations, bestOf } = randomModel(seed);
    const [plan, held] = [all[roll(0, all.length - 1)], range(4).slice(roll(0, 2))];
    const result = await solveWith(model, { fix: Object.fromEntries(held.map((j) => [`x[${j}]`, plan[j]])) });
    const changeOf = (x) => total(held.map((j) => Math.abs(x[j] - plan[j])));
    const kept = feasible.filter((x) => changeOf(x) === 0);
    if (kept.length > 0)
      return expect(result).toMatchObject({
        objective: bestOf(kept),
        regret: Math.abs(bestOf(kept) - bestOf(feasible)),
      });
    const keyOf = (x) => [changeOf(x), sign * objective(x)];
    expect([result.status, result.nearest.status]).toEqual(['infeasible', 'optimal']);
    expect(feasible).toContainEqual(valuesOf(result.nearest));
    expect(keyOf(valuesOf(result.nearest))).toEqual(least(feasible.map(keyOf)));
    const broken = all.filter((x) => changeOf(x) === 0).map((x) => total(violations(x)));
    expect(total(Object.values(result.breaks))).toBe(Math.min(...broken));
  });

  test('what is decided first is best on average', async () => {
    const { model, roll, sign, all, feasibleAt, bestOf } = randomModel(seed);
    const cases = [0.5, 0.25, 0.25].map((probability, k) => ({
      name: `c${k}`,
      probability,
      set: { s: 4 * roll(-1, 2) },
    }));
    const result = await solveWith(model, { cases, decideFirst: 'x[0], x[3]' });
    const outcomes = (first) =>
      cases.map(({ set: { s } }) =>
        bestOf(
          feasibleAt(s).filter((x) => !first || (x[0] === first[0] && x[3] === first[3])),
          s,
        ),
      );
    const expected = (first) => dot(outcomes(first), [0.5, 0.25, 0.25]);
    const best = sign * Math.min(...all.map((x) => sign * expected(x)));
    if (!Number.isFinite(best))
      return expect(result).toMatchObject({ status: 'infeasible', message: expect.stringMatching(/case/) });
    expect(Object.keys(result.variables)).toEqual(['x[0]', 'x[3]']);
    expect(result.objective).toBeCloseTo(best, 9);
    expect(result.points.map(({ objective }) => objective)).toEqual(outcomes(valuesOf(result)));
    const { perfectInformation, stochasticSolution, averageDecision, failsIn = [] } = result.worth;
    expect(perfectInformation).toBeCloseTo(sign * (best - expected()), 9);
    const average = valuesOf({ variables: averageDecision });
    const mean = dot(
      cases.map(({ set }) => set.s),
      [0.5, 0.25, 0.25],
    );
    expect(
      bestOf(
        feasibleAt(mean).filter((x) => x[0] === average[0] && x[3] === average[3]),
        mean,
      ),
    ).toBe(bestOf(feasibleAt(mean), mean));
    expect(stochasticSolution).toBeCloseTo(sign * (expected(average) - best), 9);
    expect(failsIn).toEqual(cases.filter((_, k) => !Number.isFinite(outcomes(average)[k])).map(({ name }) => name));
  });

  test("an LP's spreads are the optima of the LPs written out", async () => {
    const roll = dice(100 + seed);
    const terms = (from, to) =>
      range(6)
        .map((j) => `${roll(from, to)}*x[${j}]`)
        .join(' + ');
    const [cost, sense, within] = [`5 + ${terms(0, 5)}`, roll(0, 1) ? 1 : -1, [0, 3, 40][roll(0, 2)]];
    const rows = range(4).map((i) => `s.t. r${i}: ${terms(0, 4)} + x[${i}] ${sense > 0 ? '>=' : '<='} ${roll(5, 30)};`);
    const body = `var x{j in 0..5} >= 0, <= if j >= 4 then 9 else Infinity; ${rows.join(' ')}`;
    const result = await solveWith(modelOf(`${body} ${sense > 0 ? 'minimize' : 'maximize'} f: ${cost};`), {
      spread: 'x',
      within,
    });
    const limit = `s.t. near: ${sense}*(${cost}) <= ${sense * result.objective + (within / 100 + 1e-12) * result.objective};`;
    for (const [name, spread] of Object.entries(result.spread)) {
      expect(spread.status).toBeUndefined();
      for (const [end, word] of Object.entries({ low: 'minimize', high: 'maximize' })) {
        const { status, objective } = await solveWith(modelOf(`${body} ${limit} ${word} g: ${name};`));
        expect(spread[end]).toBeCloseTo(status === 'unbounded' ? Infinity : objective, 6);
      }
    }
  });
});

test('tied assignments are all different, and all optimal', async () => {
  const text = `set I := 1..4; var x{I, I} binary; minimize f: sum{i in I, j in I} (i + j + (if i = j then 1)) * x[i,j];
    s.t. a{i in I}: sum{j in I} x[i,j] = 1; s.t. b{j in I}: sum{i in I} x[i,j] = 1;`;
  const { alternatives } = await solveWith(modelOf(text), { alternatives: 11 });
  // Four things have nine derangements.
  expect(alternatives.map(({ objective }) => objective)).toEqual([...range(9).map(() => 20), 21, 21]);
  expect(new Set(alternatives.map(({ variables }) => Object.values(variables).join())).size).toBe(11);
});

test('a whole variable that is held at a half has a nearest plan', async () => {
  const model = modelOf(`var a binary; var b integer >= 0, <= 2; maximize f: 10*a + 8*b; s.t. room: 2*a + b <= 2;`);
  expect((await solveWith(model, { fix: { a: 0.5 } })).nearest).toMatchObject({ objective: 16, variables: { a: 0 } });
  const { spread } = await solveWith(model, { fix: { a: 0.5 }, soften: 'a.fixed', spread: 'b', within: 50 });
  expect(spread).toEqual({ b: { low: 0, high: 2 } });
});

test('the names of an LP file have their subscripts in round brackets', async () => {
  const text = `Maximize\n f: 3 x(a,1) + 2 x(a,2) + x(b,1)\nSubject To\n c(1): x(a,1) + x(a,2) <= 4\n c(2): x(b,1) <= 1\nEnd\n`;
  const model = loadModel({ path: 'm.lp', text });
  expect((await solveWith(model, { spread: 'x(a,*), x(b,1)' })).spread).toEqual({
    'x(a,1)': { low: 4, high: 4 },
    'x(a,2)': { low: 0, high: 0 },
    'x(b,1)': { low: 1, high: 1 },
  });
  expect((await solveWith(model, { fix: { x: 3 }, soften: 'c' })).violations).toEqual({ 'c(1)': 2, 'c(2)': 2 });
});

describe('a decision that is made first', () => {
  const model = modelOf(`set P; param need{P}; var buy{P} >= 0; var fine{P} >= 0; var outlay = 2*sum{p in P} buy[p];
    minimize cost: outlay + 9*sum{p in P} fine[p]; s.t. meet{p in P}: buy[p] + fine[p] >= need[p];
    data; param: P: need := a 1 b 2;`);
  const cases = [1, 3].map((need) => ({ name: `need ${need}`, set: { 'need[a]': need } }));

  test('has a spread for each formula that it settles', async () => {
    const asked = { cases, decideFirst: 'buy', spread: 'outlay, sum{p in P} buy[p], cost' };
    expect(Object.values((await solveWith(model, asked)).spread)).toEqual(
      [10, 5, 10].map((value) => ({ low: expect.closeTo(value), high: expect.closeTo(value) })),
    );
    for (const spread of ["fine['a']", "need['a']*buy['a']", "meet['a'].dual"])
      await expect(async () => solveWith(model, { ...asked, spread })).rejects.toThrow('differs from case to case');
    await expect(async () => solveWith(model, { cases, decideFirst: 'outlay' })).rejects.toThrow('by a formula');
  });

  test('has a spread for the entries that only a later case has', async () => {
    const own = ['a', 'c'].map((p) => ({ name: p, data: { path: `${p}.dat`, text: `param: P: need := ${p} 1;` } }));
    const { spread } = await solveWith(model, { cases: own, decideFirst: 'buy', spread: 'buy' });
    expect(Object.keys(spread)).toEqual(['buy[a]', 'buy[c]']);
  });
});

test('whole variables that miss their equations by a half have every tie in their spread', async () => {
  const model = modelOf(`var a binary; var b binary; var c integer >= 0, <= 3; var d integer >= 0, <= 3;
    minimize f: 4*a - 2*c + 3*d - 8; s.t. r0: -1 <= 2*d <= -0.5; s.t. r1: 3*a - b = -0.5; s.t. r2: a = 2.5;`);
  const { spread, duals } = await solveWith(model, { soften: 'r0=3,r1=3,r2', spread: 'b', within: 50 });
  expect(spread).toEqual({ b: { low: 0, high: 1 } });
  expect([duals.r0, duals.r2]).toEqual([-3, 1]);
});
