import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { textOf } from '../../core/base/source';
import { Stopped } from '../../core/base/watch';
import { failure, instance, namesOf, objectiveAt, printed, rowsOf } from './run';

describe('rows', () => {
  test.each([
    ['2*x + y/4 + 1 <= 3', '-Infinity <= 2 x + 0.25 y <= 2'],
    ['3 <= y - (x - 1)*2', '1 <= -2 x + 1 y <= Infinity'],
    ['x + 1 >= y + 3', '2 <= 1 x + -1 y <= Infinity'],
    ['y + x + x - y = 4', '4 <= 2 x <= 4'],
    ['5 >= x + 1 >= 2', '1 <= 1 x <= 4'],
    ['x <= Infinity', '-Infinity <= 1 x <= Infinity'],
    ['sum{i in 1..3} (if i = 2 then y else i*x) = 0', '0 <= 4 x + 1 y <= 0'],
    ['x^2 + 3*y - 1 <= 0', '-Infinity <= 3 y + … <= 1'],
    ['x^1 + y^0 + 0*exp(y) + prod{i in 1..1} y >= 0', '-1 <= 1 x + 1 y <= Infinity'],
    ['2*z >= 0', '-2 <= 2 x + 1 y <= Infinity'],
    ['2 <= 1', '-Infinity <=  <= -1'],
  ])('%s', (constraint, row) => {
    expect(rowsOf(instance(`var x; var y; var z = x + y/2 + 1; s.t. c: ${constraint};`).problem)).toEqual([
      `c: ${row}`,
    ]);
  });

  test('names, families and places', () => {
    const { variables, rows } = instance(
      'set S := {"a b", 1}; var t; var x{S, 1..2} >= 0 + 0; s.t. c{s in S}: 7 >= x[s,1];',
    ).problem;
    expect(namesOf(variables)).toEqual(['t', "x['a b',1]", "x['a b',2]", 'x[1,1]', 'x[1,2]']);
    expect(['x[a b, 2]', "x['a b',2]", 'x[1,1]', "x['1',1]", 'x', 't'].map((name) => variables.find(name))).toEqual([
      2, 2, 3, -1, -1, 0,
    ]);
    expect(variables.families.map(({ name, first, count, subscript }) => [name, first, count, subscript(1)])).toEqual([
      ['x', 1, 4, ['a b', 2]],
    ]);
    expect([variables.span(3), variables.sideSpan(3, 'lower'), rows.sideSpan(1, 'upper')].map(textOf)).toEqual([
      'x',
      '0 + 0',
      '7',
    ]);
    expect(rows.sideSpan(1, 'lower')).toBeUndefined();
  });

  test('a nonlinear term keeps its place and its value', () => {
    const { problem } = instance('var x; var y; maximize f: 3 - 2*x*log(x*y) + max(x, y, 1) + (x less y) + y;');
    expect(problem.objective.nonlinear.args.map(({ span }) => textOf(span))).toEqual([
      '2*x*log(x*y)',
      'max(x, y, 1)',
      'x less y',
    ]);
    expect(objectiveAt(problem, [3, 2])).toBeCloseTo(3 - 6 * Math.log(6) + 3 + 1 + 2, 12);
  });

  test('an error names the entry in which it arose', () => {
    expect(failure('var x{1..3}; s.t. c{t in 1..3}: x[t] >= x[t-1];')).toBe(
      'out-of-domain «x[t-1]» There is no x[0]: 0 is not in 1..3. This is in c[1].',
    );
    expect(failure('param p{i in 0..1} := 1/i; var x; s.t. c{i in 0..1}: x <= p[i];')).toBe(
      'undefined-value «1/i» This divides by zero. This is in p[0].',
    );
    expect(failure('var x >= Infinity;')).toBe('undefined-value «Infinity» A lower bound cannot be Infinity.');
  });
});

