import type { Side } from '../model/catalogue';
import { extend, withoutObjective } from '../model/extend';
import type { Problem } from '../model/problem';

export interface Elastic {
  readonly problem: Problem;
  /** The side that each added variable relaxes, in order. They come after the problem's own. */
  readonly relaxed: readonly { readonly row: number; readonly side: Side }[];
}

/** Minimises the weighted sum of the rows' violations, within the variables' bounds. A side of weight Infinity stays as it is. */
export function elastic(
  problem: Problem,
  weightOf: (row: number, side: Side) => number = () => 1,
  unitOf: (row: number) => number = () => 1,
): Elastic {
  const { rows, rowLower, rowUpper } = problem;
  const relaxed: { row: number; side: Side }[] = [];
  for (let row = 0; row < rows.count; row++) {
    if (Number.isFinite(rowLower[row]) && weightOf(row, 'lower') < Infinity) relaxed.push({ row, side: 'lower' });
    if (Number.isFinite(rowUpper[row]) && weightOf(row, 'upper') < Infinity) relaxed.push({ row, side: 'upper' });
  }
  const variables = relaxed.map(({ row, side }) => ({
    name: `${rows.name(row)}.${side}`,
    span: rows.span(row),
    lower: 0,
    upper: Infinity,
    cost: weightOf(row, side),
  }));
  const entries = relaxed.map(({ row, side }, k) => ({
    row,
    column: problem.variables.count + k,
    value: side === 'lower' ? unitOf(row) : -unitOf(row),
  }));
  return { problem: extend(withoutObjective(problem), { variables, entries }), relaxed };
}
