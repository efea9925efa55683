import { InputError } from '../../base/diagnostic';
import { shortestNear } from '../../solve/path/line';

const MOST_POINTS = 1e9;
/** A block has this many times the square root of all the points: enough to pay for its cold start, and few enough to give each core some. */
const BLOCK_FACTOR = 8;
const LONGEST_BLOCK = 512;
const LONGEST_WHOLE = 4096;

export interface Axis {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly count: number;
  readonly log?: boolean;
  /** The values that stand for `from` and `to`, once they are known to be allowed. */
  readonly ends?: readonly [number, number];
  /** Its values are rounded. */
  readonly isWhole?: boolean;
}

/** Points by their place in the grid: `first` up to, but not including, `end`. */
export interface Places {
  readonly first: number;
  readonly end: number;
}

/** The points of a sweep in order, the last axis moving fastest. */
export class Grid {
  readonly size: number;
  /** Each block starts from cold. They depend on the grid alone, so no result depends on the number of cores or shards. */
  blockSize: number;

  /** `counts` are the numbers of steps along each axis. Throws `InputError`. */
  constructor(private readonly counts: readonly number[]) {
    this.size = counts.reduce((size, count) => size * count, 1);
    if (this.size > MOST_POINTS)
      throw new InputError(`This grid has ${this.size} points, and a sweep can have at most ${MOST_POINTS}.`);
    this.blockSize = Math.min(Math.ceil(BLOCK_FACTOR * Math.sqrt(this.size)), LONGEST_BLOCK);
  }

  preferOneBlock(): void {
    this.blockSize = Math.min(this.size, LONGEST_WHOLE);
  }

  stepsAt(place: number): number[] {
    let stride = this.size;
    return this.counts.map((count) => Math.floor(place / (stride /= count)) % count);
  }

  /** One of several parts of equal size, counted from 1. Throws `InputError`. */
  shard({ part, of }: { readonly part: number; readonly of: number } = { part: 1, of: 1 }): Places {
    if (!Number.isInteger(part) || !Number.isInteger(of) || part < 1 || part > of)
      throw new InputError(`A shard is K/N with K from 1 to N, not ${part}/${of}.`);
    return { first: Math.ceil(((part - 1) * this.size) / of), end: Math.ceil((part * this.size) / of) };
  }

  /** The blocks that hold these points, by their first. The last is cut short only by the end of the grid. */
  blocksOf({ first, end }: Places): number[] {
    const starts: number[] = [];
    for (let start = first - (first % this.blockSize); start < end && first < end; start += this.blockSize)
      starts.push(start);
    return starts;
  }
}

/** A power has lost its last few digits, so 0.001 would come out as 0.0010000000000000002. */
const POWER_ROUNDING = 64 * Number.EPSILON;

/** Whole numbers move on by at least 1, where their logarithms would round to the same. */
function valueByLogarithm({ from, to, count, isWhole }: Axis, step: number): number {
  const value = from * (to / from) ** (step / (count - 1));
  if (!isWhole) return shortestNear(value, POWER_ROUNDING * value);
  return Math.max(Math.round(value), from < to ? from + Math.round(step) : to + Math.round(count - 1 - step));
}

/** 0.3, and not 0.30000000000000004. The step need not be whole. */
export function valueOn(axis: Axis, step: number): number {
  const { from, to, count, ends = [from, to], isWhole } = axis;
  if (step <= 0 || step >= count - 1) return ends[step <= 0 ? 0 : 1];
  if (axis.log) return valueByLogarithm(axis, step);
  if (isWhole) return Math.round(from + ((to - from) * step) / (count - 1)) + 0;
  return shortestNear(
    from + ((to - from) * step) / (count - 1),
    2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)),
  );
}

/** Throws `InputError`. */
export function checkAxis({ name, from, to, count, log }: Axis): void {
  if (typeof name !== 'string') throw new InputError('Each axis of a sweep needs a name, from, to and count.');
  if (!Number.isFinite(from) || !Number.isFinite(to))
    throw new InputError(`The sweep of ${name} must run between two finite numbers, not from ${from} to ${to}.`);
  if (log && !(from > 0 && to > 0))
    throw new InputError(
      `A logarithmic sweep of ${name} must run between two positive numbers, not from ${from} to ${to}.`,
    );
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`The sweep of ${name} needs a whole number of points, 1 or more; not ${count}.`);
  if (count === 1 && from !== to)
    throw new InputError(`The sweep of ${name} needs at least 2 points to get from ${from} to ${to}.`);
}
