import { orthogonalise } from '../linalg/orthogonalise';
import { matrixOf, type SparseMatrix } from '../linalg/sparse';

/** The weights that a solver finds can make terms cancel only to this share. */
export const SOLVER_ERROR = 1e-11;
/** Among rows of this condition, such as the powers of some years, one more falls below rounding error without being dependent. */
const BLURRED = 1e9;
/** Some milliseconds. A larger certificate is not examined. */
const MOST_WORK = 2e6;

/** The rows that have a weight, short rows first, in the columns where they cancel. */
function cancellingRows(
  { start, index, value, columnCount }: SparseMatrix,
  weights: Float64Array,
  matters: (column: number) => boolean,
): { rows: SparseMatrix; used: number[] } {
  const used = [...weights.keys()]
    .filter((i) => weights[i] !== 0)
    .sort((a, b) => start[a + 1] - start[a] - (start[b + 1] - start[b]));
  const eachEntry = (visit: (row: number, column: number, entry: number) => void): void =>
    used.forEach((i, row) => {
      for (let p = start[i]; p < start[i + 1]; p++)
        if (value[p] !== 0 && matters(index[p])) visit(row, index[p], value[p]);
    });
  const sums = new Float64Array(columnCount);
  const terms = new Float64Array(columnCount);
  eachEntry((row, j, entry) => {
    sums[j] += weights[used[row]] * entry;
    terms[j] += Math.abs(weights[used[row]] * entry);
  });
  const [rows, columns, entries]: number[][] = [[], [], []];
  eachEntry((row, j, entry) => {
    if (!(Math.abs(sums[j]) <= SOLVER_ERROR * terms[j])) return;
    rows.push(row);
    columns.push(j);
    entries.push(entry);
  });
  return { rows: matrixOf(used.length, columnCount, rows, columns, entries), used };
}

/** Each entry, times its row's weight, as a share of its column. */
function sharesOf(matrix: SparseMatrix, weightOf: (row: number) => number): SparseMatrix {
  const { start, index, rowCount, columnCount } = matrix;
  const value = matrix.value.slice();
  const totals = new Float64Array(columnCount);
  for (let i = 0; i < rowCount; i++)
    for (let p = start[i]; p < start[i + 1]; p++) totals[index[p]] += Math.abs((value[p] *= weightOf(i)));
  return { ...matrix, value: value.map((term, p) => term / totals[index[p]]) };
}

/**
 * Σ weightsᵢ·rowᵢ nearly vanishes in some of the columns that `matters` picks. That is the error of the weights only if the rows
 * are dependent there, to rounding. Otherwise a point far enough out tells them apart, and the sum proves nothing.
 */
export function cancelsOnlyNearly(
  matrix: SparseMatrix,
  weights: Float64Array,
  matters: (column: number) => boolean,
): boolean {
  const { rows, used } = cancellingRows(matrix, weights, matters);
  const weighted = orthogonalise(
    sharesOf(rows, (row) => weights[used[row]]),
    MOST_WORK,
  );
  if (!weighted) return false;
  const isDependent = weighted.basis.some(
    (unit, row) => unit.index.length === 0 && rows.start[row] < rows.start[row + 1],
  );
  // Weights of very different sizes can be the whole cause of a large condition.
  return (
    !isDependent ||
    (weighted.condition > BLURRED &&
      (orthogonalise(
        sharesOf(rows, () => 1),
        MOST_WORK,
      )?.condition ?? 0) > BLURRED)
  );
}
