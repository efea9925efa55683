import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { seededRandom } from '../../../base/random';
import { type Point, rounded } from './points';
import type { Probe } from '../probe';

/** The Hessian's product with a vector is a difference of gradients over this share of each variable's scale. */
const DIFFERENCE_STEP = 1e-5;
const MOST_LANCZOS_STEPS = 25;
/** A quadratic has one Hessian, so more can be spent on it. */
const MOST_QUADRATIC_STEPS = 150;
/** What is left of a vector after orthogonalising is noise below this share of it. */
const LEAST_REMAINDER = 1e-10;
/** What even the smallest decomposition costs, in nodes evaluated. */
const DECOMPOSITION_EFFORT = 500;

export function dot(a: Point, b: Point): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function along(point: Point, direction: Point, step: number): number[] {
  return point.map((value, k) => value + step * direction[k]);
}

/** How far each variable may sensibly move from a point. */
export function scalesAt(probe: Probe, point: Point): number[] {
  return probe.variables.map(({ range }, k) =>
    Math.min(Math.max(1, Math.abs(point[k])), point[k] - range.lo, range.hi - point[k]),
  );
}

/** The part of a vector that is orthogonal to an orthonormal basis, with length 1. */
function orthonormal(vector: Point, basis: readonly Point[]): number[] | undefined {
  const rest = [...vector];
  // Twice, because once leaves rounding errors that grow.
  for (const other of [...basis, ...basis]) {
    const share = dot(rest, other);
    for (let k = 0; k < rest.length; k++) rest[k] -= share * other[k];
  }
  const length = Math.sqrt(dot(rest, rest));
  return length > LEAST_REMAINDER * Math.sqrt(dot(vector, vector)) ? rest.map((value) => value / length) : undefined;
}

/**
 * The eigenvector of the Hessian's least eigenvalue at a point, if that is negative, by Lanczos's method.
 * With `normal`, only directions at right angles to it count.
 */
export function concaveDirection(probe: Probe, point: Point, normal?: Point): number[] | undefined {
  const isQuadratic = probe.form.degree === 2;
  const scales = scalesAt(probe, point);
  const scaled = (vector: Point): number[] => vector.map((value, k) => value * scales[k]);
  const step = isQuadratic ? 1 : DIFFERENCE_STEP;
  const timesHessian = (vector: Point): number[] => {
    const [ahead, behind] = [step, -step].map((each) => probe.gradient(along(point, scaled(vector), each)));
    return scaled(along(ahead, behind, -1));
  };
  const barred = (normal && orthonormal(scaled(normal), [])) || undefined;
  const random = seededRandom(2);
  const basis: Point[] = [];
  const images: Point[] = [];
  const most = Math.min(point.length, isQuadratic ? MOST_QUADRATIC_STEPS : MOST_LANCZOS_STEPS);
  for (
    let next: Point = point.map(() => random() - 0.5);
    basis.length < most && (basis.length < 2 || probe.effort.left > 0);
  ) {
    const vector = orthonormal(next, barred ? [barred, ...basis] : basis);
    if (!vector) break;
    basis.push(vector);
    images.push((next = timesHessian(vector)));
    probe.effort.left -= basis.length * point.length;
  }
  probe.effort.left -= DECOMPOSITION_EFFORT + basis.length ** 3 / 4;
  const projected = basis.map((vector, i) =>
    basis.map((other, j) => (dot(vector, images[j]) + dot(other, images[i])) / 2),
  );
  const size = projected.flat().reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  if (!(size > 0 && size < Infinity)) return undefined;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(projected).div(size), {
    assumeSymmetric: true,
  });
  const least = realEigenvalues.indexOf(Math.min(...realEigenvalues));
  if (!(realEigenvalues[least] < 0)) return undefined;
  const weights = eigenvectorMatrix.getColumn(least);
  return scaled(point.map((_, j) => basis.reduce((total, vector, k) => total + weights[k] * vector[j], 0)));
}

/** A direction with its largest entry 1, rounded ever less. */
export function roundings(direction: Point): Point[] {
  const largest = direction.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  const versions = [1, 2, 10, 100, 1e4, 1e7].map((parts) =>
    direction.map((value) => Math.round((parts * value) / largest) / parts + 0),
  );
  versions.push(direction.map((value) => rounded(value / largest, 6)));
  return versions.filter((version, k) => k === 0 || version.some((value, at) => value !== versions[k - 1][at]));
}
