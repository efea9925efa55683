// Groups the columns of L into panels (relaxed supernodes of bounded width), and finds their rows.
import type { MatrixGraph } from './graph';
import type { Leaves } from './leaves';
import { runLoop } from './scratch';
import type { SparsePattern } from './sparse';

/** Wider panels would push the packed operand of an update out of the processor's fastest cache. */
export const MAX_WIDTH = 64;
/** The 32-bit fields of `Panel` in assembly/state.ts. */
export const PANEL_FIELDS = 8;
/** Joining a column to a panel saves about as much bookkeeping as this many stored zeros cost. */
const FREE_ZEROS = 4;
/** Beyond those, the part of a panel that may be zeros. */
const ZERO_SHARE = 0.1;
/**
 * Columns that have all the rows of one parent, as the rows of a dense block do, share a panel too, though they do not
 * update each other. The zeros between them are worth it up to this many, and this share of their length.
 */
const MOST_TWINS = 16;
const TWIN_SHARE = 0.15;

export interface Panels {
  /** Each is a panel of its own. */
  readonly leaves: Leaves;
  /** The first column of each panel, and then the number of columns. */
  readonly first: Int32Array;
  readonly height: Int32Array;
  readonly rowTotal: number;
  readonly valueTotal: number;
}

export function panelsOf(leaves: Leaves): Panels {
  const { parent, count } = leaves.elimination;
  const size = parent.length;
  const first = new Int32Array(size + 1);
  const height = new Int32Array(size);
  let panels = 0;
  let rowTotal = 0;
  let valueTotal = 0;
  for (let j = 0; j < size; j++) {
    let width = 1;
    let zeros = 0;
    first[panels] = j;
    const mostTwins =
      j >= leaves.count && parent[j] >= 0 && count[j] === count[parent[j]] + 1
        ? Math.min(MOST_TWINS, TWIN_SHARE * count[j])
        : 0;
    for (; width < mostTwins && parent[j + 1] === parent[j] && count[j + 1] === count[j]; j++) width++;
    while (j >= leaves.count && width < MAX_WIDTH && parent[j] === j + 1) {
      const added = width * (count[j + 1] + 1 - count[j]);
      if (added > 0 && zeros + added > FREE_ZEROS + ZERO_SHARE * (width + 1) * count[j + 1]) break;
      zeros += added;
      width++;
      j++;
    }
    height[panels] = width - 1 + count[j];
    rowTotal += height[panels];
    valueTotal += height[panels++] * width;
  }
  first[panels] = size;
  return { leaves, first: first.subarray(0, panels + 1), height: height.subarray(0, panels), rowTotal, valueTotal };
}

export interface PanelTables {
  readonly panels: Int32Array;
  readonly panelOf: Int32Array;
  readonly rowIndex: Int32Array;
  readonly place: Int32Array;
}

/** Fills in the tables that the kernels work from. */
export function describePanels(pattern: SparsePattern, graph: MatrixGraph, layout: Panels, out: PanelTables): void {
  const { order, parent } = layout.leaves.elimination;
  const { first, height } = layout;
  const { start, neighbour, entry } = graph;
  const results = [out.panels, out.panelOf, out.rowIndex, out.place];
  runLoop(
    'describePanels',
    results,
    height.length,
    first,
    height,
    order,
    parent,
    pattern.start,
    start,
    neighbour,
    entry,
  );
}
