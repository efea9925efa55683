// Among an LP's points that are within a level of its optimum, the best for another cost. The cost is turned from the LP's
// own towards the other, and the pivots stop where the objective passes the level. That takes few, and needs no dense row.
import type { Watch } from '../base/watch';
import { SolveContext } from '../engines/context';
import { SimplexSession } from '../engines/simplex/engine';
import { scaledCosts } from '../engines/simplex/scaled-matrix';
import { dot, maxNorm } from '../linalg/vector';
import type { Point, PrimalDual } from '../model/point';
import { isLinear, type Problem, senseSign } from '../model/problem';
import { CANCELLATION_ERROR } from '../numeric/tolerances';
import { vertexChecker } from './kept-basis';
import type { Solution } from './solution';

/** A missing bound is put this many times as far out as the optimum's largest value, so that a ray is a long step. */
const FAR_BOUND = 1e6;

export class LevelWalk {
  private readonly optimal: { basic: Int32Array; side: Int8Array; value: Float64Array; reduced: Float64Array };

  private constructor(
    private readonly problem: Problem,
    private readonly session: SimplexSession,
    private readonly check: ReturnType<typeof vertexChecker>,
  ) {
    const { basis, side, value, reduced, lower, upper } = session.simplex;
    this.optimal = {
      basic: basis.basic.slice(),
      side: side.slice(),
      value: value.base.slice(),
      reduced: reduced.base.slice(),
    };
    const far = FAR_BOUND * (maxNorm(value.base) || 1);
    for (let k = 0; k < side.length; k++) {
      if (lower.base[k] === -Infinity) lower.base[k] = -far;
      if (upper.base[k] === Infinity) upper.base[k] = far;
    }
  }

  /** Undefined unless the problem is an LP, and its optimum leads to a basis. */
  static open(problem: Problem, optimum: Point, tolerance: number, watch: Watch): LevelWalk | undefined {
    const session = isLinear(problem) && !problem.discrete ? SimplexSession.open(problem, watch) : undefined;
    const multipliers = Float64Array.from(
      [...optimum.reducedCosts, ...optimum.duals],
      (each) => senseSign(problem) * each,
    );
    const start = { near: optimum.x, multipliers };
    const found = session?.solve(new SolveContext(tolerance, watch), { start });
    return session && found?.point && new LevelWalk(problem, session, vertexChecker({ tolerance, watch }));
  }

  /** `limited` is the LP with another objective, and a last row that limits its own. Undefined unless the checker accepts the point. */
  solve(limited: Problem): Solution | undefined {
    const { problem } = this;
    const sign = senseSign(problem);
    const level = sign * (sign > 0 ? limited.rowUpper : limited.rowLower)[problem.rows.count];
    const cost = limited.objective.cost.map((each) => senseSign(limited) * each);
    return isLinear(limited) ? this.check(limited, this.propose(cost, level)) : undefined;
  }

  /** The least of `other` where the LP's own cost, minimised and without its constant, is at most `level`. Unchecked. */
  propose(other: Float64Array, level: number): PrimalDual | undefined {
    return this.session.limited(() => this.walk(other, level));
  }

  /** At t the cost is (1 − t)·own + t·scale·other. */
  private walk(other: Float64Array, level: number): PrimalDual | undefined {
    const { session, optimal } = this;
    const { simplex } = session;
    const { basis, cost, value } = simplex;
    basis.choose(optimal.basic);
    simplex.side.set(optimal.side);
    value.base.set(optimal.value);
    simplex.reduced.base.set(optimal.reduced);
    const target = scaledCosts(basis.matrix, other);
    const scale = (maxNorm(cost.base) || 1) / maxNorm(target);
    for (let k = 0; k < target.length; k++) cost.rate[k] = scale * target[k] - cost.base[k];
    simplex.t = 0;
    simplex.recompute('rate', 1);
    simplex.aimAt(1);

    const before = value.base.slice();
    let [t, reached, share] = [0, dot(cost.base, before), 1];
    const noise = CANCELLATION_ERROR * Math.abs(level);
    while (share === 1 && (t = simplex.lastsUntil) < 1) {
      if (simplex.advance(t) !== 'done') return undefined;
      const next = dot(cost.base, value.base);
      if (next > level + noise) share = Math.max(0, (level - reached) / (next - reached));
      else before.set(value.base);
      reached = next;
    }
    // Both ends of the last step are optimal at t, and so is the point between them that lies on the level.
    const { x, y } = session.point(t);
    const { unit } = basis.matrix;
    for (let j = 0; j < x.length; j++) x[j] = before[j] * unit[j] + share * (x[j] - before[j] * unit[j]);
    const multipliers = new Float64Array(y.length + 1);
    for (let i = 0; i < y.length; i++) multipliers[i] = y[i] / (t * scale);
    multipliers[y.length] = (-senseSign(this.problem) * (1 - t)) / (t * scale);
    return { x, y: multipliers };
  }
}
