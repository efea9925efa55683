import type { Box } from '../../model/box';
import { clamp } from '../../linalg/vector';
import type { Discrete, OrderedSet } from '../../model/discrete/discrete';
import { keptMembers } from '../../model/discrete/held';
import type { BoundChange } from './tree';

/** A value this near a whole number, an interval or 0 is worth trying as one. */
export const NEARLY_WHOLE = 1e-6;

export interface Branch {
  /** How far the point is from meeting what is branched on. */
  readonly violation: number;
  readonly children: readonly BoundChange[];
  /** For an integer. */
  readonly variable?: number;
  /** For each child. */
  readonly moves: readonly Move[];
}

/** What a child does to the point. Those of one `kind` push the same variable the same way. */
interface Move {
  readonly kind: number;
  readonly length: number;
}

const [DOWN, UP, TO_ZERO] = [0, 1, 2];

function moveOf(j: number, way: number, length: number): Move {
  return { kind: 3 * j + way, length };
}

function splitAt(j: number, value: number, below: number, above: number): Branch {
  const children: BoundChange[] = [[[j, -Infinity, below]], [[j, above, Infinity]]];
  const moves = [moveOf(j, DOWN, (value - below) / (above - below)), moveOf(j, UP, (above - value) / (above - below))];
  if (value - below >= above - value) for (const list of [children, moves]) list.reverse();
  return { violation: Math.min(value - below, above - value), children, moves };
}

function onOrderedSet(set: OrderedSet, x: Float64Array): Branch | undefined {
  const { variables, type } = set;
  const kept = keptMembers(set, x);
  const others = variables.filter((j) => !kept.includes(j) && x[j] !== 0);
  if (others.length === 0) return undefined;
  const stray = others.reduce((a, b) => (Math.abs(x[b]) > Math.abs(x[a]) ? b : a));
  const zeroed = (members: readonly number[]): BoundChange => members.map((j) => [j, 0, 0]);
  const isAfter = variables.indexOf(stray) > variables.indexOf(kept[0]);
  // Each child leaves out one of two members that cannot both be nonzero, and all beyond it.
  const last = isAfter ? variables.indexOf(stray) : variables.lastIndexOf(kept.findLast((j) => x[j] !== 0) ?? kept[0]);
  const cuts = [zeroed(variables.slice(last)), zeroed(variables.slice(0, Math.max(0, last - type + 1)))];
  const leavesPoint = (cut: BoundChange): boolean => cut.some(([j]) => x[j] !== 0);
  if (!cuts.every(leavesPoint)) return undefined;
  const children = isAfter ? cuts : cuts.reverse();
  // The members have units of their own, so each child counts as one step.
  const moves = children.map((cut) => moveOf(cut.some(([j]) => j === stray) ? stray : kept[0], TO_ZERO, 1));
  return { violation: Math.abs(x[stray]), children, moves };
}

/** Every way to split the box so that the point lies in no part. */
export function branchesAt(
  { integers, domains, orderedSets }: Discrete,
  x: Float64Array,
  { lower, upper }: Box,
): Branch[] {
  const inBox = x.map((value, j) => clamp(value, lower[j], upper[j]));
  const branches: Branch[] = orderedSets.flatMap((set) => onOrderedSet(set, inBox) ?? []);
  for (const j of integers) {
    const below = Math.floor(inBox[j]);
    if (below < inBox[j]) branches.push({ ...splitAt(j, inBox[j], below, below + 1), variable: j });
  }
  for (const { variable: j, intervals } of domains) {
    const next = intervals.findIndex(([from]) => from > inBox[j]);
    if (next < 1 || inBox[j] <= intervals[next - 1][1]) continue;
    branches.push(splitAt(j, inBox[j], intervals[next - 1][1], intervals[next][0]));
  }
  return branches;
}

/** For an integer that is not fixed, where no point shows how to split it. A range with no end is split at `near`. */
export function halvesOf(j: number, { lower, upper }: Box, near = 0): readonly BoundChange[] {
  const middle = Number.isFinite(upper[j] - lower[j]) ? (lower[j] + upper[j]) / 2 : near;
  const below = clamp(Math.floor(middle), lower[j], upper[j] - 1);
  return splitAt(j, near, below, below + 1).children;
}

/** The rise in the bound for each unit that a variable was moved, on average, after Bénichou and others (1971). */
export class Pseudocosts {
  private readonly known = new Map<number, { total: number; count: number }>();
  private readonly overall = { total: 1, count: 1 };
  private readonly followed = new WeakMap<BoundChange, Move>();

  /** Marks a branch's children as ones to learn from. */
  follow<Chosen extends Branch | undefined>(branch: Chosen): Chosen {
    branch?.children.forEach((child, k) => this.followed.set(child, branch.moves[k]));
    return branch;
  }

  learn(child: BoundChange, rise: number): void {
    const move = this.followed.get(child);
    if (!move || !Number.isFinite(rise)) return;
    const own = this.known.get(move.kind) ?? { total: 0, count: 0 };
    this.known.set(move.kind, own);
    for (const each of [own, this.overall]) {
      each.total += Math.max(0, rise) / move.length;
      each.count++;
    }
  }

  /** How often the least known of its children has been learned from. */
  timesSeen({ moves }: Branch): number {
    return Math.min(...moves.map(({ kind }) => this.known.get(kind)?.count ?? 0));
  }

  /** The product of the rises in the children: these, or else the ones to expect. */
  score({ moves, violation }: Branch, rises?: readonly number[]): number {
    const mean = this.overall.total / this.overall.count;
    return moves.reduce((product, { kind, length }, k) => {
      const own = this.known.get(kind);
      const expected = own
        ? (length * own.total) / own.count
        : mean * (kind % 3 === TO_ZERO ? Math.min(violation, 0.5) : length);
      return product * Math.max(rises?.[k] ?? expected, NEARLY_WHOLE * mean);
    }, 1);
  }
}
