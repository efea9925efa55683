import { Scratch } from '../../linalg/scratch';
import { advance } from '../../linalg/vector';
import type { PrimalDual } from '../../model/point';

/** A point of the primal-dual system, or a step in it. An inequality row's y is Σ sign·z over its sides. */
export interface Iterate extends PrimalDual {
  /** For each side, its slack and its multiplier. Both stay positive. */
  readonly s: Float64Array;
  readonly z: Float64Array;
}

export function emptyIterate(variables: number, rows: number, sides: number): Iterate {
  return {
    x: new Float64Array(variables),
    y: new Float64Array(rows),
    s: new Float64Array(sides),
    z: new Float64Array(sides),
  };
}

export function copyOf({ x, y, s, z }: Iterate): Iterate {
  return { x: x.slice(), y: y.slice(), s: s.slice(), z: z.slice() };
}

export function assign(out: Iterate, from: Iterate): void {
  out.x.set(from.x);
  out.y.set(from.y);
  out.s.set(from.s);
  out.z.set(from.z);
}

/** `out` may be `from`. */
export function takeStep(out: Iterate, from: Iterate, step: Iterate, primalShare: number, dualShare: number): void {
  advance(out.x, from.x, primalShare, step.x);
  advance(out.s, from.s, primalShare, step.s);
  advance(out.y, from.y, dualShare, step.y);
  advance(out.z, from.z, dualShare, step.z);
}

/** The share of a step at which the first of these positive values reaches 0; Infinity if none does. */
export function stepToBoundary(values: Float64Array, step: Float64Array): number {
  const scratch = Scratch.open();
  return 1 / scratch.loops.steepestFall(scratch.put(values), scratch.put(step), values.length);
}
