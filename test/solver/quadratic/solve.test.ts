import { describe, expect, it } from 'vitest';
import { Stopped } from '../../../core/base/watch';
import { SolveContext } from '../../../core/engines/context';
import { solveByInterior } from '../../../core/engines/quadratic/interior';
import { matrixOf, multiply } from '../../../core/linalg/sparse';
import { clamp, dot } from '../../../core/linalg/vector';
import { solved } from '../models';
import { solveWithHighs } from './oracle';
import {
  disguised,
  farkasMargin,
  forSeeds,
  objectiveAt,
  optimalityError,
  plantedProgram,
  problemOfProgram,
  withCostsCapped,
  withCostsMoved,
  withRowsMoved,
} from './programs';

function solve(program) {
  const { status, smoothPoint, farkas, ray } = solved(problemOfProgram(program));
  return { status, point: smoothPoint, farkas, ray };
}

function expectOptimum(program, point, optimum) {
  expect(Math.abs(objectiveAt(program, point.x) - optimum)).toBeLessThan(1e-6 * (1 + Math.abs(optimum)));
}

function expectRay({ matrix, cost, lower, upper, rowLower, rowUpper }, ray) {
  const rates = new Float64Array(matrix.rowCount);
  multiply(matrix, ray, rates);
  const isBlocked = (low, high) => (rate, k) => Math.abs(rate) > 1e-8 && Number.isFinite(rate > 0 ? high[k] : low[k]);
  expect(ray.some(isBlocked(lower, upper)) || rates.some(isBlocked(rowLower, rowUpper))).toBe(false);
  expect(dot(cost, ray)).toBeLessThan(0);
}

/** Two sources and three sinks, with one row implied by the others. */
function transport() {
  const routes = [0, 1, 2, 3, 4, 5];
  const sides = Float64Array.of(350, 550, 325, 300, 275);
  return {
    constant: 0,
    cost: Float64Array.of(2.6, 1.7, 1.9, 2.5, 1.8, 1.3),
    hessian: matrixOf(6, 6, [], [], []),
    matrix: matrixOf(
      5,
      6,
      routes.flatMap((k) => [Math.floor(k / 3), 2 + (k % 3)]),
      routes.flatMap((k) => [k, k]),
      new Array(12).fill(1),
    ),
    lower: new Float64Array(6),
    upper: new Float64Array(6).fill(Infinity),
    rowLower: sides,
    rowUpper: sides,
  };
}

describe.each([
  ['LPs', { size: 60 }],
  ['QPs', { size: 60, quadratic: true }],
])('a solve of %s', (_, shape) => {
  it('finds a planted optimum, with its duals', () => {
    forSeeds(200, (seed) => {
      const { program, optimum } = plantedProgram(seed, shape);
      const { status, point } = solve(program);
      expect(status).toBe('optimal');
      expectOptimum(program, point, optimum);
      expect(optimalityError(program, point)).toBeLessThan(1e-4);
    });
  });

  it.each([1e10, 1e15, 1e30])('finds it where %d stands for no bound', (huge) => {
    forSeeds(100, (seed) => {
      const { program, optimum } = plantedProgram(seed, shape);
      const bounds = ['lower', 'upper', 'rowLower', 'rowUpper'].map((name) => [
        name,
        program[name].map((bound) => clamp(bound, -huge, huge)),
      ]);
      const { status, point } = solve({ ...program, ...Object.fromEntries(bounds) });
      expect(status).toBe('optimal');
      expectOptimum(program, point, optimum);
    });
  });

  it('finds it in any order and any units', () => {
    forSeeds(200, (seed) => {
      const { program, optimum } = plantedProgram(seed, shape);
      const other = disguised(program, seed);
      const { status, point } = solve(other);
      expect(status).toBe('optimal');
      expectOptimum(other, point, optimum);
    });
  });
});

describe('a solve', () => {
  it('agrees with HiGHS on which LPs are infeasible or unbounded, in any order and any units, and proves it', () => {
    const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
    forSeeds(600, (seed) => {
      const { program: planted } = plantedProgram(seed, { size: 20 });
      const program = withCostsMoved(seed % 2 ? withRowsMoved(planted, seed) : planted, seed);
      const expected = solveWithHighs(program);
      if (!expected.status) return;
      seen[expected.status]++;
      const other = disguised(program, seed);
      const [plain, changed] = [solve(program), solve(other)];
      for (const { status } of [plain, changed]) expect(status).toBe(expected.status);
      if (plain.status === 'optimal') expectOptimum(other, changed.point, expected.objective);
      else if (plain.status === 'infeasible') expect(farkasMargin(program, plain.farkas)).toBeGreaterThan(0);
      else expectRay(program, plain.ray);
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
  });

  it.each([1e-4, 1e-5, 1e-6])('solves an LP that is feasible by only %d', (room) => {
    forSeeds(150, (seed) => {
      const { program, optimum } = plantedProgram(seed, { size: 60 });
      const thin = withCostsMoved(withCostsCapped(program, optimum + room), seed);
      expect(['optimal', 'unbounded']).toContain(solve(thin).status);
    });
  });

  it('ends on the vertex itself', () => {
    const { x } = solve(transport()).point;
    expect([x[2], x[4]]).toEqual([0, 0]);
    [50, 300, 0, 275, 0, 275].forEach((value, j) => expect(x[j]).toBeCloseTo(value, 11));
  });

  it('goes out to huge bounds that do bind', () => {
    const { status, point } = solve({
      ...transport(),
      cost: Float64Array.of(-3, -1, -1, -1, -2, -1),
      rowLower: new Float64Array(5),
      rowUpper: new Float64Array(5).fill(1e12),
    });
    expect(status).toBe('optimal');
    [1, 0, 0, 0, 1, 0].forEach((value, j) => expect(point.x[j] / 1e12).toBeCloseTo(value, 12));
  });

  it('keeps the point that it had reached when it is stopped', () => {
    let reports = 0;
    const check = () => {
      if (reports === 2) throw new Stopped('time');
    };
    const run = new SolveContext(1e-8, { check, report: () => reports++ });
    expect(() => solveByInterior(transport(), run)).toThrow(Stopped);
    expect(run.best.x).toHaveLength(6);
    expect(run.accepts(run.best.residuals)).toBe(false);
  });
});

it('a schedule costs the same far from the origin', () => {
  const scheduleFrom = (origin) =>
    solved(`var t{i in 1..400} >= ${origin} + i*sin(i*i);
    minimize f: sum{i in 1..400} abs(t[i] - ${origin} - 1.2*i);
    s.t. p{i in 2..400}: t[i] >= t[i-1] + 1.25 + 0.75*cos(i*i*i);`);
  const { status, point } = scheduleFrom(1e8);
  expect(status).toBe('optimal');
  expect(point.objective).toBeCloseTo(scheduleFrom(0).point.objective, 4);
});
