import type { Problem } from '../model/problem';
import { convertingMultipliers, type Reformulation } from './reformulation';

/** One row can fix a variable that leaves another with a single one, and so on; chains longer than this are rare. */
const MOST_PASSES = 4;

interface Step {
  readonly row: number;
  /** The row's entries for the variables that were not yet fixed. */
  readonly places: readonly number[];
  /** Which signs the row's multiplier may take. */
  readonly positive: boolean;
  readonly negative: boolean;
}

/**
 * Turns linear rows into bounds where that loses nothing: a row in one variable, and a row that holds only with all its
 * variables at a bound. The method never evaluates outside bounds, so such rows then guard the functions' domains too.
 * Every row keeps its index; one that became bounds is left free.
 */
class Tightening {
  readonly problem: Problem;
  readonly steps: Step[] = [];

  constructor(original: Problem) {
    const { lower, upper, rowLower, rowUpper } = original;
    this.problem = {
      ...original,
      lower: lower.slice(),
      upper: upper.slice(),
      rowLower: rowLower.slice(),
      rowUpper: rowUpper.slice(),
    };
    for (let pass = 0, known = -1; pass < MOST_PASSES && known < this.steps.length; pass++) {
      known = this.steps.length;
      for (let i = 0; i < rowLower.length; i++) if (!original.nonlinear.has(i)) this.tighten(i);
    }
  }

  private tighten(row: number): void {
    const {
      lower,
      upper,
      rowLower,
      rowUpper,
      matrix: { start, index, value },
    } = this.problem;
    if (rowLower[row] === -Infinity && rowUpper[row] === Infinity) return;
    const places: number[] = [];
    let fixed = 0;
    let least = 0;
    let most = 0;
    for (let p = start[row]; p < start[row + 1]; p++) {
      const j = index[p];
      if (value[p] === 0 || lower[j] === upper[j]) {
        fixed += value[p] === 0 ? 0 : value[p] * lower[j];
        continue;
      }
      places.push(p);
      least += value[p] * (value[p] > 0 ? lower[j] : upper[j]);
      most += value[p] * (value[p] > 0 ? upper[j] : lower[j]);
    }
    const low = rowLower[row] - fixed;
    const high = rowUpper[row] - fixed;
    if (least > high || most < low) return;
    if (least === high || most === low) {
      for (const p of places)
        lower[index[p]] = upper[index[p]] = value[p] > 0 === (least === high) ? lower[index[p]] : upper[index[p]];
      this.steps.push({ row, places, positive: least !== high, negative: least === high });
    } else if (places.length === 1) {
      const j = index[places[0]];
      const [from, to] = [low / value[places[0]], high / value[places[0]]].sort((a, b) => a - b);
      [lower[j], upper[j]] = [Math.min(Math.max(lower[j], from), upper[j]), Math.max(Math.min(upper[j], to), lower[j])];
      this.steps.push({ row, places, positive: low > least, negative: high < most });
    } else {
      return;
    }
    rowLower[row] = -Infinity;
    rowUpper[row] = Infinity;
  }

  /** Hands the reduced costs at bounds that came from rows back to those rows, as their multipliers. */
  restore(y: Float64Array, reducedCosts: Float64Array): void {
    const { start, index, value } = this.problem.matrix;
    for (const { row, places, positive, negative } of this.steps.toReversed()) {
      let multiplier = 0;
      for (const p of places) {
        const ratio = reducedCosts[index[p]] / value[p];
        if (positive && ratio > 0) multiplier = Math.max(multiplier, ratio);
        if (negative && ratio < 0) multiplier = Math.min(multiplier, ratio);
      }
      if (multiplier === 0) continue;
      y[row] = multiplier;
      for (let p = start[row]; p < start[row + 1]; p++) {
        if (value[p] !== 0)
          reducedCosts[index[p]] =
            reducedCosts[index[p]] / value[p] === multiplier ? 0 : reducedCosts[index[p]] - value[p] * multiplier;
      }
    }
  }
}

export function rowsToBounds(problem: Problem): Reformulation | undefined {
  const tightening = new Tightening(problem);
  if (tightening.steps.length === 0) return undefined;
  return convertingMultipliers('rows to bounds', tightening.problem, ({ y, z }) => tightening.restore(y, z));
}
