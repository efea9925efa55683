// An item as a grid: its last index runs across the columns, and the others down the rows.
import { groupBy } from '../base/group';
import { indices } from '../base/sequences';
import type { ShownTable } from './results';
import { chosenIn, type Index, isYes, labelOf, type Member, memberOf, placeOf, type Shape, type Trace } from './trace';

/** As many as a sheet of a workbook has. */
const MOST_COLUMNS = 16_000;
const MOST_CELLS = 5e6;
/** A grid that a page shows whole: a month of names, or a fortnight of numbers. */
const SMALL = { rows: 60, namedColumns: 31, numberColumns: 14 };

/** Whether a cell names what was chosen for it, which takes up one index. */
export function namesChoices({ kind, axes }: Shape): boolean {
  return kind === 'yesNo' && axes.length > 2;
}

export function isSmallGrid(shape: Shape): boolean {
  if (shape.axes.length !== (namesChoices(shape) ? 3 : 2)) return false;
  const [rows, ...others] = shape.axes.map(({ members }) => members.length);
  const hasNames = namesChoices(shape) || shape.kind === 'text';
  return rows <= SMALL.rows && Math.max(...others) <= (hasNames ? SMALL.namedColumns : SMALL.numberColumns);
}

/** Why it is too large for a grid. */
export function gridRefusal({ name, axes, count }: Shape): string | undefined {
  const sizes = axes.map(({ members }) => members.length);
  const columns = sizes.pop() ?? 0;
  const rows = Math.min(
    count,
    sizes.reduce((product, size) => product * size, 1),
  );
  return columns > MOST_COLUMNS || rows * columns > MOST_CELLS
    ? `As a grid, ${name} would have ${rows} rows and ${columns} columns, which is too large. Show a slice of it.`
    : undefined;
}

function keyOf(axes: readonly Index[], entry: number): string {
  return axes.map((index) => placeOf(index, entry)).join();
}

/** The last index of which each cell has at most one member: the shift, wherever it stands among nurse and day. */
export function choiceIndex(trace: Trace): Index {
  const chosen = chosenIn(trace);
  const isSingle = (_: Index, k: number): boolean =>
    new Set(chosen.map((entry) => keyOf(trace.axes.toSpliced(k, 1), entry))).size === chosen.length;
  return trace.axes.findLast(isSingle) ?? trace.axes[trace.axes.length - 1];
}

/** The item needs an index. A combination that it lacks is an empty cell. */
export function gridOf(trace: Trace): ShownTable {
  const choice = namesChoices(trace) ? choiceIndex(trace) : undefined;
  const down = trace.axes.filter((index) => index !== choice);
  const [across] = down.splice(-1);
  const inOrder = ([a]: number[], [b]: number[]): number =>
    down.reduce((order, index) => order || placeOf(index, a) - placeOf(index, b), 0);
  const rows = groupBy(indices(trace.count), (entry) => keyOf(down, entry))
    .sort(inOrder)
    .map((entries) => {
      const cells = new Array<Member | null>(across.members.length).fill(null);
      for (const entry of entries) {
        const [column, value] = [placeOf(across, entry), trace.values[entry]];
        if (!choice) cells[column] = trace.texts?.[entry] ?? (Number.isNaN(value) ? null : value);
        else if (isYes(value))
          cells[column] =
            cells[column] === null ? memberOf(choice, entry) : `${cells[column]}, ${memberOf(choice, entry)}`;
      }
      return [...down.map((index) => memberOf(index, entries[0])), ...cells];
    });
  return {
    item: trace.name,
    keys: down.map(labelOf),
    columns: Array.from<Member, string>(across.members, String),
    rows,
  };
}
