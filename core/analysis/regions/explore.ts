// Visits every basis that is optimal somewhere in the cube of parameters, by crossing the sides of each one's region.
import { seededRandom } from '../../base/random';
import { indices } from '../../base/sequences';
import type { Watch } from '../../base/watch';
import { DenseSimplex } from '../../linalg/dense-simplex';
import { type Affine, Basis, type Tableau } from './complementarity';
import { facetsOf, leastInCube, normalised, sidesReached, valueAt } from './polytope';

/** The walk also starts from this many random points, in case rounding has closed a way between regions. */
const RESTARTS = 12;

export interface Piece {
  readonly basis: Basis;
  readonly facets: readonly Affine[];
}

function perturbed(value: Affine): Affine {
  const own = value.slice(0, -1);
  own[0] += value[value.length - 1];
  return own;
}

/** The basis at a point, by parametric principal pivoting from offsets that are large enough to need none. */
function basisAt(tableau: Tableau, at: ArrayLike<number>, watch: Watch): number[] | undefined {
  const { pairs } = tableau;
  const random = seededRandom(2);
  const offsets = tableau.offsets.map((offset) => [valueAt(perturbed(offset), at), 1 + random()]);
  for (let pivoted: number[] = [], left = 100 + 20 * pairs.length; left > 0; left--) {
    watch.check();
    const basis = new Basis(tableau, pivoted, offsets);
    const { values } = basis;
    if (!values) return undefined;
    const zeroAt = (k: number): number => -values[k][0] / values[k][1];
    const [i] = pairs.filter((k) => values[k][1] > 0 && values[k][0] < 0).sort((a, b) => zeroAt(b) - zeroAt(a));
    if (i === undefined) return pivoted;
    const rates = basis.rates(i, pairs);
    const ratioOf = (place: number): number => valueAt(values[pairs[place]], [zeroAt(i)]) / rates[place];
    const [partner] = indices(pairs.length)
      .filter((place) => rates[place] > 0)
      .sort((a, b) => ratioOf(a) - ratioOf(b));
    if (partner === undefined) return undefined;
    pivoted = rates[pairs.indexOf(i)] > 0 ? basis.flipping(i) : basis.flipping(i, pairs[partner]);
  }
  return undefined;
}

/** A point well inside the parameters that have an optimum: the mean of their extremes. */
function innerPoint({ pairs, rows, offsets }: Tableau, dimension: number): number[] | undefined {
  const size = dimension + pairs.length;
  const simplex = new DenseSimplex(
    indices(size).map((k) => (k < dimension ? -1 : 0)),
    indices(size).map((k) => (k < dimension ? 1 : Infinity)),
  );
  for (const i of pairs) {
    const [constant, ...slopes] = perturbed(offsets[i]);
    simplex.add({
      index: indices(size),
      value: [...slopes, ...pairs.map((j) => rows[i][j])],
      lower: -constant,
      upper: Infinity,
    });
  }
  const mean = new Array<number>(dimension).fill(0);
  const random = seededRandom(3);
  for (let k = 0, cost: number[] = []; k < 4 * dimension; k++) {
    cost = k % 2 === 1 ? cost.map((entry) => -entry) : indices(size).map((j) => (j < dimension ? random() - 0.5 : 0));
    if (simplex.minimise(cost) === 'infeasible') return undefined;
    simplex.x.subarray(0, dimension).forEach((value, j) => (mean[j] += value / (4 * dimension)));
  }
  return mean;
}

/** The bases beyond the side where pair i's unknown reaches 0. */
function neighbours(basis: Basis, values: readonly Affine[], pairs: readonly number[], i: number): number[][] {
  if (basis.rates(i, [i])[0] > 0) return [basis.flipping(i)];
  const rates = basis.rates(i, pairs);
  const partners = pairs.flatMap((j, place) =>
    rates[place] > 0 ? [{ j, ratio: perturbed(values[j]).map((entry) => entry / rates[place]) }] : [],
  );
  const isBeaten = (ratio: Affine): boolean =>
    partners.some((other) => leastInCube(ratio.map((entry, c) => entry - other.ratio[c])) > 0);
  return partners.filter(({ ratio }) => !isBeaten(ratio)).map(({ j }) => basis.flipping(i, j));
}

/** The regions of full dimension. They cover the parameters that have an optimum, and do not overlap. Throws `Stopped`. */
export function* piecesOf(tableau: Tableau, dimension: number, watch: Watch): Generator<Piece> {
  if (!tableau.isSolvable) return;
  const { pairs } = tableau;
  const random = seededRandom(4);
  const seen = new Set<string>();
  const queue: number[][] = [];
  const offer = (pivoted: number[] | undefined): void => {
    if (pivoted && seen.size < seen.add(pivoted.join()).size) queue.push(pivoted);
  };
  const inner = innerPoint(tableau, dimension);
  for (let start = 0, next = 0; inner && start <= RESTARTS; start++) {
    const at = start === 0 ? inner : inner.map((centre) => centre + random() * (2 * random() - 1 - centre));
    for (offer(basisAt(tableau, at, watch)); next < queue.length; next++) {
      watch.check();
      const basis = new Basis(tableau, queue[next]);
      const { values } = basis;
      if (!values) continue;
      const isLevel = (k: number): boolean => values[k].every((entry, c) => c === 0 || c > dimension || entry === 0);
      if (pairs.some((k) => isLevel(k) && (values[k][0] || values[k][dimension + 1]) < 0)) continue;
      const cutting = pairs.filter((k) => !isLevel(k) && leastInCube(perturbed(values[k])) < 0);
      const reached = sidesReached(
        cutting.map((k) => normalised(perturbed(values[k]))),
        dimension,
      )?.map((place) => cutting[place]);
      if (!reached) continue;
      for (const i of reached) neighbours(basis, values, pairs, i).forEach(offer);
      const facets = facetsOf(
        reached.map((k) => normalised(values[k].slice(0, -1))),
        dimension,
      );
      if (facets) yield { basis, facets };
    }
  }
}
