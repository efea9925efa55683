// A convex quadratic as a sum of squares, which is what a second-order cone takes.
import { groupBy } from '../../base/group';
import { UNIT } from '../../model/expression/expand';
import { addTerm, type Affine, constantForm, times } from './affine';
import type { Monomial } from './monomials';

/** What is left of a diagonal entry, relative to itself, is rounding below this. */
const SPENT_PIVOT = 1e-13;
/** A form that is not semidefinite leaves more than this, likewise. */
const MOST_REMAINDER = 1e-10;
/** The factor of a form is dense, so it is refused if that has more than this many entries for each of the form's own. */
const MOST_FILL = 30;

/** weight·a·b */
export type Product = readonly [a: Affine, b: Affine, weight: number];

/** Undefined if the monomial is no product of two affine forms. */
export function productOf({ factors, weight }: Monomial): Product | undefined {
  const [a, b = a] = factors;
  const isSquare = factors.length === 1 && a.power === 2 && a.sign !== 'forced';
  const isProduct = factors.length === 2 && factors.every(({ power, sign }) => power === 1 && sign === 'open');
  return (isSquare || isProduct) && a.form && b.form ? [a.form, b.form, weight] : undefined;
}

type Entry = readonly [i: number, j: number, value: number];

/** Cholesky's method, with the largest relative pivot first. Appends to `squares`, and says whether the form is semidefinite. */
function factorise(entries: readonly Entry[], squares: Affine[]): boolean {
  const columns = [...new Set(entries.flatMap(([i, j]) => [i, j]))];
  const n = columns.length;
  if (n * n > 2 * MOST_FILL * entries.length) return false;
  const placeOf = new Map(columns.map((j, k) => [j, k]));
  const rows = columns.map(() => new Float64Array(n));
  for (const [i, j, value] of entries) {
    const [p, q] = [placeOf.get(i), placeOf.get(j)] as [number, number];
    rows[p][q] += value / 2;
    rows[q][p] += value / 2;
  }
  const diagonal = rows.map((row, k) => row[k]);
  const left = new Set(columns.keys());
  const shareOf = (k: number): number => (diagonal[k] > 0 ? rows[k][k] / diagonal[k] : 0);
  while (left.size > 0) {
    const pivot = [...left].reduce((best, k) => (shareOf(k) > shareOf(best) ? k : best));
    if (shareOf(pivot) <= SPENT_PIVOT) break;
    const row = rows[pivot];
    const square = constantForm(0);
    for (const k of left) {
      const value = row[k] / Math.sqrt(row[pivot]);
      if (value !== 0) addTerm(square, columns[k], value);
      const [other, multiple] = [rows[k], row[k] / row[pivot]];
      if (k !== pivot && multiple !== 0) for (let q = 0; q < n; q++) other[q] -= multiple * row[q];
    }
    left.delete(pivot);
    squares.push(square);
  }
  return [...left].every((p) =>
    [...left].every((q) => Math.abs(rows[p][q]) <= MOST_REMAINDER * Math.sqrt(diagonal[p] * diagonal[q])),
  );
}

/** The entries, in groups that share no variable. */
function blocksOf(entries: readonly Entry[]): Entry[][] {
  const parent = new Map<number, number>();
  const rootOf = (j: number): number => {
    let root = j;
    for (let up = parent.get(root); up !== undefined; up = parent.get(root)) root = up;
    if (root !== j) parent.set(j, root);
    return root;
  };
  for (const [i, j] of entries) if (rootOf(i) !== rootOf(j)) parent.set(rootOf(i), rootOf(j));
  return groupBy(entries, ([i]) => rootOf(i));
}

/** The products multiplied out, with `UNIT` for 1. If there is a `linear` form, it takes the terms of lower degree. */
export function entriesOf(products: readonly Product[], linear?: Affine): Entry[] {
  const entries: Entry[] = [];
  for (const [a, b, weight] of products)
    for (let p = 0; p <= a.columns.length; p++)
      for (let q = 0; q <= b.columns.length; q++) {
        const [i, j] = [a.columns.at(p) ?? UNIT, b.columns.at(q) ?? UNIT];
        const value = weight * (a.values.at(p) ?? a.constant) * (b.values.at(q) ?? b.constant);
        if (value === 0) continue;
        if (linear && (i === UNIT || j === UNIT)) addTerm(linear, Math.max(i, j), value);
        else entries.push([i, j, value]);
      }
  return entries;
}

/** Forms whose squares add up to the products, less what `linear` takes. Undefined if they are not convex. */
export function squaresOf(products: readonly Product[], linear?: Affine): Affine[] | undefined {
  if (products.every(([a, b, weight]) => a === b && weight > 0))
    return products.map(([a, , weight]) => times(a, Math.sqrt(weight)));
  const squares: Affine[] = [];
  return blocksOf(entriesOf(products, linear)).every((block) => factorise(block, squares)) ? squares : undefined;
}
