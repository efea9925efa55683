// For a longer run: FUZZ_RUNS=2000 npx vitest run test/solver/tree --testTimeout=0
import loadHighs from 'highs';
import { beforeAll, describe, expect, test } from 'vitest';
import { UNWATCHED, withTimeLimit } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { solve } from '../../core/commands/solve';
import { HIGHS_ENGINE, provideHighs } from '../../core/engines/highs';
import { ENGINES } from '../../core/solve/engines';
import { solveProblem } from '../../core/solve/session';
import { OuterApproximation } from '../../core/solve/tree/outer-approximation';
import { TreeSearch } from '../../core/solve/tree/search';
import { Lifted } from '../../core/solve/tree/spatial/lifted';
import { dice, modelOf, range } from '../studies/models';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);

beforeAll(async () => provideHighs(await loadHighs()));

const solved = (text, options = {}) => solve(modelOf(text), options);
const problemOf = (text) => modelOf(text).instantiate().problem;
const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((head) => list.map((last) => [...head, last])), [[]]);
const dot = (a, x) => a.reduce((total, each, j) => total + each * x[j], 0);
const linear = (a) => a.map((each, j) => `${each}*x${j}`).join(' + ');

/** The seeds whose model, with its least value, is not solved to that. */
function faultsOf(make, runs = RUNS, within = 2e-6) {
  return range(runs).flatMap((seed) => {
    const { text, best, model = modelOf(text) } = make(dice(seed));
    const { status, point } = solveProblem(model.instantiate().problem, { watch: withTimeLimit(UNWATCHED, 20) });
    const objective = point?.objective;
    const wanted = best === Infinity ? 'infeasible' : best === -Infinity ? 'unbounded' : 'optimal';
    const isRight =
      status === wanted && !(Math.abs(objective - best) > within * Math.abs(best) + 1e-7 && wanted === 'optimal');
    return isRight ? [] : [`${seed}: ${status} ${objective}, not ${best}`];
  });
}

