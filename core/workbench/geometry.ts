import { contains, corners, cut, fittingWindow, ringsAbove, scaled } from '../analysis/geometry/plane';
import { type Affine, GRID, Slice, type Window, type XY } from '../analysis/geometry/slice';
import { indices } from '../base/sequences';
import type { Watch } from '../base/watch';
import { clamp } from '../linalg/vector';
import { isAtBound } from '../model/activity';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import { valuesAsWritten } from '../model/user-point';
import { hasOptimum } from '../solve/solution';
import type { AnswerView } from './answer';

export interface Boundary {
  readonly name: string;
  readonly state: 'active' | 'conflict' | 'slack';
  readonly curves: readonly (readonly XY[])[];
}

export interface Geometry {
  readonly kind: 'geometry';
  readonly axes: readonly [string, string];
  readonly window: Window;
  /** Some variables are held at their values. */
  readonly isSlice: boolean;
  /** Equalities cross the plane, so that only part of the region is feasible. */
  readonly hasEqualities: boolean;
  /** Where the inequalities that cross the plane hold: inside the polygon, and inside each set of rings. */
  readonly polygon: readonly XY[];
  readonly within: readonly (readonly (readonly XY[])[])[];
  readonly boundaries: readonly Boundary[];
  readonly contours: readonly (readonly XY[])[];
  readonly ownContour: readonly (readonly XY[])[];
  readonly point: XY;
  readonly pointKind: 'optimum' | 'smoothed' | 'other';
  readonly path: readonly XY[];
  /** Where both axes are integers: the whole points that satisfy the constraints. */
  readonly wholePoints: readonly XY[];
  /** Those that several starts have found. */
  readonly optima: readonly XY[];
}

/** One side of a row or of a variable's bounds, as `sign`·(body − bound) ≤ 0. */
interface Side {
  readonly name: string;
  readonly row?: number;
  readonly linear: Affine;
  readonly sign: number;
  readonly isEquality: boolean;
  readonly state: Boundary['state'];
}

/** More curves than this hide one another. The region still obeys them all. */
const MOST_BOUNDARIES = 24;
const CONTOURS = 9;
const MOST_WHOLE_POINTS = 2500;
/** The grid reaches past the window, so that the edges that close its rings are not seen. */
const OVERHANG = 1.08;

export function defaultAxes(problem: Problem, x: Float64Array): [number, number] {
  const rank = (j: number): number =>
    problem.lower[j] === problem.upper[j]
      ? 2
      : Number(isAtBound(x[j], problem.lower[j]) || isAtBound(x[j], problem.upper[j]));
  const [first, second] = indices(x.length).sort((a, b) => rank(a) - rank(b));
  return first < second ? [first, second] : [second, first];
}

function sidesOf(slice: Slice, answer: AnswerView, { rowValues: values, duals }: Point): Side[] {
  const { problem, axes, centre } = slice;
  const conflict = new Set(answer.conflict);
  const isExact = hasOptimum(answer) && answer.tau === undefined;
  const sides: Side[] = [];
  const add = (
    name: string,
    [a, b, c]: Affine,
    value: number,
    bound: number,
    sign: number,
    isEquality: boolean,
    row?: number,
  ): void => {
    const state = conflict.has(name)
      ? 'conflict'
      : isExact && isAtBound(value, bound, row === undefined ? 0 : duals[row])
        ? 'active'
        : 'slack';
    if (Number.isFinite(bound))
      sides.push({ name, row, linear: [sign * a, sign * b, sign * (c - bound)], sign, isEquality, state });
  };
  axes.forEach((j, axis) => {
    const linear: Affine = [1 - axis, axis, 0];
    add(`${problem.variables.name(j)}.lb`, linear, centre[axis], problem.lower[j], -1, false);
    add(`${problem.variables.name(j)}.ub`, linear, centre[axis], problem.upper[j], 1, false);
  });
  for (let row = 0; row < problem.rows.count; row++) {
    const linear = slice.rowAffine(row);
    if (linear[0] === 0 && linear[1] === 0 && !problem.nonlinear.has(row)) continue;
    const isEquality = problem.rowLower[row] === problem.rowUpper[row];
    add(problem.rows.name(row), linear, values[row], problem.rowUpper[row], 1, isEquality, row);
    if (!isEquality) add(problem.rows.name(row), linear, values[row], problem.rowLower[row], -1, false, row);
  }
  return sides.sort((a, b) => Number(a.state === 'slack') - Number(b.state === 'slack'));
}

/** Levels that share the window about evenly, however steep the objective is. */
function levelsOf(field: Float64Array): number[] {
  const sorted = field.filter(Number.isFinite).sort();
  return sorted.length === 0
    ? []
    : [...new Set(indices(CONTOURS).map((k) => sorted[Math.floor(((k + 0.5) * sorted.length) / CONTOURS)]))];
}

