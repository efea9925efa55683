import { type Graph, inverseOf } from './graph';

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
export function eliminationOf(graph: Graph, order: Int32Array): Elimination {
  const position = inverseOf(order);
  const parent = treeOf(graph, order, position);
  const count = columnCounts(graph, order, position, parent, postorder(parent));
  const visit = postorder(parent, count);
  const renamed = inverseOf(visit);
  const size = graph.size;
  const result = {
    order: new Int32Array(size),
    parent: new Int32Array(size),
    count: new Int32Array(size),
    entries: 0,
    flops: 0,
  };
  let entries = 0;
  let flops = 0;
  for (let k = 0; k < size; k++) {
    const j = visit[k];
    result.order[k] = order[j];
    result.parent[k] = parent[j] < 0 ? -1 : renamed[parent[j]];
    result.count[k] = count[j];
    entries += count[j];
    flops += count[j] * count[j];
  }
  return { ...result, entries, flops };
}

/** Liu's algorithm, with path compression. */
function treeOf({ size, start, neighbour }: Graph, order: Int32Array, position: Int32Array): Int32Array {
  const parent = new Int32Array(size).fill(-1);
  const ancestor = new Int32Array(size).fill(-1);
  for (let k = 0; k < size; k++) {
    for (let p = start[order[k]], end = start[order[k] + 1]; p < end; p++) {
      let j = position[neighbour[p]];
      while (j >= 0 && j < k) {
        const above = ancestor[j];
        ancestor[j] = k;
        if (above < 0) parent[j] = k;
        j = above;
      }
    }
  }
  return parent;
}

/** With `count`, the child with the longest column comes last, next to its parent, where the two can share a panel. */
function postorder(parent: Int32Array, count?: Int32Array): Int32Array {
  const size = parent.length;
  const span = new Int32Array(size).fill(1);
  const favourite = new Int32Array(size).fill(-1);
  for (let j = 0; j < size; j++) {
    const above = parent[j];
    if (above < 0) continue;
    span[above] += span[j];
    if (!count || favourite[above] < 0 || count[j] >= count[favourite[above]]) favourite[above] = j;
  }
  // Parents have higher numbers than their children, so going down the numbers hands each subtree its range.
  const visit = new Int32Array(size);
  const place = new Int32Array(size);
  const free = new Int32Array(size);
  let freeForRoots = size - 1;
  for (let j = size - 1; j >= 0; j--) {
    const above = parent[j];
    if (above < 0) {
      place[j] = freeForRoots;
      freeForRoots -= span[j];
    } else if (favourite[above] === j) place[j] = place[above] - 1;
    else {
      place[j] = free[above];
      free[above] -= span[j];
    }
    free[j] = place[j] - 1 - (favourite[j] < 0 ? 0 : span[favourite[j]]);
    visit[place[j]] = j;
  }
  return visit;
}

/**
 * After Gilbert, Ng and Peyton. Row i of L is a subtree with its root at i. Put +1 at each of its nodes that is an entry of
 * the matrix, −1 where the paths from two consecutive ones meet, and −1 above the root: then sums over subtrees count rows.
 */
function columnCounts(
  { size, start, neighbour }: Graph,
  order: Int32Array,
  position: Int32Array,
  parent: Int32Array,
  visit: Int32Array,
) {
  const count = new Int32Array(size);
  const previous = new Int32Array(size).fill(-1);
  const merged = new Int32Array(size).fill(-1);
  for (let k = 0; k < size; k++) {
    const j = visit[k];
    if (previous[j] < 0) count[j]++;
    for (let p = start[order[j]], end = start[order[j] + 1]; p < end; p++) {
      const i = position[neighbour[p]];
      if (i < j) continue;
      count[j]++;
      if (previous[i] >= 0) count[rootOf(merged, previous[i])]--;
      previous[i] = j;
    }
    merged[j] = parent[j];
    if (parent[j] >= 0) count[parent[j]]--;
  }
  for (let j = 0; j < size; j++) if (parent[j] >= 0) count[parent[j]] += count[j];
  return count;
}

function rootOf(merged: Int32Array, node: number): number {
  let root = node;
  while (merged[root] >= 0) root = merged[root];
  for (let j = node; j !== root;) {
    const above = merged[j];
    merged[j] = root;
    j = above;
  }
  return root;
}
