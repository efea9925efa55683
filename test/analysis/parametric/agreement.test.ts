// Two ways to the same answer must agree: warm against cold, and a path against solves. Seeded; SEEDS asks for more.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../core/base/random';
import { UNWATCHED } from '../../../core/base/watch';
import { solve } from '../../../core/commands/solve';
import { sweep } from '../../../core/commands/sweep/run';
import { withParameters } from '../../../core/model/parameters/parameters';
import { lineOf } from '../../../core/solve/path/line';
import { Path } from '../../../core/solve/path/path';
import { solveProblem, SolveSession } from '../../../core/solve/session';
import { problemOf } from '../../solver/models';
import { KINDS, modelOf, PLACES, randomModel, solveWithSensitivity } from './models';

const MODELS = Array.from({ length: Number(process.env.SEEDS ?? 40) }, (_, seed) => ({
  seed,
  text: randomModel(1000 + seed, KINDS[seed % 4], PLACES[seed % 5]),
}));
const sweepOf = (text, from, to, count = 3) =>
  sweep(modelOf(`param t default 1; ${text}`), { over: { name: 't', from, to, count } });

describe('warm against cold', () => {
  test.each(MODELS)('model $seed, on a random walk with leaps', ({ seed, text }) => {
    const random = seededRandom(seed);
    const problem = problemOf(text);
    const session = new SolveSession(UNWATCHED);
    for (let k = 0, t = 0; k < 8; k++) {
      const moved = withParameters(problem, [(t = k % 3 === 2 ? 6 * random() - 3 : t + 0.4 * (random() - 0.5))]);
      const [warm, cold] = [session.solve(moved), solveProblem(moved)];
      expect(warm.status, `${text} at ${t}`).toBe(cold.status);
      if (cold.status === 'optimal') expect(warm.point.objective, text).toBeCloseTo(cold.point.objective, 6);
    }
  });

  test.each([
    'var x; var b; minimize f: sum{i in 1..6} (log(1 + exp(x*(i - 3.5) + b)) - (if i > 3 then 1)*(x*(i - 3.5) + b)) + t*x^2;',
    'var x; minimize f: exp(-x) + t*x^2;',
    'var x >= 1; minimize f: 1/x + t*x;',
    'var x >= 0; maximize f: x/(1 + x) - t*x;',
    'var x; var y >= 0; minimize f: y + t*x^2; c: y >= exp(x);',
  ])('an optimum that runs away as t falls to 0 is none there: %s', (text) => {
    const problem = problemOf(`param t default 1; ${text}`);
    const session = new SolveSession(UNWATCHED);
    for (let power = 0; power <= 16; power++) session.solve(withParameters(problem, [10 ** -power]));
    expect(session.counts.warm).toBeGreaterThan(5);
    expect(session.solve(withParameters(problem, [0])).status).toBe('limit');
  });
});

describe('a path against solves', () => {
  test.each(MODELS)('model $seed, on each piece and either way', ({ seed, text }) => {
    const problem = problemOf(text);
    const line = lineOf(0, 6, (t) => withParameters(problem, [t]));
    const session = new SolveSession(UNWATCHED);
    const from = [0.1, 1.1, -1.1, 2.1, -2.1].find((t) => session.solveCold(line.at(t)).status === 'optimal');
    const snapshot = session.save();
    for (const to of from === undefined ? [] : [-3, 3]) {
      session.restore(snapshot);
      const path = new Path(session, line, () => 0.5);
      let at = from;
      // A long walk of an LP takes the simplex method, and a short one the active set.
      for (const piece of path.walk(from, to, seed % 8 < 4 ? { next: () => undefined } : undefined)) {
        expect(piece.from, text).toBe(at);
        at = piece.to;
        if (Math.abs(piece.to - piece.from) < 1e-2) continue;
        const t = piece.isStraight ? (piece.from + 2 * piece.to) / 3 : piece.from;
        const objective = piece.isStraight ? piece.optimaAt([t])(0).objective : piece.objectiveAt(0);
        expect(piece.status, text).toBe('optimal');
        expect(objective, `${text} at ${t}`).toBeCloseTo(solveProblem(line.at(t)).point.objective, 6);
      }
      if (at !== to) expect(solveProblem(line.at(at + 1e-3 * Math.sign(to))).status, text).not.toBe('optimal');
    }
  });

  test.each(['exp(t)', 't^3', '1/(t + 1)', 't^2'])('the constant %s is in the objective at every point', (constant) => {
    const text = `var x >= t; minimize f: x + ${constant};`;
    for (const { parameters, objective } of sweepOf(text, 0, 6, 7).points)
      expect(objective).toBeCloseTo(solve(modelOf(`param t; ${text}`), { set: parameters }).objective, 9);
  });
});

