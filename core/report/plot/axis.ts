import { scaleLinear, scaleLog } from 'd3-scale';
import { extent } from '../../base/sequences';
import { formatExponential, formatNumber } from '../numbers';

export interface Axis {
  readonly label: string;
  /** By default, what the marks need, with a margin. It may run backwards. */
  readonly domain?: readonly [number, number];
  /** The values to make room for, in place of those of the marks. */
  readonly fit?: readonly number[];
  readonly scale?: 'log' | 'whole';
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

/** Lays an axis along a range of pixels, with a tick for about every `spacing` of them. */
export function scaleOf(axis: Axis, values: readonly number[], range: [number, number], spacing: number): Scale {
  const count = Math.max(2, Math.floor(Math.abs(range[1] - range[0]) / spacing));
  if (axis.scale === 'log') return logScale(axis, values, range, count);
  const scale = scaleLinear(axis.domain ?? paddedDomain(axis.fit ?? values), range);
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
