import { matrixOf, type SparseMatrix } from '../../linalg/sparse';
import { extended } from '../../linalg/vector';
import { QuadraticFunctions, type QuadraticProgram } from '../../model/quadratic-program';

function entriesOf({ rowCount, start, index, value }: SparseMatrix): {
  rows: number[];
  columns: number[];
  values: number[];
} {
  const rows: number[] = [];
  for (let i = 0; i < rowCount; i++) for (let p = start[i]; p < start[i + 1]; p++) rows.push(i);
  return {
    rows,
    columns: Array.from(index.subarray(0, rows.length)),
    values: Array.from(value.subarray(0, rows.length)),
  };
}

/** Minimises the rows' total violation, each in units of its largest coefficient. It always has an optimum, whose y is a Farkas certificate if there is one. */
export function leastViolationProgram({
  matrix,
  lower,
  upper,
  rowLower,
  rowUpper,
}: QuadraticProgram): QuadraticProgram {
  const { rows, columns, values } = entriesOf(matrix);
  let n = lower.length;
  for (let i = 0; i < matrix.rowCount; i++) {
    let unit = 0;
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) unit = Math.max(unit, Math.abs(matrix.value[p]));
    for (const [bound, sign] of [
      [rowLower[i], 1],
      [rowUpper[i], -1],
    ]) {
      if (!Number.isFinite(bound)) continue;
      rows.push(i);
      columns.push(n++);
      values.push(sign * (unit || 1));
    }
  }
  const added = n - lower.length;
  return {
    lower: extended(lower, added, 0),
    upper: extended(upper, added, Infinity),
    rowLower,
    rowUpper,
    matrix: matrixOf(matrix.rowCount, n, rows, columns, values),
    hessian: matrixOf(n, n, [], [], []),
    cost: new Float64Array(n).fill(1, lower.length),
    constant: 0,
  };
}

/** Finds the steepest direction in a unit box that keeps every bound and has no curvature. It always has an optimum, which is a ray if there is one. */
export function recessionProgram({
  matrix,
  hessian,
  cost,
  lower,
  upper,
  rowLower,
  rowUpper,
}: QuadraticProgram): QuadraticProgram {
  const { rows, columns, values } = entriesOf(matrix);
  const n = cost.length;
  const rowOfVariable = new Map<number, number>();
  const addCurvature = (j: number, k: number, entry: number): void => {
    if (!rowOfVariable.has(j)) rowOfVariable.set(j, matrix.rowCount + rowOfVariable.size);
    rows.push(rowOfVariable.get(j) as number);
    columns.push(k);
    values.push(entry);
  };
  const curvature = entriesOf(hessian);
  curvature.rows.forEach((j, p) => {
    const k = curvature.columns[p];
    addCurvature(j, k, curvature.values[p]);
    if (j !== k) addCurvature(k, j, curvature.values[p]);
  });
  const homogeneous = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  const boxed = (bound: number): number => Math.sign(homogeneous(bound));
  return {
    lower: lower.map(boxed),
    upper: upper.map(boxed),
    rowLower: extended(rowLower.map(homogeneous), rowOfVariable.size),
    rowUpper: extended(rowUpper.map(homogeneous), rowOfVariable.size),
    matrix: matrixOf(matrix.rowCount + rowOfVariable.size, n, rows, columns, values),
    hessian: matrixOf(n, n, [], [], []),
    cost,
    constant: 0,
  };
}

/** The program in the distance from a point. */
export function centredAt(program: QuadraticProgram, x: Float64Array): QuadraticProgram {
  const functions = new QuadraticFunctions(program);
  functions.evaluate(x);
  const [lower, upper] = [program.lower, program.upper].map((bounds) => bounds.map((bound, j) => bound - x[j]));
  const [rowLower, rowUpper] = [program.rowLower, program.rowUpper].map((bounds) =>
    bounds.map((bound, i) => bound - functions.rowValues[i]),
  );
  return { ...program, lower, upper, rowLower, rowUpper, cost: functions.gradient, constant: functions.objective };
}

export function withoutObjective(program: QuadraticProgram): QuadraticProgram {
  const n = program.cost.length;
  return { ...program, constant: 0, cost: new Float64Array(n), hessian: matrixOf(n, n, [], [], []) };
}
