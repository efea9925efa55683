// Saddle and a peer side by side on a folder of problems, whose reference.csv has the columns file, status and objective.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import Papa from 'papaparse';
import { exportModel } from '../core/commands/export';
import { formatOf, loadModel } from '../core/commands/load';
import type { SolveOptions } from '../core/commands/options';
import { readSource } from '../runtime/files';
import { loadEnginesFor } from '../runtime/highs';
import { solveWithClarabel } from './support/clarabel';
import { solveWithHighs } from './support/highs';
import { solveWithIpopt, solveWithScip } from './support/native';
import { report, rounded } from './support/report';
import { fastest, solveWithSaddle, type Trial } from './support/trial';
import { compareProcesses } from './support/whole-process';

const ACCURACY = 1e-6;
/** Added to each time before the geometric mean, so that the smallest problems do not decide it. */
const SHIFT_MS = 10;
/** Saddle and npm `highs` first go through the smaller half of the files untimed, with this limit, so that their code has been compiled. */
const WARM_UP_SECONDS = 0.2;
/** The ratio is also given over the problems that take the peer longer than this. */
const LONGER_MS = { solve: 20, process: 300 };
const GLOBAL_GAP = 1e-4;
/** What SCIP proves of integer nonlinear models within the first time, Saddle should within the second. */
const QUICK_MS = { peer: 1000, own: 5000 };

interface Contest {
  /** `highs` is the npm package. `HiGHS` is the native program, and whole processes are then timed. */
  readonly peer: 'highs' | 'HiGHS' | 'Ipopt' | 'SCIP' | 'Clarabel';
  readonly options: SolveOptions;
  readonly seconds: number;
  /** For the ratio on all problems, on those that both solve, on the longer of those, and on the worst of these. */
  readonly targets: {
    readonly all?: number;
    readonly both?: number;
    readonly longer?: number;
    readonly worst?: number;
    readonly iterations?: number;
  };
}

const CONTESTS: Record<string, Contest> = {
  'whole-large': { peer: 'HiGHS', options: { relax: true }, seconds: 60, targets: { both: 2.5, longer: 1, worst: 2 } },
  'whole-small': { peer: 'HiGHS', options: { relax: true }, seconds: 20, targets: { both: 4 } },
  'whole-integer': { peer: 'HiGHS', options: {}, seconds: 60, targets: { both: 3 } },
  'whole-outside': { peer: 'HiGHS', options: { solver: 'highs' }, seconds: 60, targets: { both: 1.3 } },
  vertex: { peer: 'highs', options: { relax: true }, seconds: 20, targets: { both: 0.7 } },
  interior: { peer: 'highs', options: { relax: true, interior: true }, seconds: 20, targets: { both: 0.5 } },
  quadratic: { peer: 'highs', options: { relax: true }, seconds: 5, targets: { all: 0.2 } },
  integer: { peer: 'highs', options: {}, seconds: 60, targets: { both: 1.2 } },
  local: { peer: 'Ipopt', options: { relax: true }, seconds: 60, targets: { both: 0.8, longer: 0.8, iterations: 1 } },
  conic: { peer: 'Clarabel', options: {}, seconds: 60, targets: { longer: 1.5, iterations: 1.2 } },
  global: { peer: 'SCIP', options: { global: true, gap: GLOBAL_GAP }, seconds: 60, targets: { both: 10 } },
  minlp: { peer: 'SCIP', options: { global: true, gap: GLOBAL_GAP }, seconds: 60, targets: {} },
};

interface Reference {
  readonly file: string;
  readonly status: string;
  readonly objective: string;
  readonly within?: string;
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  const text = { type: 'string' } as const;
  try {
    return parseArgs({ allowPositionals: true, options: { as: text, limit: text, only: text } });
  } catch {
    return refuse('The options are --as=KIND, --limit=SECONDS and --only=PART_OF_A_NAME.');
  }
}

/** Where the reference is a local minimum, a lower one is right too. */
function isRight({ status, objective = NaN, gap = 0 }: Trial, reference: Reference): boolean {
  if (!reference.objective) return status === reference.status;
  const expected = Number(reference.objective);
  const excess = (objective - expected) / (1 + Math.abs(expected));
  const within = Math.max(gap, Number(reference.within || ACCURACY));
  const statuses = contest.options.global ? ['optimal'] : ['optimal', 'local'];
  return statuses.includes(status) && (reference.status === 'local' ? excess : Math.abs(excess)) <= within;
}

async function compare(file: string, { peer, options }: Contest, timeLimit: number): Promise<Trial[]> {
  const source = readSource(file);
  if (peer === 'HiGHS') return compareProcesses(source, options, timeLimit);
  const model = loadModel(source);
  await loadEnginesFor(model);
  const solveHere = (): Trial => solveWithSaddle(model, { ...options, timeLimit });
  if (peer === 'Clarabel') return [await fastest(solveHere, Infinity), solveWithClarabel(model.instantiate().problem)];
  const format = formatOf(source);
  const text = peer === 'highs' ? source.text : exportModel(model, { to: 'nl', relax: options.relax }).text;
  const solveWithPeer = (): Trial | Promise<Trial> => {
    if (peer !== 'highs')
      return peer === 'Ipopt' ? solveWithIpopt(text, timeLimit) : solveWithScip(text, timeLimit, GLOBAL_GAP);
    if (format !== 'mps' && format !== 'lp') refuse(`${file} is neither an MPS nor an LP file. Use --as=local.`);
    return solveWithHighs(format, text, timeLimit, options.relax === true);
  };
  return [await fastest(solveHere), await fastest(solveWithPeer)];
}

