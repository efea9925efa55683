// Each attempt, and each fallback outside the list, with a model that needs it.
import { describe, expect, test, vi } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { clamp } from '../../core/linalg/vector';
import { extend } from '../../core/model/extend';
import type { Problem } from '../../core/model/problem';
import { centredAt } from '../../core/reformulate/bounds';
import { ATTEMPTS } from '../../core/solve/attempt-list';
import { solveContinuous } from '../../core/solve/continuous';
import { goalsNamed, solveInOrder } from '../../core/solve/priorities';
import { fixedChargeModel } from './fixed-charges';
import { exactProblemOf } from './models';
import { plantedProgram, problemOfProgram, withCostsCapped } from './quadratic/programs';
import type { Solution } from '../../core/solve/solution';

function withBoundsOf(huge: number): Problem {
  const { program } = plantedProgram(41, { quadratic: true, size: 40 });
  const sides = ['lower', 'upper', 'rowLower', 'rowUpper'];
  const bounds = sides.map((side) => [side, program[side].map((bound) => clamp(bound, -huge, huge))]);
  return problemOfProgram({ ...program, ...Object.fromEntries(bounds) });
}

function withHugeBoundThatBinds(problem: Problem): Problem {
  const { span } = problem.objective;
  return extend(problem, { variables: [{ name: 'z', span, lower: 0, upper: 1e10, cost: -1e-10 }] });
}

function inUnixTime(): Problem {
  const problem = problemOfProgram(plantedProgram(53, { quadratic: true }).program);
  return centredAt(problem.lower.map(() => -1.7e9))(problem)!.problem;
}

function barelyInfeasible(): Problem {
  const { program, optimum } = plantedProgram(26, { size: 40 });
  return problemOfProgram(withCostsCapped(program, optimum - 1e-6));
}

/** By attempt: a model, and its status, or the objective of the optimum nearest its start. */
const NEEDS: Record<string, [string | Problem, string | number]> = {
  'crossed bounds': ['var x >= 2, <= 1; minimize f: x;', 'infeasible'],
  'orthogonal fit': ['var a; var b; minimize f: sum{i in 1..20} (a + b*(1.7e9 + i) - sin(i/8))^2;', 'optimal'],
  'no huge bounds': [withBoundsOf(1e15), 'optimal'],
  'no infinite bounds': [withHugeBoundThatBinds(withBoundsOf(1e30)), 'optimal'],
  cones: ['var x >= 0; var y >= 0; var z >= 0; maximize f: z; c: z^2 <= x*y; d: x = 4*y;', 'unbounded'],
  'cones of the rows': [
    'var x >= 0; var y >= 0; var z >= 0; minimize f: sin(x); c: x*y*z >= 1.0001; d: x + y + z <= 3;',
    'infeasible',
  ],
  'as written': ['var x := 3001; minimize f: cos(x) + x/1000;', 2.00022],
  'small units': [
    'var a >= 0, <= 1; var k >= 0, <= 10; minimize f: sum{i in 1..10} (a*exp(-k*i/3) - 5e-10*exp(-0.4*i/3))^2;',
    'local',
  ],
  'exact solves': [
    `param n := 3000; var x{0..n} >= -1, <= 1, := 0.3; var u{1..n} >= 0, <= 1, := 0.3;
    minimize f: -sum{i in 1..n} u[i]*(x[i] - sin(6*i/n))^2/n^2;
    s.t. move{i in 1..n}: n*(x[i] - x[i-1]) = 5*u[i]/n*(sin(6*i/n) - x[i]);
    s.t. first: x[0] = 0.3; s.t. last: x[n] = x[0];`,
    'local',
  ],
  'least violation': [barelyInfeasible(), 'infeasible'],
  'propagated bounds': [
    'var x{1..15} >= 0, <= 1; minimize f: x[1]; s.t. c: sum{i in 1..15} x[i]^2 >= 16;',
    'infeasible',
  ],
  'rows alone': ['var x := 300; var y := 1; var z := 1; minimize f: -z^3; s.t. a: exp(x) + y^2 = 2;', 'unbounded'],
  drift: ['var x; var y; minimize f: x*y;', 'unbounded'],
  recession: ['var x; var y; minimize f: (x - y)^2 - x;', 'unbounded'],
  'residual variables': ['var x; var y; minimize f: 1e16*(x - y)^2 + (x - 1)^2 + (y - 3)^2;', 'optimal'],
  'completed squares': [
    'var x >= 0; var y >= 0; minimize f: 1e9*(x^2 + 2*x*y + y^2 - 2e6*x - 2e6*y + 1e12) + 2*x + 3*y;',
    'optimal',
  ],
  'split absolute values': [
    'var x >= 0; var y >= 0; minimize f: 1e17*abs(x + y - 10) + 2*x + 3*y; s.t. c: x <= 7.5;',
    'optimal',
  ],
  centred: [inUnixTime(), 'optimal'],
  'typical sizes': [
    'var a := 1; var k >= 0, := 1; minimize f: sum{t in 1..8} (a*(1 - exp(-k*t)) - 6e-6*(1 - exp(-0.9*t)))^2;',
    'local',
  ],
  'rescaled program': [fixedChargeModel(328).text.replace(/var (y\d) binary/g, 'param $1 := 1'), 'optimal'],
  restart: ['var x >= -3, <= 3; var y >= 0, <= 4; minimize f: log(x + 2*y) + sin(x + y - 0.5);', 'local'],
  'inverted rows': ['var x := 10; minimize f: x; s.t. c: exp(-x^2) >= 0.5;', 'optimal'],
  'domain variables': ['var x; var y := 3; minimize f: x^1.5 + x + cos(y);', 'local'],
  'orthogonal rows': [
    `var e{1..20}; var a; var b; minimize f: sum{i in 1..20} e[i]^2;
    s.t. r{i in 1..20}: e[i] = a + b*(5e6 + i/50) - sin(i/8);`,
    'optimal',
  ],
  'split bounds': [
    'var x >= -2, <= 2; var y >= -2, <= 2; minimize f: x; s.t. a: x^2 + y^2 = 1; s.t. b: x*y = 0.6;',
    'infeasible',
  ],
};

