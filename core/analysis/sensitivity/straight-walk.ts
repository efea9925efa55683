import type { Functions } from '../../model/functions';
import { checkedFarkas, checkedRay } from '../../certificate/certificates';
import type { Status } from '../../solve/solution';
import { directionOf } from '../sweep/line';
import { activityOf, type Stretch } from '../sweep/region';
import type { ActiveSetState } from '../../engines/active-set/state';

/** A certificate is checked this far beyond the end, beside 1 + the parameter's value there. */
const BEYOND = 1e-4;

/**
 * Follows an LP or QP along a parameter in which it is piecewise linear, by pivots alone. It returns the status beyond
 * its end where a certificate shows it. The position is left in disorder.
 */
export function* straightWalk(
  state: ActiveSetState,
  index: number,
  sign: number,
  status: Status,
): Generator<Stretch, Status | undefined> {
  const { workspace, pivots, perturbation } = state;
  const { value } = workspace.problem.parameters[index];
  const reach = 1 + Math.abs(value);
  state.perturbAlong(directionOf(workspace.problem, index, sign));
  let walked = 0;
  for (let steps = 0; steps < state.mostPivots; steps++) {
    const ending = pivots.follow(perturbation, {
      length: 0,
      unit: 1 / reach,
      staysPut: true,
      mostPivots: state.mostPivots,
    });
    if (ending === 'stuck') break;
    if (ending !== 'done') return isCertified(state, ending, walked + BEYOND * (reach + walked)) ? ending : undefined;
    const block = pivots.findBlock(Infinity);
    const length = block?.length ?? Infinity;
    const activity = activityOf(workspace, pivots.margins, pivots.sensitivity.rates, Math.min(length, reach));
    yield {
      from: value + sign * walked,
      to: value + sign * (walked + length),
      status,
      activity,
      entry: pivots.jumped.variables ? 'leap' : 'pivot',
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
  { workspace: { functions, n }, pivots, perturbation }: ActiveSetState,
  status: 'infeasible' | 'unbounded',
  length: number,
): boolean {
  const {
    point,
    sensitivity: { step },
  } = pivots;
  const moved = (bounds: Float64Array, rates: Float64Array, first: number): Float64Array =>
    bounds.map((bound, k) => bound + length * rates[first + k]);
  const { lower, upper, rowLower, rowUpper } = functions.bounds;
  functions.evaluate(point.x);
  functions.differentiate(point.y);
  const bounds = {
    lower: moved(lower, perturbation.lower, 0),
    upper: moved(upper, perturbation.upper, 0),
    rowLower: moved(rowLower, perturbation.lower, n),
    rowUpper: moved(rowUpper, perturbation.upper, n),
  };
  const beyond: Functions = Object.create(functions, {
    bounds: { value: bounds },
    gradient: { value: moved(functions.gradient, perturbation.gradient, 0) },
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
    [perturbation.lower, perturbation.upper].every((rates) => rates.every((rate) => rate === 0)) &&
    checkedRay(beyond, step.slice(0, n)) !== undefined
  );
}
