// Models define the arguments of their cones by rows, and the reading adds more such rows. Each that is substituted takes
// a variable and a row out of every iteration.
import { matrixOf, type SparseMatrix, transpose } from '../../linalg/sparse';
import { SETTINGS } from './settings';
import { type ConePoint, type Derived, shiftedCones, type StandardForm } from './standard-form';

/** Solve this row for this column. */
interface Pivot {
  readonly row: number;
  readonly column: number;
  readonly entry: number;
}

/**
 * Whether a column can move until one inequality is tight, at no cost and with no harm to the other rows. That row may
 * then be taken as an equality.
 */
function tightener(form: StandardForm, { start, index, value }: SparseMatrix): (pivot: Pivot) => boolean {
  const { cones, cost, equalityCount, linearCount } = form;
  const mayGrow = new Uint8Array(form.offsets.length).fill(1, equalityCount, linearCount);
  const isRotated = new Uint8Array(mayGrow.length);
  for (const { kind, first } of cones)
    if (kind === 'second-order') mayGrow[first] = isRotated[first + 1] = 1;
    else mayGrow[first + 1] = mayGrow[first + 2] = 1;
  return ({ row, column, entry }) => {
    for (let p = start[column]; p < start[column + 1]; p++) {
      const i = index[p];
      const followsHead = isRotated[i] && p > start[column] && index[p - 1] === i - 1;
      const isHarmless = followsHead
        ? Math.abs(value[p]) <= Math.abs(value[p - 1])
        : mayGrow[i] && value[p] * entry <= 0;
      if (i !== row && !isHarmless) return false;
    }
    return cost[column] * entry >= 0;
  };
}

/** No pivot's row holds the column of another, so that they can be taken in any order. */
function choosePivots(form: StandardForm, columns: SparseMatrix, firstRow: number): Pivot[] {
  const { matrix, hessian, equalityCount, linearCount } = form;
  const { start, index, value } = matrix;
  const { leastPivot, mostFill } = SETTINGS.substitution;
  const isTaken = new Uint8Array(matrix.columnCount);
  const isBarred = new Uint8Array(matrix.columnCount);
  for (let j = 0; j < hessian.rowCount; j++)
    for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++) isBarred[j] = isBarred[hessian.index[p]] = 1;
  const canTighten = tightener(form, columns);
  const pivots: Pivot[] = [];
  for (let row = firstRow; row < linearCount; row++) {
    const length = start[row + 1] - start[row];
    let largest = 0;
    for (let p = start[row]; p < start[row + 1]; p++)
      largest = isTaken[index[p]] ? NaN : Math.max(largest, Math.abs(value[p]));
    let best: Pivot | undefined;
    let leastFill = mostFill + 1;
    for (let p = start[row]; p < start[row + 1] && largest > 0; p++) {
      const column = index[p];
      const count = columns.start[column + 1] - columns.start[column];
      const fill = (length - 1) * (count - 1) - (length + count - 1);
      if (isBarred[column] || fill >= leastFill || Math.abs(value[p]) < leastPivot * largest) continue;
      const pivot = { row, column, entry: value[p] };
      if (row < equalityCount || canTighten(pivot)) [best, leastFill] = [pivot, fill];
    }
    if (!best) continue;
    pivots.push(best);
    isTaken[best.column] = 1;
    for (let p = start[row]; p < start[row + 1]; p++) isBarred[index[p]] = 1;
  }
  return pivots;
}

/** The new index of each that is kept, and −1 for the others. */
function renumbered(count: number, dropped: readonly number[]): Int32Array {
  const places = new Int32Array(count);
  for (const k of dropped) places[k] = -1;
  for (let k = 0, next = 0; k < count; k++) if (places[k] === 0) places[k] = next++;
  return places;
}

function kept(values: Float64Array, places: Int32Array): Float64Array {
  const rest = new Float64Array(values.length);
  let next = 0;
  for (let k = 0; k < places.length; k++) if (places[k] >= 0) rest[next++] = values[k];
  return rest.subarray(0, next);
}

