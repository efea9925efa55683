import type { LogicalMatrix } from '../../linalg/lu/factorise';
import { type SparseMatrix, transpose } from '../../linalg/sparse';
import { nearestPowerOfTwo } from '../../linalg/vector';

/** [A −I], whose columns are the variables and then the rows' values, with the largest entry of each row and column near 1. */
export interface ScaledMatrix extends LogicalMatrix {
  /** For each of those columns, what 1 stands for. A multiplier is in the inverse of that. */
  readonly unit: Float64Array;
}

export function scaledMatrixOf({ rowCount: m, columnCount: n, start, index, value }: SparseMatrix): ScaledMatrix {
  const unit = new Float64Array(n + m);
  let count = m;
  for (let i = 0; i < m; i++) {
    let largest = 0;
    for (let p = start[i]; p < start[i + 1]; p++) largest = Math.max(largest, Math.abs(value[p]));
    const own = (unit[n + i] = nearestPowerOfTwo(largest || 1));
    for (let p = start[i]; p < start[i + 1]; p++) {
      unit[index[p]] = Math.max(unit[index[p]], Math.abs(value[p]) / own);
      if (value[p] !== 0) count++;
    }
  }
  for (let j = 0; j < n; j++) unit[j] = 1 / nearestPowerOfTwo(unit[j] || 1);
  const rows = {
    rowCount: m,
    columnCount: n + m,
    start: new Int32Array(m + 1),
    index: new Int32Array(count),
    value: new Float64Array(count),
  };
  for (let i = 0, next = 0; i < m; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      if (value[p] === 0) continue;
      rows.index[next] = index[p];
      rows.value[next++] = (value[p] * unit[index[p]]) / unit[n + i];
    }
    rows.index[next] = n + i;
    rows.value[next++] = -1;
    rows.start[i + 1] = next;
  }
  return { rows, columns: transpose(rows), unit };
}

/** Values or bounds of the variables and then of the rows, in the matrix's units. */
export function scaledValues({ unit }: ScaledMatrix, ...parts: Float64Array[]): Float64Array {
  const values = new Float64Array(unit.length);
  let k = 0;
  for (const part of parts) for (let p = 0; p < part.length; p++, k++) values[k] = part[p] / unit[k];
  return values;
}

/** Costs or multipliers in the matrix's units. Those of the rows may be left out. */
export function scaledCosts({ unit }: ScaledMatrix, cost: Float64Array): Float64Array {
  const costs = new Float64Array(unit.length);
  for (let j = 0; j < cost.length; j++) costs[j] = cost[j] * unit[j];
  return costs;
}
