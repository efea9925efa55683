// Systems of `complements` with no objective.
import { beforeAll, expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { solve } from '../../core/commands/solve';
import { loadEnginesFor } from '../../runtime/highs';

const solved = (text: string) => solve(loadModel({ path: 'model.saddle', text }));
beforeAll(() => loadEnginesFor({ mayBeDiscrete: true }));

function equilibriumOf(text: string) {
  const { status, nodes, attempts, variables } = solved(text);
  expect([status, nodes, attempts[0].name]).toEqual(['optimal', undefined, 'smoothed system']);
  return variables;
}

test.each([
  ['linear', '300 - 40*price[j]', (price) => 300 - 40 * price],
  ['isoelastic', '100*(2/price[j])^1.5', (price) => 100 * (2 / price) ** 1.5],
])('markets with %s demand clear, and no route pays', (_, formula, demand) => {
  const [plants, markets] = [6, 12].map((length) => Array.from({ length }, (_, k) => k + 1));
  const at = equilibriumOf(`set I := 1..6; set J := 1..12; var rent{I}; var price{J} := 1; var ship{I, J};
    s.t. supply{i in I}: 0 <= rent[i] complements sum{j in J} ship[i,j] <= 100 + 30*i;
    s.t. clear{j in J}: 0 <= price[j] complements sum{i in I} ship[i,j] >= ${formula};
    s.t. route{i in I, j in J}: 0 <= ship[i,j] complements rent[i] + 2 + sin(i*j) >= price[j];`);
  const pairs = [
    ...plants.map((i) => [at[`rent[${i}]`], markets.reduce((left, j) => left - at[`ship[${i},${j}]`], 100 + 30 * i)]),
    ...markets.flatMap((j) => [
      [at[`price[${j}]`], plants.reduce((sum, i) => sum + at[`ship[${i},${j}]`], -demand(at[`price[${j}]`]))],
      ...plants.map((i) => [at[`ship[${i},${j}]`], at[`rent[${i}]`] + 2 + Math.sin(i * j) - at[`price[${j}]`]]),
    ]),
  ];
  for (const pair of pairs) expect(Math.min(...pair)).toBeCloseTo(0, 6);
});

test('a pair with two bounds holds at either, or between them', () => {
  const at = equilibriumOf('var x{1..3}; s.t. c{i in 1..3}: 2 <= x[i] <= 5 complements x[i] - i^2;');
  expect(Object.values(at)).toEqual([2, 4, 5].map((value) => expect.closeTo(value, 9)));
});

test('equations may stand beside the pairs, and nothing is said of other solutions', () => {
  const text = `var y >= 0; var p{1..3} >= 0; s.t. unit: p[2] = 1;
    s.t. profit: 0 <= y complements p[2] + p[3] >= p[1];
    s.t. good: 0 <= p[1] complements y >= 0.9*(5*p[2] + 3*p[3])/p[1];
    s.t. land: 0 <= p[3] complements y <= 3;`;
  expect(Object.values(equilibriumOf(text))).toEqual([3, 6, 1, 5].map((value) => expect.closeTo(value, 7)));
  expect(solved(text).unique.variables).toBeNull();
});

test('a system with no solution is left to the search, which proves that', () => {
  expect(solved('var x; var y; a: 0 <= x complements x + y <= -1; b: 0 <= y complements y >= 1;').status).toBe(
    'infeasible',
  );
});

test('prices may be in cents and amounts in millions', () => {
  const at = equilibriumOf(`set I := 1..3; set J := 1..4; var rent{I}; var price{J}; var ship{I, J};
    s.t. supply{i in I}: 0 <= rent[i] complements sum{j in J} ship[i,j] <= 1e6*(1 + i);
    s.t. clear{j in J}: 0 <= price[j] complements sum{i in I} ship[i,j] >= 9e6*j*exp(-100*price[j]);
    s.t. route{i in I, j in J}: 0 <= ship[i,j] complements rent[i] + 0.008 + 0.004*sin(i*j) >= price[j];`);
  const sold = [1, 2, 3, 4].reduce((sum, j) => sum + 9 * j * Math.exp(-100 * at[`price[${j}]`]), 0);
  expect(sold).toBeCloseTo(9, 6);
});

test('a point that a search finds is the answer where there is no objective', () => {
  const { status, variables } = solved('var x; var n integer >= 0, <= 9; c: sin(x) + n^2 = 16.5; d: x*n <= 3;');
  expect([status, variables.n]).toEqual(['optimal', 4]);
});
