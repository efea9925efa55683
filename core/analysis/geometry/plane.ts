import { contours } from 'd3-contour';
import { extent } from '../../base/sequences';
import { type Affine, GRID, type Window, type XY } from './slice';

export function corners([[left, right], [bottom, top]]: Window): XY[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** The same centre, `factor` times as wide and as tall. */
export function scaled(window: Window, factor: number): Window {
  const [across, up] = window.map(([from, to]): XY => [
    from - ((factor - 1) * (to - from)) / 2,
    to + ((factor - 1) * (to - from)) / 2,
  ]);
  return [across, up];
}

export function contains(window: Window, point: XY): boolean {
  return window.every(([from, to], axis) => point[axis] >= from && point[axis] <= to);
}

/** The part of a convex polygon where the function is at most 0, and the points at which its edges cross that line. */
export function cut(polygon: readonly XY[], [a, b, c]: Affine): { kept: XY[]; crossings: XY[] } {
  const kept: XY[] = [];
  const crossings: XY[] = [];
  polygon.forEach((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [here, there] = [from, to].map(([u, v]) => a * u + b * v + c);
    if (here <= 0) kept.push(from);
    if (here <= 0 === there <= 0) return;
    const share = here / (here - there);
    const crossing: XY = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    kept.push(crossing);
    crossings.push(crossing);
  });
  return { kept, crossings };
}

/** The outline of the part of a window where a field is at least `level`. Where it is NaN it is not. */
export function ringsAbove(field: Float64Array, level: number, window: Window, size: XY = [GRID, GRID]): XY[][] {
  const place = (at: number, axis: number): number =>
    window[axis][0] + ((at - 0.5) * (window[axis][1] - window[axis][0])) / (size[axis] - 1);
  const { coordinates } = contours()
    .size([...size])
    .contour(field as unknown as number[], level);
  return coordinates.flat().map((ring) => ring.map(([column, row]): XY => [place(column, 0), place(row, 1)]));
}

/** In typical distances: how far the linear constraints are followed, to see whether they bound the region. */
const SEARCH = 8;
/** In typical distances: how much is shown of a side on which they do not. */
const OPEN_SIDE = 1.5;
const MARGIN = 1.3;
/** Axes whose lengths are within this ratio are given one scale, so that circles look round. */
const EQUAL_SCALE_RATIO = 3;

/** The typical distance along an axis from the centre to a constraint that it is not on. */
function typicalDistance(centre: XY, axis: number, limits: readonly Affine[]): number {
  const size = Math.abs(centre[axis]);
  const distances = limits
    .map((limit) => Math.abs((limit[0] * centre[0] + limit[1] * centre[1] + limit[2]) / limit[axis]))
    .filter((distance) => Number.isFinite(distance) && distance > 1e-4 * Math.max(1, size))
    .sort((a, b) => a - b);
  return distances[Math.min(2, (distances.length - 1) >> 1)] ?? Math.max(size, 1);
}

/** A window on the centre that takes in as much of the linear constraints' polygon as lies near. */
export function fittingWindow(centre: XY, limits: readonly Affine[]): Window {
  const distances = [typicalDistance(centre, 0, limits), typicalDistance(centre, 1, limits)];
  const around = (axis: number, times: number): XY => [
    centre[axis] - times * distances[axis],
    centre[axis] + times * distances[axis],
  ];
  const search: Window = [around(0, SEARCH), around(1, SEARCH)];
  const polygon = limits.reduce((shape, limit) => cut(shape, limit).kept, corners(search));
  const ranges = [0, 1].map((axis): XY => {
    const open = around(axis, OPEN_SIDE);
    const [low, high] = extent(polygon.map((point) => point[axis])) ?? open;
    if (high - low < 1e-3 * distances[axis]) return open;
    return [
      Math.min(centre[axis], low > search[axis][0] ? low : open[0]),
      Math.max(centre[axis], high < search[axis][1] ? high : open[1]),
    ];
  });
  const lengths = ranges.map(([from, to]) => to - from);
  const longest = Math.max(...lengths);
  const [across, up] = ranges.map(([from, to], axis): XY => {
    const length = longest < EQUAL_SCALE_RATIO * lengths[axis] ? longest : lengths[axis];
    const start = Math.max(to - length, Math.min(from, centre[axis] - length / 2));
    return [start, start + length];
  });
  return scaled([across, up], MARGIN);
}
