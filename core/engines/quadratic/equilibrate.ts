import { runLoop } from '../../linalg/scratch';
import type { SparseMatrix } from '../../linalg/sparse';
import { nearestPowerOfTwo } from '../../linalg/vector';
import type { QuadraticProgram } from '../../model/program/quadratic-program';
import { SETTINGS } from './settings';

export interface Scales {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** Brings the geometric mean of each row and column towards 1. Unlike Ruiz's method, its limit does not depend on the model's units. */
function balanceMeans({ rowCount, columnCount, start, index, value }: SparseMatrix, { row, column }: Scales): void {
  runLoop(
    'balanceMeans',
    [row, column],
    rowCount,
    columnCount,
    start,
    index,
    value,
    SETTINGS.scaling.negligibleEntry,
    SETTINGS.scaling.meanPasses,
  );
  for (const scales of [row, column])
    for (let k = 0; k < scales.length; k++) scales[k] = Math.exp(Math.LN2 * scales[k]);
}

/** Raises `largest` to the size of each scaled entry in its row and its column. Its two arrays may be one. */
export function raiseToLargest(
  { rowCount, start, index, value }: SparseMatrix,
  { row, column }: Scales,
  largest: Scales,
  factor = 1,
): void {
  if (index.length > 0)
    runLoop('raiseToLargest', [largest.row, largest.column], rowCount, start, index, value, row, column, factor);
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
export function equilibrate({ matrix, hessian }: Pick<QuadraticProgram, 'matrix' | 'hessian'>): Scales {
  const scales = { row: new Float64Array(matrix.rowCount), column: new Float64Array(matrix.columnCount) };
  const { row, column } = scales;
  balanceMeans(matrix, scales);
  const largest = { row: new Float64Array(row.length), column: new Float64Array(column.length) };
  const raiseByHessian = (factor: number) =>
    raiseToLargest(hessian, { row: column, column }, { row: largest.column, column: largest.column }, factor);
  // The objective's unit is still free, so only the Hessian's spread counts, and not its size.
  raiseByHessian(1);
  const hessianFactor = 1 / geometricMean(largest.column);
  for (let pass = 0; pass < SETTINGS.scaling.ruizPasses; pass++) {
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
