// Alternatives, spreads and two-stage decisions, each beside the plain solve that it should be a few of.
import { type LoadedModel, loadModel } from '../core/commands/load';
import { type FullSolveOptions, solveWith } from '../core/commands/solve-with';
import { readSource } from '../runtime/files';
import { loadEnginesFor } from '../runtime/highs';
import { report } from './support/report';

/** Each time is the best of at least this many rounds, and of enough that V8 has compiled what a short one runs. */
const LEAST = { rounds: 4, milliseconds: 5000 };
const AGREEMENT = 1e-6;
const CASES = 200;

type Run = readonly [LoadedModel, FullSolveOptions?];

const modelOf = (text: string): LoadedModel => loadModel({ path: 'model.saddle', text });

/** Reports the first run's processor time over the second's, and gives their objectives. */
async function compare(measure: string, ratio: string, atMost: number, ...runs: [Run, Run]): Promise<number[]> {
  await loadEnginesFor(runs[0][0]);
  const [least, objectives] = [
    [Infinity, Infinity],
    [NaN, NaN],
  ];
  for (let round = 0, total = 0; round < LEAST.rounds || total < LEAST.milliseconds; round++) {
    for (const [k, [model, options]] of runs.entries()) {
      const before = process.cpuUsage();
      const { status, message, objective } = await solveWith(model, options);
      const { user, system } = process.cpuUsage(before);
      if (status !== 'optimal') throw new Error(`${status}: ${message}`);
      total += (user + system) / 1000;
      [least[k], objectives[k]] = [Math.min(least[k], (user + system) / 1000), Number(objective)];
    }
  }
  report({ measure, value: least[0], unit: 'ms' });
  report({ measure: `  ${ratio}`, value: least[0] / least[1], unit: '×', atMost });
  return objectives;
}

async function inSolves(measure: string, model: LoadedModel, options: FullSolveOptions, atMost: number): Promise<void> {
  await compare(measure, 'in solves', atMost, [model, options], [model]);
}

await inSolves(
  'five alternatives of roster.saddle',
  loadModel(readSource('examples/roster.saddle')),
  { alternatives: 5 },
  6,
);

const transport = modelOf(`set I := 1..50; var ship{I, I} >= 0;
  minimize cost: sum{i in I, j in I} (5 + 4*sin(7*i*j + i) + sin(j*j)) * ship[i,j];
  s.t. supply{i in I}: sum{j in I} ship[i,j] <= 130 + 40*sin(3*i);
  s.t. demand{j in I}: sum{i in I} ship[i,j] >= 100 + 30*cos(5*j);`);
await inSolves(
  'the spread of 100 shipments of 2,500, within 2%',
  transport,
  { spread: '{i in 1..2, j in I} ship[i,j]', within: 2 },
  10,
);
const plants = modelOf(`set P := 1..100; set T := 1..24; var build{P} >= 0, <= 30; var run{P, T} >= 0;
  minimize cost: sum{p in P} (20 + 9*sin(p*p)) * build[p] + sum{p in P, t in T} (3 - 2*sin(p*p) + sin(5*p)) * run[p,t];
  s.t. room{p in P, t in T}: run[p,t] <= (0.7 + 0.3*sin(p*t)) * build[p];
  s.t. load{t in T}: sum{p in P} run[p,t] >= 500 + 200*sin(t/4);`);
await inSolves('the spread of 100 capacities, within 2%', plants, { spread: 'build', within: 2 }, 10);

/** Of 300 variables in each case, 20 are decided first. `s` is the case where the model is written out by hand. */
function capacityModel(isByHand: boolean): LoadedModel {
  const [over, at] = isByHand ? [', s in S', ',s'] : ['', ''];
  const [level, price] = isByHand ? ['(1 + 0.3*sin(s*s))', '(30 + 8*cos(3*s))'] : ['level', 'price'];
  return modelOf(`param level default 1; param price default 30; set S := 1..${CASES}; set I := 1..20; set J := 1..13;
    var build{I} >= 0; var ship{i in I, j in J${over}} >= 0; var buy{i in I${over}} >= 0;
    minimize cost: sum{i in I} (8 + 3*sin(i)) * build[i]
      + (sum{i in I, j in J${over}} (5 + 4*sin(7*i*j + i)) * ship[i,j${at}] + sum{i in I${over}} ${price} * buy[i${at}]) / ${isByHand ? CASES : 1};
    s.t. supply{i in I${over}}: sum{j in J} ship[i,j${at}] <= build[i] + buy[i${at}];
    s.t. demand{j in J${over}}: sum{i in I} ship[i,j${at}] >= ${level} * (100 + 30*cos(5*j));`);
}
const cases = Array.from({ length: CASES }, (_, k) => ({
  name: `case ${k + 1}`,
  set: { level: 1 + 0.3 * Math.sin((k + 1) ** 2), price: 30 + 8 * Math.cos(3 * (k + 1)) },
}));
const [reached, wanted] = await compare(
  `${CASES} cases of 300 variables, with what knowing is worth`,
  'over the same problem written out by hand',
  1.2,
  [capacityModel(false), { cases, decideFirst: 'build' }],
  [capacityModel(true)],
);
if (!(Math.abs(reached - wanted) <= AGREEMENT * wanted))
  throw new Error(`Deciding first gives ${reached}, and not ${wanted}.`);
