// Rows of values along one axis, as shades.
import { scaleLinear } from 'd3-scale';
import { extent } from '../../base/sequences';
import type { Figure, Spot, XY } from '../figure';
import { formatNumber } from '../numbers';
import { timed } from './axis';
import { type Area, rectangle, type Ring } from './marks';
import { plotFigure } from './plot';
import type { Curve, SeriesPlot } from './series';
import { partsOf, spanOf, stretchesOf, summaryOf } from './stretches';

export interface HeatPlot extends Omit<SeriesPlot, 'lines' | 'bands'> {
  readonly rowLabel: string;
  readonly rows: readonly Curve[];
}

const TALLEST_ROW = 24;
const TALLEST = 480;
const SHADES = 10;
/** More cells than this take too long to draw, so columns are averaged sooner. */
const MOST_CELLS = 40_000;

/** Round steps from the least value to the greatest. Shades grow away from 0: blue above it, and orange below. */
function shadesOf(range: XY): { levels: number[]; fills: Area['fill'][] } {
  const scale = scaleLinear(range[0] < range[1] ? range : [range[0], range[0] + 1], [0, 1]).nice(SHADES);
  const levels = scale.ticks(SHADES);
  const [low, high] = scale.domain();
  const base = Math.min(Math.max(0, low), high);
  const fills = levels.slice(1).map((level, k) => {
    const middle = (level + levels[k]) / 2 - base;
    const opacity = Number((0.04 + (0.96 * Math.abs(middle)) / Math.max(high - base, base - low)).toFixed(2));
    return { tone: middle < 0 ? 'orange' : 'blue', opacity } as const;
  });
  return { levels, fills };
}

export function heatFigure({ title, caption, at, measure, rowLabel, rows, ...plot }: HeatPlot): Figure {
  const [x, whole] = [timed(plot.x, at), spanOf(at)];
  return {
    kind: 'figure',
    title,
    caption,
    span: at.length > 40 ? whole : undefined,
    parts: () => (rows.length * at.length > MOST_CELLS ? [] : partsOf(x, at)),
    draw(width, palette, tallest, window = whole) {
      const stretches = stretchesOf(x, at, window, Math.min(width, MOST_CELLS / rows.length));
      const { edges, axis, heading } = stretches;
      const cells = rows.map(({ values }) => summaryOf(stretches, values).means);
      const { levels, fills } = shadesOf(extent(cells.flatMap((means) => extent(means) ?? [])) ?? [0, 1]);
      const shadeOf = (value: number): number =>
        Math.min(fills.length - 1, Math.floor((value - levels[0]) / (levels[1] - levels[0])));
      const rings = fills.map((): Ring[] => []);
      cells.forEach((means, row) => {
        for (let first = 0, end = 1; first < means.length; first = end++) {
          const shade = shadeOf(means[first]);
          while (shadeOf(means[end]) === shade) end++;
          rings[shade]?.push(rectangle([edges[first], edges[end]], [row - 0.5, row + 0.5]));
        }
      });
      const spots = (): Spot[] =>
        cells.flatMap((means, row) =>
          Array.from(means, (value, k): Spot => ({
            across: [edges[k], edges[k + 1]],
            down: [row - 0.5, row + 0.5],
            readout: () => ({
              heading: `${rows[row].label}, ${heading(k)}`,
              rows: [{ label: measure, value: formatNumber(value, 5) || 'none' }],
            }),
          })),
        );
      return plotFigure({
        title,
        caption,
        x: { ...axis, isUnruled: true },
        y: { label: rowLabel, domain: [rows.length - 0.5, -0.5], names: rows.map(({ label }) => label) },
        height: Math.min(TALLEST, Math.max(60, TALLEST_ROW * rows.length)),
        marks: fills.map((fill, k) => ({ kind: 'area', rings: rings[k], fill, isCrisp: true })),
        shades: { label: measure, levels, fills },
        spots,
      }).draw(width, palette, tallest);
    },
  };
}
