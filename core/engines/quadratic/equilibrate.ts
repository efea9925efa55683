import type { SparseMatrix } from '../../linalg/sparse';
import { nearestPowerOfTwo } from '../../linalg/vector';
import type { QuadraticProgram } from '../../model/quadratic-program';

/** A few passes undo a poor choice of units. Many would also follow the slow drift along a chain of rows, to no gain. */
const MEAN_PASSES = 4;
/** An entry that is a smaller part of its row's largest is noise or the tail of a series, and says nothing about units. */
const NEGLIGIBLE = 1e-8;
/** Each of Ruiz's passes takes the square root of what imbalance is left. */
const RUIZ_PASSES = 3;

export interface Scales {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** −Infinity for an entry that does not count. */
function logarithms({ rowCount, start, value }: SparseMatrix): Float64Array {
  const logs = new Float64Array(value.length);
  for (let i = 0; i < rowCount; i++) {
    let largest = 0;
    for (let p = start[i]; p < start[i + 1]; p++) largest = Math.max(largest, Math.abs(value[p]));
    for (let p = start[i]; p < start[i + 1]; p++)
      logs[p] = Math.abs(value[p]) > NEGLIGIBLE * largest ? Math.log(Math.abs(value[p])) : -Infinity;
  }
  return logs;
}

/** Brings the geometric mean of each row and column towards 1. Unlike Ruiz's method, its limit does not depend on the model's units. */
function balanceMeans(matrix: SparseMatrix, { row, column }: Scales): void {
  const { start, index } = matrix;
  const logs = logarithms(matrix);
  const sums = new Float64Array(column.length);
  const counts = new Int32Array(column.length);
  for (let p = 0; p < logs.length; p++) if (logs[p] > -Infinity) counts[index[p]]++;
  for (let pass = 0; pass < MEAN_PASSES; pass++) {
    sums.fill(0);
    for (let i = 0; i < row.length; i++) {
      const end = start[i + 1];
      let sum = 0;
      let count = 0;
      for (let p = start[i]; p < end; p++) {
        if (logs[p] === -Infinity) continue;
        sum += logs[p] + column[index[p]];
        count++;
      }
      const own = (row[i] = count > 0 ? -sum / count : 0);
      for (let p = start[i]; p < end; p++) if (logs[p] > -Infinity) sums[index[p]] += logs[p] + own;
    }
    for (let j = 0; j < column.length; j++) if (counts[j] > 0) column[j] = -sums[j] / counts[j];
  }
  for (let i = 0; i < row.length; i++) row[i] = Math.exp(row[i]);
  for (let j = 0; j < column.length; j++) column[j] = Math.exp(column[j]);
}

/** Raises `largest` to the size of each scaled entry in its row and its column. */
export function raiseToLargest(
  { rowCount, start, index, value }: SparseMatrix,
  scales: Scales,
  largest: Scales,
  factor = 1,
): void {
  const { column } = scales;
  const inColumn = largest.column;
  for (let i = 0; i < rowCount; i++) {
    const own = scales.row[i] * factor;
    let most = 0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      const size = Math.abs(value[p]) * own * column[j];
      if (size > most) most = size;
      if (size > inColumn[j]) inColumn[j] = size;
    }
    if (most > largest.row[i]) largest.row[i] = most;
  }
}

function geometricMean(sizes: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let k = 0; k < sizes.length; k++) {
    if (sizes[k] === 0) continue;
    sum += Math.log(sizes[k]);
    count++;
  }
  return count === 0 ? 1 : Math.exp(sum / count);
}

/** Powers of two that bring the largest entry of each row and column near 1. */
export function equilibrate({ matrix, hessian }: QuadraticProgram): Scales {
  const scales = { row: new Float64Array(matrix.rowCount), column: new Float64Array(matrix.columnCount) };
  const { row, column } = scales;
  balanceMeans(matrix, scales);
  const largest = { row: new Float64Array(row.length), column: new Float64Array(column.length) };
  const raiseByHessian = (factor: number) =>
    raiseToLargest(hessian, { row: column, column }, { row: largest.column, column: largest.column }, factor);
  // The objective's unit is still free, so only the Hessian's spread counts, and not its size.
  raiseByHessian(1);
  const hessianFactor = 1 / geometricMean(largest.column);
  for (let pass = 0; pass < RUIZ_PASSES; pass++) {
    largest.row.fill(0);
    largest.column.fill(0);
    raiseToLargest(matrix, scales, largest);
    raiseByHessian(hessianFactor);
    for (let i = 0; i < row.length; i++) if (largest.row[i] > 0) row[i] /= Math.sqrt(largest.row[i]);
    for (let j = 0; j < column.length; j++) if (largest.column[j] > 0) column[j] /= Math.sqrt(largest.column[j]);
  }
  for (let i = 0; i < row.length; i++) row[i] = nearestPowerOfTwo(row[i]);
  for (let j = 0; j < column.length; j++) column[j] = nearestPowerOfTwo(column[j]);
  return scales;
}
