// Which side of each term a relaxation has to get right. It only chooses among valid rows, so a wrong guess costs time alone.
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Box } from '../../model/box';
import { rangeIn } from '../../structure/bounds/narrow';
import { DOWN, UP } from '../../structure/monotonicity';
import { slopesOf } from './envelopes';
import type { Lifting } from './lift';

const BOTH = DOWN | UP;

/** The ways that an argument is pressed, where its function is pressed `ways` and has such slopes. */
function through(ways: number, lo: number, hi: number): number {
  const reversed = (ways & DOWN ? UP : 0) | (ways & UP ? DOWN : 0);
  return (hi > 0 ? ways : 0) | (lo < 0 ? reversed : 0);
}

/** The equations that only give a name to an expression, by the variable that is the name. */
function namingRows({ problem, rows, terms, objective, definitions }: Lifting): Map<number, LinearRow> {
  const equations = Array.from(problem.lower, () => new Set<LinearRow>());
  problem.rowLower.forEach((side, i) => {
    if (side === problem.rowUpper[i]) for (const j of rows[i].index) equations[j]?.add(rows[i]);
  });
  const taken = new Set([
    ...(problem.discrete?.integers ?? []),
    ...terms.flatMap(({ kind, args }) => (kind === 'linear' ? [] : args)),
  ]);
  const names = new Map<number, LinearRow>();
  const pending = [...(definitions.get(objective)?.args ?? [objective])];
  for (const j of pending) {
    if (equations[j]?.size !== 1 || taken.has(j) || problem.upper[j] - problem.lower[j] < Infinity) continue;
    const [row] = equations[j];
    names.set(j, row);
    for (const k of row.index) if (equations[k]?.delete(row)) pending.push(k);
  }
  return names;
}

/**
 * For each column, `DOWN` if the objective or a row gains where it is too low, and `UP` if where it is too high. The
 * terms of a convex column are not pressed the way that its tangents hold it.
 */
export function pressedWays(lifting: Lifting, box: Box): Uint8Array {
  const { problem, rows, definitions, convex, objective } = lifting;
  const ways = new Uint8Array(box.lower.length);
  const pending: number[] = [];
  const press = (j: number, added: number): void => {
    if (added & ~ways[j]) pending.push(j);
    ways[j] |= added;
  };
  const pressRow = ({ index, value }: LinearRow, own: number, except?: number): void =>
    index.forEach((j, p) => j !== except && press(j, through(own, value[p], value[p])));
  const names = namingRows(lifting);
  const naming = new Set(names.values());
  press(objective, DOWN);
  for (const row of [...rows.slice(0, problem.rows.count), ...lifting.integerProducts])
    if (!naming.has(row)) pressRow(row, (row.upper < Infinity ? DOWN : 0) | (row.lower > -Infinity ? UP : 0));
  for (const set of problem.discrete?.orderedSets ?? []) for (const j of set.variables) press(j, BOTH);

  const held = new Map(convex.map(({ column, sign }) => [column, sign > 0 ? DOWN : UP]));
  for (const j of pending) {
    const row = names.get(j);
    const weight = -(row?.value[row.index.indexOf(j)] ?? 0);
    if (row) pressRow(row, through(ways[j], weight, weight), j);
    const term = definitions.get(j);
    const own = ways[j] & ~(held.get(j) ?? 0);
    if (term)
      slopesOf(term, (k) => rangeIn(box, k)).forEach(({ lo, hi }, k) => press(term.args[k], through(own, lo, hi)));
  }
  return ways;
}
