import type { Graph } from './graph';
import { runLoop } from './scratch';

/** What eliminating a graph's nodes in some order costs. Columns are numbered in that order, which is a postorder of the tree. */
export interface Elimination {
  readonly order: Int32Array;
  /** The elimination tree; −1 at a root. */
  readonly parent: Int32Array;
  /** The entries in each column of L, with its diagonal. */
  readonly count: Int32Array;
  readonly entries: number;
  readonly flops: number;
}

/** Takes nearly linear time in the size of the graph, however large the factor would be. */
export function eliminationOf({ size, start, neighbour }: Graph, given: Int32Array): Elimination {
  const [order, parent, count] = [given.slice(), new Int32Array(size), new Int32Array(size)];
  runLoop('findElimination', [order, parent, count], size, start, neighbour);
  let entries = 0;
  let flops = 0;
  for (let j = 0; j < size; j++) {
    entries += count[j];
    flops += count[j] * count[j];
  }
  return { order, parent, count, entries, flops };
}
