import { loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import type { TaskContext } from '../runtime/worker/messages';

const plan = (cost: string): string => `
  set T := 1..300; param demand {t in T} := 8 + 4 * sin(t / 3);
  var make {T} >= 0, <= 14; var stock {T} >= 0, <= 30;
  minimize cost: sum {t in T} ((2 + sin(t / 5)) * make[t] + ${cost});
  s.t. balance {t in T}: stock[t] = (if t > 1 then stock[t-1]) + make[t] - demand[t];
  s.t. ramp {t in T: t > 1}: -2 <= make[t] - make[t-1] <= 2;`;

const fit = (loss: string, limit = ''): string => `
  set S := 1..200; set A := 1..30; param gain {s in S, a in A} := ((s * s * a + 7 * a * a * s) mod 101) / 101 - 0.5;
  var share {A} >= -1, <= 1; var miss {s in S} = sum {a in A} gain[s,a] * share[a] - s / 200;
  minimize loss: sum {s in S} ${loss}; ${limit}`;

const MODELS = [
  ...['stock[t] / 10', '(stock[t] - make[t])^2', 'exp(make[t] / 8) - sqrt(1 + stock[t])'].map(plan),
  fit('max(0, miss[s])'),
  fit('miss[s]^2', 's.t. near {a in A: a > 1}: (share[a] - 0.1)^2 + share[a-1]^2 <= 0.2;'),
];
/** V8 compiles a function well only once it has run several times. */
const ROUNDS = 3;

export const warmUpTasks = {
  /** Solves sparse and dense models of each kind, so that the user's first solve runs in compiled code. */
  warmUp(_: undefined, { watch }: TaskContext): void {
    for (let round = 0; round < ROUNDS; round++)
      for (const text of MODELS) solve(loadModel({ path: 'warm-up.saddle', text }), {}, watch);
  },
};
