import { type AcceptedPiece, LOWER, UPPER } from '../../certificate/piece';
import type { KktWorkspace } from '../../engines/active-set/kkt-workspace';
import type { Margins } from '../../engines/active-set/margins';
import type { KktPoint } from '../../model/point';
import type { Problem } from '../../model/problem';
import { valuesAsWritten } from '../../model/user-point';
import { type SmoothForm, smoothForm } from '../../reformulate/smooth-form';
import { PATH } from './settings';
import type { SolveSession } from '../session';
import type { GivenStatus } from '../solution';

/**
 * An active set. For each variable and then each row of the smooth form: the bounds that it touches, and those of
 * them that have a multiplier. Where optima tie, the first can be too many; where duals tie, the second too few.
 */
export interface Activity {
  readonly form: SmoothForm;
  readonly touching: Uint8Array;
  readonly binding: Uint8Array;
}

export interface Region {
  readonly status: GivenStatus;
  /** Only at an optimum. */
  readonly activity?: Activity;
}

/** A region along a line. `from` and `to` are in the order in which it was walked. */
export interface Piece extends Region {
  readonly from: number;
  readonly to: number;
  /** How it begins: with the working set of the last one, with a pivot, or with a jump of the variables. */
  readonly entry: 'plain' | 'pivot' | 'jump';
  /** The optimum at `from` or at `to`. */
  objectiveAt?(end: 0 | 1): number;
}

/** What a sweep keeps of an optimum. */
export interface Optimum {
  readonly objective: number;
  readonly x: Float64Array;
  readonly duals: Float64Array;
}

/** A piece that a path has just yielded. Its methods serve until the walk goes on. */
export interface FollowedPiece extends Piece {
  /** Whether it was checked whole, and not only at its end. */
  readonly isStraight: boolean;
  /** For a straight one: the optima at some values on it. */
  optimaAt?(values: readonly number[]): (k: number) => Optimum;
  /** For a curved one. If it ends at a breakpoint, the true place of that may be `uncertainty` away. */
  readonly end?: { readonly optimum: Optimum; readonly activity: Activity; readonly uncertainty: number };
  /** Puts the session at the optimum at its end. */
  hold(): void;
}

function emptyActivity(form: SmoothForm): Activity {
  const size = form.problem.variables.count + form.problem.rows.count;
  return { form, touching: new Uint8Array(size), binding: new Uint8Array(size) };
}

/** Leaves out the lifted sums, which follow the smooth form's `n` variables and its rows. */
export function activityWithin(form: SmoothForm, n: number, accepted: AcceptedPiece): Activity {
  const { variables, rows } = form.problem;
  const [touching, binding] = [accepted.touching, accepted.binding].map((bits) =>
    bits.copyWithin(variables.count, n).subarray(0, variables.count + rows.count),
  );
  return { form, touching, binding };
}

/** From the margins at one point or, with `rates`, all along a straight move of some length from it. */
export function activityOf(
  { form, n, steepBounds }: KktWorkspace,
  margins: Margins,
  rates?: Margins,
  length = 0,
): Activity {
  const activity = emptyActivity(form);
  const count = form.problem.variables.count;
  const { below, above, multiplier, valueNoise, multiplierNoise } = margins;
  for (let own = 0; own < activity.binding.length; own++) {
    const k = own < count ? own : own - count + n;
    if (steepBounds.insetOf(k) !== 0) continue;
    const slackZero = PATH.nonzeroOverNoise * (valueNoise[k] + (rates ? length * rates.valueNoise[k] : 0));
    const multiplierZero =
      PATH.nonzeroOverNoise * (multiplierNoise[k] + (rates ? length * rates.multiplierNoise[k] : 0));
    const lastMultiplier = multiplier[k] + (rates ? length * rates.multiplier[k] : 0);
    // A share that is held off 0 holds its complement as little off 1.
    const touches = steepBounds.insets.size > 0 ? valueNoise[k] : slackZero;
    const touchesLower = below[k] <= touches && !(rates && below[k] + length * rates.below[k] > slackZero);
    const touchesUpper = above[k] <= touches && !(rates && above[k] + length * rates.above[k] > slackZero);
    activity.touching[own] = (touchesLower ? LOWER : 0) | (touchesUpper ? UPPER : 0);
    activity.binding[own] =
      activity.touching[own] &
      ((Math.max(multiplier[k], lastMultiplier) > multiplierZero ? LOWER : 0) |
        (Math.min(multiplier[k], lastMultiplier) < -multiplierZero ? UPPER : 0));
  }
  return withBindingApexes(activity);
}

/** At the optimum of the problem that the solver has just found. */
export function activityHeldBy({ state, coldPoint }: SolveSession, problem: Problem): Activity | undefined {
  return state
    ? activityOf(state.workspace, state.pivots.margins)
    : coldPoint && roughActivityOf(smoothForm(problem), coldPoint);
}

/** From an optimum of the smooth form that has no exact active set. */
function roughActivityOf(form: SmoothForm, point: KktPoint): Activity {
  const activity = emptyActivity(form);
  const problem: Problem = form.problem;
  const { rowValues } = valuesAsWritten(problem, point.x);
  const classify = (k: number, value: number, lower: number, upper: number, multiplier: number): void => {
    const near = PATH.inexactZero * (1 + Math.abs(value));
    activity.touching[k] = (value - lower <= near ? LOWER : 0) | (upper - value <= near ? UPPER : 0);
    activity.binding[k] =
      activity.touching[k] & (multiplier > PATH.inexactZero ? LOWER : multiplier < -PATH.inexactZero ? UPPER : 0);
  };
  const { y, z } = point;
  const x = point.x.subarray(0, problem.variables.count);
  x.forEach((value, j) => classify(j, value, problem.lower[j], problem.upper[j], z[j]));
  rowValues.forEach((value, i) => classify(x.length + i, value, problem.rowLower[i], problem.rowUpper[i], y[i]));
  return withBindingApexes(activity);
}

/** At a norm's apex its row takes all the multiplier, and leaves none to the bound that shows the apex. */
function withBindingApexes(activity: Activity): Activity {
  const {
    form: {
      problem: { variables },
      meanings,
    },
    touching,
    binding,
  } = activity;
  for (let j = variables.count - meanings.length; j < variables.count; j++)
    if (touching[j] && variables.name(j).startsWith('norm#')) binding[j] = touching[j];
  return activity;
}

/** What holds throughout both. */
export function merged(a: Activity, b: Activity): Activity {
  if (a.form.signature !== b.form.signature || a.binding.length !== b.binding.length) return b;
  return {
    form: b.form,
    touching: a.touching.map((bits, k) => bits & b.touching[k]),
    binding: a.binding.map((bits, k) => bits | b.binding[k]),
  };
}

/** Whether `holds` accepts each pair of places that stand for the same variable or row. Hidden ones count only if the rewrites agree. */
export function everyShared(a: Activity, b: Activity, holds: (inA: number, inB: number) => boolean): boolean {
  if (a.form.signature === b.form.signature && a.binding.length === b.binding.length)
    return a.binding.every((_, k) => holds(k, k));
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
    !a ||
    !b ||
    everyShared(a, b, (i, k) => (a.binding[i] & ~b.touching[k]) === 0 && (b.binding[k] & ~a.touching[i]) === 0)
  );
}
