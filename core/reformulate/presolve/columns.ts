// What one column implies: that its variable sits at a bound, is a row's slack, or follows from an equation.
import { clamp } from '../../linalg/vector';
import { HUGE_BOUND } from '../../numeric/tolerances';
import { fixColumn } from './fix';
import { isSafePivot, moveCostToRow, substitute } from './substitute';
import { difference, PRESOLVE_ROUNDING, type Workspace } from './workspace';

/** A longer row that has changed is not measured again for the sake of one column: it waits for the next round. */
const SHORT_ROW = 40;
/** A substitution may add this many entries more than it removes. */
const MAX_GROWTH = 2;

const LOWER = 1;
const UPPER = 2;

export function reduceColumn(work: Workspace, column: number): void {
  work.columnChanged[column] = 0;
  if (work.lower[column] === work.upper[column]) return fixColumn(work, column, work.lower[column]);
  if (work.curvature[column] > 0 || fixIfDominated(work, column)) return;
  const length = work.matrix.columns.length[column];
  if (length === 1) absorbSingleton(work, column);
  else if (length > 1) substituteIfFree(work, column);
}

/** A variable that neither its cost nor any row keeps from one of its bounds goes there. */
function fixIfDominated(work: Workspace, column: number): boolean {
  const { rowLower, rowUpper } = work;
  const { columns, value } = work.matrix;
  let mayFall = work.cost[column] >= 0;
  let mayRise = work.cost[column] <= 0;
  for (let entry = columns.first[column]; entry >= 0 && (mayFall || mayRise); entry = columns.next[entry]) {
    const hasLower = rowLower[columns.index[entry]] > -Infinity;
    const hasUpper = rowUpper[columns.index[entry]] < Infinity;
    if (value[entry] > 0 ? hasLower : hasUpper) mayFall = false;
    if (value[entry] > 0 ? hasUpper : hasLower) mayRise = false;
  }
  const lower = work.lower[column];
  const upper = work.upper[column];
  if (mayFall && mayRise) fixColumn(work, column, tiedValue(work, lower, upper));
  else if (work.keepsTies && work.cost[column] === 0) return false;
  else if (mayFall && lower > -Infinity) fixColumn(work, column, lower);
  else if (mayRise && upper < Infinity) fixColumn(work, column, upper);
  return work.columnGone[column] === 1;
}

function tiedValue({ keepsTies }: Workspace, lower: number, upper: number): number {
  return keepsTies && upper - lower < HUGE_BOUND ? (lower + upper) / 2 : clamp(0, lower, upper);
}

function isMeasured(work: Workspace, row: number): boolean {
  if (work.matrix.rows.length[row] <= SHORT_ROW) work.measure(row);
  return !work.rowStale[row];
}

/** Which of a variable's bounds are infinite, or follow from one of its rows and the bounds of the others. */
function idleBounds(work: Workspace, column: number): number {
  const { columns, value } = work.matrix;
  const { least, most } = work.activities;
  const lower = work.lower[column];
  const upper = work.upper[column];
  let idle = (lower === -Infinity ? LOWER : 0) | (upper === Infinity ? UPPER : 0);
  for (let entry = columns.first[column]; entry >= 0 && idle !== (LOWER | UPPER); entry = columns.next[entry]) {
    const row = columns.index[entry];
    if (!isMeasured(work, row)) continue;
    const a = value[entry];
    const low = a * (a > 0 ? lower : upper);
    const high = a * (a > 0 ? upper : lower);
    // A huge bound in the sums must not pass for proof, so their rounding error counts against the implication.
    const lowDoubt = Number.isFinite(high) ? PRESOLVE_ROUNDING * Math.abs(high) : 0;
    const highDoubt = Number.isFinite(low) ? PRESOLVE_ROUNDING * Math.abs(low) : 0;
    if (work.rowLower[row] - most.without(row, high) >= low + lowDoubt) idle |= a > 0 ? LOWER : UPPER;
    if (work.rowUpper[row] - least.without(row, low) <= high - highDoubt) idle |= a > 0 ? UPPER : LOWER;
  }
  work.spend(columns.length[column]);
  return idle;
}

/** A variable in one row only is that row's slack, once its cost has moved to the others. */
function absorbSingleton(work: Workspace, column: number): void {
  const { matrix, history, rowLower, rowUpper } = work;
  const entry = matrix.columns.first[column];
  const row = matrix.columns.index[entry];
  const a = matrix.value[entry];
  if (work.cost[column] !== 0 && rowLower[row] !== rowUpper[row] && !makeTight(work, entry)) return;
  moveCostToRow(work, entry);

  const [lower, upper, low, high] = [work.lower[column], work.upper[column], rowLower[row], rowUpper[row]];
  work.shiftRow(
    row,
    a * (a > 0 ? upper : lower),
    a * (a > 0 ? lower : upper),
    Math.abs(a) * work.cancelledInBounds[column],
  );
  work.removeColumn(column);
  const copy = work.copyRow(row);
  history.record(({ x, y, z }) => {
    const rest = history.dot(copy, x);
    const ends = [difference(low, rest) / a, difference(high, rest) / a].map((end) => clamp(end, lower, upper));
    x[column] = tiedValue(work, Math.min(...ends), Math.max(...ends));
    z[column] = -a * y[row];
  });
}

/** If only its row stops a variable from lowering the objective, that row is an equation at every optimum. */
function makeTight(work: Workspace, entry: number): boolean {
  const { rows, columns, value } = work.matrix;
  const row = columns.index[entry];
  const column = rows.index[entry];
  const falls = work.cost[column] > 0;
  const side = falls === value[entry] > 0 ? work.rowLower[row] : work.rowUpper[row];
  if (!Number.isFinite(side) || !(idleBounds(work, column) & (falls ? LOWER : UPPER))) return false;
  if (falls) work.lower[column] = -Infinity;
  else work.upper[column] = Infinity;
  work.rowLower[row] = work.rowUpper[row] = side;
  return true;
}

function substituteIfFree(work: Workspace, column: number): void {
  const { rows, columns } = work.matrix;
  const length = columns.length[column];
  let pivot = -1;
  let leastGrowth = MAX_GROWTH + 1;
  let isFree = false;
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    const row = columns.index[entry];
    const growth = (rows.length[row] - 2) * (length - 2) - 2;
    if (work.rowLower[row] !== work.rowUpper[row] || growth >= leastGrowth) continue;
    isFree ||= idleBounds(work, column) === (LOWER | UPPER);
    if (!isFree) return;
    if (!isMeasured(work, row) || !isSafePivot(work, entry)) continue;
    pivot = entry;
    leastGrowth = growth;
  }
  if (pivot >= 0) substitute(work, pivot);
}
