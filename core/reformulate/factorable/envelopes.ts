// Linear rows that every point of a term's graph in a box satisfies. Each is rounded outwards.
import type { Box } from '../../model/box';
import { evenlySpaced } from '../../base/sequences';
import type { LinearRow } from '../../linalg/dense-simplex';
import { clamp } from '../../linalg/vector';
import {
  add,
  divide,
  exactly,
  intersect,
  type Interval,
  isEmpty,
  magnitude,
  multiply,
  negate,
  ONE,
  scale,
  square,
  subtract,
  ZERO,
} from '../../numeric/interval-arithmetic';
import { addDown, multiplyDown, multiplyUp } from '../../numeric/interval-rounding';
import { rangeIn } from '../../structure/bounds/narrow';
import { rangeOfTerm } from './contract';
import { rowOf } from './forms';
import type { ConvexColumn, CurveTerm, Term } from './terms';

/** A larger number would cost the LP its accuracy. */
const LARGEST_COEFFICIENT = 1e10;
/** A curve that bends both ways is bounded on this many pieces. */
const PIECES = 12;

export function isUsable({ value, lower, upper }: LinearRow): boolean {
  const side = Math.min(Math.abs(lower), Math.abs(upper));
  return side < LARGEST_COEFFICIENT ** 2 && value.every((entry) => Math.abs(entry) < LARGEST_COEFFICIENT);
}

/** The plane that touches `product` = a·b where a = p, and where b = q. */
export function planeAt(product: number, a: number, b: number, p: number, q: number, isBelow: boolean): LinearRow {
  return {
    index: [product, a, b],
    value: [1, -q, -p],
    lower: isBelow ? multiplyDown(-p, q) : -Infinity,
    upper: isBelow ? Infinity : multiplyUp(-p, q),
  };
}

/** McCormick's four planes around `product` = a·b. */
export function planes(product: number, a: number, b: number, first: Interval, second: Interval): LinearRow[] {
  return [
    planeAt(product, a, b, first.lo, second.lo, true),
    planeAt(product, a, b, first.hi, second.hi, true),
    planeAt(product, a, b, first.lo, second.hi, false),
    planeAt(product, a, b, first.hi, second.lo, false),
  ];
}

/** The slope at `at` of the lower convex hull of some points. */
function hullSlope(xs: readonly number[], ys: readonly number[], at: number): number {
  for (let from = 0; ;) {
    const slopeTo = (k: number): number => (ys[k] - ys[from]) / (xs[k] - xs[from]);
    let to = from + 1;
    for (let k = to + 1; k < xs.length; k++) if (slopeTo(k) <= slopeTo(to)) to = k;
    if (xs[to] >= at || to === xs.length - 1) return slopeTo(to);
    from = to;
  }
}

/** A line below `sign` times the curve, as high as it can be at `at`. */
function lineBelow(term: CurveTerm, sign: number, x: Interval, at: number, isWhole: Uint8Array): LinearRow[] {
  const {
    column,
    curve,
    args: [arg],
  } = term;
  const valueAt = (point: number): Interval => scale(curve.range(exactly(point)), sign);
  const curvature = scale(curve.curvature(x), sign);
  if (isEmpty(curvature) || x.lo === x.hi) return [];
  if (curvature.lo >= 0) {
    const chord = isWhole[arg] && x.hi - x.lo >= 1 ? chordBelow(term, sign, x, at) : [];
    if (chord.length > 0) return chord;
    // At a kink on the end of the range, only the slope on the inner side counts.
    const [value, slope] = [valueAt(at), scale(intersect(curve.slope(exactly(at)), curve.slope(x)), sign)];
    if (isEmpty(value) || isEmpty(slope) || !Number.isFinite(at)) return [];
    const form = new Map([
      [column, exactly(sign)],
      [arg, negate(slope)],
    ]);
    return [rowOf(form, { lo: subtract(value, scale(slope, at)).lo, hi: Infinity })];
  }
  if (x.hi - x.lo === Infinity) return [];
  const xs = curvature.hi <= 0 ? [x.lo, x.hi] : [...evenlySpaced(x.lo, x.hi, PIECES + 1).slice(0, -1), x.hi];
  const values = xs.map(valueAt);
  if (!values.every((value) => !isEmpty(value) && magnitude(value) < Infinity)) return [];
  const slope = hullSlope(
    xs,
    values.map(({ lo }) => lo),
    at,
  );
  let offset = Infinity;
  for (let k = 1; k < xs.length; k++) {
    const piece = { lo: xs[k - 1], hi: xs[k] };
    const ends = Math.min(...[k - 1, k].map((end) => addDown(values[end].lo, multiplyDown(-slope, xs[end]))));
    const most = curvature.hi <= 0 ? 0 : Math.max(0, scale(curve.curvature(piece), sign).hi);
    // A function lies below its chord by at most its curvature times an eighth of the width squared.
    const envelopeGap = multiplyUp(most / 8, square(subtract(exactly(piece.hi), exactly(piece.lo))).hi);
    offset = Math.min(offset, addDown(ends, -envelopeGap));
  }
  return [{ index: [column, arg], value: [sign, -slope], lower: offset, upper: Infinity }];
}

