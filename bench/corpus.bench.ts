// Saddle and npm `highs` side by side on a folder of MPS or LP files, whose reference.csv has the columns file, status and objective.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import Papa from 'papaparse';
import { formatOf, loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import { readSource } from '../runtime/files';
import { solveWithHighs, type Trial } from './support/highs';
import { cpuTime, report, rounded } from './support/report';

const ACCURACY = 1e-6;
/** Added to each time before the geometric mean, so that the smallest problems do not decide it. */
const SHIFT_MS = 10;
/** A shorter solve is noisy, so it counts by the best of three. */
const REPEAT_BELOW_MS = 100;
/** Both solvers first go through the smaller half of the files untimed, with this limit, so that their code has been compiled. */
const WARM_UP_SECONDS = 0.2;
const LP = { seconds: 20, ratio: 0.8 };
const QP = { seconds: 5, ratio: 0.2 };

interface Reference {
  readonly file: string;
  readonly status: string;
  readonly objective: string;
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ allowPositionals: true, options: { limit: { type: 'string' }, only: { type: 'string' } } });
  } catch {
    return refuse('The options are --limit=SECONDS and --only=PART_OF_A_NAME.');
  }
}

function isRight({ status, objective = NaN }: Trial, reference: Reference): boolean {
  if (!reference.objective) return status === reference.status;
  const expected = Number(reference.objective);
  return ['optimal', 'local'].includes(status) && Math.abs(objective - expected) <= ACCURACY * (1 + Math.abs(expected));
}

async function fastest(attempt: () => Trial | Promise<Trial>): Promise<Trial> {
  const trials = [await attempt()];
  if (trials[0].milliseconds < REPEAT_BELOW_MS) trials.push(await attempt(), await attempt());
  return trials.sort((a, b) => a.milliseconds - b.milliseconds)[0];
}

/** Saddle's time is that of the whole command but for reading: the proof of convexity, the final check and the named results too. */
async function compare(file: string, seconds: number): Promise<Trial[]> {
  const source = readSource(file);
  const format = formatOf(source);
  if (format === 'saddle' || format === 'nl')
    refuse(`${file} is neither an MPS nor an LP file, so highs cannot read it.`);
  const model = loadModel(source);
  const saddle = await fastest(() => {
    const { result, milliseconds } = cpuTime(() => solve(model, { relax: true, timeLimit: seconds }));
    return { status: result.status, objective: result.objective, milliseconds };
  });
  return [saddle, await fastest(() => solveWithHighs(format, source.text, seconds))];
}

const {
  positionals: [folder],
  values: options,
} = readArguments();
const listing = path.join(folder, 'reference.csv');
if (!fs.existsSync(listing))
  refuse(`${listing} is missing. It lists the problems, under the columns file, status and objective.`);
const listed = Papa.parse<Reference>(fs.readFileSync(listing, 'utf8'), { header: true, skipEmptyLines: true }).data;
const references = listed.filter(({ file }) => file?.includes(options.only ?? ''));
if (references.length === 0) refuse(`${listing} lists no such problem.`);
const kind = references.some(({ file }) => /\.qps/i.test(file)) ? QP : LP;
const seconds = Number(options.limit ?? kind.seconds);
if (!(seconds > 0)) refuse(`The limit must be a positive number of seconds, not '${options.limit}'.`);

const files = references.map(({ file }) => path.join(folder, file));
const missing = files.find((file) => !fs.existsSync(file));
if (missing) refuse(`${listing} lists ${missing}, which does not exist.`);
const bySize = files.sort((a, b) => fs.statSync(a).size - fs.statSync(b).size);
for (const file of bySize.slice(0, Math.ceil(files.length / 2))) await compare(file, WARM_UP_SECONDS);

const tallies = ['Saddle', 'highs'].map((name) => ({ name, solved: 0, logSum: 0 }));
console.log(`${'problem'.padEnd(24)}${tallies.map(({ name }) => `${name}, ms`.padStart(14)).join('')}`);
for (const reference of references) {
  const trials = await compare(path.join(folder, reference.file), seconds);
  const cells = trials.map((trial, k) => {
    const isSolved = isRight(trial, reference) && trial.milliseconds <= 1000 * seconds;
    tallies[k].solved += Number(isSolved);
    tallies[k].logSum += Math.log(SHIFT_MS + (isSolved ? trial.milliseconds : 1000 * seconds));
    if (isSolved) return rounded(trial.milliseconds);
    return isRight(trial, reference) ? 'limit' : ['limit', 'failed'].includes(trial.status) ? trial.status : 'wrong';
  });
  console.log(`${reference.file.padEnd(24)}${cells.map((cell) => cell.padStart(14)).join('')}`);
}

const means = tallies.map(({ logSum }) => Math.exp(logSum / references.length) - SHIFT_MS);
tallies.forEach(({ name, solved }, k) => {
  report({ measure: `${name}: solved in ${seconds} s, of ${references.length}`, value: solved, unit: '' });
  report({ measure: `${name}: mean time, with a miss counted at the limit`, value: means[k], unit: 'ms' });
});
const hasTarget = options.only === undefined && references.every(({ objective }) => objective);
report({
  measure: "Saddle's mean over that of highs",
  value: means[0] / means[1],
  unit: '×',
  atMost: hasTarget ? kind.ratio : undefined,
});
