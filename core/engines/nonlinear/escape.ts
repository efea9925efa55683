import { seededRandom } from '../../base/random';
import type { Candidate } from '../../certificate/residuals';
import type { SolveContext } from '../context';
import { pushedInside } from '../newton/inside';
import { Barrier, type Ending, USUAL } from './barrier';
import { type SecondOrder, secondOrderAt } from './second-order';
import { isDefinedAt, scattered } from './starts';
import type { Workspace } from './workspace';

/** A stationary point that may be no minimum is nudged by this share of its size, and solved again at a small barrier weight. */
const NUDGE = 1e-2;
const NUDGE_MU = 1e-6;
/** In pairs, the second opposite to the first. */
const NUDGES: Record<SecondOrder, number> = { strict: 0, flat: 2, saddle: 6, degenerate: 4, pole: 4 };
const MOST_ESCAPES = 10;
/** A fall in the objective, relative to its size, that is more than the two solves' errors. */
const REAL_FALL = 1e-7;
/** Beyond a pole the objective can fall so far that no row's violation accounts for it. */
const PLUNGE = 1e3;

/** A lower point; or for a seeming saddle, one as low whose multipliers, which need not be unique, show it to be none. */
function findBetter(space: Workspace, point: Candidate, order: SecondOrder, context: SolveContext): Ending | undefined {
  const { compiled } = space;
  const objective = space.objectiveAt(point);
  const margin = REAL_FALL * (Math.abs(objective) + NUDGE / space.functions.objectiveScale);
  const random = seededRandom(context.iterations.length);
  // What holds a degenerate point may be no wall but a line that can be stepped over.
  space.kktResiduals.measure(point);
  const downhill = point.x.map(
    (value, j) => value - NUDGE * (1 + Math.abs(value)) * (Math.sign(compiled.gradient[j]) || 0),
  );
  let nudged = point.x;
  for (let nudge = 0; nudge < NUDGES[order]; nudge++) {
    if (nudge % 2 === 1) nudged = nudged.map((value, j) => 2 * point.x[j] - value);
    else nudged = nudge === 0 && order === 'degenerate' ? downhill : scattered(point.x, compiled.bounds, NUDGE, random);
    const x = pushedInside(nudged, compiled.bounds, NUDGE ** 2);
    if (!isDefinedAt(compiled, x)) continue;
    const ending = new Barrier(space, context, { ...USUAL, x, mu: NUDGE_MU }).solve();
    const isStationary = ending.kind === 'stationary';
    const fall = objective - space.objectiveAt(ending.point);
    // Without multipliers, nothing bounds what a small violation gains.
    if (
      fall > margin &&
      (isStationary ||
        ending.point.residuals.primal <= context.tolerance ** 2 ||
        (order === 'pole' && fall > PLUNGE * (1 + Math.abs(objective))))
    )
      return ending;
    if (order === 'saddle' && isStationary && fall > -margin && secondOrderAt(space, ending.point) !== 'saddle')
      return ending;
  }
  return undefined;
}

/** Solves again from points near a stationary one that may not be a minimum, for as long as that leads lower. Ends `stationary` only at a local minimum. */
export function escapeSaddles(space: Workspace, first: Ending, context: SolveContext): Ending {
  let present = first;
  for (let escape = 0; present.kind === 'stationary'; escape++) {
    const order = secondOrderAt(space, present.point);
    const better = escape < MOST_ESCAPES ? findBetter(space, present.point, order, context) : undefined;
    if (!better) return order === 'saddle' ? { ...present, kind: 'saddle' } : present;
    present = better;
  }
  return present;
}
