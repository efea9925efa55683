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
  const start = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    const diagonal = rowStart[i + 1] - 1;
    if (diagonal < rowStart[i] || index[diagonal] !== i)
      throw new RangeError(`Row ${i} of the pattern does not end on the diagonal.`);
    start[i + 1] += diagonal - rowStart[i];
    for (let p = rowStart[i]; p < diagonal; p++) start[index[p] + 1]++;
  }
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice(0, size);
  const neighbour = new Int32Array(start[size]);
  const entry = new Int32Array(start[size]);
  for (let i = 0; i < size; i++) {
    for (let p = rowStart[i], diagonal = rowStart[i + 1] - 1; p < diagonal; p++) {
      const j = index[p];
      entry[next[i]] = entry[next[j]] = p;
      neighbour[next[i]++] = j;
      neighbour[next[j]++] = i;
    }
  }
  return { size, start, neighbour, entry };
}

export function inverseOf(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}
