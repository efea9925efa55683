// Portfolios of a few of many assets, beside native SCIP.
import loadHighs from 'highs';
import { exportModel } from '../core/commands/export';
import { loadModel } from '../core/commands/load';
import { provideHighs } from '../core/engines/highs';
import { solveWithScip } from './support/native';
import { report } from './support/report';
import { solveWithSaddle, type Trial } from './support/trial';

const GAP = 1e-4;
const SECONDS = 60;
const ROUNDS = 3;
const MOST_RATIO = 3;

const RISKS = {
  factors: `var y{F}; s.t. exposure{f in F}: y[f] = sum{i in A} B[i,f]*w[i];
    var risk = sum{f in F} y[f]^2 + sum{i in A} (own[i]*w[i])^2;`,
  covariances: `param Q{i in A, j in A} := sum{f in F} B[i,f]*B[j,f] + (if i = j then own[i]^2);
    var risk = sum{i in A, j in A} Q[i,j]*w[i]*w[j];`,
};

const portfolio = (assets: number, held: number, risk: string): string => `set A := 1..${assets}; set F := 1..10;
  param r{i in A, k in 0..14} := (abs(sin(12.9898*i + 78.233*k))*43758.5453) mod 1;
  param B{i in A, f in F} := if f = 1 then 0.15*(0.6 + 0.8*r[i,f]) else 0.10*(r[i,f] - 0.5);
  param own{i in A} := 0.15 + 0.25*r[i,11]; param mu{i in A} := 0.03 + 0.09*r[i,12];
  var w{A} >= 0, <= 0.1; var z{A} binary; ${risk}
  maximize utility: 100*(sum{i in A} mu[i]*w[i] - 2*risk);
  s.t. budget: sum{i in A} w[i] = 1; s.t. few: sum{i in A} z[i] <= ${held};
  s.t. most{i in A}: w[i] <= 0.1*z[i]; s.t. least{i in A}: w[i] >= 0.01*z[i];`;

function best(solve: () => Trial): Trial {
  return Array.from({ length: ROUNDS }, solve).reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));
}

provideHighs(await loadHighs());
for (const [assets, held, risk] of [
  [200, 15, 'factors'],
  [400, 12, 'factors'],
  [60, 12, 'covariances'],
] as const) {
  const model = loadModel({ path: 'portfolio.saddle', text: portfolio(assets, held, RISKS[risk]) });
  const own = best(() => solveWithSaddle(model, { gap: GAP, timeLimit: SECONDS }));
  const nl = exportModel(model, { to: 'nl' }).text;
  const peer = best(() => solveWithScip(nl, SECONDS, GAP));
  const name = `${held} of ${assets} assets, by ${risk}`;
  if (own.status !== 'optimal' || !(Math.abs(Number(own.objective) / Number(peer.objective) - 1) <= 2 * GAP))
    throw new Error(`${name}: ${own.status} at ${own.objective}, and SCIP has ${peer.objective}.`);
  report({ measure: name, value: own.milliseconds, unit: 'ms' });
  report({ measure: '  over SCIP', value: own.milliseconds / peer.milliseconds, unit: '×', atMost: MOST_RATIO });
}
