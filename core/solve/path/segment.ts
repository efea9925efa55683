import { rounded, roundedAll } from '../../certificate/tidy';
import type { PrimalDual } from '../../model/point';
import { type Problem, senseSign } from '../../model/problem';
import type { Optimum } from './piece';

/** The optima on a straight piece, which need no solve. `rate` is for each unit that the parameter moves away from `from`. */
export function optimaOn(
  problem: Problem,
  objectiveAt: (value: number, x: Float64Array) => number,
  from: number,
  start: PrimalDual,
  rate: PrimalDual,
  values: readonly number[],
): (k: number) => Optimum {
  const [x, duals] = (['x', 'y'] as const).map((part) => {
    const base = roundedAll(start[part]);
    const moving: number[] = [];
    rate[part].forEach((own, k) => own !== 0 && moving.push(k));
    return (value: number): Float64Array => {
      const point = base.slice();
      for (const k of moving) point[k] = rounded(base[k] + Math.abs(value - from) * rate[part][k], 0);
      return point;
    };
  });
  // The objective is the parabola through the first value, the middle one and the last.
  const knots = [...new Set([values[0], values[values.length >> 1], values[values.length - 1]])];
  const objectives = knots.map((value) => objectiveAt(value, x(value)));
  const [a, b, c] = knots;
  const slope = (objectives[1] - objectives[0]) / (b - a) || 0;
  const bend = ((objectives[2] - objectives[1]) / (c - b) - slope) / (c - a) || 0;
  const sign = senseSign(problem);
  return (k) => {
    const value = values[k];
    const y = duals(value).subarray(0, problem.rows.count);
    for (let i = 0; sign < 0 && i < y.length; i++) y[i] = -y[i];
    const between = (): number => objectives[0] + (value - a) * (slope + bend * (value - b));
    return {
      objective: objectives[knots.indexOf(value)] ?? rounded(between(), 0),
      x: x(value).subarray(0, problem.variables.count),
      duals: y,
    };
  };
}