test.each([...new Set(ATTEMPTS.map(({ name }) => name))])('some model needs the attempt "%s"', (name) => {
  const [model, outcome] = NEEDS[name];
  const problem = typeof model === 'string' ? exactProblemOf(model) : model;
  const outcomeOf = ({ status, point }: Solution) =>
    typeof outcome === 'string' ? status : Number(point?.objective.toFixed(5));
  const solution = solveContinuous(problem);
  expect(outcomeOf(solution)).toBe(outcome);
  expect(solution.attempts!.map((record) => record.name)).toContain(name);
  const without = solveContinuous(problem, { attempts: ATTEMPTS.filter((each) => each.name !== name) });
  expect(outcomeOf(without)).not.toBe(outcome);
});

describe.each([5e-10, 1e-6, 1e-4, 1, 1e7, 1e10])('a fit to data of size %d', (size) => {
  test.each([
    ['exp(-K*t)', 0.6],
    ['t/(K + t)', 6],
    ['(1 - exp(-K*t))', 0.9],
  ])('finds the amplitude and rate of %s', (shape, rate) => {
    for (const start of [1, size]) {
      const { status, point } = solveContinuous(
        exactProblemOf(`var a := ${start}; var k >= 0, := 1;
          minimize f: sum{t in 1..8} (a*${shape.replace('K', 'k')} - ${9 * size}*${shape.replace('K', `${rate}`)})^2;`),
      );
      expect([status, point!.x[0] / size, point!.x[1]]).toEqual([
        'local',
        expect.closeTo(9, 5),
        expect.closeTo(rate, 5),
      ]);
    }
  });
});

describe('outside the list', () => {
  test('a run goes on from a lower point that the checker found', () => {
    const attempts = ATTEMPTS.filter(({ name }) => name === 'as written');
    const solution = solveContinuous(exactProblemOf('var x; minimize f: cos(x);'), { attempts });
    expect(solution.attempts!.map(({ name, outcome }) => [name, outcome])).toEqual([
      ['as written', 'rejected'],
      ['descent', 'accepted'],
    ]);
    expect(solution.point!.objective).toBeCloseTo(-1, 12);
  });

  test('a run restores feasibility where its line search fails', () => {
    const attempts = ATTEMPTS.filter(({ name }) => name === 'as written');
    const text = `var x := -2; var s >= 0, := 3; var t >= 0, := 1; minimize f: x;
      s.t. a: x^2 - s = 1; s.t. b: x - t = 0.5;`;
    const { point, iterations } = solveContinuous(exactProblemOf(text), { attempts });
    expect(point!.objective).toBeCloseTo(1, 8);
    expect(iterations.map(({ phase }) => phase)).toContain('feasibility');
  });

  test('an optimum with no multipliers gets the slopes over a small step', () => {
    // With (x − 1)³ ≥ −h the least x is 1 − ∛h, whose slope at h = 1e-6 is 1e4/3.
    const { hasSecantDuals, point } = solveContinuous(exactProblemOf('var x; minimize f: x; s.t. c: (x - 1)^3 >= 0;'));
    expect([hasSecantDuals, point!.x[0], point!.duals[0]]).toEqual([true, 1, expect.closeTo(1e4 / 3, 0)]);
  });

  test.each([
    ['leaves no interior, if it must', 'x^2 + y^2 <= 2', 0, 2],
    ['was reached only within the tolerance', 'x + y <= 2', 2e-8, 4],
  ])('an objective gives way a little where its best level %s', (_, row, error, solves) => {
    const text = `var x >= 0; var y >= 0; maximize f: x + y; maximize g: x; s.t. c: ${row};`;
    const instance = loadModel({ path: 'goals.saddle', text }).instantiate();
    const solve = vi.fn((stage: Problem, k: number) => {
      const solution = solveContinuous(stage, { attempts: ATTEMPTS.filter(({ name }) => name !== 'cones') });
      if (k === 0) solution.point!.x[1] += error;
      return solution;
    });
    const { status, point } = solveInOrder(instance.problem, goalsNamed(instance, ['f', 'g']), solve);
    expect([status, point!.objective, solve.mock.calls.length]).toEqual(['optimal', expect.closeTo(2, 6), solves]);
  });
});
