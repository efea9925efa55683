// Lines over an ordered set, at any length.
import { extent, indices } from '../../base/sequences';
import { type Figure, SERIES_TONES, type XY } from '../figure';
import type { Axis } from './axis';
import { DASHES, type Mark, SHAPES } from './marks';
import { plotFigure } from './plot';

/** Past this many, markers run together. */
const MOST_MARKERS = 40;

export interface Curve {
  readonly label: string;
  /** Rising. */
  readonly at: Float64Array;
  readonly values: Float64Array;
  readonly isScatter?: boolean;
}

export interface SeriesPlot {
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  readonly measure: string;
  readonly curves: readonly Curve[];
  readonly isStacked?: boolean;
}

/** The places of the entries to draw: in each column of pixels, the least and the greatest. */
function visible({ at }: Curve, values: Float64Array, [from, to]: XY, columns: number): number[] {
  const first = Math.max(0, at.findIndex((each) => each >= from) - 1);
  const last = Math.min(at.length - 1, at.findLastIndex((each) => each <= to) + 1);
  if (last - first < 2 * columns) return indices(Math.max(0, last - first + 1)).map((k) => first + k);
  return indices(columns).flatMap((column) => {
    const [start, end] = [column, column + 1].map((edge) => first + Math.floor((edge * (last + 1 - first)) / columns));
    let [least, most] = [start, start];
    for (let k = start; k < end; k++) {
      if (values[k] < values[least]) least = k;
      if (values[k] > values[most]) most = k;
    }
    return [Math.min(least, most), Math.max(least, most)];
  });
}

/** Positive values pile upwards from 0, and negative ones downwards. */
function stacked(curves: readonly Curve[], window: XY, columns: number): Mark[] {
  const heights = [new Map<number, number>(), new Map<number, number>()];
  return curves.map((curve, k) => {
    const rings = [1, -1].map((sign, side) => {
      const bases = curve.at.map((at) => heights[side].get(at) ?? 0);
      const tops = bases.map((base, place) => base + sign * Math.max(0, sign * curve.values[place] || 0));
      curve.at.forEach((at, place) => heights[side].set(at, tops[place]));
      const edge = (levels: Float64Array): XY[] =>
        visible(curve, levels, window, columns).map((place) => [curve.at[place], levels[place]]);
      return [...edge(tops), ...edge(bases).reverse()];
    });
    return {
      kind: 'area',
      label: curve.label,
      rings,
      fill: { tone: SERIES_TONES[k % SERIES_TONES.length], opacity: 0.75 - 0.35 * Math.floor(k / SERIES_TONES.length) },
    };
  });
}

export function seriesFigure({ title, caption, x, measure, curves, isStacked }: SeriesPlot): Figure {
  const whole = extent(curves.flatMap(({ at }) => [at[0], at[at.length - 1]])) ?? [0, 1];
  return {
    kind: 'figure',
    title,
    caption,
    span: curves.some(({ at }) => at.length > MOST_MARKERS) ? whole : undefined,
    draw(width, palette, tallest, window = whole) {
      const lines = (): Mark[] =>
        curves.map((curve, k) => {
          const points = visible(curve, curve.values, window, Math.round(width)).map((place): XY => [
            curve.at[place],
            curve.values[place],
          ]);
          const isLong = points.length > width / 2;
          return {
            kind: 'line',
            label: curves.length > 1 ? curve.label : undefined,
            points,
            tone: SERIES_TONES[k % SERIES_TONES.length],
            width: curve.isScatter ? 0 : isLong ? 1 : 1.75,
            dash: isLong || curves[0].isScatter ? undefined : DASHES[(k - 1) % DASHES.length],
            shape:
              curve.isScatter || (points.length <= MOST_MARKERS && !curves[0].isScatter)
                ? SHAPES[k % SHAPES.length]
                : undefined,
          };
        });
      const marks = isStacked ? stacked(curves, window, Math.round(width)) : lines();
      const fit = isStacked
        ? marks.flatMap((mark) => (mark.kind === 'area' ? mark.rings.flat().map(([, up]) => up) : []))
        : undefined;
      const isWhole = window === whole && !isStacked && curves.every(({ at }) => at.length <= MOST_MARKERS);
      return plotFigure({
        title,
        caption,
        x: { ...x, domain: isWhole ? undefined : window },
        y: { label: measure, fit },
        marks,
      }).draw(width, palette, tallest);
    },
  };
}
