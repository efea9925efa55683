import type { Functions } from '../../model/functions';
import { checkedFarkas, checkedRay } from '../../solver/check/certificates';
import type { Status } from '../../solver/solution';
import { directionOf } from '../sweep/line';
import { activityOf, type Stretch } from '../sweep/region';
import type { Position } from '../warm/position';

/** A certificate is checked this far beyond the end, beside 1 + the parameter's value there. */
const BEYOND = 1e-4;

/**
 * Follows an LP or QP along a parameter in which it is piecewise linear, by pivots alone. It returns the status beyond
 * its end where a certificate shows it. The position is left in disorder.
 */
export function* straightWalk(
  position: Position,
  index: number,
  sign: number,
  status: Status,
): Generator<Stretch, Status | undefined> {
  const { frame, pivots, push } = position;
  const { value } = frame.problem.parameters[index];
  const reach = 1 + Math.abs(value);
  position.pushAlong(directionOf(frame.problem, index, sign));
  let walked = 0;
  for (let steps = 0; steps < position.mostPivots; steps++) {
    const ending = pivots.follow(push, { length: 0, unit: 1 / reach, staysPut: true, mostPivots: position.mostPivots });
    if (ending === 'stuck') break;
    if (ending !== 'done')
      return isCertified(position, ending, walked + BEYOND * (reach + walked)) ? ending : undefined;
    const block = pivots.findBlock(Infinity);
    const length = block?.length ?? Infinity;
    const activity = activityOf(frame, pivots.margins, pivots.response.rates, Math.min(length, reach));
    yield {
      from: value + sign * walked,
      to: value + sign * (walked + length),
      status,
      activity,
      entry: pivots.leapt.variables ? 'leap' : 'pivot',
    };
    if (!block) break;
    pivots.advance(length);
    walked += length;
    if (!pivots.pivot(block)) return 'infeasible';
  }
  return undefined;
}

/** Whether the last response proves the status of the problem that lies this far along the push. */
function isCertified(
  { frame: { functions, n }, pivots, push }: Position,
  status: 'infeasible' | 'unbounded',
  length: number,
): boolean {
  const {
    point,
    response: { step },
  } = pivots;
  const moved = (bounds: Float64Array, rates: Float64Array, first: number): Float64Array =>
    bounds.map((bound, k) => bound + length * rates[first + k]);
  const { lower, upper, rowLower, rowUpper } = functions.bounds;
  functions.evaluate(point.x);
  functions.differentiate(point.y);
  const bounds = {
    lower: moved(lower, push.lower, 0),
    upper: moved(upper, push.upper, 0),
    rowLower: moved(rowLower, push.lower, n),
    rowUpper: moved(rowUpper, push.upper, n),
  };
  const beyond: Functions = Object.create(functions, {
    bounds: { value: bounds },
    gradient: { value: moved(functions.gradient, push.gradient, 0) },
  });
  if (status === 'infeasible')
    return (
      bounds.lower.some((bound, j) => bound > bounds.upper[j]) ||
      checkedFarkas(
        beyond,
        point.x,
        step.slice(n).map((rate) => -rate),
      ) !== undefined
    );
  // The point stays feasible only if no bound moves.
  return (
    [push.lower, push.upper].every((rates) => rates.every((rate) => rate === 0)) &&
    checkedRay(beyond, step.slice(0, n)) !== undefined
  );
}