const {
  positionals: [folder],
  values: { as = 'vertex', limit, only },
} = readArguments();
const contest = CONTESTS[as] ?? refuse(`--as must be one of ${Object.keys(CONTESTS).join(', ')}.`);
const listing = path.join(folder, 'reference.csv');
if (!fs.existsSync(listing))
  refuse(`${listing} is missing. It lists the problems, under the columns file, status and objective.`);
const listed = Papa.parse<Reference>(fs.readFileSync(listing, 'utf8'), { header: true, skipEmptyLines: true }).data;
const references = listed.filter(({ file }) => file?.includes(only ?? ''));
if (references.length === 0) refuse(`${listing} lists no such problem.`);
const seconds = Number(limit ?? contest.seconds);
if (!(seconds > 0)) refuse(`The limit must be a positive number of seconds, not '${limit}'.`);

const files = references.map(({ file }) => path.join(folder, file));
const missing = files.find((file) => !fs.existsSync(file));
if (missing) refuse(`${listing} lists ${missing}, which does not exist.`);
const bySize = files.sort((a, b) => fs.statSync(a).size - fs.statSync(b).size);
const isWhole = contest.peer === 'HiGHS';
if (!isWhole)
  for (const file of bySize.slice(0, Math.ceil(files.length / 2))) await compare(file, contest, WARM_UP_SECONDS);

const names = ['Saddle', contest.peer];
/** For each problem and solver, its trial if that was right and in time. */
const rows: (Trial | undefined)[][] = [];
const width = Math.max(24, ...references.map(({ file }) => file.length));
console.log(`${'problem'.padEnd(width)}${names.map((name) => `${name}, ms`.padStart(14)).join('')}`);
for (const reference of references) {
  const trials = await compare(path.join(folder, reference.file), contest, seconds);
  const row = trials.map((trial) =>
    isRight(trial, reference) && trial.milliseconds <= 1000 * seconds ? trial : undefined,
  );
  const cells = trials.map((trial, k) => {
    if (row[k]) return rounded(trial.milliseconds);
    return isRight(trial, reference) ? 'limit' : ['limit', 'failed'].includes(trial.status) ? trial.status : 'differs';
  });
  rows.push(row);
  console.log(`${reference.file.padEnd(width)}${cells.map((cell) => cell.padStart(14)).join('')}`);
}

function ratioOver(chosen: typeof rows, measure: (trial?: Trial) => number, shift: number): number {
  const [own, peer] = [0, 1].map(
    (k) => Math.exp(chosen.reduce((sum, row) => sum + Math.log(shift + measure(row[k])), 0) / chosen.length) - shift,
  );
  return own / peer;
}

names.forEach((name, k) => {
  const value = rows.filter((row) => row[k]).length;
  report({ measure: `${name}: solved in ${seconds} s, of ${rows.length}`, value, unit: '' });
});
const both = rows.filter((row) => row.every(Boolean));
const longerMs = LONGER_MS[isWhole ? 'process' : 'solve'];
const longer = both.filter(([, peer]) => peer && peer.milliseconds > longerMs);
const hasTargets = only === undefined && references.every(({ objective }) => objective);
const targets = hasTargets ? contest.targets : {};
for (const [measure, chosen, atMost] of [
  ['with a miss counted at the limit', rows, targets.all],
  [`on the ${both.length} that both solve`, both, targets.both],
  [`on the ${longer.length} of those over ${longerMs} ms`, longer, targets.longer],
] as const) {
  const value = ratioOver(chosen, (trial) => trial?.milliseconds ?? 1000 * seconds, SHIFT_MS);
  report({ measure: `time over ${contest.peer}, ${measure}`, value, unit: '×', atMost });
}
if (contest.targets.worst && longer.length > 0) {
  const value = Math.max(...longer.map((row) => ratioOver([row], (trial) => trial?.milliseconds ?? NaN, 0)));
  report({ measure: `time over ${contest.peer}, on the worst of those`, value, unit: '×', atMost: targets.worst });
}
if (contest.targets.iterations) {
  const value = ratioOver(both, (trial) => trial?.iterations ?? NaN, 1);
  report({
    measure: `iterations over ${contest.peer}, where both solve`,
    value,
    unit: '×',
    atMost: contest.targets.iterations,
  });
}
if (as === 'minlp') {
  const quick = rows.filter(([, peer]) => peer && peer.milliseconds <= QUICK_MS.peer);
  report({ measure: 'not proved by Saddle', value: rows.filter(([own]) => !own).length, unit: '', atMost: 0 });
  report({
    measure: `slowest of the ${quick.length} that SCIP proves within 1 s`,
    value: Math.max(0, ...quick.map(([own]) => own?.milliseconds ?? Infinity)),
    unit: 'ms',
    atMost: QUICK_MS.own,
  });
}
