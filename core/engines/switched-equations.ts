// A guard against a fault in the presolve of HiGHS 1.15.
//
// Where either value of a binary forces all the other variables of an equation to their bounds, HiGHS writes them in terms
// of it. It sees that by their implied bounds, but substitutes the declared ones. So for `a + p - n = 0.5`, `p + n <= 0.5`
// it proves a false optimum, or, if p and n have no upper bounds, never ends.
import { UNWATCHED } from '../base/watch';
import type { Box } from '../model/box';
import type { Problem } from '../model/problem';
import { integerFlags } from '../model/units';
import { impliedBounds } from '../structure/bounds/propagate';

/** Relative to the binary's coefficient. It is well above HiGHS's own, since a needless implied bound does no harm. */
const SAME_REACH = 1e-6;

/** The bounds of a linear problem, with the implied ones declared for the variables of each such equation. */
export function switchedBounds(problem: Problem): Box {
  const { start, index, value } = problem.matrix;
  const isInteger = integerFlags(problem);
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  let implied: Box | undefined;
  problem.rowLower.forEach((side, row) => {
    if (side !== problem.rowUpper[row] || start[row + 1] - start[row] < 3) return;
    const [columns, weights] = [index, value].map((all) => all.subarray(start[row], start[row + 1]));
    if (!columns.some((j) => isInteger[j]) || columns.every((j) => isInteger[j])) return;
    const box = (implied ??= impliedBounds(problem, UNWATCHED));
    let [least, most] = [-side, -side];
    weights.forEach((weight, k) => {
      const ends = [weight * box.lower[columns[k]], weight * box.upper[columns[k]]];
      least += Math.min(...ends);
      most += Math.max(...ends);
    });
    // HiGHS may know wider bounds than these, so a shorter reach counts too.
    const reach = Math.max(most, -least) * (1 - SAME_REACH);
    if (!columns.some((j, k) => isInteger[j] && reach <= Math.abs(weights[k]))) return;
    // HiGHS declares an integer's implied bounds itself, and must not be given fractional ones.
    for (const j of columns) if (!isInteger[j]) [lower[j], upper[j]] = [box.lower[j], box.upper[j]];
  });
  return { lower, upper };
}