describe('variables and objectives', () => {
  test('bounds, starts, and variables that are fixed', () => {
    const { problem, diagnostics } = instance(
      'var a >= 1, <= 2, := 1.5; var b = 4; var c := a + 1; var d <= 0; var e; fix c; fix d := 1; fix e; unfix e;',
    );
    expect([...problem.lower]).toEqual([1, 4, 2.5, 1, -Infinity]);
    expect([...problem.upper]).toEqual([2, 4, 2.5, 1, Infinity]);
    expect([...problem.start]).toEqual([1.5, NaN, 2.5, 1, NaN]);
    expect(diagnostics.map(({ code }) => code)).toEqual(['fixed-outside-bounds']);
  });

  test('an interval gives both bounds, and data may give a default start', () => {
    const { lower, upper, start } = instance(
      'var x{1..2} in [1, 3]; s.t. c: x[1] >= 0; data; var x default 2 := 2 3; let c := 1;',
    ).problem;
    expect([...lower, ...upper, ...start]).toEqual([1, 1, 3, 3, 2, 3]);
  });

  test('a defined variable with bounds gets a row', () => {
    expect(rowsOf(instance('var x; var y{i in 1..2} = i*x + 1, <= 5;').problem)).toEqual([
      'y[1]: -Infinity <= 1 x <= 4',
      'y[2]: -Infinity <= 2 x <= 4',
    ]);
  });

  test('integers are kept, unless relaxed', () => {
    expect(instance('var b binary;').problem.discrete.integers).toEqual([0]);
    const { lower, upper } = instance('var b binary, <= 0.5; var n integer;', { relax: true }).problem;
    expect([...lower, ...upper]).toEqual([0, -Infinity, 0.5, Infinity]);
  });

  test('the first objective is solved, unless another is chosen', () => {
    const model = 'var x; minimize f: x; maximize g{i in 1..2}: i*x + 1;';
    const chosen = (commands) => instance(model + commands).problem.objective;
    expect(instance(model).diagnostics.map(({ code }) => code)).toEqual(['several-objectives']);
    expect(['', 'drop f;', 'objective g[2];'].map((commands) => chosen(commands).name)).toEqual(['f', 'g[1]', 'g[2]']);
    expect(chosen('objective g[2];')).toMatchObject({ sense: 'maximize', constant: 1, cost: Float64Array.of(2) });
    expect(instance('var x;').problem.objective.name).toBe('');
  });

  test('dropped and conditional constraints', () => {
    const model =
      'var x; s.t. c{i in 1..3}: x <= i; s.t. d{if 1 > 2}: x = 0; s.t. e{if 2 > 1}: x = 0; drop c; restore c[2];';
    expect(namesOf(instance(model).problem.rows)).toEqual(['c[2]', 'e']);
  });
});

describe('sums over sparse sets', () => {
  /** Counts the looks at the watch, of which there is one for every so many steps. */
  function checksFor(text) {
    let checks = 0;
    instance(text, { watch: { check: () => void checks++, report() {} } });
    return checks;
  }
  const network = (
    nodes,
    body,
  ) => `set N := 1..${nodes}; set A := setof{i in N, k in 1..3} (i, 1 + (i + 7*k) mod ${nodes});
    param home{i in N} := i div 2; var f{A}; var g{N}; s.t. c{n in N}: ${body} = 0;`;

  test.each([
    'sum{(n,j) in A} f[n,j]',
    'sum{i in N: (i,n) in A} f[i,n]',
    'sum{(i,j) in A: j = n} f[i,j]',
    'sum{i in N: home[i] = n} g[i]',
    'sum{i in N, j in N: (n,i) in A and (i,j) in A} f[i,j]',
    'sum{i in N: i = n + 1} g[i]',
  ])('%s takes steps in proportion to its terms', (body) => {
    expect(checksFor(network(4000, body))).toBeLessThan(20);
    expect(checksFor(network(2000, 'sum{i in N: i < 0} g[i]'))).toBeGreaterThan(150);
  });

  test('shortcuts give the members, in the order, that a full search gives', () => {
    const random = seededRandom(3);
    const below = (count) => Math.floor(random() * count);
    const tests = [
      '(i,j) in A',
      '(j,i) in A',
      '(k,j) in A',
      '(i,i) in A',
      '(i,k+1) in A',
      'j = k',
      'i + 1 = j',
      'p[i] = k',
      'p[j] = p[i]',
      'j in B',
      'i < j',
    ];
    for (let round = 0; round < 60; round++) {
      const arcs = Array.from({ length: below(60) }, () => `(${below(14)},${below(14)})`).join();
      const condition = [tests[below(tests.length)], tests[below(tests.length)]].join(' and ');
      const listed = (where) =>
        printed(`set A dimen 2 := {${arcs}}; set B := {3, 12, 5}; param p{i in 0..13} := i mod 5;
        for{k in 0..4} print{1..1}: {i in 12..1 by -1, j in 1..12: ${where}} (i, j);`);
      expect(listed(condition)).toBe(listed(`not not (${condition})`));
    }
  });

  test('an earlier test may guard a later one from a missing value', () => {
    expect(printed('param p{i in 1..5} := i; for{k in 1..3} print{i in 1..20: i <= 5 and p[i] = k}: i;')).toBe(
      '1\n2\n3',
    );
  });

  test('expansion stops when the watch says so', () => {
    const watch = {
      check() {
        throw new Stopped('cancel');
      },
      report() {},
    };
    expect(() => instance('var x{1..100000};', { watch })).toThrow(Stopped);
  });
});
