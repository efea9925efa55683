import { seededRandom } from '../../base/random';
import { worstOf } from '../../certificate/residuals';
import type { ActiveSetState } from '../../engines/active-set/state';
import { maxNorm } from '../../linalg/vector';
import { emptyPerturbation } from '../../model/parameter-rates';
import { DEFAULT_TOLERANCE } from '../../numeric/tolerances';

export interface Uniqueness {
  readonly variables: boolean | null;
  readonly duals: boolean | null;
}

/**
 * Tilts the costs, or shifts the constraints, by a random amount that is infinitely small. Unless the optimum is a
 * single point, it leaps under that push or under its opposite. Null if the pivots do not end.
 */
function isUnique(state: ActiveSetState, part: 'variables' | 'duals'): boolean | null {
  const { workspace, pivots } = state;
  const { n, m } = workspace;
  const before = state.save();
  const perturbation = emptyPerturbation(n, m);
  let isDecided = true;
  for (const sign of [1, -1]) {
    const random = seededRandom(1);
    for (let k = 0; k < n + m; k++) {
      const size = workspace.isWritten(k) ? sign * (1 + random()) * (random() < 0.5 ? -1 : 1) : 0;
      if (part === 'variables' && k < n) perturbation.gradient[k] = size;
      if (part === 'duals' && k >= n) perturbation.lower[k] = perturbation.upper[k] = size;
    }
    try {
      const ending = pivots.follow(perturbation, {
        length: 0,
        unit: 1,
        stopsAtLastPivot: true,
        until: part,
        mostPivots: state.mostPivots,
      });
      const isEndless = ending === (part === 'variables' ? 'unbounded' : 'infeasible');
      // A flat direction of a curved model may rise at a higher order, as x⁴ does.
      if (pivots.jumped[part] || isEndless)
        return part === 'duals' || workspace.functions.isQuadratic || isFlatAllTheWay(state, isEndless) ? false : null;
      isDecided &&= ending === 'done';
    } finally {
      state.restore(before);
    }
  }
  return isDecided ? true : null;
}

/** Whether the point that a leap has reached is an optimum too. */
function isFlatAllTheWay(state: ActiveSetState, isEndless: boolean): boolean {
  const { workspace, pivots } = state;
  if (isEndless) pivots.advance(1 / maxNorm(pivots.sensitivity.step));
  return worstOf(workspace.kktResiduals.measure(pivots.point)) <= DEFAULT_TOLERANCE;
}

export function uniquenessAt(state: ActiveSetState | undefined): Uniqueness {
  return { variables: state ? isUnique(state, 'variables') : null, duals: state ? isUnique(state, 'duals') : null };
}
