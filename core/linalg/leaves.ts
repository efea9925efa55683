import type { Elimination } from './elimination';

/** A longer column has enough arithmetic to outweigh its bookkeeping. */
const LONGEST_LEAF = 32;
/** The table of what the leaves update takes 4 bytes for each multiplication. It stays within this many. */
const MOST_TARGETS = 8e6;

export interface Leaves {
  /** With the leaves first, from short to long, so that the processor can predict the loops over them. */
  readonly elimination: Elimination;
  readonly count: number;
  /** The number of entries that they update. */
  readonly targets: number;
}

/** Picks the short columns that no other column updates. Moving them to the front changes no entry of L. See assembly/leaves.ts. */
export function withLeavesFirst(elimination: Elimination): Leaves {
  const { order, parent, count } = elimination;
  const size = order.length;
  // In a postorder, a node's last child comes just before it.
  const isLeaf = (j: number, longest: number) => count[j] <= longest && (j === 0 || parent[j - 1] !== j);
  const tally = new Int32Array(LONGEST_LEAF + 1);
  for (let j = 0; j < size; j++) if (isLeaf(j, LONGEST_LEAF)) tally[count[j]]++;

  const free = new Int32Array(LONGEST_LEAF + 1);
  let [longest, leaves, targets] = [0, 0, 0];
  for (let height = 1; height <= LONGEST_LEAF; height++) {
    const added = (tally[height] * height * (height - 1)) / 2;
    if (targets + added > MOST_TARGETS) break;
    longest = height;
    free[height] = leaves;
    leaves += tally[height];
    targets += added;
  }

  const place = new Int32Array(size);
  for (let j = 0, others = leaves; j < size; j++) place[j] = isLeaf(j, longest) ? free[count[j]]++ : others++;
  const moved = {
    ...elimination,
    order: new Int32Array(size),
    parent: new Int32Array(size),
    count: new Int32Array(size),
  };
  for (let j = 0; j < size; j++) {
    moved.order[place[j]] = order[j];
    moved.parent[place[j]] = parent[j] < 0 ? -1 : place[parent[j]];
    moved.count[place[j]] = count[j];
  }
  return { elimination: moved, count: leaves, targets };
}
