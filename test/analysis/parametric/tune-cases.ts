const EXAMPLE_2 = `param p default 0, >= -0.5, <= 1.2; param q default 0, >= -0.5, <= 1.2; var x1 >= 0; var x2 >= 0; maximize F: 2*x1 + 3*x2;
  c1: x1 + (2*p + q - 1)^2 * x2 <= 6; c2: (p - 2*q + 1)^2 * x1 + x2 <= 6;`;
const P = 'param p default 1, >= 0, <= 10;';
const PQ = `${P} param q default 1, >= 0, <= 10;`;

/** A name, a model with its tune statement, the best parameters and the best value, worked out from the optimality conditions. */
export const TUNE_CASES: [string, string, Record<string, number>, number][] = [
  ['example 2', `${EXAMPLE_2} tune over p, q;`, { p: 0.2, q: 0.6 }, 30],
  ['a toll', `${P} var t >= 0; minimize c: (t - 1)^2 + p*t; tune over p maximize p*t;`, { p: 1 }, 0.5],
  [
    'an irrational optimum',
    `${P} var x; minimize c: exp(x) - (p + 1)*x; tune over p maximize x - p/sqrt(7);`,
    { p: Math.sqrt(7) - 1 },
    Math.log(7) / 2 - 1 + 1 / Math.sqrt(7),
  ],
  ['at a kink', `${P} var x <= 2.7; minimize c: (x - p)^2; tune over p maximize x - 0.3*p;`, { p: 2.7 }, 1.89],
  ['at a declared bound', `${P} var x; minimize c: (x - p)^2; tune over p maximize x;`, { p: 10 }, 10],
  [
    'at a jump',
    `${P} var a >= 0; var b >= 0; minimize c: p*a + 3.7*b; d: a + b = 5; tune over p maximize p*a;`,
    { p: 3.7 },
    18.5,
  ],
  [
    'the best of several jumps',
    `${P} var a{1..3} >= 0, <= 1; maximize c: sum{i in 1..3} ((if i = 1 then 2 else if i = 2 then 4.1 else 8) - p)*a[i]; tune over p maximize p*sum{i in 1..3} a[i];`,
    { p: 4.1 },
    8.2,
  ],
  [
    'at the edge of feasibility',
    `${P} var x <= 4.3; minimize c: x; d: x >= p; tune over p maximize x;`,
    { p: 4.3 },
    4.3,
  ],
  [
    'a dual that is attractive where there is no solution',
    `${P} var x <= 4.3; minimize c: x^2; d: x >= p; tune over p maximize d.dual;`,
    { p: 4.3 },
    8.6,
  ],
  [
    'a narrow feasible window',
    `${P} var x; minimize c: x; d: x >= p; e: x <= 7.01; f: x <= 2*p - 7; tune over p;`,
    { p: 7 },
    7,
  ],
  [
    'beside an unbounded region',
    `${P} var x >= 0; var y >= 0, <= 1; maximize c: (p - 6)*x + p*y; tune over p;`,
    { p: 6 },
    6,
  ],
  [
    'a target for a dual',
    `${P} var x; minimize c: (x - 8)^2; d: x <= p; tune over p minimize (d.dual + 3)^2;`,
    { p: 6.5 },
    0,
  ],
  [
    'a wide plateau',
    `param p default 0, >= -50, <= 50; var x >= 0; minimize c: (x - 1 + (p - 31)^2)^2; tune over p maximize x;`,
    { p: 31 },
    1,
  ],
  [
    'several peaks',
    `${P} var x; minimize c: (x - sin(3*p) + (p - 1.5*acos(-1))^2/50)^2; tune over p maximize x;`,
    { p: 1.5 * Math.PI },
    1,
  ],
  [
    'a fit',
    `${PQ} var x{1..4} >= 0; minimize c: sum{i in 1..4} (x[i] - p*i + q)^2; tune over p, q minimize x[1]^2 + (x[2] - 1)^2 + (x[3] - 2.5)^2 + (x[4] - 4)^2;`,
    { p: 1.5, q: 2 },
    0,
  ],
  [
    'along a ridge',
    `${PQ} var x; maximize c: x; a: x <= p + q; b: x <= 7; tune over p, q maximize 9*x - p^2 - 0.5*q^2;`,
    { p: 7 / 3, q: 14 / 3 },
    63 - 49 / 3,
  ],
  [
    'along the edge of feasibility',
    `${PQ} var x <= 7; minimize c: x; a: x >= p + q; tune over p, q maximize 9*x - p^2 - 0.5*q^2;`,
    { p: 7 / 3, q: 14 / 3 },
    63 - 49 / 3,
  ],
  [
    'a corner between jumps',
    `${PQ} var a >= 0, <= 1; var b >= 0, <= 1; maximize c: (7 - p - 2*q)*a + (8 - 2*p - q)*b; tune over p, q maximize (p + 2*q)*a + (2*p + q)*b;`,
    { p: 3, q: 2 },
    15,
  ],
  ['with a kink in the model', `${P} var x; minimize c: (x - 4)^2 + p*abs(x); tune over p maximize p*x;`, { p: 4 }, 8],
  ['bounds that can cross', `${P} var x >= p, <= 3; maximize c: x + p; tune over p;`, { p: 3 }, 6],
  [
    'a defined variable and the objective by name',
    `${P} var x; var y = x^2; minimize c: (x - p)^2 + x; tune over p minimize (y - 4)^2 + (c - 2.25)^2;`,
    { p: 2.5 },
    0,
  ],
  [
    'entries of an indexed parameter',
    `param w{1..5} default 1, >= 0, <= 9; var x{1..5}; minimize c: sum{i in 1..5} (x[i] - w[i])^2; s: sum{i in 1..5} x[i] <= 100; tune over w minimize sum{i in 1..5} i*(x[i] - i)^2;`,
    { 'w[1]': 1, 'w[5]': 5 },
    0,
  ],
  [
    'large units',
    'param p default 10, >= 0, <= 5000; var d >= 0; maximize u: 3000*d - 0.005*d^2 - p*d; tune over p maximize (p - 400)*d;',
    { p: 1700 },
    1.69e8,
  ],
];
