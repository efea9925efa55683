// Marks for a grid of two parameters, whose second moves fastest.
import { scaleLinear } from 'd3-scale';
import type { SweepAxis } from '../../commands/parametric-options';
import type { XY } from '../figure';
import { extent } from '../../base/sequences';
import { formatNumber } from '../numbers';
import { ringsAbove } from '../../analysis/geometry/plane';
import type { Axis } from './axis';
import { type Area, type Mark, rectangle, type Ring } from './marks';

export type Axes = readonly [SweepAxis, SweepAxis];

const BANDS = 7;
/** The opacity of the lowest and the highest band. */
const SHADES = [0.05, 0.7];
/** Values within this of one another, relative to their size, are one. */
const FLAT = 1e-9;

/** The value at a position along an axis, counted in steps of its grid. */
export function along({ from, to, count, log }: SweepAxis, position: number): number {
  const share = position / Math.max(1, count - 1);
  return log ? from * (to / from) ** share : from + (to - from) * share;
}

export function axisAlong({ name, from, to, log }: SweepAxis): Axis {
  return { label: name, domain: extent([from, to]), scale: log ? 'log' : undefined };
}

export function placeOf([across, up]: Axes, point: number): XY {
  return [along(across, Math.floor(point / up.count)), along(up, point % up.count)];
}

/** The cells of the points that belong, with those above one another joined. */
export function cellsOf([across, up]: Axes, belongs: (point: number) => boolean): Ring[] {
  const rings: Ring[] = [];
  for (let column = 0; column < across.count; column++) {
    for (let row = 0; row < up.count; row++) {
      const first = row;
      while (row < up.count && belongs(column * up.count + row)) row++;
      if (row > first)
        rings.push(
          rectangle(
            [along(across, column - 0.5), along(across, column + 0.5)],
            [along(up, first - 0.5), along(up, row - 0.5)],
          ),
        );
    }
  }
  return rings;
}

/** The edges between cells of different kinds, as one broken line. */
export function bordersOf([across, up]: Axes, kinds: ArrayLike<number>): XY[] {
  const points: XY[] = [];
  const edge = (column: number, row: number, toColumn: number, toRow: number): void =>
    void points.push([along(across, column), along(up, row)], [along(across, toColumn), along(up, toRow)], [NaN, NaN]);
  for (let point = 0; point < kinds.length; point++) {
    const [column, row] = [Math.floor(point / up.count), point % up.count];
    if (row > 0 && kinds[point] !== kinds[point - 1]) edge(column - 0.5, row - 0.5, column + 0.5, row - 0.5);
    if (column > 0 && kinds[point] !== kinds[point - up.count]) edge(column - 0.5, row - 0.5, column - 0.5, row + 0.5);
  }
  return points;
}

/** Bands of round values, stronger as they rise. */
export function bandsOf([across, up]: Axes, values: Float64Array): Mark[] {
  const range = extent(values);
  if (!range) return [];
  const field = new Float64Array(across.count * up.count).fill(NaN);
  field.set(values);
  const [low, high] = range;
  const flat = FLAT * Math.max(Math.abs(low), Math.abs(high));
  const inner =
    high - low > flat
      ? scaleLinear()
          .domain(range)
          .ticks(BANDS)
          .filter((level) => level > low + flat && level < high - flat)
      : [];
  const levels = [low, ...inner, high];
  const above = (level: number): Ring[] =>
    ringsAbove(
      field,
      level,
      [
        [0, up.count - 1],
        [0, across.count - 1],
      ],
      [up.count, across.count],
    ).map((ring) => ring.map(([y, x]): XY => [along(across, x), along(up, y)]));
  const outlines = [...levels.slice(0, -1).map((level) => above(level - flat)), []];
  const digits = Math.min(12, 3 + Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low) || 1)));
  const texts = levels.map((level) => formatNumber(level, Math.max(3, digits)));
  // The grid's own extremes are not those of the function, so the outer bands are left open.
  const labelOf = (k: number): string =>
    inner.length === 0
      ? texts[0]
      : k === 0
        ? `below ${texts[1]}`
        : k === inner.length
          ? `above ${texts[k]}`
          : `${texts[k]} to ${texts[k + 1]}`;
  const bands = levels
    .slice(1)
    .map((_, k): Area => ({
      kind: 'area',
      label: labelOf(k),
      rings: [...outlines[k], ...outlines[k + 1]],
      fill: { tone: 'blue', opacity: SHADES[0] + ((SHADES[1] - SHADES[0]) * (k + 1)) / (levels.length - 1) },
    }));
  return [
    ...bands,
    {
      kind: 'line',
      points: outlines
        .slice(1)
        .flat()
        .flatMap((ring): XY[] => [...ring, [NaN, NaN]]),
      tone: 'blue',
      width: 0.6,
    },
  ];
}
