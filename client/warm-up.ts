import { loadModel } from '../core/commands/load';
import { solve } from '../core/commands/solve';
import type { TaskContext } from '../runtime/worker/messages';

const plan = (cost: string): string => `
  set T := 1..300; param demand {t in T} := 8 + 4 * sin(t / 3);
  var make {T} >= 0, <= 14; var stock {T} >= 0, <= 30;
  minimize cost: sum {t in T} ((2 + sin(t / 5)) * make[t] + ${cost});
  s.t. balance {t in T}: stock[t] = (if t > 1 then stock[t-1]) + make[t] - demand[t];
  s.t. ramp {t in T: t > 1}: -2 <= make[t] - make[t-1] <= 2;`;

const COSTS = ['stock[t] / 10', '(stock[t] - make[t])^2', 'exp(make[t] / 8) - sqrt(1 + stock[t])'];

export const warmUpTasks = {
  /** Solves an LP, a QP and a nonlinear model, so that the user's first solve runs in compiled code. */
  warmUp(_: undefined, { watch }: TaskContext): void {
    for (const cost of COSTS) solve(loadModel({ path: 'warm-up.saddle', text: plan(cost) }), {}, watch);
  },
};
