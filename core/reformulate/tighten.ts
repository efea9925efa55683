import type { Watch } from '../base/watch';
import { withValues } from '../linalg/sparse';
import { maxNorm } from '../linalg/vector';
import type { Problem } from '../model/problem';
import { oversizedMs } from '../structure/big-m';
import { impliedBounds } from './binaries';
import { keepingPoints, type Reformulation } from './reformulation';

/** An M below this leaks too little to be worth the propagation. */
export const LEAKY_M = 1e5;

/** Cuts each big M down to what the implied bounds need. The points that are whole stay the same. */
export function tightenedMs(problem: Problem, watch: Watch): Reformulation | undefined {
  if (maxNorm(problem.matrix.value) < LEAKY_M) return undefined;
  const found = oversizedMs(problem, impliedBounds(problem, watch));
  if (found.length === 0) return undefined;
  const [value, rowLower, rowUpper] = [problem.matrix.value, problem.rowLower, problem.rowUpper].map((values) =>
    values.slice(),
  );
  for (const { row, place, needed } of found) {
    const [sign, sides] = rowLower[row] === -Infinity ? [1, rowUpper] : [-1, rowLower];
    // Adding the new M last keeps it clear of the old one's rounding.
    if (sign * value[place] > 0) sides[row] = sides[row] - value[place] + sign * needed;
    value[place] = Math.sign(value[place]) * needed;
  }
  return keepingPoints('tight Ms', {
    ...problem,
    matrix: withValues(problem.matrix, value),
    rowLower,
    rowUpper,
    links: [],
  });
}
