import { difference, type Workspace } from './workspace';

/** A pivot must be at least this part of its row's largest entry, or errors in the other variables would grow in its own. */
const PIVOT_SHARE = 1e-2;
/** Nor may another entry be a smaller part of the pivot than this: along a chain of equations such factors multiply. */
const ENTRY_SHARE = 1e-5;

/** The row's activities must be up to date. */
export function isSafePivot(work: Workspace, pivot: number): boolean {
  const { rows, columns, value } = work.matrix;
  const row = columns.index[pivot];
  const size = Math.abs(value[pivot]);
  if (size < PIVOT_SHARE * work.activities.largest[row]) return false;
  work.spend(rows.length[row]);
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry])
    if (Math.abs(value[entry]) < ENTRY_SHARE * size) return false;
  return true;
}

/** Subtracts a multiple of an equation from the objective, so that the entry's variable costs nothing. */
export function moveCostToRow(work: Workspace, pivot: number): void {
  const { rows, columns, value } = work.matrix;
  const row = columns.index[pivot];
  const price = work.cost[rows.index[pivot]] / value[pivot];
  if (price === 0) return;
  const cancelledInPrice = work.cancelledInCost[rows.index[pivot]] / Math.abs(value[pivot]);
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    work.shiftCost(rows.index[entry], price * value[entry], cancelledInPrice * Math.abs(value[entry]));
  }
  work.spend(rows.length[row]);
  work.constant += price * work.rowLower[row];
  work.history.record(({ y, weight }) => {
    y[row] += weight * price;
  });
}

/** Solves an equation for the pivot's variable, which is linear and whose bounds cannot bind, and removes both. */
export function substitute(work: Workspace, pivot: number): void {
  const { matrix, history } = work;
  const { rows, columns } = matrix;
  const row = columns.index[pivot];
  const column = rows.index[pivot];
  const a = matrix.value[pivot];
  const side = work.rowLower[row];
  moveCostToRow(work, pivot);
  matrix.remove(pivot);
  const rowCopy = work.copyRow(row);
  const columnCopy = work.copyColumn(column);
  history.record(({ x, y }) => {
    x[column] = difference(side, history.dot(rowCopy, x)) / a;
    y[row] = -history.dot(columnCopy, y) / a;
  });
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    const multiple = matrix.value[entry] / a;
    subtractRow(work, columns.index[entry], multiple, row);
    work.shiftRow(columns.index[entry], multiple * side, multiple * side, Math.abs(multiple) * work.cancelled[row]);
  }
  work.removeColumn(column);
  work.removeRow(row);
}

function subtractRow(work: Workspace, target: number, multiple: number, source: number): void {
  const { matrix } = work;
  const { rows, columns } = matrix;
  for (let entry = rows.first[source]; entry >= 0; entry = rows.next[entry]) {
    const column = rows.index[entry];
    const amount = multiple * matrix.value[entry];
    const existing = matrix.find(target, column);
    work.spend(Math.min(rows.length[target], columns.length[column]));
    if (existing < 0) matrix.insert(target, column, -amount);
    else {
      matrix.value[existing] = difference(matrix.value[existing], amount);
      if (matrix.value[existing] === 0) matrix.remove(existing);
    }
  }
}
