// A warm solve, the outer gradient, and the command line on the paper's examples.
import { spawnSync } from 'node:child_process';
import { Outer } from '../core/analysis/tune/outer';
import { UNWATCHED } from '../core/base/watch';
import { loadModel } from '../core/commands/load';
import { Session } from '../core/commands/session';
import { LiveModel } from '../core/model/parameters/live';
import { SolveSession } from '../core/solve/session';
import { median, report } from './support/report';

const REPEATS = 400;
const STARTS = 7;

/** Spreads a budget over 100 uses with diminishing returns, under a limit on risk and on neighbours' differences. */
const model = loadModel({
  path: 'spread.saddle',
  text: `set I := 1..100; param budget default 60; param price default 0.3; param worth{i in I} default 1 + sin(i)/2;
    var x{I} >= 0, <= 1.2;
    maximize gain: sum{i in I} (worth[i] * log(1 + x[i]) - price * exp(x[i]/2));
    s.t. spend: sum{i in I} x[i] <= budget;
    s.t. risk: sum{i in I} (1 + cos(i)/2) * x[i]^2 <= 45;
    s.t. even{i in 2..100}: (x[i] - x[i-1])^2 <= 0.3;`,
});

function medianMilliseconds(repeats: number, work: (k: number) => void): number {
  return median(
    Array.from({ length: repeats }, (_, k) => {
      const started = performance.now();
      work(k);
      return performance.now() - started;
    }),
  );
}

for (const [name, value] of [
  ['budget', 50],
  ['price', 0.3],
] as const) {
  const session = new Session(model);
  const milliseconds = medianMilliseconds(REPEATS, (k) => {
    session.move({ [name]: value * (1 + Math.sin(k / 20) / 10) });
    if (session.answer().solution.status !== 'optimal') throw new Error('The warm solve failed.');
  });
  report({
    measure: `A warm solve of 100 nonlinear variables, moving ${name}`,
    value: milliseconds,
    unit: 'ms',
    atMost: 4,
  });
}

/** One step of `tune`: the smoothed solution at new parameters, the goal and its gradient. */
function outerMilliseconds(live: string): number {
  const family = new LiveModel(model, { live: [live] });
  const goal = family.instance.readExpression?.('sum{i in I} (x[i] - 0.5)^2 + spend.dual');
  if (!goal) throw new Error('The goal was not read.');
  const values = family.parameters.map(({ value }) => value);
  const box = {
    indices: [...values.keys()],
    lower: values.map((value) => value - 0.1),
    upper: values.map((value) => value + 0.1),
  };
  const outer = new Outer(
    { ...box, requirements: [], sign: 1, at: (moved) => ({ problem: family.at(moved), goal }) },
    new SolveSession(UNWATCHED),
  );
  const u = new Float64Array(values.length).fill(0.5);
  return medianMilliseconds(REPEATS, (k) =>
    outer.smoothed(u.fill(0.5 + Math.sin(k / 20) / 10, 0, 1), 1e-3, { radius: Infinity, weight: 1 }),
  );
}
outerMilliseconds('worth');
const [one, hundred] = ['worth[1]', 'worth'].map(outerMilliseconds);
report({ measure: 'The outer objective and its gradient in 1 parameter', value: one, unit: 'ms' });
report({ measure: 'The same in 100, over that', value: hundred / one, unit: '×', atMost: 2 });

for (const [measure, command] of [
  ['Example 2 by tune, whole process', 'tune examples/best-parameters.saddle --over p --over q'],
  ['50 digits of Example 1, whole process', 'solve examples/nearest-point.saddle --set b=0 --digits 50'],
]) {
  const value = medianMilliseconds(STARTS, () => {
    const { status, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...command.split(' ')]);
    if (status !== 0) throw new Error(String(stderr));
  });
  report({ measure, value, unit: 'ms', atMost: 1000 });
}
