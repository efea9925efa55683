import { advance, dot } from './vector';

/** Sets `out` from `vector`. */
export type Operator = (vector: Float64Array, out: Float64Array) => void;

/**
 * Saad's flexible GMRES, without restarts: solves A·out = rhs, where `precondition` roughly inverts A. It takes about
 * one step for each direction that the preconditioner gets wrong. Returns the residual's 2-norm relative to that of `rhs`.
 */
export function gmres(
  multiply: Operator,
  precondition: Operator,
  rhs: Float64Array,
  out: Float64Array,
  steps: number,
  tolerance: number,
): number {
  const size = Math.sqrt(dot(rhs, rhs));
  const basis = [rhs.map((entry) => entry / size)];
  out.fill(0);
  if (size === 0) return 0;
  const directions: Float64Array[] = [];
  /** The columns of the Hessenberg matrix, made triangular by the rotations. */
  const columns: number[][] = [];
  const rotations: [number, number][] = [];
  const projected = [size];
  for (let k = 0; k < steps && Math.abs(projected[k]) > tolerance * size; k++) {
    const direction = new Float64Array(rhs.length);
    const image = new Float64Array(rhs.length);
    precondition(basis[k], direction);
    multiply(direction, image);
    const column = basis.map((vector) => {
      const overlap = dot(vector, image);
      advance(image, image, -overlap, vector);
      return overlap;
    });
    const rest = Math.sqrt(dot(image, image));
    rotations.forEach(
      ([cos, sin], i) =>
        ([column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]]),
    );
    const pivot = Math.hypot(column[k], rest);
    if (!(pivot > 0)) break;
    rotations.push([column[k] / pivot, rest / pivot]);
    projected.push((-rest / pivot) * projected[k]);
    projected[k] *= column[k] / pivot;
    column[k] = pivot;
    columns.push(column);
    directions.push(direction);
    basis.push(image.map((entry) => entry / rest));
  }
  for (let k = columns.length - 1; k >= 0; k--) {
    const weight = projected[k] / columns[k][k];
    for (let i = 0; i < k; i++) projected[i] -= weight * columns[k][i];
    advance(out, out, weight, directions[k]);
  }
  return Math.abs(projected[columns.length]) / size;
}
