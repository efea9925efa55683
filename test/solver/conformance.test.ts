// What every engine owes its callers, on each problem that it takes: from cold, and again after the numbers have moved.
import loadHighs from 'highs';
import { beforeAll, describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { functionsOf } from '../../core/certificate/measure';
import { verify } from '../../core/certificate/verify';
import { CONIC_ENGINE } from '../../core/engines/conic/engine';
import { SolveContext } from '../../core/engines/context';
import { provideHighs } from '../../core/engines/highs';
import { withParameters } from '../../core/model/parameters/parameters';
import { senseSign } from '../../core/model/problem';
import { conicForm } from '../../core/reformulate/conic/conic-form';
import { ENGINES } from '../../core/solve/engines';
import { restored } from '../../core/solve/restore';
import { SolveSession } from '../../core/solve/session';
import { proveConvex } from '../../core/structure/convexity/prove';
import { problemOf } from './models';

const TOLERANCE = 1e-8;
const VALUES = [1, 1.3, 2.5, 0.7];

/** A name, a model in t, and its optimum as a function of t, or none. */
const PROBLEMS: [string, string, ((t: number) => number) | undefined][] = [
  [
    'an LP with a moving side',
    'var x >= 0, <= 2; var y >= 0; maximize f: 2*x + y; c: x + y <= t;',
    (t) => t + Math.min(t, 2),
  ],
  [
    'an LP with a moving cost',
    'var x >= 0; var y >= 0; minimize f: t*x + 2*y + 5; c: x + y >= 3;',
    (t) => 5 + 3 * Math.min(t, 2),
  ],
  [
    'an LP with a moving entry',
    'var x >= 0; var y >= 0; maximize f: x + y; c: t*x + 2*y <= 4;',
    (t) => 4 / Math.min(t, 2),
  ],
  [
    'an LP with a free variable and a range',
    'var x; var y >= 0, <= t; minimize f: x; c: -1 <= x + y <= 1;',
    (t) => -1 - t,
  ],
  [
    'a degenerate LP',
    'var x >= 0; var y >= 0; maximize f: x + y; a: x <= t; b: y <= t; c: x + y <= 2*t; d: x = y;',
    (t) => 2 * t,
  ],
  ['an LP in mixed units', 'var x >= 0; var y >= 0; minimize f: 1e-5*x + 3e4*y; c: 1e-5*x + 1e4*y >= t;', (t) => t],
  ['a QP', 'var x <= 2; var y; minimize f: (x - t)^2 + (y - x)^2 + y^2;', (t) => (t * t) / 3],
  [
    'a QP whose active set changes',
    'var x; var y; minimize f: (x - t)^2 + (y - t)^2; c: x + y <= 4;',
    (t) => 2 * Math.max(0, t - 2) ** 2,
  ],
  [
    'a smooth convex problem',
    'var x <= 0.5; minimize f: exp(x) - t*x;',
    (t) => Math.min(t, Math.exp(0.5)) - t * Math.min(Math.log(t), 0.5),
  ],
  ['an infeasible LP', 'var x >= 0; var y >= 0; minimize f: x; a: x + y <= t; b: x + y >= t + 1;', undefined],
  ['an unbounded LP', 'var x >= 0; var y >= 0; maximize f: x + y; c: x - y <= t;', undefined],
  ['an unbounded QP', 'var x; var y >= 0; minimize f: (x - t)^2 - y;', undefined],
];

const settingsOf = (problem) => ({ convex: proveConvex(problem, UNWATCHED), tolerance: TOLERANCE, watch: UNWATCHED });

/** The conic engine takes only what has been read as cones. */
const READING_CONES = {
  open(problem, settings) {
    const { problem: conic, restore } = conicForm(problem);
    const session = CONIC_ENGINE.open(conic, settings);
    return { ...session, functions: functionsOf(problem), solve: (context) => restore(session.solve(context)) };
  },
};

function expectConforming(session, problem, optimum, request?) {
  const found = session.solve(new SolveContext(TOLERANCE, UNWATCHED), request);
  const verdict = verify(problem, restored(problem, [], session, found), settingsOf(problem));
  if (optimum === undefined) return void expect(found.termination).not.toBe('stationary');
  expect(verdict).toMatchObject({ kind: 'accepted', proved: 'global minimum' });
  expect(verdict.measured.point.objective).toBeCloseTo(optimum, 7);
  expect(found.bound ?? -Infinity).toBeLessThanOrEqual(senseSign(problem) * optimum + TOLERANCE);
  return found;
}

describe.each([...ENGINES.cold, ...ENGINES.warm])('$name', (given) => {
  const engine = given === CONIC_ENGINE ? READING_CONES : given;
  const taken = PROBLEMS.map(([name, text, optimumAt]) => ({
    name,
    problem: problemOf(`param t default 1; ${text}`),
    optimumAt,
  })).filter(({ problem }) => engine.open(problem, settingsOf(problem)));

  test('takes several of the problems', () => expect(taken.length).toBeGreaterThan(2));

  test.each(taken)('from cold: $name', ({ problem, optimumAt }) => {
    for (const t of VALUES) {
      const moved = withParameters(problem, [t]);
      const before = structuredClone([moved.lower, moved.upper, moved.rowLower, moved.rowUpper, moved.matrix]);
      const session = engine.open(moved, settingsOf(moved));
      expectConforming(session, moved, optimumAt?.(t));
      session.release();
      expect([moved.lower, moved.upper, moved.rowLower, moved.rowUpper, moved.matrix]).toEqual(before);
    }
  });

  test.each(taken)(
    'going on after an update, and from the last point in a new session: $name',
    ({ problem, optimumAt }) => {
      let kept = engine.open(problem, settingsOf(problem));
      let last;
      for (const t of VALUES) {
        const moved = withParameters(problem, [t]);
        if (!kept.update?.(moved)) kept = engine.open(moved, settingsOf(moved));
        const start = { near: last?.point?.x, basis: last?.basis };
        expectConforming(engine.open(moved, settingsOf(moved)), moved, optimumAt?.(t), { start });
        last = expectConforming(kept, moved, optimumAt?.(t));
      }
    },
  );

  test('refuses an update to another pattern', () => {
    const [{ problem }, { problem: other }] = taken;
    expect(engine.open(problem, settingsOf(problem)).update?.(other)).toBeFalsy();
  });
});

describe.each(ENGINES.integer)('$name', (engine) => {
  beforeAll(async () => provideHighs(await loadHighs()));
  const integers = (text) => problemOf(`param t default 1; var x integer >= 0; var y integer >= 0; ${text}`);
  const solved = (problem, start?) =>
    engine.open(problem, settingsOf(problem)).solve(new SolveContext(TOLERANCE, UNWATCHED), { start });

  test('gives a whole optimum and a true bound, cold and from the last point', () => {
    const problem = integers('maximize f: 5*x + 3*y; c: 3*x + 2*y <= 4*t + 0.5;');
    let last;
    for (const [k, optimum] of [6, 8, 16, 5].entries()) {
      for (const start of [undefined, { near: last?.point.x }]) {
        last = solved(withParameters(problem, [VALUES[k]]), start);
        expect(last.termination).toBe('stationary');
        expect(5 * last.point.x[0] + 3 * last.point.x[1]).toBeCloseTo(optimum, 9);
        expect(last.bound).toBeLessThanOrEqual(-optimum + TOLERANCE);
      }
    }
  });

  test.each(['minimize f: x; c: 2*x + 4*y = 7*t;', 'maximize f: x; c: x - y <= t;'])(
    'claims no optimum of %s',
    (text) => expect(solved(integers(text)).termination).not.toBe('stationary'),
  );
});

test('on a large problem, each failed warm start doubles the wait for the next', () => {
  const problem = problemOf('param t default 1; var x{1..10001} >= t; minimize f: sum{i in 1..10001} x[i];');
  let tries = 0;
  const stalling = {
    name: 'stalling',
    open: () => ({ solve: () => (tries++, { termination: 'stalled' }), release() {} }),
  };
  const session = new SolveSession(UNWATCHED, { engines: { ...ENGINES, warm: [stalling] } });
  for (let t = 1; t <= 7; t++) expect(session.solve(withParameters(problem, [t])).point.objective).toBe(10001 * t);
  expect(tries).toBe(2);
});

test('a session uses the engines that it is given', () => {
  const problem = problemOf(`param t default 1; ${PROBLEMS[0][1]}`);
  const used = (engines) => {
    const session = new SolveSession(UNWATCHED, { engines: { ...ENGINES, ...engines } });
    return [1, 3].map((t) => session.solve(withParameters(problem, [t])).attempts[0].engine);
  };
  expect(used({})).toEqual(['interior-quadratic', 'simplex']);
  expect(used({ cold: ENGINES.cold.slice(-1), warm: ENGINES.warm.slice(1) })).toEqual([
    'interior-nonlinear',
    'active-set',
  ]);
  expect(used({ warm: [] })).toEqual(['interior-quadratic', 'interior-quadratic']);
});

test('a warm proposal that the checker rejects gives way to a cold solve', () => {
  const problem = problemOf(`param t default 1; ${PROBLEMS[0][1]}`);
  const point = { x: Float64Array.of(0, 0), y: Float64Array.of(0) };
  const liar = {
    name: 'liar',
    open: () => ({ solve: () => ({ termination: 'stationary', point, basis: Int8Array.of(1, 1, 0) }), release() {} }),
  };
  const session = new SolveSession(UNWATCHED, { engines: { ...ENGINES, warm: [liar] } });
  expect([1, 3].map((t) => session.solve(withParameters(problem, [t])).point.objective)).toEqual([2, 5]);
  expect(session.counts).toEqual({ warm: 0, cold: 2 });
});
