// A portfolio with cones against Clarabel, and a sweep of a logistic fit. `--models=FOLDER` holds robust-portfolio.saddle
// and logistic.saddle. A folder of conic problems is compared by `--as=conic`.
import { join } from 'node:path';
import { loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import { sweep } from '../core/commands/sweep/run';
import { readSource } from '../runtime/files';
import { solveWithClarabel } from './support/clarabel';
import { cpuTime, report } from './support/report';
import { solveWithSaddle } from './support/trial';

/** Each time is the best of this many. The first ones include V8's compiler. */
const REPEATS = 6;

function best(milliseconds: () => number, repeats = REPEATS): number {
  return Math.min(...Array.from({ length: repeats }, milliseconds));
}

function comparePortfolio(folder: string, set: Record<string, number>, expected: string, atMost: number): void {
  const source = readSource(join(folder, 'robust-portfolio.saddle'));
  const model = loadModel(source);
  const values = { set: new Map(Object.entries(set)) };
  const variant = Object.create(model, { instantiate: { value: () => model.instantiate(values) } });
  const peer = solveWithClarabel(model.instantiate(values).problem);
  const own = best(() => {
    const { status, milliseconds } = solveWithSaddle(variant, {});
    return status === expected && peer.status === expected ? milliseconds : Infinity;
  });
  const measure = `portfolio at ${Object.entries(set).map((entry) => entry.join('='))}, ${expected}, over Clarabel`;
  report({ measure, value: own / peer.milliseconds, unit: '×', atMost });
}

function compareSweep(folder: string): void {
  const model = loadModel(readSource(join(folder, 'logistic.saddle')));
  const once = best(() => cpuTime(() => solve(model, {})).milliseconds, 3);
  const over = { name: 'lam', values: [0.002, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05] };
  const swept = best(() => cpuTime(() => sweep(model, { over })).milliseconds, 2);
  report({ measure: 'logistic fit, eight values by sweep over one solve', value: swept / once, unit: '×', atMost: 2 });
}

const folder = process.argv.find((word) => word.startsWith('--models='))?.split('=')[1];
if (folder) {
  comparePortfolio(folder, { n: 1000 }, 'optimal', 2);
  comparePortfolio(folder, { loss: 0.03 }, 'infeasible', 10);
  compareSweep(folder);
} else console.log('Nothing to measure without --models=FOLDER.');
