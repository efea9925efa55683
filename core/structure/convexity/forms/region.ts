import { pushTo } from '../../../base/group';
import { add, divide, exactly, intersect, type Interval, REALS, scale } from '../../../numeric/interval-arithmetic';
import type { Problem } from '../../../model/problem';
import type { Structure } from './form';
import { COEFFICIENT_ERROR } from '../limits';

/** The convex set on which a proof holds: a box, cut by linear rows. */
export interface Region {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  /** The range of Σ weight·x[index] that the rows give, for ascending indices. */
  readonly linearRange?: (terms: readonly (readonly [index: number, weight: number])[]) => Interval;
}

type Affine = Structure & { kind: 'sum' };

/** What is known of an affine form beyond `onBox`, its range on the box. */
export function affineRange(region: Region, form: Affine, onBox: Interval): Interval {
  const known = { lo: cancels(form, onBox.lo, 1) ? 0 : -Infinity, hi: cancels(form, onBox.hi, -1) ? 0 : Infinity };
  if (!region.linearRange || form.args.length < 2) return known;
  const terms = form.args.map((arg, k) => [arg.kind === 'variable' ? arg.index : -1, form.weights[k]] as const);
  const linear = region.linearRange(terms.sort(([a], [b]) => a - b));
  return intersect(known, add(linear, exactly(form.constant)));
}

/** Whether an end of the range misses 0 only because a weight is rounded, as that of x/3 − 1 does on x ≥ 3. */
function cancels({ args, weights }: Affine, end: number, side: number): boolean {
  if (!(side * end < 0) || !Number.isFinite(end)) return false;
  let doubt = 0;
  args.forEach(({ range }, k) => {
    const bound = side * weights[k] > 0 ? range.lo : range.hi;
    if (!Number.isInteger(weights[k]) || !Number.isInteger(bound))
      doubt += Math.abs(weights[k] * bound) * COEFFICIENT_ERROR;
  });
  return Math.abs(end) <= doubt;
}

/** Finds the linear rows of which a sum is a multiple. */
export function linearRanges(problem: Problem): NonNullable<Region['linearRange']> {
  const { start, index, value } = problem.matrix;
  const keyOf = (count: number, first: number, last: number): string => `${count},${first},${last}`;
  let rowsByKey: Map<string, number[]> | undefined;
  const indexRows = (): Map<string, number[]> => {
    const found = new Map<string, number[]>();
    for (let row = 0; row < problem.rows.count; row++) {
      const count = start[row + 1] - start[row];
      if (count < 2 || problem.nonlinear.has(row)) continue;
      pushTo(found, keyOf(count, index[start[row]], index[start[row + 1] - 1]), row);
    }
    return found;
  };
  return (terms) => {
    const [[first, lead], [last]] = [terms[0], terms[terms.length - 1]];
    let range = REALS;
    for (const row of (rowsByKey ??= indexRows()).get(keyOf(terms.length, first, last)) ?? []) {
      const at = start[row];
      const isMultiple =
        value[at] !== 0 &&
        terms.every(([j, weight], k) => index[at + k] === j && weight * value[at] === lead * value[at + k]);
      const sides = { lo: problem.rowLower[row], hi: problem.rowUpper[row] };
      if (isMultiple) range = intersect(range, divide(scale(sides, lead), exactly(value[at])));
    }
    return range;
  };
}
