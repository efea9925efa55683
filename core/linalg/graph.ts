import { runLoop } from './scratch';
import type { SparsePattern } from './sparse';

/** An undirected graph without loops: node i has the neighbours `neighbour[start[i] … start[i + 1])`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
}

export interface MatrixGraph extends Graph {
  /** The place in the matrix of the entry behind each edge. */
  readonly entry: Int32Array;
}

/** The graph of a symmetric matrix, given its lower triangle with the whole diagonal. */
export function graphOf({ rowCount: size, start: rowStart, index }: SparsePattern): MatrixGraph {
  for (let i = 0; i < size; i++)
    if (rowStart[i + 1] === rowStart[i] || index[rowStart[i + 1] - 1] !== i)
      throw new RangeError(`Row ${i} of the pattern does not end on the diagonal.`);
  const edges = 2 * (rowStart[size] - size);
  const [start, neighbour, entry] = [size + 1, edges, edges].map((length) => new Int32Array(length));
  runLoop('listEdges', [start, neighbour, entry], size, rowStart, index);
  return { size, start, neighbour, entry };
}
