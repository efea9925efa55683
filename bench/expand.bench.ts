// From text to flat problem. Each model is expanded in a process of its own, so that its peak memory can be read.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readSaddleModel } from '../core/language/read';
import { median, report } from './support/report';

const REPEATS = 3;
/** "About ten times", with room for the caches and the garbage collector. */
const MOST_GROWTH = 15;
const ARCS_FROM_EACH_NODE = 5;

function count(size: number): number[] {
  return Array.from({ length: size }, (_, k) => k + 1);
}

/** Named plants and markets, with every cost written out in a table. */
function transport(plants: number, markets: number): string {
  const costRow = (i: number): string =>
    `p${i} ${count(markets)
      .map((j) => 1 + ((i * 7919 + j * 104729) % 997) / 10)
      .join(' ')}`;
  return `set I; set J;
param supply{I}; param demand{J}; param cost{I, J} >= 0;
var ship{I, J} >= 0;
minimize total: sum{i in I, j in J} cost[i,j] * ship[i,j];
s.t. limit{i in I}: sum{j in J} ship[i,j] <= supply[i];
s.t. need{j in J}: sum{i in I} ship[i,j] >= demand[j];
data;
param: I: supply := ${count(plants)
    .map((i) => `p${i} ${2 * markets}`)
    .join(' ')};
param: J: demand := ${count(markets)
    .map((j) => `m${j} ${plants}`)
    .join(' ')};
param cost: ${count(markets)
    .map((j) => `m${j}`)
    .join(' ')} :=
${count(plants).map(costRow).join('\n')};
end;
`;
}

/** A sum over the arcs at one node, in each of its three usual spellings. */
function network(nodes: number): string {
  return `set N := 1..${nodes};
set A := setof{i in N, k in 1..${ARCS_FROM_EACH_NODE}} (i, 1 + (i + 37*k*k) mod ${nodes});
var flow{A} >= 0;
minimize total: sum{(i,j) in A} flow[i,j];
s.t. balance{n in N}: sum{(n,j) in A} flow[n,j] - sum{i in N: (i,n) in A} flow[i,n] = 0;
s.t. capacity{n in N}: sum{(i,j) in A: j = n} flow[i,j] <= 10;
end;
`;
}

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

function expandHere(file: string): Cost {
  const text = fs.readFileSync(file, 'utf8');
  const started = performance.now();
  readSaddleModel({ path: file, text }).instantiate();
  return { seconds: (performance.now() - started) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 };
}

function measure(file: string): Cost & { readonly wholeSeconds: number } {
  const runs = count(REPEATS).map(() => {
    const started = performance.now();
    const child = spawnSync(process.execPath, [process.argv[1], '--expand', file], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    return { ...(JSON.parse(child.stdout) as Cost), wholeSeconds: (performance.now() - started) / 1000 };
  });
  const middle = (key: keyof (typeof runs)[number]): number => median(runs.map((run) => run[key]));
  return { seconds: middle('seconds'), megabytes: middle('megabytes'), wholeSeconds: middle('wholeSeconds') };
}

function compareWithGlpsol(file: string, ownSeconds: number): void {
  const started = performance.now();
  const { error, status } = spawnSync('glpsol', ['--check', '--math', file], { stdio: 'ignore' });
  const seconds = (performance.now() - started) / 1000;
  if (error || status !== 0) return console.log('glpsol was not found, or failed, so there is no comparison with it.');
  report({ measure: 'the same by glpsol --check', value: seconds, unit: 's' });
  report({ measure: 'our whole process ÷ that of glpsol', value: ownSeconds / seconds, unit: '', atMost: 1 });
}

function main(): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'saddle-expand-'));
  const written = (name: string, text: string): string => {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  try {
    const largeFile = written('large.mod', transport(1000, 1000));
    const [large, small] = [measure(largeFile), measure(written('small.mod', transport(316, 316)))];
    report({ measure: 'transport, 1,000 × 1,000, text to flat problem', value: large.seconds, unit: 's', atMost: 1 });
    report({ measure: 'its peak memory', value: large.megabytes, unit: 'MB', atMost: 1024 });
    report({
      measure: 'its time ÷ that of a model a tenth the size',
      value: large.seconds / small.seconds,
      unit: '',
      atMost: MOST_GROWTH,
    });
    compareWithGlpsol(largeFile, large.wholeSeconds);
    const [many, few] = [200000, 20000].map((nodes) => measure(written('network.mod', network(nodes))));
    report({ measure: 'network, 200,000 nodes and a million arcs', value: many.seconds, unit: 's' });
    report({
      measure: 'its time ÷ that of a network a tenth the size',
      value: many.seconds / few.seconds,
      unit: '',
      atMost: MOST_GROWTH,
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

if (process.argv[2] === '--expand') console.log(JSON.stringify(expandHere(process.argv[3])));
else main();
