// The time from a flat problem to its convexity diagnostics, in a process that is warm, as the language server's is.
import { analyseConvexity, type Convexity } from '../core/structure/convexity/analyse';
import { UNWATCHED } from '../core/base/watch';
import { loadModel } from '../core/commands/load';
import { cpuTime, median, report } from './support/report';

/** Enough that the median leaves out the runs in which the code is still being compiled. */
const RUNS = 21;

const CONVEX_ROWS = [
  (x: string, y: string, k: number) => `${x}^2 + ${k}*${y}^2 + ${x}*${y} <= ${100 + k}`,
  (x: string, y: string, k: number) => `log(exp(${x}) + exp(${y}/${k})) <= 50`,
  (x: string, y: string, k: number) => `${x}*${y} >= ${1 / k}`,
  (x: string, y: string, k: number) => `${x}*log(${x}/${y}) <= ${k}`,
  (x: string, y: string, k: number) => `sqrt(${x}^2 + ${k}) <= 40*${y}`,
  (x: string, y: string, k: number) => `${x}/(${k} + ${x}) + ${y} >= 0.5`,
  (x: string, y: string, k: number) => `${x} + ${k}*${y} >= 1`,
];
const bilinearRow = (x: string, y: string, k: number): string => `${x}*${y} <= ${50 + k}`;

/** 300 variables and 700 different constraints, each on a line of its own. */
function thousandLines(nonconvexEvery = Infinity): string {
  const variables = Array.from({ length: 300 }, (_, j) => `var x${j} >= 0.1;`);
  const rows = Array.from({ length: 699 }, (_, i) => {
    const row = (i + 1) % nonconvexEvery === 0 ? bilinearRow : CONVEX_ROWS[i % CONVEX_ROWS.length];
    return `s.t. c${i}: ${row(`x${i % 300}`, `x${(7 * i + 1) % 300}`, i + 1)};`;
  });
  return [...variables, 'minimize f: x0^2 + x1;', ...rows].join('\n');
}

function measure(name: string, text: string, expected: Convexity, runs: number, atMost?: number): void {
  const { problem } = loadModel({ path: 'model.saddle', text }).instantiate({ liveScalars: true });
  const trials = Array.from({ length: runs }, () => cpuTime(() => analyseConvexity(problem, UNWATCHED).verdict));
  if (trials[0].result !== expected) throw new Error(`${name}: the verdict is ${trials[0].result}.`);
  report({
    measure: `convexity: ${name}`,
    value: median(trials.map(({ milliseconds }) => milliseconds)),
    unit: 'ms',
    atMost,
  });
}

measure('1,000 lines, 600 nonlinear rows', thousandLines(), 'convex', RUNS, 200);
measure('the same with 34 rows not convex', thousandLines(20), 'nonconvex', RUNS, 200);
measure(
  'a dense quadratic in 500 variables',
  'set I := 1..500; var x{I}; minimize f: sum{i in I, j in I} min(i, j)*x[i]*x[j];',
  'convex',
  3,
);
measure(
  'an entropy in 100,000 variables',
  'set I := 1..1e5; var x{I} >= 0; minimize f: sum{i in I} x[i]*log(x[i]/i); s.t. c: sum{i in I} x[i] = 1;',
  'convex',
  1,
);
