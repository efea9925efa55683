// The elimination tree of an order, and the length of each column of L. The names are those of ../elimination.ts.
import { Ints } from './arrays';
import { newInts } from './workspace';

/** `order` is put into a postorder of the tree, by which the other results are numbered too. */
export function findElimination(order: Ints, parents: Ints, counts: Ints, size: i32, start: Ints, neighbour: Ints): void {
  const position = inverseOf(order, size);
  const parent = treeOf(size, start, neighbour, order, position);
  const count = columnCounts(size, start, neighbour, order, position, parent, postorder(size, parent, newInts(size)));
  const visit = postorder(size, parent, count);
  const renamed = inverseOf(visit, size);
  for (let node = 0; node < size; node++) {
    const j = position[node];
    order[renamed[j]] = node;
    parents[renamed[j]] = parent[j] < 0 ? -1 : renamed[parent[j]];
    counts[renamed[j]] = count[j];
  }
}

export function inverseOf(permutation: Ints, size: i32): Ints {
  const inverse = newInts(size);
  for (let k = 0; k < size; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** Liu's algorithm, with path compression. */
function treeOf(size: i32, start: Ints, neighbour: Ints, order: Ints, position: Ints): Ints {
  const parent = newInts(size, -1);
  const ancestor = newInts(size, -1);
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

/** The child with the longest column comes last, next to its parent, where the two can share a panel. */
function postorder(size: i32, parent: Ints, count: Ints): Ints {
  const span = newInts(size);
  for (let j = 0; j < size; j++) span[j] = 1;
  const favourite = newInts(size, -1);
  for (let j = 0; j < size; j++) {
    const above = parent[j];
    if (above < 0) continue;
    span[above] += span[j];
    if (favourite[above] < 0 || count[j] >= count[favourite[above]]) favourite[above] = j;
  }
  // Parents have higher numbers than their children, so going down the numbers hands each subtree its range.
  const visit = newInts(size);
  const place = newInts(size);
  const free = newInts(size);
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
function columnCounts(size: i32, start: Ints, neighbour: Ints, order: Ints, position: Ints, parent: Ints, visit: Ints): Ints {
  const count = newInts(size);
  const previous = newInts(size, -1);
  const merged = newInts(size, -1);
  for (let k = 0; k < size; k++) {
    const j = visit[k];
    if (previous[j] < 0) count[j] += 1;
    for (let p = start[order[j]], end = start[order[j] + 1]; p < end; p++) {
      const i = position[neighbour[p]];
      if (i < j) continue;
      count[j] += 1;
      if (previous[i] >= 0) {
        const meeting = rootOf(merged, previous[i]);
        count[meeting] -= 1;
      }
      previous[i] = j;
    }
    merged[j] = parent[j];
    if (parent[j] >= 0) count[parent[j]] -= 1;
  }
  for (let j = 0; j < size; j++) if (parent[j] >= 0) count[parent[j]] += count[j];
  return count;
}

function rootOf(merged: Ints, node: i32): i32 {
  let root = node;
  while (merged[root] >= 0) root = merged[root];
  for (let j = node; j !== root;) {
    const above = merged[j];
    merged[j] = root;
    j = above;
  }
  return root;
}
