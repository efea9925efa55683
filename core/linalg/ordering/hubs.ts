import type { Graph } from '../graph';
import { denseDegree } from './greedy';

/** A node with no more neighbours than this is no hub. */
const ORDINARY_DEGREE = 64;
/** Times the square root of the graph's size. Their dense block then has no more entries than a sparse factor. */
const MOST_HUBS = 2;

/** The few nodes that tie a whole graph together, such as a capacity that bounds the output of every hour. */
export interface Hubs {
  /** They have more neighbours than this. */
  readonly degree: number;
  /** The list entries that a greedy ordering would visit for their sake, if it did not set them aside. */
  readonly rescans: number;
}

/** Undefined if there are none but those that every ordering sets aside. */
export function hubsOf({ size, start }: Graph): Hubs | undefined {
  const degrees: number[] = [];
  for (let i = 0; i < size; i++) if (start[i + 1] - start[i] > ORDINARY_DEGREE) degrees.push(start[i + 1] - start[i]);
  const degree = degrees.sort((a, b) => b - a).at(MOST_HUBS * Math.sqrt(size)) ?? ORDINARY_DEGREE;
  const own = degrees.filter((each) => each > degree && each <= denseDegree(size));
  return own.length > 0 ? { degree, rescans: own.reduce((total, each) => total + each * each, 0) } : undefined;
}
