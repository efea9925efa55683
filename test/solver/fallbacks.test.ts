// Each test names a fallback or a shortcut of an engine or a path, and fails without it. Work is counted, not timed.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { seededStream } from '../../core/base/random';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { smooth } from '../../core/commands/smooth';
import { sweep } from '../../core/commands/sweep/run';
import { ACTIVE_SET } from '../../core/engines/active-set/settings';
import { PenaltyNewton } from '../../core/engines/newton/penalty';
import { SETTINGS as NONLINEAR } from '../../core/engines/nonlinear/settings';
import { SETTINGS as QUADRATIC } from '../../core/engines/quadratic/settings';
import { Basis } from '../../core/engines/simplex/basis';
import { ATTEMPTS } from '../../core/solve/attempt-list';
import { solveContinuous } from '../../core/solve/continuous';
import { SolveSession } from '../../core/solve/session';
import { problemOf } from './models';
import { disguised, plantedProgram, problemOfProgram, withCostsCapped } from './quadratic/programs';
import { randomRestatement, restated } from './restate';

const modelOf = (text) => loadModel({ path: 'model.saddle', text });
afterEach(() => vi.restoreAllMocks());

test('a smoothed path that is lost begins again near the exact solution', () => {
  const { rows } = smooth(modelOf('var x := 1; minimize f: -x^3; c: 0 <= x <= 2;'), { tau: [1e-2, 1e-6] });
  expect(rows.at(-1)?.objective).toBeCloseTo(-8, 3);
});

test('a second-order correction keeps the smoothed steps long on a curved row', () => {
  const steps = vi.spyOn(PenaltyNewton.prototype, 'advance');
  const model = modelOf('var x := -1.2; var y := 1; minimize f: (1 - x)^2; c: 1000*(y - x^2) = 0;');
  expect(smooth(model, { tau: [1e-2, 1e-6] }).rows).toHaveLength(2);
  expect(steps.mock.calls.length).toBeLessThan(100);
});

test("an LP's path takes its first basis from just inside the range", () => {
  const pivots = vi.spyOn(Basis.prototype, 'exchange');
  const model = modelOf(`param size default 1; set T circular := 1..400; var buy{T} >= 0;
    var charge{T} >= 0, <= size/4; var drain{T} >= 0, <= size/4; var stored{T} >= 0, <= size;
    minimize f: sum{t in T} (2 + sin(t/4) + cos(t*t)/3) * buy[t];
    keep{t in T}: stored[t] = stored[prev(t)] + 0.9*charge[t] - drain[t];
    demand{t in T}: buy[t] + drain[t] - charge[t] = 1;`);
  expect(sweep(model, { over: { name: 'size', from: 0, to: 0.5, count: 3 } }).complete).toBe(true);
  expect(pivots.mock.calls.length).toBeLessThan(800);
});

/** A settings object, with the values that turn one fallback off. */
type Off = [settings: object, values: object];

/** What some work gives with a fallback, and without it. */
function withAndWithout<Result>([settings, values]: Off, work: () => Result): Result[] {
  const [usual, first] = [{ ...settings }, work()];
  try {
    Object.assign(settings, values);
    return [first, work()];
  } finally {
    Object.assign(settings, usual);
  }
}

const attempts = ATTEMPTS.filter(({ name }) => name === 'as written');
const oneRun = (problem) => solveContinuous(problem, { attempts, interior: true });

