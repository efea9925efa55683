import { expect, test } from 'vitest';
import { seededRandom } from '../../../core/base/random';
import { solve } from '../../../core/commands/solve';
import { landscape, tune } from '../../../core/commands/tune';
import { modelOf } from './models';

const proved = (text, options = {}) => tune(modelOf(text), { global: true, ...options });
const P = 'param p default 1, >= 0, <= 20;';
const BUYER = 'var b >= 0; maximize s: (14 - p)*b - b^2/2;';

test.each([
  [
    'a price against a QP',
    `${P} var q >= 0, <= 4; maximize use: (14 - p)*q - q^2/2; tune over p maximize (p - 2)*q;`,
    32,
  ],
  [
    'a bid that is paid the dual',
    `param bid default 10, >= 0, <= 100; var own >= 0, <= 60; var g{i in 1..4} >= 0, <= 20 + 10*i;
     minimize cost: bid*own + sum{i in 1..4} (10*i + 5)*g[i]; s.t. load: own + sum{i in 1..4} g[i] = 150;
     tune over bid maximize (load.dual - 12)*own;`,
    1380,
  ],
  [
    'a side times its dual, in a maximisation',
    `param h default 50, >= 10, <= 200; var x >= 0, <= 40; var y >= 0, <= 30; maximize z: 3*x + 5*y;
     s.t. hours: 3*x + 2*y <= h; tune over h maximize h*hours.dual;`,
    180,
  ],
  [
    'a bound',
    `${P} var x >= 0, <= p; var y >= 0; minimize z: x + 3*y; d: x + y >= 12; tune over p minimize z + 1.5*p;`,
    30,
  ],
  [
    'a coefficient of a row',
    `param e default 1, >= 0.5, <= 3; var x >= 0, <= 10; var y >= 0, <= 10; maximize z: 2*x + 3*y; c: x + e*y <= 12;
     tune over e maximize x - e;`,
    8.5,
  ],
  ['kinks', `${P} var x >= -10, <= 10; minimize z: abs(x - 3) + p*abs(x + 1); tune over p maximize 10*x + p;`, 31],
  [
    'a quadratic form that joins priced and unpriced goods',
    `${P} var a >= 0; var b >= 0; maximize u: (10 - p)*a + 6*b - a^2 - b^2 - a*b; tune over p maximize p*a;`,
    49 / 6,
  ],
  [
    'a payment that strong duality would make concave',
    `param p default 1, >= 0, <= 6; var x >= -1; var y <= 8; minimize z: (x - 1)^2 + (y - 1)^2; need: 3*x + 2*y >= 12 - p;
     tune over p minimize p*need.dual + 1;`,
    1,
  ],
  ['a check', `${P} check p < 5; ${BUYER} tune over p maximize p*b;`, 45],
  [
    'a check that joins the prices',
    `param p{1..2} default 1, >= 0, <= 20; check sum{i in 1..2} p[i] <= 9; var b{1..2} >= 0, <= 2;
     maximize s: sum{i in 1..2} (7 - p[i])*b[i]; tune over p maximize sum{i in 1..2} i*p[i]*b[i];`,
    32,
  ],
  [
    'a price that another limits',
    `${P} param q default 0, >= 0, <= p; var b >= 0, <= 2; var c >= 0, <= 1; maximize s: (3 - p)*b + (9 - q)*c;
     tune over p, q maximize 1.5*p*b + q*c;`,
    12,
  ],
])('%s', (_, text, best) => {
  const result = proved(text);
  expect(result).toMatchObject({ status: 'optimal', proved: true });
  expect(result.value / best).toBeCloseTo(1, 6);
  expect(result.bound / best).toBeCloseTo(1, 5);
});

test('where the optima tie, the result has the one that is best for the outer objective', () => {
  const result = proved(`${P} var buy >= 0, <= 2; maximize s: (7 - p)*buy; tune over p maximize p*buy;`);
  expect(result).toMatchObject({ parameters: { p: 7 }, variables: { buy: 2 }, value: 14 });
  expect(result.message).toMatch(/other solutions/);
});

test.each(Array.from({ length: 12 }, (_, seed) => seed))('random customers %i agree with enumeration', (seed) => {
  const random = seededRandom(seed + 1);
  const unit = 10 ** ((seed % 4) * 2 - 3);
  const worths = Array.from({ length: 5 }, () => [0, 1].map(() => 1 + Math.floor(12 * random())));
  const sizes = worths.map(() => 1 + Math.floor(5 * random()));
  // With whole worths, some best prices are whole.
  let best = 0;
  for (let a = 0; a <= 12; a++) {
    for (let b = 0; b <= 12; b++) {
      const paid = ([u, v]) =>
        Math.max(0, ...[a, b].filter((price, j) => [u, v][j] - price === Math.max(0, u - a, v - b)));
      best = Math.max(
        best,
        worths.reduce((total, each, k) => total + sizes[k] * paid(each), 0),
      );
    }
  }
  const each = (term) => worths.map((_, k) => term(k)).join(' + ');
  const result = proved(`param p{0..1} default 0, >= 0, <= ${12 * unit}; var buy{0..4, 0..1} >= 0;
    maximize s: ${each((k) => `(${worths[k][0] * unit} - p[0])*buy[${k},0] + (${worths[k][1] * unit} - p[1])*buy[${k},1]`)};
    s.t. one{k in 0..4}: buy[k,0] + buy[k,1] <= 1;
    tune over p maximize ${each((k) => `${sizes[k]}*(p[0]*buy[${k},0] + p[1]*buy[${k},1])`)};`);
  expect(result.proved).toBe(true);
  expect(result.value / unit / best).toBeCloseTo(1, 6);
});

