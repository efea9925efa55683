// A first solve in a new process beside a later one, and a linear model's beside npm `highs`. `--files=A,B` names other models.
import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { warmUpTasks } from '../client/warm-up';
import { UNWATCHED } from '../core/base/watch';
import { exportModel } from '../core/commands/export';
import { type LoadedModel, loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import { nonlinearParts } from '../core/model/body';
import { smoothForm } from '../core/reformulate/smooth-form';
import { readSource } from '../runtime/files';
import { median, report } from './support/report';
import { solveWithSaddle } from './support/trial';

const EXAMPLES = ['battery', 'shortfall', 'kinetics'].map((name) => `examples/${name}.saddle`);
const REPEATS = 7;
const MOST_RATIO = 1.3;
const MOST_EXTRA_MS = 50;
/** By the file's name. */
const MOST_OVER_HIGHS: Record<string, number> = { 'battery.saddle': 0.6, 'shortfall.saddle': 1.5 };

/** By the clock, from the text on, since that is what a user waits for. */
function timesOf(file: string, isWarmedUp: boolean): number[] {
  if (isWarmedUp) warmUpTasks.warmUp(undefined, { watch: UNWATCHED, emit() {} });
  const source = readSource(file);
  return Array.from({ length: REPEATS }, () => {
    const start = performance.now();
    solve(loadModel(source));
    return performance.now() - start;
  });
}

/** Undefined for a model that is not linear, even with its kinks written as rows. */
function linearMpsOf(model: LoadedModel): string | undefined {
  const isAffine = nonlinearParts(smoothForm(model.instantiate({}).problem).problem).every(({ degree }) => degree <= 1);
  return isAffine ? exportModel(model, { to: 'mps' }).text : undefined;
}

async function compare(file: string): Promise<void> {
  const runsOf = (...args: string[]): number[][] =>
    [1, 2, 3].map(() => JSON.parse(execFileSync(process.execPath, [process.argv[1], ...args], { encoding: 'utf8' })));
  const runs = runsOf(file);
  const [first, warmedUp] = [runs, runsOf(file, 'warmed up')].map((each) => median(each.map(([time]) => time)));
  const later = median(runs.flatMap((times) => times.slice(REPEATS / 2)));
  report({ measure: `${basename(file)}: a later solve`, value: later, unit: 'ms' });
  const atMost = Math.round(Math.max(MOST_RATIO * later, later + MOST_EXTRA_MS));
  report({ measure: '  the first', value: first, unit: 'ms', atMost });
  report({ measure: "  the first, after the editor's warm-up", value: warmedUp, unit: 'ms', atMost });

  const model = loadModel(readSource(file));
  const mps = linearMpsOf(model);
  if (!mps) return;
  const { solveWithHighs } = await import('./support/highs');
  const ratios: number[] = [];
  for (let k = 0; k < 2 * REPEATS; k++)
    ratios.push(solveWithSaddle(model, {}).milliseconds / (await solveWithHighs('mps', mps, 60)).milliseconds);
  const target = option ? MOST_OVER_HIGHS[basename(file)] : undefined;
  report({
    measure: '  a later one over highs, on its MPS',
    value: median(ratios.slice(REPEATS)),
    unit: '×',
    atMost: target,
  });
}

const [word, warmUp] = process.argv.slice(2);
const option = process.argv.find((each) => each.startsWith('--files='));
if (word && !word.startsWith('--')) console.log(JSON.stringify(timesOf(word, warmUp !== undefined)));
else for (const file of option?.split('=')[1].split(',') ?? EXAMPLES) await compare(file);
