import type { Bounds } from '../model/program/functions';
import type { Problem } from '../model/problem';
import { add, exactly, scale } from '../numeric/interval-arithmetic';

/** A binary variable's coefficient in a one-sided row that, at one of its values, lets the row hold whatever the others are. */
export interface BigM {
  readonly row: number;
  /** In the matrix. */
  readonly place: number;
  /** The least size that lets it. */
  readonly needed: number;
}

/** The coefficients that are larger than they need be. `lower` and `upper` are bounds that every feasible point keeps. */
export function oversizedMs(problem: Problem, { lower, upper }: Pick<Bounds, 'lower' | 'upper'>): BigM[] {
  const { start, index, value } = problem.matrix;
  const binaries = new Set(problem.discrete?.integers.filter((j) => problem.lower[j] === 0 && problem.upper[j] === 1));
  const found: BigM[] = [];
  for (let row = 0; row < problem.rows.count; row++) {
    const sign = problem.rowLower[row] === -Infinity ? 1 : -1;
    const side = sign > 0 ? problem.rowUpper[row] : -problem.rowLower[row];
    if (problem.nonlinear.has(row) || Number.isFinite(problem.rowUpper[row] - problem.rowLower[row])) continue;
    let place = -1;
    for (let p = start[row]; p < start[row + 1]; p++)
      if (binaries.has(index[p]) && (place < 0 || Math.abs(value[p]) > Math.abs(value[place]))) place = p;
    if (place < 0 || !Number.isFinite(side)) continue;
    // The row is in force at the value that makes this term larger.
    let excess = add(exactly(Math.max(0, sign * value[place])), exactly(-side));
    for (let p = start[row]; p < start[row + 1]; p++)
      if (p !== place) excess = add(excess, scale({ lo: lower[index[p]], hi: upper[index[p]] }, sign * value[p]));
    if (excess.hi > 0 && excess.hi < Math.abs(value[place])) found.push({ row, place, needed: excess.hi });
  }
  return found;
}
