import { clamp, maxNorm } from '../../linalg/vector';
import type { Trial } from './outer';

const SUFFICIENT_FALL = 1e-4;
/** Merits this close, relatively, are equal, so that the slope alone finds the last digits of a smooth minimum. */
const MERIT_ROUNDING = 1e-14;
const EXPANSION = 4;
const MOST_TRIALS = 70;

export interface LineSearch {
  /** The first multiple of the direction to try. */
  readonly first: number;
  /** Stop once the slope has flattened to this share of the first. With 0, go on to the minimum. */
  readonly flattening: number;
  /** The shortest move in the unit box that is worth telling apart. */
  readonly shortest: number;
}

export function isNoWorse(a: Trial, b: Trial): boolean {
  return a.merit <= b.merit + MERIT_ROUNDING * Math.abs(b.merit) && a.merit < Infinity;
}

/** Along the direction, in the coordinates that no bound has stopped. */
function slopeOf({ u, gradient }: Trial, direction: Float64Array): number {
  return direction.reduce((slope, rate, k) => (u[k] === (rate > 0 ? 1 : 0) ? slope : slope + rate * gradient[k]), 0);
}

/**
 * The best point found along a direction, bent to stay in the unit box. It brackets and then narrows by slopes where
 * they help and by halves where not, so it also closes in on a kink, a jump, or the edge of where the merit exists.
 */
export function searchLine<T extends Trial>(
  evaluate: (u: Float64Array) => T,
  from: T,
  direction: Float64Array,
  { first, flattening, shortest }: LineSearch,
): T {
  const firstSlope = Math.min(0, slopeOf(from, direction));
  const size = maxNorm(direction);
  let best = from;
  let near = { step: 0, trial: from, slope: firstSlope };
  let far: typeof near | undefined;
  let step = first;
  for (let trials = 0; trials < MOST_TRIALS; trials++) {
    const u = from.u.map((start, k) => clamp(start + step * direction[k], 0, 1));
    if (u.every((value, k) => value === near.trial.u[k])) break;
    const trial = evaluate(u);
    const slope = slopeOf(trial, direction);
    const falls =
      isNoWorse(trial, near.trial) &&
      isNoWorse(trial, { ...from, merit: from.merit + SUFFICIENT_FALL * step * firstSlope });
    if (falls && isNoWorse(trial, best)) best = trial;
    if (falls && Math.abs(slope) <= -flattening * firstSlope && (firstSlope < 0 || !isNoWorse(from, trial))) break;
    if (falls && slope < 0) near = { step, trial, slope };
    else far = { step, trial, slope };
    if (!far) {
      step *= EXPANSION;
      continue;
    }
    const width = far.step - near.step;
    if (width * size <= shortest) break;
    const secant = far.slope > 0 && trials % 3 !== 2 ? near.slope / (near.slope - far.slope) : 0.5;
    step = near.step + width * clamp(secant, 0.01, 0.99);
  }
  return best;
}
