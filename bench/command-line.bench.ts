// The start of the command line, and the reading of large MPS and LP files.
import { spawnSync } from 'node:child_process';
import { exportModel } from '../core/commands/export';
import { loadModel } from '../core/commands/load';
import { cpuTime, median, report } from './support/report';

const STARTS = 30;
const SIDE = 500;

function wallMilliseconds(...args: string[]): number {
  // Extra certificates slow every start of Node, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env });
  if (status !== 0) throw new Error(String(stderr));
  return performance.now() - started;
}

const pairs = Array.from({ length: STARTS }, () => [
  wallMilliseconds('-e', '0'),
  wallMilliseconds('dist/cli.js', 'solve', 'examples/nearest-point.saddle'),
]);
const [idle, solving] = [0, 1].map((k) => median(pairs.map((pair) => pair[k])));
report({ measure: 'Example 1 from the command line, whole process', value: solving, unit: 'ms' });
report({ measure: 'The same, over that of node -e 0', value: solving / idle, unit: '×', atMost: 3 });

const transport = loadModel({
  path: 'transport.saddle',
  text: `set N := 1..${SIDE}; var ship{N, N} >= 0; minimize cost: sum{i in N, j in N} (1 + (i*j) mod 97 / 7) * ship[i,j];
    s.t. supply{i in N}: sum{j in N} ship[i,j] <= 2; s.t. demand{j in N}: sum{i in N} ship[i,j] >= 1;`,
});
for (const to of ['mps', 'lp'] as const) {
  const {
    result: { text },
    milliseconds,
  } = cpuTime(() => exportModel(transport, { to }));
  const reading = cpuTime(() => loadModel({ path: `transport.${to}`, text }).instantiate());
  const what = `${SIDE} × ${SIDE} transport model as ${to.toUpperCase()} (${Math.round(text.length / 1e6)} MB)`;
  report({ measure: `Write a ${what}`, value: milliseconds, unit: 'ms' });
  report({ measure: `Read a ${what}`, value: reading.milliseconds, unit: 'ms' });
}
