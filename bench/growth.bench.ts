// How time and memory grow with the size of a staged model. Each solve has a process of its own, for the sake of its peak memory.
import { execFileSync } from 'node:child_process';
import { loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import { cpuTime, report } from './support/report';

const SIZES = [10_000, 100_000];
const WARM_UP = 2_000;
const MOST_GROWTH = 15;
const MOST_MEGABYTES = 400;

/** A plan of production and stock over T periods, with a limit on how fast production may change. */
function plan(variables: number, cost: string, extra = ''): string {
  return `param T := ${variables / 2};
    var make{1..T} >= 0, <= 14; var stock{1..T} >= 0, <= 30;
    minimize cost: sum{t in 1..T} ((2 + sin(t / 5)) * make[t] + 0.1 * stock[t] ${cost});
    s.t. balance{t in 1..T}: stock[t] = (if t > 1 then 0.98 * stock[t-1] else 5) + make[t] - (8 + 4 * sin(t / 3));
    s.t. ramp{t in 2..T}: -2 <= make[t] - make[t-1] <= 2;
    ${extra}`;
}

const MODELS: Record<string, (variables: number) => string> = {
  LP: (variables) => plan(variables, ''),
  QP: (variables) => plan(variables, '+ 0.05 * make[t]^2 + 0.01 * (stock[t] - make[t])^2'),
  NLP: (variables) =>
    plan(variables, '+ exp(make[t] / 8) - log(1 + stock[t])', 's.t. room{t in 1..T}: make[t]^2 + stock[t]^2 <= 400;'),
};

interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

function costOf(kind: string, variables: number): Cost {
  const { result, milliseconds } = cpuTime(() =>
    solve(loadModel({ path: 'plan.saddle', text: MODELS[kind](variables) })),
  );
  if (result.status !== 'optimal') throw new Error(`The ${kind} of ${variables} variables ended as ${result.status}.`);
  return { milliseconds, megabytes: process.resourceUsage().maxRSS / 1024 };
}

function compareSizes(kind: string): void {
  const [small, large] = SIZES.map((variables) => {
    const cost: Cost = JSON.parse(
      execFileSync(process.execPath, [process.argv[1], kind, String(variables)], { encoding: 'utf8' }),
    );
    report({
      measure: `${kind} of ${variables} variables: time to expand and solve`,
      value: cost.milliseconds,
      unit: 'ms',
    });
    report({
      measure: `${kind} of ${variables} variables: peak memory`,
      value: cost.megabytes,
      unit: 'MB',
      atMost: MOST_MEGABYTES,
    });
    return cost;
  });
  report({
    measure: `${kind}: growth of time`,
    value: large.milliseconds / small.milliseconds,
    unit: '×',
    atMost: MOST_GROWTH,
  });
  report({
    measure: `${kind}: growth of memory`,
    value: large.megabytes / small.megabytes,
    unit: '×',
    atMost: MOST_GROWTH,
  });
}

const [kind, variables] = process.argv.slice(2);
if (kind in MODELS) {
  // Compiling would otherwise add most to the smaller time, and hide some of the growth.
  costOf(kind, WARM_UP);
  console.log(JSON.stringify(costOf(kind, Number(variables))));
} else Object.keys(MODELS).forEach(compareSizes);
