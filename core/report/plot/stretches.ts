// What a long series shows in a window: each entry where there is room, and else means over equal stretches.
import { utcDay, utcHour, utcMinute, utcMonday, utcMonth, utcYear } from 'd3-time';
import { grouped } from '../../base/grouped';
import { indices } from '../../base/sequences';
import type { Part, XY } from '../figure';
import { type Axis, valueText } from './axis';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const PERIODS = [
  { means: 'means by the minute', interval: utcMinute, length: HOUR / 60 },
  { means: 'hourly means', interval: utcHour, length: HOUR },
  { means: 'daily means', interval: utcDay, length: DAY },
  { means: 'weekly means', interval: utcMonday, length: 7 * DAY },
  { means: 'monthly means', interval: utcMonth, length: 30 * DAY },
  { means: 'yearly means', interval: utcYear, length: 365 * DAY },
];
/** Entries are drawn singly while there are at most this many to a pixel, and a stretch has about as many pixels. */
const DENSEST = 1.5;
/** So many entries can be told apart at the width of a page. */
const LEGIBLE = 800;
const MOST_PARTS = 14;

export interface Stretches {
  /** The first entry of each, and then the end of the last. */
  readonly starts: readonly number[];
  /** Along the axis: the middle of each, and the edges between them. */
  readonly middles: readonly number[];
  readonly edges: readonly number[];
  /** With the window as its domain, and a label that says what means are taken. */
  readonly axis: Axis;
  readonly isAveraged: boolean;
  heading(stretch: number): string;
}

/** Halfway between neighbours, and as far again at each end. */
export function edgesOf(at: ArrayLike<number>): number[] {
  const last = at.length - 1;
  if (last === 0) return [at[0] - 0.5, at[0] + 0.5];
  const inner = indices(last).map((k) => (at[k] + at[k + 1]) / 2);
  return [2 * at[0] - inner[0], ...inner, 2 * at[last] - inner[last - 1]];
}

/** The whole axis, with half a step to spare at each end. */
export function spanOf(at: Float64Array): XY {
  return [edgesOf(at.subarray(0, 2))[0], edgesOf(at.subarray(-2)).at(-1) as number];
}

function countBelow(at: Float64Array, value: number): number {
  let [low, high] = [0, at.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (at[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Cuts the entries from `first` up to `end` into at most about `most` stretches: periods of the calendar, or round counts. */
function cut(x: Axis, at: Float64Array, first: number, end: number, most: number): { starts: number[]; means: string } {
  const period = x.scale === 'time' && PERIODS.find(({ length }) => (at[end - 1] - at[first]) / length <= most);
  if (period) {
    const inner = period.interval.range(new Date(at[first]), new Date(at[end - 1] + 1));
    return {
      starts: [...new Set([first, ...inner.map((date) => countBelow(at, Number(date))), end])],
      means: period.means,
    };
  }
  const least = (end - first) / most;
  const unit = 10 ** Math.floor(Math.log10(least));
  const size = Math.ceil(unit * ([1, 2, 5].find((factor) => factor * unit >= least) ?? 10));
  const starts = indices(Math.ceil((end - first) / size)).map((k) => first + k * size);
  return { starts: [...starts, end], means: `means of ${grouped(size)}` };
}

/** From one entry to another, by their days alone if they make whole days. */
function rangeText(x: Axis, at: Float64Array, first: number, end: number): string {
  const isWholeDays = x.scale === 'time' && end - first > 1 && at[end - 1] - at[first] >= DAY / 2;
  const ends = [at[first], at[end - 1]].map((value) =>
    isWholeDays ? valueText({ ...x, isDaily: true }, value) : valueText(x, value),
  );
  return [...new Set(ends)].join(' to ');
}

export function stretchesOf(x: Axis, at: Float64Array, window: XY, pixels: number): Stretches {
  const first = Math.max(0, countBelow(at, window[0]) - 1);
  const end = Math.min(at.length, countBelow(at, window[1]) + 1);
  const isAveraged = end - first > DENSEST * pixels;
  const { starts, means } = isAveraged
    ? cut(x, at, first, end, pixels / DENSEST)
    : { starts: indices(end - first + 1).map((k) => first + k), means: '' };
  const [low, high] = spanOf(at);
  return {
    starts,
    middles: starts.slice(1).map((next, k) => (at[starts[k]] + at[next - 1]) / 2),
    edges: starts.map((start) => (start === 0 ? low : start === at.length ? high : (at[start - 1] + at[start]) / 2)),
    axis: { ...x, domain: window, label: [x.label, means].filter(Boolean).join(', ') },
    isAveraged,
    heading: (k) =>
      (x.names || x.scale === 'time' || !x.label ? '' : `${x.label} `) +
      rangeText(x, at, starts[k], starts[k + 1]) +
      (isAveraged ? ', mean' : ''),
  };
}

/** The mean, the least and the greatest in each stretch. An entry without a value counts as `missing`, if that is a number. */
export function summaryOf(
  { starts }: Stretches,
  values: Float64Array,
  missing = NaN,
): Record<'means' | 'lows' | 'highs', Float64Array> {
  const [means, lows, highs] = [0, 1, 2].map(() => new Float64Array(starts.length - 1));
  for (let k = 0; k < means.length; k++) {
    let [sum, count, low, high] = [0, 0, Infinity, -Infinity];
    for (let entry = starts[k]; entry < starts[k + 1]; entry++) {
      const value = Number.isFinite(values[entry]) ? values[entry] : missing;
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    [means[k], lows[k], highs[k]] = [sum / count, low, high];
  }
  return { means, lows, highs };
}

/** Windows that together show every entry of a series that is otherwise averaged. None if it would take too many. */
export function partsOf(x: Axis, at: Float64Array): Part[] {
  if (at.length <= LEGIBLE || at.length > MOST_PARTS * LEGIBLE) return [];
  const { starts } = cut(x, at, 0, at.length, MOST_PARTS - 1);
  return starts
    .slice(1)
    .map((end, k) => ({ label: rangeText(x, at, starts[k], end), window: spanOf(at.subarray(starts[k], end)) }));
}
