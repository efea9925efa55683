import { seededRandom } from '../../base/random';
import type { Interval } from '../../numeric/interval-arithmetic';
import type { Form } from './form';
import { Probe } from './probe';

const MOST_CHORDS = 16;
const CHORDS_PER_VARIABLE = 3;
/** A chord's length, as a share of each variable's room. */
const REACH = 0.3;
/** Far above rounding error, so that no convex form is turned away. */
const CLEAR_SAG = 1e-9;

/** A value in a range, near its finite end if it has only one. */
export function pick({ lo, hi }: Interval, share: number): number {
  if (Number.isFinite(hi - lo)) return lo + share * (hi - lo);
  if (lo === -Infinity && hi === Infinity) return 6 * share - 3;
  return lo > -Infinity ? lo + 3 * share * Math.max(1, Math.abs(lo)) : hi - 3 * share * Math.max(1, Math.abs(hi));
}

/** Whether a few chords show that a form is not convex, which spares the search for a proof. Nothing is ever claimed on this. */
export function looksNonconvex(form: Form): boolean {
  const probe = new Probe(form, { left: Infinity });
  const { variables } = probe;
  const random = seededRandom(variables.length);
  for (let count = 0; count < Math.min(MOST_CHORDS, CHORDS_PER_VARIABLE * variables.length); count++) {
    const centre = variables.map(({ range }) => pick(range, random()));
    // In many dimensions, a random direction seldom finds the few bad ones.
    const movingShare = count % 2 === 0 ? 1 : 2 / variables.length;
    const step = variables.map(({ range }, k) => {
      const room = Math.min(centre[k] - range.lo, range.hi - centre[k], 1 + Math.abs(centre[k]));
      return random() < movingShare ? REACH * room * (2 * random() - 1) : 0;
    });
    const [a, b, middle] = [-1, 1, 0].map((side) => {
      const value = probe.value(centre.map((at, k) => at + side * step[k]));
      return probe.isInRegion ? value : NaN;
    });
    if (middle - (a + b) / 2 > CLEAR_SAG * (1 + probe.termSize)) return true;
  }
  return false;
}
