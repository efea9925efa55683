// Bounds on an LP that hold whatever the errors in its duals, after Neumaier and Shcherbina (2004).
import type { DenseSimplex, LinearRow } from '../linalg/dense-simplex';
import type { Box } from '../model/box';
import { addDown, addUp, divideUp, multiplyDown, multiplyUp } from '../numeric/interval-rounding';

/** How often the duals are tilted, and how far beside the error that they must outweigh. */
const MOST_TILTS = 4;
const TILT = 64;

/** Encloses each variable's reduced cost, and bounds the weighted sides from below. */
function reducedCosts(
  rows: readonly LinearRow[],
  weights: ReadonlyMap<number, number>,
  { index, value }: Pick<LinearRow, 'index' | 'value'>,
  n: number,
): { least: number[]; most: number[]; sides: number } {
  const least = new Array<number>(n).fill(0);
  index.forEach((j, p) => (least[j] = value[p]));
  const most = least.slice();
  let sides = 0;
  for (const [i, weight] of weights) {
    const row = rows[i];
    const side = weight > 0 ? row.lower : row.upper;
    if (!Number.isFinite(side) || !Number.isFinite(weight)) continue;
    sides = addDown(sides, multiplyDown(weight, side));
    for (let p = 0; p < row.index.length; p++) {
      const j = row.index[p];
      const doubt = row.radius ? multiplyUp(Math.abs(weight), row.radius[p]) : 0;
      least[j] = addDown(least[j], addDown(multiplyDown(-weight, row.value[p]), -doubt));
      most[j] = addUp(most[j], addUp(multiplyUp(-weight, row.value[p]), doubt));
    }
  }
  return { least, most, sides };
}

/**
 * No point of the box that satisfies the rows has a lower cost. With no cost, a bound above 0 proves that there is no
 * such point. A variable that is unbounded on one side needs a reduced cost of a sure sign, so the duals are tilted to give it one.
 * With `cutoff`, the box is narrowed by the reduced costs to the points whose cost can be that low.
 */
export function safeBound(
  simplex: DenseSimplex,
  cost: Pick<LinearRow, 'index' | 'value'>,
  { lower, upper }: Box,
  cutoff = Infinity,
): number {
  let shift: Float64Array | undefined;
  for (let tilts = 0; tilts <= MOST_TILTS; tilts++) {
    const { least, most, sides } = reducedCosts(simplex.rows, simplex.weights(shift), cost, lower.length);
    let bound = sides;
    for (let j = 0; j < lower.length; j++) {
      if (least[j] === 0 && most[j] === 0) continue;
      const term = Math.min(
        multiplyDown(least[j], lower[j]),
        multiplyDown(least[j], upper[j]),
        multiplyDown(most[j], lower[j]),
        multiplyDown(most[j], upper[j]),
      );
      bound = addDown(bound, term);
      if (term > -Infinity) continue;
      if (lower[j] === -Infinity && upper[j] === Infinity) return -Infinity;
      shift ??= new Float64Array(lower.length);
      shift[j] += (upper[j] === Infinity ? -TILT : TILT) * (Math.abs(least[j]) + Math.abs(most[j]));
    }
    if (!(bound > -Infinity)) continue;
    const room = addUp(cutoff, -bound);
    for (let j = 0; room >= 0 && room < Infinity && j < lower.length; j++) {
      if (least[j] > 0) upper[j] = Math.min(upper[j], addUp(lower[j], divideUp(room, least[j])));
      if (most[j] < 0) lower[j] = Math.max(lower[j], addDown(upper[j], -divideUp(room, -most[j])));
    }
    return bound;
  }
  return -Infinity;
}
