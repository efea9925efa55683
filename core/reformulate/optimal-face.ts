import { seededRandom } from '../base/random';
import { addTransposeProduct } from '../linalg/sparse';
import { maxNorm } from '../linalg/vector';
import type { KktPoint } from '../model/point';
import { HUGE_BOUND } from '../numeric/tolerances';
import type { Rewrite } from './reformulation';

/** A multiplier beyond this share of the largest cost holds its bound at every optimum. */
const HOLDING = 1e-9;

/** An LP whose one optimum is a vertex of the face on which an LP's optima lie. `optimum` must be inside that face. */
export function optimalFace({ x, y, z }: KktPoint): Rewrite {
  return (problem) => {
    const least = HOLDING * Math.min(1, maxNorm(problem.objective.cost));
    const random = seededRandom(1);
    /** Closes the bounds that hold, and gives random weights that push each other value towards a bound that it has. */
    const faceOf = (given: [Float64Array, Float64Array], multipliers: Float64Array): Float64Array[] => {
      const [lower, upper] = given.map((bounds) => bounds.slice());
      const weights = lower.map((_, k) => {
        if (multipliers[k] > least && lower[k] > -Infinity) upper[k] = lower[k];
        else if (multipliers[k] < -least && upper[k] < Infinity) lower[k] = upper[k];
        const side = lower[k] === upper[k] ? 0 : lower[k] > -HUGE_BOUND ? 1 : upper[k] < HUGE_BOUND ? -1 : 0;
        return side * (1 + random());
      });
      return [lower, upper, weights];
    };
    const [lower, upper, cost] = faceOf([problem.lower, problem.upper], z);
    const [rowLower, rowUpper, rowWeights] = faceOf([problem.rowLower, problem.rowUpper], y);
    const { start, value } = problem.matrix;
    addTransposeProduct(
      problem.matrix,
      rowWeights.map((weight, i) => weight && weight / (maxNorm(value.subarray(start[i], start[i + 1])) || 1)),
      1,
      cost,
    );
    return {
      name: 'optimal face',
      problem: {
        ...problem,
        lower,
        upper,
        rowLower,
        rowUpper,
        start: x,
        objective: { ...problem.objective, sense: 'minimize', constant: 0, cost },
        links: [],
      },
      restore: ({ termination, point, message }) => ({ termination, message, point: point && { x: point.x, y, z } }),
    };
  };
}
