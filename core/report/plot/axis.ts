import { scaleLinear, scaleLog, scaleUtc } from 'd3-scale';
import { extent } from '../../base/sequences';
import { formatExponential, formatNumber } from '../numbers';
import { shortened } from './canvas';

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
}

export interface Scale {
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
  toPixel(value: number): number;
  fromPixel(pixel: number): number;
}

/** Values closer than this, relative to their size, differ by rounding alone, and are drawn as one. */
const FLAT = 1e-11;
const MARGIN = 0.06;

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
  const ticks = [];
  for (let power = Math.ceil(first / stride) * stride; power <= last; power += stride) {
    ticks.push({ at: scale(10 ** power), text: power === 0 ? '1' : formatExponential(10 ** power) });
  }
  return { ticks, toPixel: (value) => (value > 0 ? scale(value) : NaN), fromPixel: scale.invert };
}

function namedTicks(names: readonly string[], domain: readonly number[], room: number): [number, string][] {
  const [from, to] = [Math.min(...domain), Math.max(...domain)];
  const stride = Math.ceil((to - from) / room);
  return names.flatMap((name, k): [number, string][] =>
    k >= from && k <= to && k % stride === 0 ? [[k, shortened(name, 160)]] : [],
  );
}

/** Each names as much of its date as tells it from its neighbours. */
function dateTicks([from, to]: readonly number[], count: number): [number, string][] {
  const dates = scaleUtc([from, to], [0, 1]).ticks(Math.max(2, count - 1));
  const texts = dates.map((date) => date.toISOString());
  const length = [4, 7, 10].find((kept) =>
    texts.every((text) => '0000-01-01T00:00'.slice(kept) === text.slice(kept, 16)),
  );
  return dates.map((date, k) => [
    date.getTime(),
    length
      ? texts[k].slice(0, length)
      : k === 0 || texts[k].includes('T00:00')
        ? texts[k].slice(5, 16).replace('T00:00', '').replace('T', ' ')
        : texts[k].slice(11, 16),
  ]);
}

/** Lays an axis along a range of pixels, with a tick for about every `spacing` of them. */
export function scaleOf(axis: Axis, values: readonly number[], range: [number, number], spacing: number): Scale {
  const count = Math.max(2, Math.floor(Math.abs(range[1] - range[0]) / spacing));
  if (axis.scale === 'log') return logScale(axis, values, range, count);
  const scale = scaleLinear(axis.domain ?? paddedDomain(axis.fit ?? values), range);
  const { names } = axis;
  if (names || axis.scale === 'time') {
    const ticks = names
      ? namedTicks(names, scale.domain(), Math.abs(range[1] - range[0]) / (range[0] > range[1] ? 14 : spacing))
      : dateTicks(scale.domain(), count);
    return {
      ticks: ticks.map(([value, text]) => ({ at: scale(value), text })),
      toPixel: scale,
      fromPixel: scale.invert,
    };
  }
  const marked = scale.ticks(count).filter((value) => axis.scale !== 'whole' || Number.isInteger(value));
  const plain = marked.map((value) => formatNumber(value, 14));
  const isTiny = plain.some((text) => text.includes('e')) && marked.every((value) => Math.abs(value) < 1);
  const isHuge = marked.some((value) => Math.abs(value) >= 1e7);
  const ticks = marked.map((value, k) => ({
    at: scale(value),
    text: isTiny || isHuge ? formatExponential(value, 14) : plain[k],
  }));
  return { ticks, toPixel: scale, fromPixel: scale.invert };
}
