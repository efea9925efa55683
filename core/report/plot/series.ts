// Lines and stacked bands along one axis, at any length.
import { indices } from '../../base/sequences';
import { type Figure, type Readout, SERIES_TONES, type Spot, type Tone, toneOf, type XY } from '../figure';
import { formatNumber } from '../numbers';
import { type Axis, paddedDomain, timed } from './axis';
import { type Area, DASHES, fillOf, type Line, type Mark, rectangle, SHAPES } from './marks';
import { plotFigure } from './plot';
import { partsOf, spanOf, type Stretches, stretchesOf, summaryOf } from './stretches';

/** Past this many, markers run together, and columns lose the gaps between them. */
const MOST_MARKERS = 40;
const MOST_DASHED = 150;
/** The share of a column's width that is left free on each side. */
const COLUMN_GAP = 0.1;
/** A legend or a read-out of more curves than this cannot be taken in. */
const MOST_NAMED = 14;
const RANGE_OPACITY = 0.16;

export interface Curve {
  readonly label: string;
  /** One for each place along the axis. NaN where it has none. */
  readonly values: Float64Array;
  readonly tone?: Tone;
}

export interface SeriesPlot {
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  /** Rising. */
  readonly at: Float64Array;
  readonly measure: string;
  readonly lines: readonly Curve[];
  readonly bands?: readonly Curve[];
}

type Summed = Curve & ReturnType<typeof summaryOf>;

function steps({ edges }: Stretches, levels: Float64Array): XY[] {
  return indices(2 * levels.length).map((k) => [edges[(k + 1) >> 1], levels[k >> 1]]);
}

/** Positive values pile upwards from 0, and negative ones downwards. */
function bandMarks(stretches: Stretches, bands: readonly Summed[]): Area[] {
  const { edges, middles } = stretches;
  const heights = [0, 1].map(() => new Float64Array(middles.length));
  return bands.map(({ label, means, tone }, k) => {
    const rings = [1, -1].flatMap((sign, side) => {
      if (!means.some((value) => sign * value > 0)) return [];
      const bases = heights[side];
      const tops = (heights[side] = bases.map((base, place) => base + sign * Math.max(0, sign * means[place])));
      if (middles.length > MOST_MARKERS) return [[...steps(stretches, tops), ...steps(stretches, bases).reverse()]];
      return middles.map((_, place) => {
        const gap = COLUMN_GAP * (edges[place + 1] - edges[place]);
        return rectangle([edges[place] + gap, edges[place + 1] - gap], [bases[place], tops[place]]);
      });
    });
    return { kind: 'area', label, rings, fill: tone ? { tone, opacity: 0.4 } : fillOf(k) };
  });
}

function lineMarks(stretches: Stretches, lines: readonly Summed[], isOverlaid: boolean): Line[] {
  const { middles } = stretches;
  const [isShort, isDense] = [middles.length <= MOST_MARKERS, middles.length > MOST_DASHED];
  return lines.map(({ label, means }, k) => {
    const points = middles.map((at, place): XY => [at, means[place]]).filter(([, value]) => !Number.isNaN(value));
    const isLevel = means.every((value) => value === means[0]);
    // Lines differ in more than colour: by markers if they are short, and by dashes while those can be seen.
    const round = isOverlaid || (!isShort && !isDense) ? k : Math.floor(k / SERIES_TONES.length);
    return {
      kind: 'line',
      label: isOverlaid || (lines.length > 1 && lines.length <= MOST_NAMED) ? label : undefined,
      points: isOverlaid && !isShort ? steps(stretches, means) : points,
      tone: isOverlaid ? 'ink' : toneOf(k),
      width: isDense ? 1.25 : 1.75,
      dash: DASHES[(round - 1) % DASHES.length],
      shape: (isShort && !isLevel) || points.length === 1 ? SHAPES[k % SHAPES.length] : undefined,
    };
  });
}

/** From the least to the greatest of what each mean stands for. */
function rangeMarks({ middles }: Stretches, lines: readonly Summed[]): Area[] {
  return lines.map(({ lows, highs }, k) => {
    const edge = (levels: Float64Array): XY[] =>
      middles.map((at, place): XY => [at, levels[place]]).filter(([, value]) => Number.isFinite(value));
    const rings = [[...edge(highs), ...edge(lows).reverse()]];
    return { kind: 'area', rings, fill: { tone: toneOf(k), opacity: RANGE_OPACITY } };
  });
}

function rowsAt(place: number, bands: readonly Summed[], lines: readonly Summed[]): Readout['rows'] {
  const row = ({ label, means }: Summed, tone: Tone) => ({ label, size: means[place], tone });
  const total = bands.reduce((sum, { means }) => sum + means[place], 0);
  const rows = [
    ...bands.map((band, k) => row(band, band.tone ?? toneOf(k))).reverse(),
    ...(bands.length > 1 ? [{ label: 'Total', size: total }] : []),
    ...lines.map((line, k) => row(line, bands.length > 0 ? 'ink' : toneOf(k))),
  ].filter(({ size }) => !Number.isNaN(size));
  if (lines.length > MOST_NAMED) rows.sort((a, b) => Math.abs(b.size) - Math.abs(a.size)).splice(MOST_NAMED);
  return rows.map(({ size, ...rest }) => ({ ...rest, value: formatNumber(size, 5) }));
}

export function seriesFigure({ title, caption, at, measure, ...plot }: SeriesPlot): Figure {
  const [x, whole] = [timed(plot.x, at), spanOf(at)];
  return {
    kind: 'figure',
    title,
    caption,
    span: at.length > MOST_MARKERS ? whole : undefined,
    parts: () => partsOf(x, at),
    draw(width, palette, tallest, window = whole) {
      const stretches = stretchesOf(x, at, window, width);
      const bands = (plot.bands ?? []).map((band) => ({ ...band, ...summaryOf(stretches, band.values, 0) }));
      const lines = plot.lines.map((line) => ({ ...line, ...summaryOf(stretches, line.values) }));
      const hasRanges = stretches.isAveraged && bands.length === 0;
      const marks: Mark[] = [
        ...bandMarks(stretches, bands),
        ...(hasRanges ? rangeMarks(stretches, lines) : []),
        ...lineMarks(stretches, lines, bands.length > 0),
      ];
      const levels = marks.flatMap((mark) =>
        (mark.kind === 'area' ? mark.rings.flat() : (mark as Line).points).map(([, level]) => level),
      );
      const [low, high] = paddedDomain(levels);
      const standsOnZero = bands.length > 0 && !levels.some((level) => level < 0);
      const { axis, edges, middles, heading } = stretches;
      const spots = (): Spot[] =>
        middles.map((_, k) => ({
          across: [edges[k], edges[k + 1]],
          readout: () => ({ heading: heading(k), rows: rowsAt(k, bands, lines) }),
        }));
      return plotFigure({
        title,
        caption,
        x: hasRanges ? { ...axis, label: `${axis.label} and ranges` } : axis,
        y: { label: measure, domain: [standsOnZero ? 0 : low, high] },
        marks,
        spots,
      }).draw(width, palette, tallest);
    },
  };
}