/** For a convex curve of a whole number: the chord between the two whole numbers about `at`. */
function chordBelow({ column, curve, args: [arg] }: CurveTerm, sign: number, x: Interval, at: number): LinearRow[] {
  const from = clamp(Math.floor(at), x.lo, x.hi - 1);
  const [first, second] = [from, from + 1].map((point) => scale(curve.range(exactly(point)), sign));
  if (
    !Number.isSafeInteger(from + 1) ||
    [first, second].some((value) => isEmpty(value) || magnitude(value) === Infinity)
  )
    return [];
  const slope = subtract(second, first);
  const form = new Map([
    [column, exactly(sign)],
    [arg, negate(slope)],
  ]);
  return [rowOf(form, { lo: subtract(first, scale(slope, from)).lo, hi: Infinity })];
}

/** The rows that a term starts with. */
export function envelopeOf(term: Term, box: Box, isWhole: Uint8Array): LinearRow[] {
  const {
    column,
    args: [a, b],
  } = term;
  if (term.kind === 'product') return planes(column, a, b, rangeIn(box, a), rangeIn(box, b)).filter(isUsable);
  if (term.kind === 'quotient')
    return a === b ? [] : planes(a, column, b, rangeIn(box, column), rangeIn(box, b)).filter(isUsable);
  if (term.kind !== 'curve') return [];
  const x = rangeIn(box, a);
  const centre = clamp(0, x.lo, x.hi);
  const reach = 1 + Math.abs(centre);
  const [from, to] = [x.lo > -Infinity ? x.lo : centre - reach, x.hi < Infinity ? x.hi : centre + reach];
  const curvature = term.curve.curvature(x);
  return [1, -1]
    .flatMap((sign) =>
      (scale(curvature, sign).hi <= 0 ? [from] : [from, (from + to) / 2, to]).flatMap((at) =>
        lineBelow(term, sign, x, at, isWhole),
      ),
    )
    .filter(isUsable);
}

/** A line on one side of a curve, as near to it as can be at a value of its argument. It lies below the curve if `side` is 1. */
export function cutsAt(term: CurveTerm, box: Box, value: number, side: number, isWhole: Uint8Array): LinearRow[] {
  const [arg] = term.args;
  const range = rangeIn(box, arg);
  // At the end of its domain a curve can be upright, so the tangent is taken a little inside.
  const inset = Math.min(1, range.hi - range.lo) * 1e-6;
  const at = clamp(value, range.lo + inset, range.hi - inset);
  return lineBelow(term, side, range, at, isWhole).filter(isUsable);
}

export function slopesOf(term: Term, valueOf: (column: number) => Interval): readonly Interval[] {
  const [a, b] = term.args.map(valueOf);
  if (term.kind === 'linear') return term.args.map((j) => term.form.get(j) as Interval);
  if (term.kind === 'curve') return [term.curve.slope(a)];
  if (term.kind === 'quotient') return [divide(ONE, b), negate(divide(valueOf(term.column), b))];
  return term.kind === 'product' ? [b, a] : term.args.map(() => ({ lo: -Infinity, hi: Infinity }));
}

/** The tangent plane at the point of `region`, where the column is convex, that is nearest to x. */
export function tangentOf({ column, sign, terms }: ConvexColumn, region: Box, x: Float64Array): LinearRow[] {
  const values = new Map<number, Interval>();
  const valueOf = (j: number): Interval => values.get(j) ?? exactly(clamp(x[j], region.lower[j], region.upper[j]));
  for (const term of terms) values.set(term.column, rangeOfTerm(term, valueOf));
  const gradient = new Map([[column, exactly(-sign)]]);
  for (const term of terms.toReversed()) {
    const adjoint = gradient.get(term.column) ?? ZERO;
    gradient.delete(term.column);
    const slopes = slopesOf(term, valueOf);
    // The chain rule would take ∞·0 for 0, as in sqrt(x·y) at the origin, where that is no subgradient.
    if (!slopes.every((slope) => magnitude(slope) < Infinity)) return [];
    slopes.forEach((slope, k) =>
      gradient.set(term.args[k], add(gradient.get(term.args[k]) ?? ZERO, multiply(adjoint, slope))),
    );
  }
  // Where terms cancel, the column can be one of the variables.
  gradient.set(column, add(gradient.get(column) ?? ZERO, exactly(sign)));
  const at = rangeOfTerm({ kind: 'linear', column, args: [], form: gradient }, valueOf);
  return isEmpty(at) ? [] : [rowOf(gradient, { lo: at.lo, hi: Infinity })].filter(isUsable);
}