describe('enumeration agrees on', () => {
  test('whole numbers with huge coefficients and caps', () => {
    const make = (roll) => {
      const huge = 10 ** roll(5, 12);
      const entry = () => (roll(0, 4) === 0 ? huge * (2 * roll(0, 1) - 1) : roll(-9, 9));
      const cost = range(4).map(() => roll(-20, 20));
      // The first row gives the last variable.
      const rows = range(roll(1, 3)).map((i) => ({
        a: [...range(3).map(entry), i ? roll(-3, 3) : roll(1, 3)],
        side: roll(-9, 20),
      }));
      const points = product([range(2), range(4), range(3)])
        .map((x) => [...x, (rows[0].side - dot(rows[0].a.slice(0, 3), x)) / rows[0].a[3]])
        .filter(
          (x) => Number.isInteger(x[3]) && x[3] >= 0 && x[3] <= huge && rows.every(({ a, side }) => dot(a, x) <= side),
        );
      return {
        text: `${[1, 3, 2, huge].map((most, j) => `var x${j} integer >= 0, <= ${most};`).join(' ')} minimize f: ${linear(cost)};
          ${rows.map(({ a, side }, i) => `s.t. r${i}: ${linear(a)} ${i ? '<=' : '='} ${side};`).join(' ')}`,
        best: Math.min(...points.map((x) => dot(cost, x))),
      };
    };
    expect(faultsOf(make)).toEqual([]);
  });

  test('lot sizing over 40 periods, with any M', () => {
    const make = (roll) => {
      const [need, setup] = [range(40).map(() => 100 * roll(1, 99)), range(40).map(() => 10 * roll(2, 50))];
      const least = [0];
      for (const t of range(40))
        least.push(
          Math.min(
            ...range(t + 1).map((s) =>
              need.slice(s, t + 1).reduce((total, d, k) => total + 0.01 * k * d, least[s] + setup[s]),
            ),
          ),
        );
      const unit = 10 ** roll(-9, 2);
      return {
        text: `var x{0..39} >= 0; var s{-1..39} >= 0; var y{0..39} binary; s.t. none: s[-1] = 0;
          minimize f: ${range(40)
            .map((t) => `${setup[t]}*y[${t}] + ${0.01 / unit}*s[${t}]`)
            .join(' + ')};
          ${range(40)
            .map((t) => `s.t. b${t}: s[${t - 1}] + x[${t}] = ${need[t] * unit} + s[${t}];`)
            .join(' ')}
          s.t. m{t in 0..39}: x[t] <= 1e${roll(8, 12)}*y[t];`,
        best: least[40],
      };
    };
    expect(faultsOf(make, RUNS / 12)).toEqual([]);
  });

  test('premises in any units, with and without bounds', () => {
    const make = (roll) => {
      const unit = `e${roll(-9, 8)}`;
      const cap = roll(0, 1) ? `, <= 20${unit}` : '';
      const items = range(3).map(() => ({
        level: roll(1, 9),
        price: roll(1, 9),
        fee: roll(1, 40),
        isStrict: roll(0, 1),
      }));
      const need = roll(5, 25);
      // Without its fee, an item stays at or below its level.
      const values = product(items.map(() => [0, 1])).map((paid) => {
        let [left, total, isOpen] = [
          need,
          dot(
            paid,
            items.map(({ fee }) => fee),
          ),
          false,
        ];
        for (const k of range(3).sort((a, b) => items[a].price - items[b].price)) {
          const taken = Math.min(left, paid[k] ? (cap ? 20 : Infinity) : items[k].level);
          [left, total] = [left - taken, total + taken * items[k].price];
          isOpen ||= !paid[k] && !items[k].isStrict;
        }
        const isFull =
          items.reduce((room, { level }, k) => room + (paid[k] ? (cap ? 20 : Infinity) : level), 0) === need;
        return left > 0 || (isFull && isOpen) ? Infinity : total;
      });
      return {
        text: `${items.map((_, j) => `var x${j} >= 0${cap}; var b${j} binary;`).join(' ')}
          minimize f: ${items.map(({ price, fee }, j) => `${price}*x${j}/1${unit} + ${fee}*b${j}`).join(' + ')};
          s.t. need: x0 + x1 + x2 = ${need}${unit};
          ${items.map(({ level, isStrict }, j) => `s.t. c${j}: x${j} ${isStrict ? '>' : '>='} ${level}${unit} ==> b${j} = 1;`).join(' ')}`,
        best: Math.min(...values),
      };
    };
    // A bound that is strict is kept by a margin.
    expect(faultsOf(make, RUNS, 2e-5)).toEqual([]);
  });

  test('ordered sets, with and without bounds', () => {
    const make = (roll) => {
      const [type, room] = [roll(1, 2), roll(5, 20)];
      const items = range(5).map(() => ({
        worth: roll(1, 9),
        weight: roll(1, 5),
        most: roll(0, 1) ? roll(1, 4) : Infinity,
      }));
      const worthOf = (kept) => {
        let [left, total] = [room, 0];
        for (const { worth, weight, most } of kept.sort((a, b) => b.worth / b.weight - a.worth / a.weight)) {
          const taken = Math.min(most, left / weight);
          [left, total] = [left - taken * weight, total + taken * worth];
        }
        return total;
      };
      const terms = (pick) => items.map((item, j) => `${pick(item)} x${j}`).join(' ');
      const text = `Minimize\n f: ${terms(({ worth }) => `- ${worth}`)}\nSubject To\n c: ${terms(({ weight }) => `+ ${weight}`)} <= ${room}
        \nBounds\n${items.map(({ most }, j) => (most < Infinity ? ` x${j} <= ${most}\n` : '')).join('')}
        \nSOS\n s: S${type}:: ${items.map((_, j) => `x${j}:${j + 1}`).join(' ')}\nEnd\n`;
      return {
        text,
        model: loadModel({ path: 'm.lp', text }, [], () => undefined),
        best: -Math.max(...range(5).map((k) => worthOf(items.slice(k, k + type)))),
      };
    };
    expect(faultsOf(make)).toEqual([]);
  });
});

const KNAPSACK = `param w{1..12}; param v{1..12}; var take{1..12} binary; var worth = sum{i in 1..12} v[i]*take[i];
  s.t. fits: sum{i in 1..12} w[i]*take[i] <= 231;`;
const ITEMS = `data; param: w v := 1 23 92 2 31 57 3 29 49 4 44 68 5 53 60 6 38 43 7 63 67 8 85 84 9 89 87 10 82 72 11 17 33 12 41 59;`;

test.each([
  'maximize f: 1e-9*worth;',
  'maximize f: 1e12 + 1e-3*worth;',
  'var base >= 1e9, <= 1e9; maximize f: base + worth;',
  'var total; maximize f: total; s.t. adds: total = 1e9 + worth;',
  'minimize f: 1e-12*(worth - 500)^2;',
])('the gap is relative to what varies in: %s', (objective) => {
  expect(solved(KNAPSACK + objective + ITEMS)).toMatchObject({ status: 'optimal', variables: { worth: 401 } });
});

test('a global search of a tiny objective finds the lower valley', () => {
  const { status, variables } = solved('var x >= -3, <= 4, := -2; minimize f: 1e-8*((x^2 - 4)^2 - 3*x);', {
    global: true,
  });
  expect(status).toBe('optimal');
  expect(variables.x).toBeCloseTo(2.088, 2);
});

