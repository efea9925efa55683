import type { Workspace } from './workspace';

/** Takes a variable out of the program at the given value. */
export function fixColumn(work: Workspace, column: number, at: number): void {
  const { history, matrix } = work;
  const cost = work.cost[column];
  const copy = work.copyColumn(column);
  if (work.curvature[column] > 0) fixInHessian(work, column, at);
  history.record(({ x, y, z, weight }) => {
    x[column] = at;
    z[column] = weight * cost - history.dot(copy, y);
  });
  work.constant += cost * at;
  const { first, next, index } = matrix.columns;
  for (let entry = first[column]; entry >= 0; entry = next[entry]) {
    const a = matrix.value[entry];
    work.shiftRow(index[entry], a * at, a * at, Math.abs(a) * work.cancelledInBounds[column]);
  }
  work.removeColumn(column);
}

/** Moves the variable's quadratic terms into the costs of the others, and into the constant. */
function fixInHessian(work: Workspace, column: number, at: number): void {
  const others: number[] = [];
  const entries: number[] = [];
  for (const { start, index, value } of work.hessian) {
    for (let p = start[column]; p < start[column + 1]; p++) {
      const other = index[p];
      if (work.columnGone[other] || value[p] === 0) continue;
      others.push(other);
      // Both triangles hold the diagonal, so each gives half.
      entries.push(other === column ? value[p] / 2 : value[p]);
      if (other === column) work.constant += (value[p] * at * at) / 4;
      else {
        work.shiftCost(other, -value[p] * at, Math.abs(value[p]) * work.cancelledInBounds[column]);
        work.curvature[other]--;
      }
    }
  }
  work.history.record(({ x, z, weight }) => {
    for (let k = 0; k < others.length; k++) z[column] += weight * entries[k] * x[others[k]];
  });
}
