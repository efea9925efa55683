import { seededRandom } from '../../base/random';
import { maxNorm } from '../../linalg/vector';
import { emptyPush } from '../../model/parameter-rates';
import { DEFAULT_TOLERANCE, worstOf } from '../../solver/check/residuals';
import type { Position } from '../warm/position';

export interface Uniqueness {
  readonly variables: boolean | null;
  readonly duals: boolean | null;
}

/**
 * Tilts the costs, or shifts the constraints, by a random amount that is infinitely small. Unless the optimum is a
 * single point, it leaps under that push or under its opposite. Null if the pivots do not end.
 */
function isUnique(position: Position, part: 'variables' | 'duals'): boolean | null {
  const { frame, pivots } = position;
  const { n, m } = frame;
  const before = position.save();
  const push = emptyPush(n, m);
  let isDecided = true;
  for (const sign of [1, -1]) {
    const random = seededRandom(1);
    for (let k = 0; k < n + m; k++) {
      const size = frame.isWritten(k) ? sign * (1 + random()) * (random() < 0.5 ? -1 : 1) : 0;
      if (part === 'variables' && k < n) push.gradient[k] = size;
      if (part === 'duals' && k >= n) push.lower[k] = push.upper[k] = size;
    }
    try {
      const ending = pivots.follow(push, {
        length: 0,
        unit: 1,
        staysPut: true,
        until: part,
        mostPivots: position.mostPivots,
      });
      const isEndless = ending === (part === 'variables' ? 'unbounded' : 'infeasible');
      // A flat direction of a curved model may rise at a higher order, as x⁴ does.
      if (pivots.leapt[part] || isEndless)
        return part === 'duals' || frame.functions.isQuadratic || isFlatAllTheWay(position, isEndless) ? false : null;
      isDecided &&= ending === 'done';
    } finally {
      position.restore(before);
    }
  }
  return isDecided ? true : null;
}

/** Whether the point that a leap has reached is an optimum too. */
function isFlatAllTheWay(position: Position, isEndless: boolean): boolean {
  const { frame, pivots } = position;
  if (isEndless) pivots.advance(1 / maxNorm(pivots.response.step));
  return worstOf(frame.judge.measure(pivots.point)) <= DEFAULT_TOLERANCE;
}

export function uniquenessAt(position: Position | undefined): Uniqueness {
  return {
    variables: position ? isUnique(position, 'variables') : null,
    duals: position ? isUnique(position, 'duals') : null,
  };
}