function spread(values: Float64Array, places: Int32Array): Float64Array {
  const all = new Float64Array(places.length);
  for (let k = 0; k < places.length; k++) if (places[k] >= 0) all[k] = values[places[k]];
  return all;
}

function eliminated(
  form: StandardForm,
  columns: SparseMatrix,
  pivots: readonly Pivot[],
  rowPlace: Int32Array,
  columnPlace: Int32Array,
): StandardForm {
  const { start, index, value, rowCount, columnCount } = form.matrix;
  const lengthOf = ({ start: starts }: SparseMatrix, k: number): number => starts[k + 1] - starts[k];
  const size = pivots.reduce(
    (total, { row, column }) => total + lengthOf(form.matrix, row) * lengthOf(columns, column),
    index.length,
  );
  const [rows, indices, values] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
  let next = 0;
  const addRow = (target: number, source: number, multiple: number): void => {
    for (let p = start[source]; p < start[source + 1]; p++) {
      if (columnPlace[index[p]] < 0) continue;
      rows[next] = rowPlace[target];
      indices[next] = columnPlace[index[p]];
      values[next++] = multiple * value[p];
    }
  };
  for (let i = 0; i < rowCount; i++) if (rowPlace[i] >= 0) addRow(i, i, 1);
  const [offsets, cost] = [form.offsets.slice(), form.cost.slice()];
  let { constant } = form;
  for (const { row, column, entry } of pivots) {
    for (let p = columns.start[column]; p < columns.start[column + 1]; p++) {
      const target = columns.index[p];
      if (target === row) continue;
      addRow(target, row, -columns.value[p] / entry);
      offsets[target] -= (columns.value[p] / entry) * offsets[row];
    }
    const price = cost[column] / entry;
    for (let p = start[row]; p < start[row + 1]; p++) cost[index[p]] -= price * value[p];
    constant -= price * offsets[row];
  }
  const n = columnCount - pivots.length;
  const { hessian } = form;
  return {
    constant,
    cost: kept(cost, columnPlace),
    hessian: {
      rowCount: n,
      columnCount: n,
      start: hessian.start.filter((_, j) => j === columnCount || columnPlace[j] >= 0),
      index: hessian.index.map((j) => columnPlace[j]),
      value: hessian.value,
    },
    matrix: matrixOf(rowCount - pivots.length, n, rows.subarray(0, next), indices.subarray(0, next), values),
    offsets: kept(offsets, rowPlace),
    equalityCount: form.equalityCount - pivots.filter(({ row }) => row < form.equalityCount).length,
    linearCount: form.linearCount - pivots.length,
    cones: shiftedCones(form.cones, -pivots.length),
  };
}

/** One pass over the linear rows from `firstRow` on. Undefined if no row can be solved for a variable. */
export function substituted(form: StandardForm, firstRow = 0): Derived | undefined {
  const { start, index, value, rowCount, columnCount } = form.matrix;
  const columns = transpose(form.matrix);
  const pivots = choosePivots(form, columns, firstRow);
  if (pivots.length === 0) return undefined;
  const rowPlace = renumbered(
    rowCount,
    pivots.map(({ row }) => row),
  );
  const columnPlace = renumbered(
    columnCount,
    pivots.map(({ column }) => column),
  );
  const restore = (point: ConePoint, weight: number): ConePoint => {
    const [x, s, z] = [spread(point.x, columnPlace), spread(point.s, rowPlace), spread(point.z, rowPlace)];
    for (const { row, column, entry } of pivots) {
      let rest = weight * form.offsets[row];
      for (let p = start[row]; p < start[row + 1]; p++) rest += value[p] * x[index[p]];
      x[column] = -rest / entry;
      let force = weight * form.cost[column];
      for (let p = columns.start[column]; p < columns.start[column + 1]; p++)
        force -= columns.value[p] * z[columns.index[p]];
      z[row] = force / entry;
    }
    return { x, s, z };
  };
  return { form: eliminated(form, columns, pivots, rowPlace, columnPlace), restore };
}
