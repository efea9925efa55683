import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { regions } from '../../core/commands/regions';
import { solve } from '../../core/commands/solve';
import { sweep } from '../../core/commands/sweep/run';
import { conditionText, formulaTexts } from '../../core/report/formulas';
import { scratchFolder } from '../scratch';
import { dice, modelOf, range } from './models';

const scratch = scratchFolder();
const at = ([c, ...slopes], theta) => slopes.reduce((total, slope, k) => total + slope * theta[k], c);
const OVER = ['a', 'b'].map((name) => ({ name, from: -2, to: 3 }));

/** Small whole coefficients and a repeated row make ties and degeneracy common. */
function degenerate(seed) {
  const roll = dice(seed);
  const linear = () =>
    range(4)
      .map((j) => `${roll(-1, 2)}*x[${j}]`)
      .join(' + ');
  const side = () => `${roll(0, 2)} + ${roll(-1, 1)}*a + ${roll(0, 1)}*b`;
  const rows = range(4).map((i) => `${linear()} ${i === 0 && seed % 3 === 0 ? '=' : '<='} ${side()}`);
  const curved = seed % 2 ? `+ (x[0] - a)^2 + (x[1] - x[2])^2` : '';
  return modelOf(`param a default 0; param b default 0; var x{j in 0..3} >= (if j < 3 then 0 else -1), <= (if j = ${seed % 5} then Infinity else 2);
    minimize f: ${linear()} + ${roll(-1, 1)}*b*x[1] ${curved};
    ${[...rows, rows[0]].map((row, i) => `s.t. c${i}: ${row};`).join(' ')}`);
}

test('each point with an optimum lies in one region, whose formulas give that optimum', () => {
  let inside = 0;
  for (const seed of range(40)) {
    const model = degenerate(seed);
    const found = regions(model, { over: OVER });
    const random = seededRandom(seed);
    expect(found.complete).toBe(true);
    for (const theta of range(8).map(() => [5 * random() - 2, 5 * random() - 2])) {
      const { status, objective } = solve(model, { set: { a: theta[0], b: theta[1] } });
      const own = found.regions.filter(({ inequalities }) => inequalities.every((side) => at(side, theta) >= 0));
      expect([seed, theta, own.length]).toEqual([seed, theta, Number(status === 'optimal')]);
      if (own.length === 0) continue;
      inside++;
      const held = Object.entries(own[0].variables).flatMap(([name, formula]) => [
        [`${name}.lb`, at(formula, theta) - 1e-9],
        [`${name}.ub`, at(formula, theta) + 1e-9],
      ]);
      expect(
        at(
          own[0].objective.map((row) => at(row, theta)),
          theta,
        ),
      ).toBeCloseTo(objective, 6);
      expect(solve(model, { set: { a: theta[0], b: theta[1], ...Object.fromEntries(held) } }).objective).toBeCloseTo(
        objective,
        5,
      );
    }
  }
  expect(inside).toBeGreaterThan(120);
}, 60_000);

test('the points of a path are those of cold solves', () => {
  for (const seed of range(20)) {
    const model = degenerate(seed);
    for (const { parameters, status, objective = 0 } of sweep(model, {
      over: { name: 'a', from: -1.93, to: 2.9, count: 40 },
    }).points.filter((_, k) => k % 5 === 2)) {
      const cold = solve(model, { set: parameters });
      expect([seed, status, objective]).toEqual([
        seed,
        cold.status,
        cold.status === 'optimal' ? expect.closeTo(cold.objective, 6) : 0,
      ]);
    }
  }
}, 60_000);

const SQUARE = modelOf(`param a default 0; param b default 0; set S := {'x"*/\\\\', "é"}; var v{S} >= 0, <= 1;
  minimize f: (v['x"*/\\\\'] - a)^2 + (v["é"] - b)^2; s.t. c: sum{s in S} v[s] >= a - 0.5;`);

test('a region reads as a condition and formulas, with its duals', () => {
  const model = modelOf('param a default 0; param b default 0; var x; minimize f: (x - a)^2; s.t. c: 2*x <= 3 - b;');
  const bound = regions(model, { over: OVER }).regions.find(({ active }) => active.includes('c'));
  expect([conditionText(bound, OVER), ...formulaTexts(bound, ['a', 'b'])]).toEqual([
    'where 2a + b ≥ 3',
    'x = −0.5b + 1.5',
  ]);
  expect(bound.duals.c).toEqual([1.5, -1, -0.5]);
});

test('past the limit the result says so, and what is in the way is named', () => {
  expect(regions(SQUARE, { over: OVER, mostRegions: 2 })).toMatchObject({ complete: false, regions: { length: 2 } });
  const model = modelOf('param a default 1; param b default 1; var x; minimize f: x^2; s.t. c: a*x >= b;');
  expect(() => regions(model, { over: OVER })).toThrow(/In 'c', a parameter multiplies 'x'.*sweep/);
});

const RUNNERS = {
  js: [
    process.execPath,
    (code) => [
      process.execPath,
      scratch('law.mjs', `${code}\nconsole.log(...Object.values(solution(0.25, 2)), +!solution(2.9, 0));`),
    ],
  ],
  python: [
    'python3',
    (code) => [
      'python3',
      scratch('law.py', `${code}\nprint(*solution(0.25, 2).values(), int(solution(2.9, 0) is None))`),
    ],
  ],
  c: [
    'cc',
    (code) => {
      const main =
        'int main(void) { double x[2], y[2]; solution((double[]){0.25, 2}, x); printf("%g %g %d", x[0], x[1], !solution((double[]){2.9, 0}, y)); }';
      execFileSync('cc', [
        '-std=c99',
        '-Wall',
        '-Werror',
        '-o',
        scratch('law.exe'),
        scratch('law.c', `#include <stdio.h>\n${code}\n${main}`),
      ]);
      return [scratch('law.exe')];
    },
  ],
};

for (const [code, [program, prepare]] of Object.entries(RUNNERS)) {
  test.skipIf(spawnSync(program, ['--version']).status !== 0 && !process.env.SADDLE_PEERS)(
    `the ${code} code runs`,
    () => {
      const [command, ...words] = prepare(regions(SQUARE, { over: OVER, code }).code);
      expect(String(execFileSync(command, words)).trim().split(' ').map(Number)).toEqual([0.25, 1, 1]);
    },
  );
}