function drawConstraints(slice: Slice, sides: readonly Side[], outer: Window, sample: ReturnType<Slice['sampler']>) {
  let polygon = corners(outer);
  const within: XY[][][] = [];
  const boundaries: Boundary[] = [];
  const undrawn = new Float64Array(GRID * GRID).fill(1);
  let hasEqualities = false;
  for (const {
    name,
    row,
    linear: [a, b, c],
    sign,
    isEquality,
    state,
  } of sides) {
    const nonlinear = row === undefined ? undefined : slice.problem.nonlinear.get(row);
    const isDrawn = boundaries.length < MOST_BOUNDARIES;
    let curves: XY[][];
    if (nonlinear) {
      const body = sample([sign * a, sign * b, sign * c], nonlinear);
      if (typeof body === 'number') continue;
      const room = body.map((value) => -sign * value);
      if (room.every((value) => value > 0)) continue;
      if (!isDrawn && !isEquality) room.forEach((value, node) => (undrawn[node] = Math.min(undrawn[node], value)));
      curves = isDrawn ? ringsAbove(room, 0, outer) : [];
      if (isDrawn && !isEquality) within.push(curves);
    } else {
      curves = [cut(corners(outer), [a, b, c]).crossings].filter((ends) => ends.length > 0);
      if (!isEquality) polygon = cut(polygon, [a, b, c]).kept;
    }
    hasEqualities ||= isEquality;
    if (isDrawn && curves.length > 0) boundaries.push({ name, state, curves });
  }
  if (!undrawn.every((value) => value >= 0)) within.push(ringsAbove(undrawn, 0, outer));
  return { polygon, within, boundaries, hasEqualities };
}

function wholePointsIn(problem: Problem, centre: Float64Array, axes: readonly [number, number], window: Window): XY[] {
  const ends = axes.map((j, axis) => [
    Math.ceil(Math.max(window[axis][0], problem.lower[j])),
    Math.floor(Math.min(window[axis][1], problem.upper[j])),
  ]);
  const counts = ends.map(([from, to]) => Math.max(0, to - from + 1));
  const work = counts[0] * counts[1] * (problem.matrix.value.length + 1);
  if (
    !axes.every((j) => problem.discrete?.integers.includes(j)) ||
    counts[0] * counts[1] > MOST_WHOLE_POINTS ||
    work > 1e7
  )
    return [];
  const holds = ([across, up]: XY): boolean =>
    valuesAsWritten(problem, centre.with(axes[0], across).with(axes[1], up)).rowValues.every(
      (value, i) =>
        Math.abs(value - clamp(value, problem.rowLower[i], problem.rowUpper[i])) <= 1e-7 * (1 + Math.abs(value)),
    );
  return indices(counts[0])
    .flatMap((a) => indices(counts[1]).map((b): XY => [ends[0][0] + a, ends[1][0] + b]))
    .filter(holds);
}

export interface GeometryInput {
  readonly problem: Problem;
  readonly answer: AnswerView & Required<Pick<AnswerView, 'point'>>;
  readonly axes: readonly [number, number];
  readonly zoom: number;
  /** Smoothed solutions, as τ falls. */
  readonly path: readonly Float64Array[];
  /** The window before, which is kept while it holds the point, so that the picture keeps still under a slider. */
  readonly window?: Window;
}

/** The paper's Figure 1. */
export function studyGeometry(
  { problem, answer, axes, zoom, path, window: before }: GeometryInput,
  watch: Watch,
): Geometry {
  const { point } = answer;
  const slice = new Slice(problem, point.x, axes);
  const { centre } = slice;
  const sides = sidesOf(slice, answer, point);
  const limits = sides
    .filter(({ row, isEquality }) => !isEquality && !problem.nonlinear.has(row ?? -1))
    .map(({ linear }) => linear);
  const window =
    before && contains(scaled(before, 0.95), centre) ? before : zoomed(fittingWindow(centre, limits), centre, zoom);
  const outer = scaled(window, OVERHANG);
  const sample = slice.sampler(outer, watch);
  const objective = sample(slice.objectiveAffine(), problem.objective.nonlinear);
  const contour = (levels: (field: Float64Array) => number[]): XY[][] =>
    typeof objective === 'number' ? [] : levels(objective).flatMap((level) => ringsAbove(objective, level, outer));
  return {
    kind: 'geometry',
    axes: [problem.variables.name(axes[0]), problem.variables.name(axes[1])],
    window,
    isSlice: problem.variables.count > 2,
    ...drawConstraints(slice, sides, outer, sample),
    contours: contour(levelsOf),
    ownContour: contour(() => [point.objective].filter(Number.isFinite)),
    point: centre,
    pointKind: answer.tau !== undefined ? 'smoothed' : hasOptimum(answer) ? 'optimum' : 'other',
    wholePoints: wholePointsIn(problem, point.x, axes, window),
    optima: answer.optima?.map(({ x }): XY => [x[axes[0]], x[axes[1]]]) ?? [],
    path: path.map((x): XY => [x[axes[0]], x[axes[1]]]),
  };
}

/** Towards or away from the centre, which keeps its place in the picture. */
function zoomed(window: Window, centre: XY, zoom: number): Window {
  const [across, up] = window.map(([from, to], axis): XY => [
    centre[axis] + 2 ** zoom * (from - centre[axis]),
    centre[axis] + 2 ** zoom * (to - centre[axis]),
  ]);
  return [across, up];
}
