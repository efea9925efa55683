import { expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { valuesAsWritten } from '../../core/model/user-point';
import { problemOf, solved } from './models';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 100);
const GRID = 24;
const SHAPES = [
  '(#)^2',
  '(#)^3',
  'abs(#)',
  'exp(#)',
  'log(#)',
  'sqrt(#)',
  '1/(#)',
  'max(#, #)',
  'min(#, #)',
  'sqrt((#)^2 + (#)^2)',
  '(#)*(#)',
  'sin(#)',
  'log(exp(#) + exp(#))',
  '(#)^1.5',
  '(#)^2/(#)',
];

function randomModel(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const number = () => pick([-2, -1, -1, -0.5, 0.5, 1, 1, 2, 3]);
  const affine = () =>
    pick([
      'x',
      'y',
      `x + ${number()}`,
      `${number()}*y + ${number()}`,
      `x + ${number()}*y`,
      `${number()}*x + y + ${number()}`,
    ]);
  const term = (depth) => pick(SHAPES).replace(/#/g, () => (depth > 0 && random() < 0.2 ? term(depth - 1) : affine()));
  const formula = () =>
    random() < 0.25 ? affine() : `${pick([1, 1, 2, -1])}*${term(1)} + ${pick([affine(), term(0), '0'])}`;
  const bounds = () => pick(['>= -3, <= 3', '>= 0, <= 4', '>= 0.5, <= 2', '>= -2, <= 0']);
  const rows = Array.from(
    { length: pick([0, 1, 1, 2, 2]) },
    (_, i) => `s.t. c${i}: ${formula()} ${pick(['<=', '<=', '>='])} ${number()};`,
  );
  return `var x ${bounds()}; var y ${bounds()}; minimize f: ${formula()}; ${rows.join(' ')}`;
}

/** The least objective on the feasible points of a grid over a box; Infinity if there are none. */
function leastOnGrid(problem, from, to) {
  let least = Infinity;
  for (let k = 0; k < (GRID + 1) ** 2; k++) {
    const x = Float64Array.from(
      [k % (GRID + 1), Math.floor(k / (GRID + 1))],
      (step, j) => from[j] + ((to[j] - from[j]) * step) / GRID,
    );
    const { objective, rowValues } = valuesAsWritten(problem, x);
    if (
      Number.isFinite(objective) &&
      rowValues.every(
        (value, i) => Number.isFinite(value) && value >= problem.rowLower[i] && value <= problem.rowUpper[i],
      )
    )
      least = Math.min(least, objective);
  }
  return least;
}

function faultIn(problem, { status, point }) {
  const { lower, upper } = problem;
  if (status === 'unbounded') return 'a ray in a box';
  if (status === 'infeasible') return leastOnGrid(problem, lower, upper) < Infinity ? 'a feasible point' : undefined;
  if (status !== 'optimal' && status !== 'local') return undefined;
  const { objective, rowValues } = valuesAsWritten(problem, point.x);
  if (!rowValues.every((value, i) => value >= problem.rowLower[i] - 1e-6 && value <= problem.rowUpper[i] + 1e-6))
    return 'a violated row';
  const reach = status === 'optimal' ? Infinity : 1e-3;
  const least = leastOnGrid(
    problem,
    lower.map((bound, j) => Math.max(bound, point.x[j] - reach)),
    upper.map((bound, j) => Math.min(bound, point.x[j] + reach)),
  );
  return least >= objective - 1e-7 * (1 + Math.abs(objective)) ? undefined : `a lower point, ${least} for ${objective}`;
}

test('no status of a random model is refuted by a search on a grid', { timeout: 600_000 }, () => {
  const faults: string[] = [];
  const counts = { optimal: 0, local: 0, infeasible: 0, unbounded: 0, limit: 0, failed: 0 };
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const text = randomModel(seededRandom(seed));
    const problem = problemOf(text);
    const solution = solved(problem);
    counts[solution.status]++;
    const fault = faultIn(problem, solution);
    if (fault) faults.push(`${solution.status} | ${text} has ${fault}`);
  }
  expect(faults).toEqual([]);
  expect(Math.min(counts.optimal, counts.local, counts.infeasible)).toBeGreaterThan(ROUNDS / 50);
});
