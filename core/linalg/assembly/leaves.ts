// The first `leafCount` columns of L are short, and no other column updates them: in a KKT matrix, most of the variables.
// Bookkeeping would outweigh their arithmetic, so the address of everything that each one updates is found once.
import { Floats, Ints, Slice, subtractAt } from './arrays';
import { factor, leafCount, leafTargets, magnitude, Panel, panelAt, panelCount, rowAddress, rowIndex, work } from './state';
import { enlist, locateRows } from './waiting';

/** Fills `leafTargets`: for each leaf, the lower triangle of its update, by columns. */
export function planLeaves(): void {
  const next = changetype<Ints>(work);
  for (let s = 0; s < panelCount; s++) panelAt(s).waiting = null;
  for (let s = 0, used = 0; s < leafCount; s++) {
    const leaf = panelAt(s);
    next[s] = used;
    used += (leaf.height * (leaf.height - 1)) >> 1;
    enlist(leaf, 1);
  }
  for (let s = leafCount; s < panelCount; s++) {
    const target = panelAt(s);
    let waiting = target.waiting;
    if (waiting !== null) locateRows(target);
    while (waiting !== null) {
      const leaf = changetype<Panel>(waiting);
      waiting = leaf.next;
      const rows = leaf.rows;
      let used = next[leaf.first];
      let j = leaf.cursor;
      for (; j < leaf.height && rows[j] < target.first + target.width; j++) {
        const offset = ((rows[j] - target.first) as usize) << 3;
        for (let i = j; i < leaf.height; i++) leafTargets[used++] = rowAddress[rows[i]] + offset;
      }
      next[leaf.first] = used;
      enlist(leaf, j);
    }
  }
}

/** Turns a leaf into its column of L, and subtracts its update from the later columns. Returns the targets of the next leaf. */
@inline
export function eliminateLeaf(leaf: Panel, pivot: f64, firstTarget: Slice<usize>): Slice<usize> {
  const rows = leaf.rows;
  const column = leaf.values;
  const height = leaf.height;
  const sizes = magnitude;
  const inverse = 1 / pivot;
  let targets = firstTarget;
  for (let j = 1; j < height; j++) {
    const multiplier = column[j] * inverse;
    sizes[rows[j]] += abs(multiplier * column[j]);
    for (let i = j; i < height; i++) subtractAt(targets[i - j], multiplier * column[i]);
    column[j] = multiplier;
    targets = targets.from(height - j);
  }
  return targets;
}

export function forwardLeaves(x: Floats): void {
  const rows = rowIndex;
  const entries = factor;
  for (let s = 0, p = 0, count = leafCount; s < count; s++) {
    const own = x[s];
    const end = p + panelAt(s).height;
    for (p++; p < end; p++) x[rows[p]] -= entries[p] * own;
  }
}

export function backwardLeaves(x: Floats): void {
  const rows = rowIndex;
  const entries = factor;
  for (let s = 0, p = 0, count = leafCount; s < count; s++) {
    let own = x[s];
    const end = p + panelAt(s).height;
    for (p++; p < end; p++) own -= entries[p] * x[rows[p]];
    x[s] = own;
  }
}
