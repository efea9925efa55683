// A 1,000-point sweep with all its breakpoints, beside npm `highs`. All times are processor time on one thread.
import loadHighs from 'highs';
import { exportModel } from '../core/commands/export';
import { loadModel } from '../core/commands/load';
import { sweep } from '../core/commands/sweep/run';
import { cpuTime, median, report } from './support/report';

const POINTS = 1000;
/** A cold solve is timed at every so-manyth point, and the total scaled up. */
const COLD_EVERY = 40;
/** The warm solves are timed for at most this long, and scaled up likewise. */
const WARM_MILLISECONDS = 5000;
const WARM_UPS = 10;
const SWEEPS = 3;
const AGREEMENT = 1e-6;

/** Ten products share three machines over fifty weeks: 1,000 variables and 650 constraints. */
function plan(extraCost: string): string {
  return `set P := 1..10; set T := 1..50; set M := 1..3;
    var make{P, T} >= 0; var stock{P, T} >= 0, <= 120;
    minimize cost: sum{p in P, t in T} ((8 + p/3 + 2*sin(p*t)) * make[p,t] + (0.2 + p/37) * stock[p,t] ${extraCost});
    s.t. flow{p in P, t in T}: (if t > 1 then stock[p,t-1]) + make[p,t] - stock[p,t] = 20 + 9*sin(t/5 + p) + 4*cos(3*p*t);
    s.t. hours{m in M, t in T}: sum{p in P} (1 + 0.6*sin(m*p)) * make[p,t] <= 290;`;
}

const highs = await loadHighs();
const MODELS = { LP: plan(''), QP: plan('+ 0.02 * make[p,t]^2') };
const AXES = {
  cost: { name: 'make[4,25].cost', from: 0, to: 16, count: POINTS },
  'right side': { name: 'flow[4,25].rhs', from: 0, to: 280, count: POINTS },
};

for (const [kind, text] of Object.entries(MODELS)) {
  const model = loadModel({ path: 'plan.saddle', text });
  const { variables, rows } = model.instantiate().problem;
  const source = { format: 'mps', data: exportModel(model, { to: 'mps' }).text } as const;
  for (const [what, over] of Object.entries(AXES)) {
    // Neither side is timed while it is still being compiled.
    const { points, breakpoints = [] } = sweep(model, { over });
    const milliseconds = median(
      Array.from({ length: SWEEPS }, () => cpuTime(() => sweep(model, { over })).milliseconds),
    );
    type Peer = ReturnType<typeof highs.createModel>;
    const solveAt = (peer: Peer, k: number): number => {
      const value = points[k].parameters[over.name];
      peer.options.set({ output_flag: false });
      if (what === 'cost') peer.changeColCost(variables.find('make[4,25]'), value);
      else peer.changeRowBounds(rows.find('flow[4,25]'), value, value);
      const timed = cpuTime(() => (peer.raw.run(), peer.getSolution()));
      const objective = points[k].objective ?? NaN;
      if (!(Math.abs(peer.getObjectiveValue() - objective) <= AGREEMENT * Math.abs(objective)))
        throw new Error(`At ${value}, highs has ${peer.getObjectiveValue()} and the sweep ${objective}.`);
      return timed.milliseconds;
    };
    for (let k = 0; k < WARM_UPS; k++) highs.withModel(source, (peer) => solveAt(peer, k));
    let cold = 0;
    for (let k = 0; k < POINTS; k += COLD_EVERY)
      cold += COLD_EVERY * highs.withModel(source, (peer) => solveAt(peer, k));
    const warm = highs.withModel(source, (peer) => {
      let [total, done] = [0, 0];
      while (done < POINTS && total < WARM_MILLISECONDS) total += solveAt(peer, done++);
      return (total * POINTS) / done;
    });
    report({
      measure: `${kind}, a ${what}: the sweep, with ${breakpoints.length} breakpoints`,
      value: milliseconds,
      unit: 'ms',
    });
    report({ measure: '  highs, cold at each point', value: cold, unit: 'ms' });
    report({ measure: '  highs, with its own warm start', value: warm, unit: 'ms' });
    report({ measure: '  the sweep over cold highs', value: milliseconds / cold, unit: '×', atMost: 0.1 });
  }
}
