// Polytopes within the cube from −1 to 1, given by affine functions that are at least 0 in them.
import { indices } from '../../base/sequences';
import { DenseSimplex, type LinearRow } from '../../linalg/dense-simplex';
import type { Affine } from './complementarity';

/** A side is reached within this distance. */
const TOUCHING = 1e-8;
/** A region that holds no ball of this radius has no interior, and a side that cuts off less is redundant. */
const THINNEST = 3e-8;

export function valueAt(affine: readonly number[], at: ArrayLike<number>): number {
  let total = affine[0];
  for (let k = 0; k < at.length; k++) total += affine[k + 1] * at[k];
  return total;
}

/** Its least value in the cube. */
export function leastInCube(affine: Affine): number {
  let least = affine[0];
  for (let k = 1; k < affine.length; k++) least -= Math.abs(affine[k]);
  return least;
}

/** With a gradient of length 1, so that its value is a distance. */
export function normalised(affine: Affine): Affine {
  let squares = 0;
  for (let k = 1; k < affine.length; k++) squares += affine[k] ** 2;
  const length = Math.sqrt(squares) || 1;
  return affine.map((entry) => entry / length);
}

function rowOf([constant, ...value]: Affine): LinearRow {
  return { index: indices(value.length), value, lower: -constant, upper: Infinity };
}

function simplexOn(rows: readonly LinearRow[], dimension: number, reach = 1): DenseSimplex {
  const simplex = new DenseSimplex(new Array<number>(dimension).fill(-reach), new Array<number>(dimension).fill(reach));
  for (const row of rows) simplex.add(row);
  return simplex;
}

/** The places of the sides that the polytope reaches. Undefined if it is empty. */
export function sidesReached(sides: readonly Affine[], dimension: number): number[] | undefined {
  const rows = sides.map(rowOf);
  const simplex = simplexOn(rows, dimension);
  const isReached = sides.map(() => false);
  for (let k = 0; k < sides.length; k++) {
    if (isReached[k]) continue;
    if (simplex.minimise(rows[k].value) === 'infeasible') return undefined;
    const { x } = simplex;
    for (let other = k; other < sides.length; other++) isReached[other] ||= valueAt(sides[other], x) <= TOUCHING;
  }
  return indices(sides.length).filter((k) => isReached[k]);
}

export function cubeSides(dimension: number): Affine[] {
  return indices(dimension).flatMap((axis) =>
    [1, -1].map((sign) => [1, ...indices(dimension).map((k) => (k === axis ? sign : 0))]),
  );
}

/** Those of the sides, and of the cube's, that are not redundant. Undefined if the polytope has no interior. */
export function facetsOf(given: readonly Affine[], dimension: number): Affine[] | undefined {
  const sides = [...given, ...cubeSides(dimension)];
  const ball = simplexOn(
    sides.map((side) => rowOf([...side, -1])),
    dimension + 1,
  );
  const ending = ball.minimise([...new Array<number>(dimension).fill(0), -1]);
  if (ending !== 'optimal' || ball.x[dimension] < THINNEST) return undefined;
  const rows = sides.map(rowOf);
  const isKept = sides.map(() => true);
  for (let k = 0; k < sides.length; k++) {
    const others = simplexOn(
      rows.filter((_, other) => other !== k && isKept[other]),
      dimension,
      2,
    );
    others.minimise(rows[k].value);
    isKept[k] = valueAt(sides[k], others.x) < -THINNEST;
  }
  return sides.filter((_, k) => isKept[k]);
}

/** The least and the most of each coordinate, for sides in any units. */
export function boundingBox(
  sides: readonly Affine[],
  lower: readonly number[],
  upper: readonly number[],
): [number, number][] {
  const simplex = new DenseSimplex(lower, upper);
  for (const side of sides) simplex.add(rowOf(side));
  const endOf = (axis: number, sign: number): number =>
    simplex.minimise(lower.map((_, k) => (k === axis ? sign : 0))) === 'optimal'
      ? simplex.x[axis]
      : (sign > 0 ? lower : upper)[axis];
  return lower.map((_, axis) => [endOf(axis, 1), endOf(axis, -1)]);
}
