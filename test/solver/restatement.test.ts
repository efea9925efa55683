// A model in other units, with a constant added and its rows in another order, has the same answer.
import { describe, expect, test } from 'vitest';
import { seededStream } from '../../core/base/random';
import { UNWATCHED } from '../../core/base/watch';
import { verify } from '../../core/certificate/verify';
import { CompiledFunctions } from '../../core/model/derivatives/compiled';
import { hasOptimum } from '../../core/solve/solution';
import { proveConvex } from '../../core/structure/convexity/prove';
import { problemOf, solved } from './models';
import { OPTIMA, RUNAWAYS, UNBOUNDED } from './nonlinear-models';
import { plantedProgram, problemOfProgram, withCostsMoved, withRowsMoved } from './quadratic/programs';
import { randomRestatement, restated } from './restate';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 100);
const seeds = Array.from({ length: ROUNDS }, (_, k) => k + 1);

/** How the answer to a restatement differs, in the problem's own units: `undefined` if it does not. */
function differenceIn(problem, seed: number) {
  const units = randomRestatement(problem, seededStream(1, seed));
  const [expected, got] = [solved(problem), solved(restated(problem, units))];
  if (!hasOptimum(expected) || !hasOptimum(got)) return got.status === expected.status ? undefined : got.status;
  const functions = new CompiledFunctions(problem);
  functions.evaluate(expected.point.x);
  const best = functions.objective;
  functions.evaluate(got.point.x.map((value, j) => value / units.column[j]));
  const { objective, rowValues } = functions;
  const isFeasible = rowValues.every(
    (value, i) => Math.max(problem.rowLower[i] - value, value - problem.rowUpper[i]) <= 1e-6 * (1 + Math.abs(value)),
  );
  return isFeasible && Math.abs(objective - best) <= 1e-6 * (1 + Math.abs(best)) ? undefined : 'a wrong point';
}

const differences = (make: (seed: number) => unknown, count = ROUNDS) =>
  seeds.slice(0, count).flatMap((seed) => {
    const difference = differenceIn(make(seed), seed);
    return difference ? [`${seed}: ${difference}`] : [];
  });

/** A local method may give up now and then, but it may claim nothing false. */
function expectFewMisses(found: string[]) {
  expect(found.filter((each) => !/failed|limit/.test(each))).toEqual([]);
  expect(found.length).toBeLessThanOrEqual(ROUNDS / 50);
}

describe('a restatement', { timeout: 600_000 }, () => {
  test.each([
    ['an LP', false],
    ['a QP', true],
  ])('of %s has its optimum', (_, quadratic) => {
    expect(differences((seed) => problemOfProgram(plantedProgram(seed, { quadratic }).program))).toEqual([]);
  });

  test('of an LP is infeasible or unbounded if that is', () => {
    const make = (seed) => {
      const { program } = plantedProgram(seed);
      return problemOfProgram(withCostsMoved(seed % 2 ? withRowsMoved(program, seed) : program, seed));
    };
    expect(differences(make)).toEqual([]);
  });

  test('of a nonlinear model has its optimum', () => {
    expectFewMisses(differences((seed) => problemOf(OPTIMA[seed % OPTIMA.length][1])));
  });

  test.each([
    'var x; var y; var t >= 0; minimize f: t + 0.5*x; s.t. c: x^2 + y^2 <= t^2;',
    'var x; var y; minimize f: sqrt(x^2 + y^2) + 0.5*x;',
    'var x; var t >= 0; var u >= 0; minimize f: t + u + x; s.t. c: x^2 <= t*u;',
  ])('of %s has its optimum at the apex', (text) => {
    expectFewMisses(differences(() => problemOf(text)));
  });

  test('of a nonlinear model without an optimum has none', () => {
    const models = [...RUNAWAYS, ...UNBOUNDED];
    expectFewMisses(differences((seed) => problemOf(models[seed % models.length]), ROUNDS / 2));
  });
});

describe('a model in small units', () => {
  test.each([
    'var a; var k := 1;',
    'var a := 1; var k := 1;',
    'var a >= 0; var k >= 0;',
    'var a >= 0, <= 1; var k >= 0, <= 10;',
  ])('is fitted from %s', (variables) => {
    for (const size of [5e-10, 3e-13]) {
      const { status, point } = solved(
        `${variables} minimize f: sum{i in 1..10} (a*exp(-k*i/3) - ${size}*exp(-0.4*i/3))^2;`,
      );
      expect([status, point.x[0] / size, point.x[1]]).toEqual(['local', expect.closeTo(1, 5), expect.closeTo(0.4, 5)]);
    }
  });

  test.each([
    ['violates a row', 'var x >= 0; var y >= 0; minimize f: x + y; s.t. c: x + y >= 1e-9;', [0, 0], [0]],
    ['is twice the optimum', 'var x >= 0, <= 2e-9; minimize f: x; s.t. c: x >= 1e-9;', [2e-9], [1]],
    ['is far from the least of a square', 'var x; minimize f: (x - 1e-9)^2;', [0], []],
    ['hides behind a constant', 'var x >= 1e6; minimize f: 1e12 + (x - 1e6 - 1)^2 - 1e-3*x;', [1e6], []],
  ])('has no optimum at a point that %s', (_, text, x, y) => {
    const problem = problemOf(text);
    const point = { x: Float64Array.from(x), y: Float64Array.from(y), z: new Float64Array(x.length) };
    const settings = { convex: proveConvex(problem, UNWATCHED), tolerance: 1e-8, watch: UNWATCHED };
    expect(verify(problem, { termination: 'stationary', point }, settings).kind).toBe('rejected');
  });
});

test.each(['(x/100)^3', '-(x/100)^4'])('a large constant does not make a minimum of %s at 0', (term) => {
  const { status, point } = solved(`var x >= -100, <= 100; minimize f: 1e9 + ${term};`);
  expect([status, Math.abs(point.x[0])]).toEqual(['local', 100]);
});

test.each([
  ['var x >= 1e21; var y >= 0; minimize f: x + y; s.t. c: y >= 3;', 1e21],
  ['var x >= 0, <= 1e21; var y >= 0; maximize f: x - y; s.t. c: y >= 3;', 1e21],
  ['var x >= -1e21, <= 1e21; var y >= 0; minimize f: x + 2*y; s.t. c: x + y >= 3e-9; s.t. d: x - y <= 1e12;', 3e-9],
  ['var on >= 1, <= 1; var x >= 0; maximize f: x; s.t. c: x <= 1e12*on; s.t. d: x <= 7;', 7],
  ['var on >= 1, <= 1; var x; maximize f: x; s.t. c: x - 0.5 <= 1e12*(1 - on);', 0.5],
])('huge numbers hide nothing in %s', (text, optimum) => {
  const { status, point } = solved(text);
  expect([status, point.objective / optimum]).toEqual(['optimal', expect.closeTo(1, 8)]);
});