describe('what a sweep says of its breakpoints', () => {
  test.each([
    ['var x >= 0, <= 2; var y >= 0; maximize f: 2*x + y; c: x + y <= t;', true],
    ['var x >= 0; var y >= 0; maximize f: t*x - y; c: x - y <= 1;', true],
    ['var x >= 0, <= 1; minimize f: (x - t)^2 + abs(x - 0.5);', true],
    ['var x >= 0, <= 1; minimize f: exp(x) - t*x;', false],
    ['var x >= 0; maximize f: x; c: (t + 2)*x <= 1;', false],
    ['var x >= 0, <= 1; minimize f: t*x - x^2;', false],
  ])('the list is complete only where every piece was checked whole: %s', (text, complete) => {
    expect(sweepOf(text, -1, 3).complete).toBe(complete);
  });

  test.each([
    ['var x >= 0; maximize f: x^0.9 - (t - 1/3)*x;', -1, 0.9],
    ['var x; minimize f: (t - 1/3)*x^2 - x;', -100, 900],
    ['var x; var y; minimize f: (t - 4/3)*x + sqrt(x^2 + y^2);', -1, 1],
  ])(
    'where the solution runs away, a place is exact or marked: %s',
    (text, from, to) => {
      const { events } = sweepOf(text, from, to);
      expect(events[0].below).toBe('unbounded');
      for (const { at, approximate } of events) if (!approximate) expect(at).toBeCloseTo(1 / 3, 7);
    },
    60_000,
  );

  test('a path goes on where the problem is ill-conditioned, by one more Newton step', () => {
    const problem = problemOf('param t default 1; var x; var y; minimize f: (x - y)^2 + t*y^2 - x;');
    const session = new SolveSession(UNWATCHED);
    session.solve(problem);
    const path = new Path(
      session,
      lineOf(0, 1, (t) => withParameters(problem, [t])),
      () => 0.1,
    );
    expect([...path.walk(1, 0)].at(-1).to).toBeLessThan(1e-8);
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])('shares of an entropy have no breakpoint, on range %i', (seed) => {
    const random = seededRandom(seed);
    const [from, to] = seed === 0 ? [-900, 900] : [-(10 ** (3 * random())), 10 ** (3 * random())];
    const text = `set I := 1..${3 + (seed % 4)}; var p{I} >= 0, <= 1; whole: sum{i in I} p[i] = 1;
      minimize f: sum{i in I} (t*i*p[i] + p[i]*log(p[i]));`;
    expect(sweepOf(text, from, to).events).toEqual([]);
  });

  test.each([1e-6, 1e-9, 2e-10, 1e-11])('a share that fades reaches a bound of %d at the right place', (least) => {
    const text = `var x >= ${least}; var y >= 0; c: x + y = 1; minimize f: x*log(x) + y*log(y) + t*x;`;
    expect(sweepOf(text, 0, 33).breakpoints).toEqual([expect.closeTo(Math.log(1 / least - 1), 8)]);
  });

  test('a breakpoint that rounding hides is marked as approximate', () => {
    const { events } = sweepOf('var x >= 1e-13; minimize f: -log(x) + exp(t)*x;', 0, 33);
    expect(events).toMatchObject([{ at: expect.closeTo(-Math.log(1e-13), 0), approximate: true }]);
  });

  test('nothing jumps where the last coefficient of an elastic net comes to 0', () => {
    const text = `set J := 1..16; param X{i in 1..60, j in J} := sin(12.9898*i*j + j); var b{J};
      minimize f: sum{i in 1..60} (sum{j in 1..8} X[i,j]*(-1)^j*2/j + 0.3*cos(i*i) - sum{j in J} X[i,j]*b[j])^2/2
        + sum{j in J} (t*abs(b[j]) + 0.1*b[j]^2);`;
    const { events } = sweepOf(text, 0.01, 100);
    expect(events.at(-1).at).toBeCloseTo(60.8556159, 6);
    expect(events.filter(({ jumps }) => jumps)).toEqual([]);
  });

  test('nothing jumps where a cost ends in a ray, though rounding parts it from a change of basis', () => {
    const text = `var x >= 0; var y >= 0, <= 1; minimize f: t*x + (t - 1e-10)*y + z; c: x + y + z >= 0; `;
    const model = `var z >= 0; ${text}`;
    expect(sweepOf(model, -1, 1).events).toMatchObject([{ below: 'unbounded', jumps: false }]);
    const { ranges } = solveWithSensitivity(modelOf(`param t default 1; ${model}`), {});
    expect(ranges.parameters.t.atFrom).toBe('unbounded beyond');
  });
});
