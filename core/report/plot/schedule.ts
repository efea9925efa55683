// Bars in lanes along a time axis.
import { groupBy } from '../../base/group';
import { extent } from '../../base/sequences';
import type { Figure, Readout, XY } from '../figure';
import type { Axis } from './axis';
import { type Area, fillOf, rectangle, type Text } from './marks';
import { plotFigure } from './plot';

export interface Task {
  readonly lane: number;
  /** It decides the colour. */
  readonly group: number;
  readonly span: XY;
  readout(): Readout;
}

export interface Schedule {
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  readonly lanes: readonly string[];
  /** Their names, if the bars are to bear them. */
  readonly groups: readonly string[];
  readonly tasks: readonly Task[];
}

const LANE_HEIGHT = 32;
/** In pixels: a lane grows until its bars can bear their names. */
const LEAST_BAR = 16;
const TALLEST = 900;
/** The share of a lane that its bars fill. */
const FILLED = 0.76;
/** An overlap of less than this share of the whole is rounding. */
const TOUCHING = 1e-6;
/** Each colour comes in two shades. */
const MOST_IN_LEGEND = 12;
/** Text in the ink's colour can be read on a bar this pale. */
const PALENESS = 0.6;

/** Bars that overlap share their lane's height, so that none hides another. */
function withHeights(tasks: readonly Task[], slack: number): (Task & { down: XY })[] {
  return groupBy(tasks, ({ lane }) => lane).flatMap((own) => {
    const ends: number[] = [];
    const tracks = own
      .sort((a, b) => a.span[0] - b.span[0])
      .map(({ span: [from, to] }) => {
        const free = ends.findIndex((end) => end <= from + slack);
        const track = free < 0 ? ends.length : free;
        ends[track] = to;
        return track;
      });
    const edge = (lane: number, track: number): number => lane + FILLED * (track / ends.length - 0.5);
    return own.map((task, k) => ({ ...task, down: [edge(task.lane, tracks[k]), edge(task.lane, tracks[k] + 1)] }));
  });
}

export function scheduleFigure({ title, caption, x, lanes, groups, tasks }: Schedule): Figure {
  const [first, last] = extent(tasks.flatMap(({ span }) => span)) ?? [0, 1];
  const whole = x.domain ?? [first > 0 && first < last / 4 ? 0 : first, last + (last - first) / 100];
  const bars = withHeights(tasks, TOUCHING * (last - first));
  const thinnest = bars.reduce((least, { down }) => Math.min(least, down[1] - down[0]), FILLED);
  const laneHeight = Math.max(LANE_HEIGHT, Math.round(LEAST_BAR / thinnest));
  const areas = groupBy(bars, ({ group }) => group)
    .sort(([a], [b]) => a.group - b.group)
    .map((own): Area => {
      const { tone, opacity } = fillOf(own[0].group);
      return {
        kind: 'area',
        label: groups.length <= MOST_IN_LEGEND ? groups[own[0].group] : undefined,
        rings: own.map(({ span, down }) => rectangle(span, down)),
        fill: { tone, opacity: opacity * (groups.length > 0 ? PALENESS : 1) },
        isOutlined: groups.length > 0,
      };
    });
  return {
    kind: 'figure',
    title,
    caption,
    span: tasks.length > 10 ? whole : undefined,
    draw(width, palette, tallest, window = whole) {
      const texts = (groups.length > 0 ? bars : []).map(({ span, down, group }): Text => {
        const seen: XY = [Math.max(span[0], window[0]), Math.min(span[1], window[1])];
        const places: XY[] = [[(seen[0] + seen[1]) / 2, (down[0] + down[1]) / 2]];
        return { kind: 'text', text: groups[group], places, tone: 'ink', centred: true, room: [seen, down] };
      });
      return plotFigure({
        title,
        caption,
        x: { ...x, domain: window },
        y: { label: '', domain: [lanes.length - 0.5, -0.5], names: lanes },
        height: Math.min(TALLEST, laneHeight * lanes.length),
        marks: [...areas, ...texts],
        spots: () => bars.map(({ span, down, readout }) => ({ across: span, down, readout })),
      }).draw(width, palette, tallest);
    },
  };
}