test.each([
  [
    'unbounded',
    undefined,
    `var y binary; var x{1..4} >= 0; maximize f: 2*x[1] + 4*x[2] + 3*x[3] + 2*x[4];
    s.t. a: 4*y + x[1] + 2*x[2] - 3*x[3] + 4*x[4] <= 7; s.t. b: -2*y - x[1] + 4*x[2] + 3*x[3] + x[4] <= 2;`,
  ],
  ['unbounded', undefined, 'var n integer >= 0; var y binary; maximize f: 5e-8*n + y; s.t. c: n - y >= 1;'],
  ['optimal', 4, 'var spend >= 0, <= 8e9; var n integer >= 0; maximize f: n; s.t. c: n <= spend/2e9;'],
  ['optimal', 10, 'var x >= 0, <= 1e14; var y integer >= 0, <= 100; maximize f: y; s.t. c: y <= 1e-13*x + 0.5;'],
  ['optimal', 1, 'var x >= 1e21; var y binary; var w binary; maximize f: y + w; s.t. c: 2*y + 2*w <= 3;'],
  ['optimal', 44, 'var dose >= 0, <= 5e-7; var y binary; maximize f: 1e8*dose - 6*y; s.t. m: dose <= 5e-7*y;'],
  ['optimal', 0.3, 'var n binary; var x >= 0.1 + 0.2, <= 0.3; minimize f: x + n; s.t. c: x + n >= 0;'],
  ['optimal', 0.123456, 'var x; var y binary; maximize f: x; s.t. c: x <= 0.123456 + 1e12*(1 - y); s.t. on: y >= 0.5;'],
  [
    'optimal',
    -6,
    `var x >= -5, <= 2; var y >= -4, <= 2; var u binary; minimize f: 3*y - x;
    s.t. r: 3*x + 3*y >= 1; s.t. k: u = 1 ==> y >= 1 else 2*x + 3*y = 0;`,
  ],
  [
    'infeasible',
    undefined,
    'var b{0..35} binary; s.t. odd: sum{k in 0..35} 2^k*b[k] = 2^35 + 12345; s.t. even: b[0] = 0;',
  ],
  ['infeasible', undefined, 'var n integer; var a integer; var b integer; s.t. even: n = 2*a; s.t. odd: n = 2*b + 1;'],
  [
    'optimal',
    1,
    'var t; var u >= 0, <= 1; var b binary; minimize f: b; s.t. at: t - u = 1e6; s.t. c: t >= 1e6 ==> b = 1;',
  ],
  ['optimal', 1, 'var s >= 1700000000; var ok binary; maximize f: ok; s.t. c: ok = 1 ==> s < 1700000030;'],
  [
    'optimal',
    1,
    'var x >= 0; var y >= 0; var a binary; var b binary; minimize f: a + b; s.t. c: x + y = 12e8; s.t. d: x >= 5e8 ==> a = 1; s.t. e: y >= 7e8 ==> b = 1;',
  ],
  ['optimal', 0.8, 'var x in {1e-9, 2.2e-9, 4.7e-9, 1e-8, 1e-6}; minimize f: 1e9*abs(x - 3e-9);'],
  ['optimal', 3, 'var x >= 0; var y >= 0; minimize f: x + y; s.t. c: x >= 3 or y >= 4;'],
  ['unbounded', undefined, 'var x >= 0; var y >= 0; maximize f: x + y; s.t. c: x <= 3 or y <= 4;'],
  ['optimal', 1, 'var x >= 0; var y; minimize f: (x - 1)^2 + (y - 2)^2; s.t. c: x >= 0 complements y >= 0;'],
  ['optimal', 7, 'var p; var q; maximize f: p + q; s.t. c: 0 <= q <= 4 complements 3 - p; s.t. d: p <= 3;'],
])('%s, %s: %s', (status, objective, text) => {
  const result = solveProblem(problemOf(text));
  expect(result.status).toBe(status);
  if (objective !== undefined) expect(result.point.objective).toBeCloseTo(objective, 7);
});

test('deeply nested equivalences are solved, and too long an alldiff is refused at once', () => {
  const chain = range(40).reduce((inner, k) => `(x[${k + 1}] >= 1 <==> ${inner})`, 'x[0] >= 1');
  expect(solved(`var x{0..40} >= 0, <= 2; minimize f: sum{k in 0..40} x[k]; s.t. c: ${chain};`)).toMatchObject({
    status: 'optimal',
    objective: 1,
  });
  expect(() => solved('var x{1..3000} integer >= 1, <= 3000; s.t. c: alldiff{i in 1..3000} x[i];')).toThrow(
    /4498500 pairs/,
  );
});

