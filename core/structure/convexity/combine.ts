import { type AddedRow, extend } from '../../model/extend';
import { add, scale } from '../../numeric/interval-arithmetic';
import { productError, sumError } from '../../numeric/interval-rounding';
import type { Problem } from '../../model/problem';

/** Pairs are formed among at most this many rows, of at most this many terms. */
const MOST_ROWS = 40;
const MOST_TERMS = 6;

type Terms = Map<number, number>;

/**
 * The problem with the rows that follow from eliminating a variable between two short linear rows. Propagation
 * looks at one row at a time, and would not see that x + y ≥ 1 and x − y ≥ 0 give x ≥ ½.
 */
export function withCombinedRows(problem: Problem): Problem {
  const { start, index, value } = problem.matrix;
  const short: { row: number; terms: Terms }[] = [];
  for (let row = 0; row < problem.rows.count && short.length <= MOST_ROWS; row++) {
    const count = start[row + 1] - start[row];
    if (count < 2 || count > MOST_TERMS || problem.nonlinear.has(row)) continue;
    short.push({
      row,
      terms: new Map(Array.from({ length: count }, (_, k) => [index[start[row] + k], value[start[row] + k]])),
    });
  }
  if (short.length < 2 || short.length > MOST_ROWS) return problem;
  const sidesOf = (row: number) => ({ lo: problem.rowLower[row], hi: problem.rowUpper[row] });
  const rows: AddedRow[] = [];
  const entries: { row: number; column: number; value: number }[] = [];
  short.forEach((first, k) => {
    for (const second of short.slice(0, k)) {
      for (const [j, a] of first.terms) {
        const b = second.terms.get(j);
        if (!a || !b) continue;
        const { lo, hi } = add(scale(sidesOf(first.row), b), scale(sidesOf(second.row), -a));
        const terms = exactCombination(first.terms, b, second.terms, -a);
        const isShorter = terms && terms.size < Math.max(first.terms.size, second.terms.size);
        if (!isShorter || (lo === -Infinity && hi === Infinity)) continue;
        for (const [column, weight] of terms)
          entries.push({ row: problem.rows.count + rows.length, column, value: weight });
        rows.push({ name: '', span: problem.objective.span, lower: lo, upper: hi });
      }
    }
  });
  return rows.length > 0 ? extend(problem, { rows, entries }) : problem;
}

/** Undefined if a coefficient would have to be rounded. */
function exactCombination(first: Terms, a: number, second: Terms, b: number): Terms | undefined {
  const terms: Terms = new Map();
  for (const j of new Set([...first.keys(), ...second.keys()])) {
    const [u, v] = [first.get(j) ?? 0, second.get(j) ?? 0];
    const total = a * u + b * v;
    if (productError(a, u, a * u) !== -productError(b, v, b * v) || sumError(a * u, b * v, total) !== 0)
      return undefined;
    if (total !== 0) terms.set(j, total);
  }
  return terms;
}
