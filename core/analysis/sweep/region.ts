import type { Point } from '../../model/point';
import { senseSign, type Problem } from '../../model/problem';
import { type SmoothForm, smoothForm } from '../../reformulate/smooth-form';
import type { Status } from '../../solve/solution';
import type { KktWorkspace } from '../../engines/active-set/kkt-workspace';
import type { Margins } from '../../engines/active-set/margins';
import type { SolveSession } from '../../solve/session';

export const LOWER = 1;
export const UPPER = 2;
/** A margin is surely not 0 at this many times its noise. */
const SURE = 100;
/** Without an active set, an optimum is known only to about the square root of the solver's tolerance. */
const ROUGHLY_ZERO = 1e-6;

/**
 * An active set. For each variable and then each row of the smooth form: the bounds that it touches, and those of
 * them that have a multiplier. Where optima tie, the first can be too many; where duals tie, the second too few.
 */
export interface Activity {
  readonly form: SmoothForm;
  readonly touching: Uint8Array;
  readonly firm: Uint8Array;
}

export interface Region {
  readonly status: Status;
  /** Only at an optimum. */
  readonly activity?: Activity;
}

/** A region along a line. `from` and `to` are in the order in which it was walked. */
export interface Stretch extends Region {
  readonly from: number;
  readonly to: number;
  /** How it begins: where the last one ended with the same working set, with a pivot, or with a leap of the variables. */
  readonly entry: 'plain' | 'pivot' | 'leap';
  /** The optimum at each end. */
  readonly objectives?: readonly [number, number];
}

function emptyActivity(form: SmoothForm): Activity {
  const size = form.problem.variables.count + form.problem.rows.count;
  return { form, touching: new Uint8Array(size), firm: new Uint8Array(size) };
}

/** From the margins at one point or, with `rates`, all along a straight move of some length from it. */
export function activityOf({ form, n }: KktWorkspace, margins: Margins, rates?: Margins, length = 0): Activity {
  const activity = emptyActivity(form);
  const count = form.problem.variables.count;
  const { below, above, multiplier, valueNoise, multiplierNoise } = margins;
  for (let own = 0; own < activity.firm.length; own++) {
    const k = own < count ? own : own - count + n;
    const slack = SURE * (valueNoise[k] + (rates ? length * rates.valueNoise[k] : 0));
    const force = SURE * (multiplierNoise[k] + (rates ? length * rates.multiplierNoise[k] : 0));
    const lastWeight = multiplier[k] + (rates ? length * rates.multiplier[k] : 0);
    const touchesLower = below[k] <= slack && !(rates && below[k] + length * rates.below[k] > slack);
    const touchesUpper = above[k] <= slack && !(rates && above[k] + length * rates.above[k] > slack);
    activity.touching[own] = (touchesLower ? LOWER : 0) | (touchesUpper ? UPPER : 0);
    activity.firm[own] =
      activity.touching[own] &
      ((Math.max(multiplier[k], lastWeight) > force ? LOWER : 0) |
        (Math.min(multiplier[k], lastWeight) < -force ? UPPER : 0));
  }
  return withFirmApexes(activity);
}

/** At the optimum of the problem that the solver has just found. */
export function activityHeldBy({ state, coldPoint }: SolveSession, problem: Problem): Activity | undefined {
  return state
    ? activityOf(state.workspace, state.pivots.margins)
    : coldPoint && roughActivityOf(smoothForm(problem), coldPoint);
}

/** From an optimum of the smooth form that has no exact active set. */
function roughActivityOf(form: SmoothForm, { x, rowValues, reducedCosts, duals }: Point): Activity {
  const activity = emptyActivity(form);
  const problem: Problem = form.problem;
  const classify = (k: number, value: number, lower: number, upper: number, dual: number): void => {
    const near = ROUGHLY_ZERO * (1 + Math.abs(value));
    const multiplier = senseSign(problem) * dual;
    activity.touching[k] = (value - lower <= near ? LOWER : 0) | (upper - value <= near ? UPPER : 0);
    activity.firm[k] =
      activity.touching[k] & (multiplier > ROUGHLY_ZERO ? LOWER : multiplier < -ROUGHLY_ZERO ? UPPER : 0);
  };
  x.forEach((value, j) => classify(j, value, problem.lower[j], problem.upper[j], reducedCosts[j]));
  rowValues.forEach((value, i) => classify(x.length + i, value, problem.rowLower[i], problem.rowUpper[i], duals[i]));
  return withFirmApexes(activity);
}

/** At a norm's apex its row takes all the multiplier, and leaves none to the bound that shows the apex. */
function withFirmApexes(activity: Activity): Activity {
  const {
    form: {
      problem: { variables },
      meanings,
    },
    touching,
    firm,
  } = activity;
  for (let j = variables.count - meanings.length; j < variables.count; j++)
    if (touching[j] && variables.name(j).startsWith('norm#')) firm[j] = touching[j];
  return activity;
}

/** What holds throughout both. */
export function merged(a: Activity, b: Activity): Activity {
  if (a.form.signature !== b.form.signature || a.firm.length !== b.firm.length) return b;
  return {
    form: b.form,
    touching: a.touching.map((bits, k) => bits & b.touching[k]),
    firm: a.firm.map((bits, k) => bits | b.firm[k]),
  };
}

/** Whether `holds` accepts each pair of places that stand for the same variable or row. Hidden ones count only if the rewrites agree. */
export function everyShared(a: Activity, b: Activity, holds: (inA: number, inB: number) => boolean): boolean {
  if (a.form.signature === b.form.signature && a.firm.length === b.firm.length)
    return a.firm.every((_, k) => holds(k, k));
  const [countA, countB] = [a, b].map(({ form }) => form.problem.variables.count);
  for (let j = 0; j < countA - a.form.meanings.length; j++) if (!holds(j, j)) return false;
  const [rowsA, rowsB] = [a.form.problem.rows, b.form.problem.rows];
  for (
    let i = 0;
    i < Math.min(rowsA.count, rowsB.count) && !rowsA.name(i).includes('#') && !rowsB.name(i).includes('#');
    i++
  ) {
    if (!holds(countA + i, countB + i)) return false;
  }
  return true;
}

/**
 * Whether two regions can be one. A bound with a multiplier is touched by every optimum, so a change is real only where
 * such a bound of one is loose in the other. Any other difference is a choice among tied optima or tied duals.
 */
export function areAlike({ status, activity: a }: Region, { status: other, activity: b }: Region): boolean {
  if (status !== other) return false;
  return (
    !a || !b || everyShared(a, b, (i, k) => (a.firm[i] & ~b.touching[k]) === 0 && (b.firm[k] & ~a.touching[i]) === 0)
  );
}
