// For a longer run: FUZZ_RUNS=500 npx vitest run test/solver/curved-integers --testTimeout=0
import loadHighs from 'highs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { Stopped } from '../../core/base/watch';
import { HIGHS_ENGINE, provideHighs } from '../../core/engines/highs';
import { ENGINES } from '../../core/solve/engines';
import { solveProblem } from '../../core/solve/session';
import { OuterApproximation } from '../../core/solve/tree/outer-approximation';
import { TreeSearch } from '../../core/solve/tree/search';
import { Lifted } from '../../core/solve/tree/spatial/lifted';
import { dice, modelOf, range } from '../studies/models';
import { curvedIntegerModel, KINDS } from './curved-integer-models';
import { useSteadyClock } from './steady-clock';

const RUNS = Number(process.env.FUZZ_RUNS ?? 10);

beforeAll(async () => provideHighs(await loadHighs()));

const problemOf = (text) => modelOf(text).instantiate().problem;
const searchOf = (text) => new TreeSearch(problemOf(text), { openNodeSolver: () => undefined });
const isNear = (value, best) => value === best || Math.abs(value - best) <= 1e-5 * (1 + Math.abs(best));

function holds({ index, value, lower, upper }, x) {
  const total = index.reduce((sum, j, p) => sum + value[p] * x[j], 0);
  const doubt = 1e-11 * index.reduce((sum, j, p) => sum + Math.abs(value[p] * x[j]), 1);
  return total >= lower - doubt && total <= upper + doubt;
}

/** The search's bound after outer approximation alone. */
function approximated(text) {
  const search = searchOf(text);
  const lifted = new Lifted(search, search.varying);
  if (lifted.isEmpty) return { isExact: true, bound: Infinity };
  const outer = new OuterApproximation(search, lifted, []);
  Array.from(outer.rounds(() => true));
  const bound = search.tree.bound + search.problem.objective.constant;
  return { isExact: outer.isExact, bound };
}

describe.each(KINDS)('on %s', (_, make) => {
  const models = range(RUNS).map((seed) => ({ seed, ...curvedIntegerModel(make, seed) }));

  test('our own trees agree with enumeration', () => {
    for (const { text, best } of models) {
      const { status, point } = solveProblem(problemOf(text), { global: true, engines: { ...ENGINES, integer: [] } });
      expect(status, text).toBe(best === Infinity ? 'infeasible' : 'optimal');
      expect(best === Infinity || isNear(point.objective, best), text).toBe(true);
    }
  });

  test('outer approximation never passes the optimum, and reaches it where it is exact', () => {
    let exact = 0;
    for (const { text, best } of models) {
      const { isExact, bound } = approximated(text);
      expect(isNear(bound, best) || (bound < best && !isExact), `${text} ${bound} ${best}`).toBe(true);
      exact += Number(isExact);
    }
    expect(exact).toBeGreaterThan(RUNS / 3);
  });

  test('every row, envelope and cut keeps every feasible point', () => {
    let count = 0;
    for (const { text, seed, points } of models.filter(({ best }) => best < Infinity)) {
      const search = searchOf(text);
      const { lifting, cuts, root } = new Lifted(search, search.varying);
      const n = search.problem.variables.count;
      const graph = points.map((point) => cuts.lifted(Float64Array.from(point.slice(0, n)), root.lower));
      const random = seededRandom(seed);
      const pick = () => graph[Math.floor(random() * graph.length)];
      const mixtures = range(6).map(() => {
        const [a, b, share] = [pick(), pick(), random()];
        return a.map((value, j) => value + share * (b[j] - value));
      });
      const rows = [
        ...lifting.rows,
        ...cuts.planes,
        ...Array.from(root.lower, (lower, j) => ({ index: [j], value: [1], lower, upper: root.upper[j] })),
        ...lifting.terms.flatMap((term) => cuts.envelopeOf(term, root)),
        ...mixtures.flatMap((x) => [...cuts.touching(x, root), ...cuts.separating(x, root)]),
      ];
      count += rows.length;
      expect(
        rows.filter((row) => !graph.every((x) => holds(row, x))),
        text,
      ).toEqual([]);
      expect(
        graph.filter((x) => x.some((value, j) => lifting.isWhole[j] && !Number.isInteger(value))),
        text,
      ).toEqual([]);
    }
    expect(count).toBeGreaterThan(10 * RUNS);
  });
});

/** The least value that the cuts at a point allow a column there, after the point's variables. */
function floorAt(text, variables, isColumn) {
  const search = searchOf(text);
  const { lifting, cuts, root } = new Lifted(search, search.varying);
  const { column } = lifting.terms.find(isColumn);
  const x = cuts.lifted(Float64Array.from(variables), root.lower).with(column, 0);
  const floors = cuts
    .touching(x, root)
    .filter(({ index }) => index[0] === column)
    .map(({ index, value, lower }) => (lower - index.reduce((sum, j, p) => sum + value[p] * x[j], 0)) / value[0]);
  return Math.max(...floors);
}

test('a perspective cut reaches z·f(x/z), and a chord lifts a curve between whole numbers', () => {
  const isCurve = ({ kind }) => kind === 'curve';
  const switched = 'var x >= 0; var z binary; minimize f: x^2 + z; s.t. c: x <= 4*z;';
  expect(floorAt(switched, [0.5, 0.25], isCurve)).toBeCloseTo(0.5 ** 2 / 0.25, 9);
  expect(floorAt('var n integer >= 0, <= 9; minimize f: n^2 - 5*n;', [2.5], isCurve)).toBeCloseTo(6.5, 9);
});

