import type { Watch } from '../../base/watch';
import type { Graph } from '../graph';
import { runLoop, Scratch } from '../scratch';

export interface GreedyOptions {
  /** Small whole numbers: all nodes of one stage are eliminated before any of the next. */
  readonly stage?: Int32Array;
  /** The next stage opens early, once the best node of this one has more neighbours than this. */
  readonly stageDegree?: number;
  /** In place of `denseDegree`. */
  readonly mostDegree?: number;
}

/** A node with more neighbours than this goes last unexamined: it would be rescanned at nearly every step. */
export function denseDegree(size: number): number {
  return Math.max(32, 10 * Math.sqrt(size));
}

/** By approximate minimum fill. */
export function greedyOrder(
  { size, start, neighbour }: Graph,
  { stage = new Int32Array(size), stageDegree = size, mostDegree = denseDegree(size) }: GreedyOptions,
  watch: Watch,
): Int32Array {
  const order = new Int32Array(size);
  Scratch.watching(watch, () =>
    runLoop('orderGreedily', [order], size, start, neighbour, stage, stageDegree, mostDegree),
  );
  return order;
}