test('outer approximation proves the optimum that the tree alone does', () => {
  const roll = dice(3);
  const [costs, sizes] = range(2).map(() => range(24).map(() => roll(20, 60)));
  const text = `${range(24)
    .map((j) => `var x${j} binary;`)
    .join(' ')} var over;
    minimize f: ${linear(costs.map((cost, j) => -cost - 20 * sizes[j]))} + exp(over/50);
    s.t. pairs: 2*(${linear(sizes)}) <= 901; s.t. sets: over = ${linear(costs)} - 400;`;
  const alone = solveProblem(problemOf(text), { engines: { ...ENGINES, integer: [] } });
  // In a whole solve another search might get there first.
  const { tree, records } = new TreeSearch(problemOf(text), {}).run((search) => {
    const outer = new OuterApproximation(search, new Lifted(search, search.varying), []);
    Array.from(outer.rounds(() => true));
  });
  expect([tree.isClosed, alone.status]).toEqual([true, 'optimal']);
  expect(tree.best).toBeCloseTo(alone.point.objective, 2);
  expect(records).toContainEqual(
    expect.objectContaining({ reformulations: ['outer approximation'], outcome: 'accepted' }),
  );
});

test('HiGHS keeps a model whose units drift along a chain of rows', () => {
  const { status, attempts } = solved(`var s{0..40} >= 0; var buy{1..40} >= 0, <= 5; var on{1..40} binary;
    maximize f: sum{t in 1..40} (s[t] - 2*on[t]); s.t. first: s[0] = 1;
    s.t. decay{t in 1..40}: s[t] = s[t - 1]/2 + buy[t]; s.t. link{t in 1..40}: buy[t] <= 5*on[t];`);
  expect([status, attempts[0]]).toMatchObject([
    'optimal',
    { engine: 'highs', reformulations: [], outcome: 'accepted' },
  ]);
});

test('one idle M that no bound can cut down does not keep HiGHS from the rest', () => {
  const text = `var make{1..25} >= 0; var stock{0..25} >= 0; var setup{1..25} binary; var sent >= 0; var back >= 0; var on binary;
    minimize f: sum{t in 1..25} (300*setup[t] + stock[t]) + 50*on; s.t. none: stock[0] = 0;
    s.t. flow{t in 1..25}: stock[t - 1] + make[t] + (if t = 25 then sent - back) = 10 + (37*t*t mod 83) + stock[t];
    s.t. link{t in 1..25}: make[t] <= 2000*setup[t]; s.t. gate: sent <= 1e12*on; s.t. loss: back >= sent;`;
  expect(solveProblem(problemOf(text), { mostNodes: 100 }).status).toBe('optimal');
});

describe('an outside engine is not believed when it', () => {
  const problem = () => problemOf(`${KNAPSACK} maximize f: worth; ${ITEMS}`);
  const lying = (change) => ({
    name: 'liar',
    open(each, settings) {
      const session = HIGHS_ENGINE.open(each, settings);
      return { release() {}, solve: (context, request) => change(session.solve(context, request), request, each) };
    },
  });
  test.each([
    [
      'calls a feasible model infeasible',
      (found, { tree }) => (tree.care === 'usual' ? { termination: 'infeasible', bound: Infinity } : found),
    ],
    [
      'gives a point that breaks a row',
      (found) => ({ ...found, point: found.point && { ...found.point, x: found.point.x.map(() => 1) } }),
    ],
    ['fails', () => ({ termination: 'stalled' })],
  ])('%s', (_, change) => {
    const { status, point } = solveProblem(problem(), { engines: { ...ENGINES, integer: [lying(change)] } });
    expect([status, point.objective]).toEqual(['optimal', 401]);
  });

  test('calls an unbounded model solved', () => {
    const engine = lying((found, _, { lower }) => ({
      termination: 'stationary',
      bound: 0,
      point: { x: lower.slice(), y: new Float64Array(0) },
    }));
    const unbounded = problemOf('var n integer >= 0; var y binary; maximize f: n + y; s.t. c: y <= n;');
    expect(solveProblem(unbounded, { engines: { ...ENGINES, integer: [engine] } }).status).toBe('unbounded');
  });
});

test.each([
  [
    'time',
    'var a integer >= 0, <= 1e10; var b integer >= 0, <= 1e10; minimize f: a; s.t. c: 1000000007*a - 1000000009*b = 1;',
    0.05,
  ],
  ['runaway', 'var x >= 1; minimize f: 1/x;', undefined],
])('a limit gives its reason: %s', (reason, text, timeLimit) => {
  expect(solved(text, { timeLimit })).toMatchObject({ status: 'limit', reason });
});
