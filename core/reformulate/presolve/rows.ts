// What one row implies: that it cannot be met, is always met, pins its variables, or is a bound in disguise.
import { clamp } from '../../linalg/vector';
import { fixColumn } from './fix';
import { isSafePivot, substitute } from './substitute';
import { CLEAR_MISS, denoised, overlap, PRESOLVE_ROUNDING, type Workspace } from './workspace';

export function reduceRow(work: Workspace, row: number): void {
  const { rowLower, rowUpper } = work;
  const { least, most } = work.activities;
  work.rowChanged[row] = 0;
  work.measure(row);
  const lowSize = least.size[row] + work.cancelled[row];
  const highSize = most.size[row] + work.cancelled[row];
  const roomAbove = rowUpper[row] - least.of(row);
  const roomBelow = most.of(row) - rowLower[row];
  if (roomAbove < -CLEAR_MISS * lowSize) work.conflict = new Map([[row, -1]]);
  else if (roomBelow < -CLEAR_MISS * highSize) work.conflict = new Map([[row, 1]]);
  if (work.conflict) return;

  const lowerIsIdle = least.of(row) >= rowLower[row] - PRESOLVE_ROUNDING * lowSize;
  const upperIsIdle = most.of(row) <= rowUpper[row] + PRESOLVE_ROUNDING * highSize;
  const length = work.matrix.rows.length[row];
  if (length === 0 || (lowerIsIdle && upperIsIdle)) return work.removeRow(row);
  if (roomAbove <= PRESOLVE_ROUNDING * lowSize) return forceRow(work, row, -1);
  if (roomBelow <= PRESOLVE_ROUNDING * highSize) return forceRow(work, row, 1);
  if (length === 1) return boundBySingleton(work, row);
  if (rowLower[row] === rowUpper[row]) {
    if (length === 2) eliminateDoubleton(work, row);
  } else if (lowerIsIdle) rowLower[row] = -Infinity;
  else if (upperIsIdle) rowUpper[row] = Infinity;
  work.touchColumnsOf(row);
}

/** The row is met only at its greatest value (`side` 1) or its least (−1), which fixes all its variables. */
function forceRow(work: Workspace, row: number, side: 1 | -1): void {
  const { history, matrix } = work;
  const copy = work.copyRow(row);
  // The smallest dual that gives each of them a reduced cost of the right sign.
  history.record((point) => history.addToDual(point, row, copy, side * history.largestRatio(copy, point.z, side)));
  const { first, next, index } = matrix.rows;
  for (let entry = first[row]; entry >= 0; entry = next[entry]) {
    const column = index[entry];
    fixColumn(work, column, side * matrix.value[entry] > 0 ? work.upper[column] : work.lower[column]);
  }
  work.removeRow(row);
}

function boundBySingleton(work: Workspace, row: number): void {
  const entry = work.matrix.rows.first[row];
  const column = work.matrix.rows.index[entry];
  tighten(work, entry, work.rowLower[row], work.rowUpper[row], work.cancelled[row]);
  work.removeRow(row);
  if (work.lower[column] === work.upper[column]) fixColumn(work, column, work.lower[column]);
}

/** Bounds an entry's variable so that its term lies from `low` to `high`. Where such a bound holds it, the row gets the dual. */
function tighten(work: Workspace, entry: number, low: number, high: number, cancelled: number): void {
  const { history, matrix, lower, upper } = work;
  const row = matrix.columns.index[entry];
  const column = matrix.rows.index[entry];
  const a = matrix.value[entry];
  const newLower = clamp((a > 0 ? low : high) / a, lower[column], upper[column]);
  const newUpper = clamp((a > 0 ? high : low) / a, lower[column], upper[column]);
  const raised = newLower > lower[column];
  const lowered = newUpper < upper[column];
  if (!raised && !lowered) return;
  const copy = work.copyRow(row);
  history.record((point) => {
    const reducedCost = point.z[column];
    if (reducedCost > 0 ? raised : lowered) history.addToDual(point, row, copy, reducedCost / a);
  });
  work.cancelledInBounds[column] = Math.max(work.cancelledInBounds[column], cancelled / Math.abs(a));
  work.setBounds(column, newLower, newUpper);
}

/** An equation in two variables gives one in terms of the other, which takes over its bounds. */
function eliminateDoubleton(work: Workspace, row: number): void {
  const { rows, columns, value } = work.matrix;
  let pivot = rows.first[row];
  let other = rows.next[pivot];
  const suits = (entry: number) => work.curvature[rows.index[entry]] === 0 && isSafePivot(work, entry);
  const isShorter = columns.length[rows.index[other]] < columns.length[rows.index[pivot]];
  if (suits(other) && (isShorter || !suits(pivot))) [pivot, other] = [other, pivot];
  else if (!suits(pivot)) return;

  const [side, a, column] = [work.rowLower[row], value[pivot], rows.index[pivot]];
  const least = a * (a > 0 ? work.lower[column] : work.upper[column]);
  const most = a * (a > 0 ? work.upper[column] : work.lower[column]);
  const cancelled = Math.max(
    work.cancelled[row],
    Math.abs(a) * work.cancelledInBounds[column],
    overlap(side, least),
    overlap(side, most),
  );
  tighten(work, other, denoised(side - most, cancelled), denoised(side - least, cancelled), cancelled);
  substitute(work, pivot);
}