test('a portfolio of few assets takes few nodes, with its risk as a dense matrix too', () => {
  useSteadyClock();
  const portfolio = (risk) => `set A := 1..24; param b{i in A} := 0.5 + 0.3*sin(i); param d{i in A} := 1 + 0.5*cos(3*i);
    var w{A} >= 0; var z{A} binary; minimize f: ${risk} - sum{i in A} (0.3 + 0.1*sin(7*i))*w[i];
    s.t. all: sum{i in A} w[i] = 1; s.t. held{i in A}: w[i] <= z[i]; s.t. few: sum{i in A} z[i] <= 5;`;
  const [split, dense] = [
    '(sum{i in A} b[i]*w[i])^2 + sum{i in A} d[i]*w[i]^2',
    'sum{i in A, j in A} (b[i]*b[j] + (if i = j then d[i]))*w[i]*w[j]',
  ].map((risk) => solveProblem(problemOf(portfolio(risk))));
  expect([split.status, dense.status]).toEqual(['optimal', 'optimal']);
  expect(dense.point.objective).toBeCloseTo(split.point.objective, 6);
  expect(Math.max(split.nodes, dense.nodes)).toBeLessThan(200);
});

test('independent blocks of a master problem are solved apart', () => {
  const roll = dice(5);
  const blocks = range(3).map(() => range(9).map(() => range(9).map(() => roll(-9, 9))));
  const formula = (weights, b) =>
    weights
      .flatMap((row, i) => row.slice(0, i).map((weight, j) => `(${weight})*x[${b},${i}]*x[${b},${j}]`))
      .join(' + ');
  const least = (weights) =>
    Math.min(
      ...range(2 ** 9).map((bits) =>
        weights.reduce(
          (total, row, i) =>
            row.slice(0, i).reduce((sum, weight, j) => sum + weight * ((bits >> i) & (bits >> j) & 1), total),
          0,
        ),
      ),
    );
  const text = `var x{0..2, 0..8} binary; minimize f: ${blocks.map(formula).join(' + ')};
    s.t. idle: sum{b in 0..2, i in 0..8} x[b,i] <= 27;`;
  const runs = vi.spyOn(HIGHS_ENGINE, 'open');
  expect(approximated(text).bound).toBeCloseTo(
    blocks.reduce((total, weights) => total + least(weights), 0),
    3,
  );
  expect(runs.mock.calls.map(([{ discrete }]) => discrete.integers.length)).toEqual([9, 9, 27]);
  runs.mockRestore();
});

test('a held product has the duals and reduced costs of the model as written', () => {
  const text = 'var n integer >= 1, <= 3; var x >= 0, <= 9; minimize f: 2*n*x + n + x; s.t. c: n*x >= 6;';
  const { x, duals, reducedCosts, rowValues } = solveProblem(problemOf(text), { global: true }).point;
  const [n, rate] = x;
  expect([n * rate, rowValues[0], duals[0]]).toEqual([6, 6, 2 + 1 / n].map((each) => expect.closeTo(each, 7)));
  expect(reducedCosts[0]).toBeCloseTo(2 * rate + 1 - duals[0] * rate, 7);
});

test('a choice that meets a computed side only to its rounding is not ruled out', () => {
  const text = `param total := sum{i in 1..3000} 0.1; var n integer >= 0, <= 9; var m integer >= 0, <= 9; var x >= 0, <= 1;
    minimize f: n*m + 5*x - sin(x); s.t. c: 100*n + 50*m + 50*x = total;`;
  expect(problemOf(text).rowLower[0]).not.toBe(300);
  expect(solveProblem(problemOf(text), { global: true }).point.objective).toBeCloseTo(0, 7);
  const [{ lower, upper }] = new Lifted(searchOf(text), problemOf(text)).lifting.rows;
  expect([lower <= 300, upper >= 300]).toEqual([true, true]);
});

test('a plain solve proves a model whose products are of small integers', () => {
  for (const seed of range(5)) {
    const { text, best } = curvedIntegerModel(KINDS[1][1], seed);
    const { status, point } = solveProblem(problemOf(text));
    expect(status, text).toBe(best === Infinity ? 'infeasible' : 'optimal');
    expect(best === Infinity || isNear(point.objective, best), text).toBe(true);
  }
});

describe('a global search ends with no less than a plain solve', () => {
  test('where it cannot start', () => {
    const problem = problemOf(`var x{1..1600} >= 0, <= 1; var n{1..12} integer >= 0, <= 200;
      minimize f: sum{i in 1..1600} (x[i] - 0.5)^2 + sum{k in 1..12} (n[k] - 3.4)^2 + sin(n[1]*x[1])/100; s.t. c: sum{k in 1..12} n[k] >= 37;`);
    const [plain, global] = [false, true].map((each) => solveProblem(problem, { global: each, mostNodes: 20 }));
    expect(global.message).toContain('at most 3000');
    expect(global.point.objective).toBeLessThanOrEqual(plain.point.objective);
  });

  test('wherever its time runs out', () => {
    const problem = problemOf('var x >= -3, <= 3, := 2; var y >= -3, <= 3; minimize f: (x^2 - 4)^2 + x + sin(3*y);');
    const stoppedAfter = (checks) => ({
      check() {
        if (checks-- <= 0) throw new Stopped('time');
      },
      report() {},
    });
    let needed = 0;
    const plain = solveProblem(problem, { watch: { check: () => needed++, report() {} } });
    for (const more of range(12)) {
      const { point } = solveProblem(problem, { global: true, watch: stoppedAfter(needed + more) });
      expect(point.objective).toBeLessThanOrEqual(plain.point.objective);
    }
  });
});