test.each(Array.from({ length: 12 }, (_, seed) => seed))(
  'no point of a grid passes the bound of random QP %i',
  (seed) => {
    const random = seededRandom(100 + seed);
    const n = () => (0.5 + 3 * random()).toFixed(1);
    const model = modelOf(`param p default 1, >= 0, <= 6; param r default 1, >= 1, <= 4;
    var x >= 0, <= ${n()}; var y >= -1; var w >= 0;
    minimize f: (p - 6)*x + ${n()}*(x - y)^2 + (w - ${n()})^2 - ${n()}*y;
    s.t. room: x + ${n()}*y + w <= r; s.t. band: -2 <= y - w <= ${n()};
    tune over p, r maximize p*x - ${n()}*r + ${n()}*w ${seed % 2 ? '+ r*room.dual' : ''};`);
    const result = tune(model, { global: true });
    const axes = [
      { name: 'p', from: 0, to: 6, count: 13 },
      { name: 'r', from: 1, to: 4, count: 7 },
    ];
    expect(result.proved).toBe(true);
    expect(Math.max(...landscape(model, {}, axes))).toBeLessThanOrEqual(result.bound + 1e-6);
    expect(result.bound - result.value).toBeLessThan(1e-4);
  },
);

test.each([
  ['whole numbers', `${P} var x integer >= 0, <= 4; maximize z: (10 - p)*x; tune over p maximize p*x;`],
  ['disc is not linear', `${P} var x; var y; maximize z: x + p*y; disc: x^2 + y^2 <= 1; tune over p maximize x;`],
  ['neither linear nor quadratic', `${P} var x; minimize z: exp(x) - (p + 1)*x; tune over p maximize x;`],
  ['not convex', `${P} var x >= -1, <= 2; maximize z: x^2 - p*x; tune over p maximize p*x;`],
  ['decides an if', `${P} var x >= (if p > 3 then 1 else 0); minimize z: x; tune over p maximize x;`],
])('the usual search, and a sentence: %s', (why, text) => {
  const result = proved(text, { starts: 1 });
  expect(result).toMatchObject({ proved: false, bound: undefined, message: expect.stringContaining(why) });
  expect(result.value).toBeGreaterThan(0);
});

test.each([
  ['p*b + (if p >= 12 then 100 else 0)', '', 124],
  ['floor(p/3)*b', '', 16],
  ['p*b + (if p >= 12 then 100 else 0)', 'check p <= 5;', 45],
])('a goal that steps with the parameter is followed, and not proved: %s %s', (goal, check, best) => {
  const result = proved(`${P} ${check} ${BUYER} tune over p maximize ${goal};`);
  expect(result).toMatchObject({ proved: false, bound: undefined, value: expect.closeTo(best, 4) });
});

test('a limit that is infinite at first still binds once it is tuned', () => {
  const text = 'param p default Infinity; var x >= 0, <= p; maximize z: 10*x - x^2; tune over p minimize (x - 2)^2;';
  expect(proved(text, { bounds: { p: [0, 10] } })).toMatchObject({
    proved: true,
    parameters: { p: expect.closeTo(2, 4) },
  });
});

test('conditions that also hold where the model is not convex prove nothing', () => {
  // For p above 1 the stationary point x = 0 is the worst, and every optimum is at a bound.
  const result = proved(`param p default 0, >= 0, <= 2; var x >= -1, <= 1; minimize z: (1 - p)*x^2;
    tune over p maximize p - 10*x^2;`);
  expect(result).toMatchObject({ status: 'limit', proved: false });
  expect(result.value).toBeLessThanOrEqual(1 + 1e-6);
  expect(result.bound).toBeCloseTo(2, 5);
});

test('no parameters with an optimum, and no best ones', () => {
  expect(proved(`${P} var x >= 0, <= p; minimize z: x; d: x >= 30; tune over p;`)).toMatchObject({
    status: 'infeasible',
    message: expect.stringMatching(/at any parameters/),
  });
  expect(proved(`${P} var x >= 0, <= p; minimize z: x; d: x >= 10; tune over p maximize d.dual;`)).toMatchObject({
    status: 'limit',
    reason: 'runaway',
    bound: undefined,
  });
});

test('conditions that are written out with complements lose their products too', () => {
  const result = solve(
    modelOf(`var p >= 0; var q{1..2} >= 0; maximize r: p*(q[1] + q[2]);
      s.t. demand{k in 1..2}: q[k] >= 0 complements q[k] + p >= 4*k*k;`),
  );
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(64, 6) });
});