describe('the quadratic engine', () => {
  const { polish, regularisation, solve, step, stop } = QUADRATIC;
  const capped = (seed, room) => {
    const { program, optimum } = plantedProgram(seed, { size: 40 });
    return problemOfProgram(withCostsCapped(program, optimum + room));
  };
  const inOtherUnits = (seed) => {
    const problem = problemOfProgram(plantedProgram(seed, { size: 30, quadratic: seed % 2 === 0 }).program);
    return restated(problem, randomRestatement(problem, seededStream(1, seed)));
  };
  const quadratic = (seed) => problemOfProgram(plantedProgram(seed, { size: 40, quadratic: true }).program);

  // Whether one program needs a fallback can hang on its rounding, so it is enough that one of those listed does.
  test.each<[string, Off, unknown[]]>([
    ['raises ρ while the violation stalls', [regularisation, { mostRise: 1 }], [11, 14].map((k) => capped(k, 1e-6))],
    ['factorises again', [solve, { mostFactorisations: 1 }], [30, 62, 95].map((k) => capped(k, -1e-3))],
    ['leans its weights', [regularisation, { lean: 0 }], [158, 256, 560].map((k) => capped(k, 1e-6))],
    ['cuts a weight', [regularisation.cut, { share: Infinity }], [758, 979, 1120].map((k) => capped(k, -1e-3))],
    ['holds μ back', [step, { lagShare: 0 }], [capped(660, -1e-3), capped(902, -1e-3), quadratic(1426)]],
    ['shortens steps that cycle', [stop.cycling, { iterations: Infinity }], [304, 1261, 1527].map(inOtherUnits)],
    ['polishes a stalled point', [polish, { mostError: -1 }], [inOtherUnits(763)]],
    ['measures a point whose gap has closed', [stop, { closedGap: 0 }], [inOtherUnits(763)]],
  ])('%s', (_, off, problems) => {
    const answers = problems.map((problem) => withAndWithout(off, () => oneRun(problem).status !== 'failed'));
    expect(answers).toContainEqual([true, false]);
  });

  test('guesses the active set again, so that its bounds hold exactly', () => {
    const ends = (seed) => () => oneRun(quadratic(seed)).iterations.at(-1)?.phase;
    const phases = Array.from({ length: 100 }, (_, k) => withAndWithout([polish, { retryFall: Infinity }], ends(k)));
    expect(phases).toContainEqual(['extrapolation', 'interior']);
  });
});

describe('the barrier method', () => {
  test('bends its steps along a curved row', () => {
    const problem = problemOf('var x := 0.8; var y := 0.6; minimize f: 100*(x^2 + y^2 - 1) - x; c: x^2 + y^2 = 1;');
    const off: Off = [NONLINEAR.step.corrections, { most: 0 }];
    const [bent, straight] = withAndWithout(off, () => oneRun(problem).iterations.length);
    expect(bent).toBeLessThan(straight / 5);
  });

  test.each([4, 6])('sees the negative curvature that the dependent rows of a network of %i nodes hide', (n) => {
    const problem = problemOf(`set N := 1..${n}; set K := 1..8; set A := {i in N, j in N: i <> j};
      var flow{K, A} >= 0, := 0.1; var size{A} >= 0.01, := 0.1; var total{(i,j) in A} = sum{k in K} flow[k,i,j];
      minimize f: sum{(i,j) in A} (2 + sin(i*j))*(total[i,j] + total[i,j]^3/size[i,j]^2 + sqrt(size[i,j]))/10;
      s.t. keep{k in K, i in N}: sum{(i,j) in A} (flow[k,i,j] - flow[k,j,i])
        = 2000*((i = 1 + k mod ${n}) - (i = 1 + (k + 2) mod ${n}));`);
    expect(oneRun(problem).status).toBe('local');
  });

  test('starts again with a small weight where a large one pushed it out over a plateau', () => {
    const problem = problemOf(`var a >= 0.4, := 0.45; var k >= -4, := 4; c: k*(0.5 - a) >= 0.08;
      minimize f: sum{t in 0..15} (a + (0.5 - a)*exp(-2*k*t) - 0.41 - 0.09*exp(-t/3))^2;`);
    const off: Off = [NONLINEAR.start, { gentleMu: NONLINEAR.start.usual.mu }];
    expect(withAndWithout(off, () => solveContinuous(problem).status)).toEqual(['local', 'limit']);
  });
});

test.each([
  ['factorises afresh where updates have left a residual', { roundingResidual: Infinity }, [32, 156, 196]],
  ['refines a null direction', { mostInverseIterations: 1 }, [167, 374, 534]],
  ['solves by conjugate residuals below its shift', { mostConjugateSteps: 0 }, [8, 209, 220]],
])('on QPs in unlike units, a warm solve %s', (_, values, seeds) => {
  const needsIt = (seed: number): boolean => {
    const problem = problemOfProgram(disguised(plantedProgram(seed, { size: 60, quadratic: true }).program, seed, 1e4));
    const cost = problem.objective.cost.map((each, j) => each * (1 + Math.sin(j) / 10));
    const [usual, without] = withAndWithout([ACTIVE_SET, values], () => {
      const session = new SolveSession(UNWATCHED);
      session.solve(problem);
      const warm = session.solveWarm({ ...problem, objective: { ...problem.objective, cost } });
      session.release();
      return warm !== undefined;
    });
    return usual && !without;
  };
  expect(seeds.some(needsIt)).toBe(true);
});
