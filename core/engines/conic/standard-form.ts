import { NO_BOUND } from '../../certificate/tolerances';
import type { SparseMatrix } from '../../linalg/sparse';
import type { PrimalDual } from '../../model/point';
import type { Cone, ConicProblem } from '../../model/program/cones';
import { HUGE_BOUND } from '../../numeric/tolerances';

/**
 * Minimise constant + cost·x + x·H·x/2, where s = matrix·x + offsets is 0 in its first rows, nonnegative in the next,
 * and lies in the cones in the rest.
 */
export interface StandardForm {
  readonly constant: number;
  readonly cost: Float64Array;
  /** The lower triangle of H. */
  readonly hessian: SparseMatrix;
  readonly matrix: SparseMatrix;
  readonly offsets: Float64Array;
  readonly equalityCount: number;
  /** With the equalities. */
  readonly linearCount: number;
  readonly cones: readonly Cone[];
}

/** With the multipliers z of the rows, in the Lagrangian f − z·s. */
export interface ConePoint {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
}

/** A form made from another, with the way back. `weight` is that of the offsets and the costs: 1 for a point, 0 for a certificate. */
export interface Derived {
  readonly form: StandardForm;
  restore(point: ConePoint, weight: number): ConePoint;
}

export function divided({ x, s, z }: ConePoint, tau: number): ConePoint {
  const [first, second, third] = [x, s, z].map((values) => {
    const quotients = new Float64Array(values.length);
    for (let k = 0; k < values.length; k++) quotients[k] = values[k] / tau;
    return quotients;
  });
  return { x: first, s: second, z: third };
}

export function shiftedCones(cones: readonly Cone[], shift: number): Cone[] {
  return cones.map(({ kind, first, size, exponent }) => ({ kind, first: first + shift, size, exponent }));
}

/** A huge side that stands for none would set the scale of everything. The answer is still checked against it. */
function sidesBelow(huge: number, lower: number, upper: number): [lower: number, upper: number] {
  return lower === upper ? [lower, upper] : [lower > -huge ? lower : -Infinity, upper < huge ? upper : Infinity];
}

/** Each finite side of a row or a variable becomes a row. */
export function standardFormOf(problem: ConicProblem): { form: StandardForm; restore(point: ConePoint): PrimalDual } {
  const { matrix, cones, objective, hessian } = problem;
  const { rowCount, columnCount } = matrix;
  const firstOfCones = cones[0]?.first ?? rowCount;
  /** For each new row: the row that it comes from, or `rowCount` plus the variable; its sign; and its offset. */
  const [owners, signs, offsets]: number[][] = [[], [], []];
  const add = (owner: number, sign: number, side: number): unknown =>
    owners.push(owner) && signs.push(sign) && offsets.push(-sign * side);
  const eachRange = (visit: (owner: number, lower: number, upper: number) => void): number => {
    for (let j = 0; j < columnCount; j++)
      visit(rowCount + j, ...sidesBelow(HUGE_BOUND, problem.lower[j], problem.upper[j]));
    for (let i = 0; i < firstOfCones; i++) visit(i, ...sidesBelow(NO_BOUND, problem.rowLower[i], problem.rowUpper[i]));
    return owners.length;
  };
  const equalityCount = eachRange((owner, lower, upper) => lower === upper && add(owner, 1, lower));
  const linearCount = eachRange((owner, lower, upper) => {
    if (lower < upper && lower > -Infinity) add(owner, 1, lower);
    if (lower < upper && upper < Infinity) add(owner, -1, upper);
  });
  for (let i = firstOfCones; i < rowCount; i++) add(i, 1, -problem.offsets[i]);

  const start = new Int32Array(owners.length + 1);
  owners.forEach((i, k) => (start[k + 1] = start[k] + (i < rowCount ? matrix.start[i + 1] - matrix.start[i] : 1)));
  const [index, value] = [new Int32Array(start[owners.length]), new Float64Array(start[owners.length])];
  owners.forEach((i, k) => {
    for (let p = start[k], q = matrix.start[Math.min(i, rowCount)]; p < start[k + 1]; p++, q++) {
      index[p] = i < rowCount ? matrix.index[q] : i - rowCount;
      value[p] = i < rowCount ? signs[k] * matrix.value[q] : signs[k];
    }
  });
  return {
    form: {
      constant: objective.constant,
      cost: objective.cost,
      hessian,
      matrix: { rowCount: owners.length, columnCount, start, index, value },
      offsets: new Float64Array(offsets),
      equalityCount,
      linearCount,
      cones: shiftedCones(cones, linearCount - firstOfCones),
    },
    restore({ x, z }) {
      const y = new Float64Array(rowCount);
      for (let k = 0; k < z.length; k++) if (owners[k] < rowCount) y[owners[k]] += signs[k] * z[k];
      return { x, y };
    },
  };
}
