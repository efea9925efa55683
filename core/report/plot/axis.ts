import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import { utcFormat } from 'd3-time-format';
import { extent } from '../../base/sequences';
import { formatExponential, formatNumber } from '../numbers';
import { shortened, textWidth } from './canvas';

export interface Axis {
  readonly label: string;
  /** By default, what the marks need, with a margin. It may run backwards. */
  readonly domain?: readonly [number, number];
  /** The values to make room for, in place of those of the marks. */
  readonly fit?: readonly number[];
  /** `time` is in milliseconds since 1970. */
  readonly scale?: 'log' | 'whole' | 'time';
  /** For a `whole` axis: what stands at 0, 1, 2 and so on. */
  readonly names?: readonly string[];
  /** For a `time` axis: no value has a time of day. */
  readonly isDaily?: boolean;
  /** No lines cross the frame at its ticks. An axis with names never has any. */
  readonly isUnruled?: boolean;
}

export interface Scale {
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
  toPixel(value: number): number;
  fromPixel(pixel: number): number;
}

/** Values closer than this, relative to their size, differ by rounding alone, and are drawn as one. */
const FLAT = 1e-11;
const MARGIN = 0.06;
const DAY = 86_400_000;
/** In pixels: the room for a name beside the frame, the least that one under it is cut to, and a line's height. */
const NAME_ROOM = { beside: 160, under: 52, line: 14 };

/** The axis, knowing whether these values on it are whole days. */
export function timed(axis: Axis, at: Float64Array): Axis {
  return axis.scale === 'time' ? { ...axis, isDaily: at.every((time) => time % DAY === 0) } : axis;
}

/** A value in full, as the pointer shows it. */
export function valueText({ names, scale, isDaily }: Axis, value: number): string {
  if (scale !== 'time') return names?.[value] ?? formatNumber(value);
  return utcFormat(`%a %-d %b %Y${isDaily ? '' : value % 60_000 === 0 ? ' %H:%M' : ' %H:%M:%S'}`)(new Date(value));
}

export function paddedDomain(values: readonly number[]): [number, number] {
  const [low, high] = extent(values) ?? [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > FLAT * size ? (high - low) * MARGIN : size / 10 || 1;
  return [low - margin, high + margin];
}

function logScale({ domain }: Axis, values: readonly number[], range: [number, number], count: number): Scale {
  const [low, high] = extent(values.filter((value) => value > 0)) ?? [1, 10];
  const ends = domain ?? [low / 3, high * 3];
  const scale = scaleLog(ends, range);
  const first = Math.ceil(Math.log10(Math.min(...ends)));
  const last = Math.floor(Math.log10(Math.max(...ends)));
  const stride = Math.max(1, Math.ceil((last - first + 1) / count));
  const isPlain = domain !== undefined && first >= -4 && last <= 6;
  const ticks = [];
  for (let power = Math.ceil(first / stride) * stride; power <= last; power += stride) {
    ticks.push({
      at: scale(10 ** power),
      text: power === 0 || isPlain ? formatNumber(10 ** power) : formatExponential(10 ** power),
    });
  }
  // Within a decade or two, powers of ten alone are too few to read by.
  if (domain && last - first < 2) {
    const all = scale.ticks(count);
    const round = all.filter((value) => /^[125]e/.test(formatExponential(value)));
    const marked = round.length >= 3 ? round : scaleLinear(ends, range).ticks(Math.min(4, count));
    ticks.splice(0, Infinity, ...marked.map((value) => ({ at: scale(value), text: formatNumber(value) })));
  }
  return { ticks, toPixel: (value) => (value > 0 ? scale(value) : NaN), fromPixel: scale.invert };
}

/** Every name if there is room, and else an even choice of them. */
function namedTicks(names: readonly string[], domain: readonly number[], range: [number, number]): [number, string][] {
  const [from, to] = [Math.min(...domain), Math.max(...domain)];
  const pitch = Math.abs(range[1] - range[0]) / (to - from);
  const isBeside = range[0] > range[1];
  const longest = names.reduce((most, name) => Math.max(most, textWidth(name) + 8), 0);
  const needed = isBeside ? NAME_ROOM.line : pitch >= NAME_ROOM.under ? pitch : Math.min(longest, NAME_ROOM.beside);
  const stride = Math.ceil(needed / pitch);
  const room = isBeside ? NAME_ROOM.beside : stride * pitch - 4;
  return names.flatMap((name, k): [number, string][] =>
    k >= from && k <= to && k % stride === 0 ? [[k, shortened(name, room)]] : [],
  );
}

/** Each names as much of its date as tells it from its neighbours, and the first says more. */
function dateTicks([from, to]: readonly number[], count: number, isDaily = false): [number, string][] {
  const dates = scaleUtc([from, to], [0, 1])
    .ticks(Math.max(2, count))
    .filter((date) => !isDaily || Number(date) % DAY === 0);
  const isMidnight = (date: Date): boolean => Number(date) % DAY === 0;
  const areMonths = dates.every((date) => isMidnight(date) && date.getUTCDate() === 1);
  const formatOf = (date: Date, k: number): string => {
    const isNewYear = k === 0 || date.getUTCFullYear() !== dates[k - 1].getUTCFullYear();
    if (areMonths) return dates.every((each) => each.getUTCMonth() === 0) ? '%Y' : isNewYear ? '%b %Y' : '%b';
    if (isMidnight(date)) return isNewYear ? '%-d %b %Y' : '%-d %b';
    const clock = Number(date) % 60_000 === 0 ? '%H:%M' : '%H:%M:%S';
    return k === 0 && !dates.some(isMidnight) ? `%-d %b ${clock}` : clock;
  };
  return dates.map((date, k) => [Number(date), utcFormat(formatOf(date, k))(date)]);
}

/** Lays an axis along a range of pixels, with a tick for about every `spacing` of them. */
export function scaleOf(axis: Axis, values: readonly number[], range: [number, number], spacing: number): Scale {
  const count = Math.max(2, Math.floor(Math.abs(range[1] - range[0]) / spacing));
  if (axis.scale === 'log') return logScale(axis, values, range, count);
  const scale = scaleLinear(axis.domain ?? paddedDomain(axis.fit ?? values), range);
  const { names } = axis;
  if (names || axis.scale === 'time') {
    const ticks = names ? namedTicks(names, scale.domain(), range) : dateTicks(scale.domain(), count, axis.isDaily);
    return {
      ticks: ticks.map(([value, text]) => ({ at: scale(value), text })),
      toPixel: scale,
      fromPixel: scale.invert,
    };
  }
  // One tick gives no scale to read by.
  const round = scale.ticks(count).length > 1 ? scale.ticks(count) : scale.ticks(2 * count);
  const marked = round.filter((value) => axis.scale !== 'whole' || Number.isInteger(value));
  const plain = marked.map((value) => formatNumber(value, 14));
  const isTiny = plain.some((text) => text.includes('e')) && marked.every((value) => Math.abs(value) < 1);
  const isHuge = marked.some((value) => Math.abs(value) >= 1e7);
  const ticks = marked.map((value, k) => ({
    at: scale(value),
    text: isTiny || isHuge ? formatExponential(value, 14) : plain[k],
  }));
  return { ticks, toPixel: scale, fromPixel: scale.invert };
}
