// What intervals add to a fit through differential equations. `--models=FOLDER` adds epidemic.saddle.
import { join } from 'node:path';
import { type LoadedModel, loadModel } from '../core/commands/load';
import { solveWith } from '../core/commands/solve-with';
import { readSource } from '../runtime/files';
import { report } from './support/report';

/** Each time is the best of this many. The first ones include V8's compiler. */
const REPEATS = 12;

const reactions = (steps: number): string => `param M := ${steps}; param h := 10 / M;
  param seen{d in 1..50} := 2 * (exp(-0.4 * d / 5) - exp(-0.8 * d / 5)) + 0.01 * sin(d * d);
  var k1 >= 0 := 0.6; var k2 >= 0 := 0.3; var A{0..M} := 1; var B{0..M} := 0.3;
  minimize misfit: sum{d in 1..50} (B[d * M / 50] - seen[d])^2;
  s.t. a0: A[0] = 1; s.t. b0: B[0] = 0;
  s.t. dA{t in 1..M}: A[t] = A[t-1] - h/2 * k1 * (A[t] + A[t-1]);
  s.t. dB{t in 1..M}: B[t] = B[t-1] + h/2 * (k1 * (A[t] + A[t-1]) - k2 * (B[t] + B[t-1]));`;

/** In processor time. */
async function timed(model: LoadedModel, confidence?: number): Promise<number> {
  const before = process.cpuUsage();
  const result = await solveWith(model, { confidence });
  const { user, system } = process.cpuUsage(before);
  if (confidence && !result.estimates) throw new Error(`${model.file.path} has no intervals: ${result.status}.`);
  return user + system;
}

const folder = process.argv.find((word) => word.startsWith('--models='))?.split('=')[1];
const files = [
  ...[500, 5000].map((steps) => ({ path: `two reactions in ${steps} steps`, text: reactions(steps) })),
  ...(folder ? [readSource(join(folder, 'epidemic.saddle'))] : []),
];
for (const file of files) {
  const model = loadModel(file);
  let [plain, withIntervals] = [Infinity, Infinity];
  for (let round = 0; round < REPEATS; round++) {
    plain = Math.min(plain, await timed(model));
    withIntervals = Math.min(withIntervals, await timed(model, 0.95));
  }
  const measure = `${file.path.split(/[\\/]/).pop()}, with intervals over without`;
  report({ measure, value: withIntervals / plain, unit: '×', atMost: 1.5 });
}
