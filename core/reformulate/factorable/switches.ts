// Rows that follow from trying both values of a binary variable: perspective cuts (Frangioni and Gentile, 2006), for a
// curve whose argument it switches off, and tighter planes around its products.
import { getOrInsert } from '../../base/group';
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Box } from '../../model/box';
import { add, exactly, type Interval, multiply, ZERO } from '../../numeric/interval-arithmetic';
import { addDown } from '../../numeric/interval-rounding';
import { rangeIn } from '../../structure/bounds/narrow';
import { type Contractor, rangeOfTerm } from './contract';
import { isUsable, planeAt } from './envelopes';
import type { Lifting } from './lift';
import type { CurveTerm, Term } from './terms';

/** A range that has shrunk to this share of its width is a point, but for rounding. */
const POINT = 1e-9;
/** What follows from a binary variable is followed through its own rows, and through others of at most this length. */
const SHORT_ROW = 4;

/** Wherever `binary` has the value `off`, a curve's argument and value lie in these ranges, which are all but points. */
export interface Switch {
  readonly binary: number;
  readonly off: number;
  readonly argument: Interval;
  readonly value: Interval;
}

/** The box that is left with a binary column at a value. Undefined if none is. Each call overwrites the last one's box. */
export type Probe = (binary: number, value: number) => Box | undefined;

export function prober({ isWhole }: Lifting, contract: Contractor, root: Box): Probe {
  const box = { lower: root.lower.slice(), upper: root.upper.slice() };
  return (binary, value) => {
    const isUsed = (columns: readonly number[]): boolean =>
      columns.length <= SHORT_ROW || (columns.includes(binary) && columns.some((j) => !isWhole[j]));
    box.lower.set(root.lower);
    box.upper.set(root.upper);
    box.lower[binary] = box.upper[binary] = value;
    return contract(box, [binary], isUsed) ? box : undefined;
  };
}

function widthIn({ lower, upper }: Box, j: number): number {
  return upper[j] - lower[j];
}

function isBinary({ isWhole }: Lifting, { lower, upper }: Box, j: number): boolean {
  return isWhole[j] === 1 && lower[j] === 0 && upper[j] === 1;
}

export function switchesOf(
  lifting: Lifting,
  curves: readonly CurveTerm[],
  probe: Probe,
  root: Box,
): Map<CurveTerm, Switch> {
  const switches = new Map<CurveTerm, Switch>();
  const open = new Set(curves.filter(({ args: [j] }) => widthIn(root, j) > lifting.isWhole[j]));
  for (const binary of lifting.problem.discrete?.integers.filter((j) => isBinary(lifting, root, j)) ?? []) {
    for (const off of [0, 1]) {
      const box = open.size > 0 && probe(binary, off);
      if (!box) continue;
      for (const term of open) {
        const [j] = term.args;
        const width = widthIn(box, j);
        if (width > 0 && !(width < POINT * widthIn(root, j) && widthIn(root, j) < Infinity)) continue;
        const argument = rangeIn(box, j);
        switches.set(term, { binary, off, argument, value: rangeOfTerm(term, () => argument) });
        open.delete(term);
      }
    }
  }
  return switches;
}

/** McCormick's planes around each product z·y with a binary z, from the range that y has at each value of z, where that is narrower. */
export function switchedPlanes(lifting: Lifting, terms: readonly Term[], probe: Probe, root: Box): LinearRow[] {
  const products = new Map<number, [column: number, factor: number][]>();
  for (const { kind, column, args } of terms) {
    const binaries = args.filter((j) => isBinary(lifting, root, j));
    if (kind === 'product' && binaries.length === 1)
      getOrInsert(products, binaries[0], () => []).push([column, args[1 - args.indexOf(binaries[0])]]);
  }
  const rows: LinearRow[] = [];
  for (const [z, own] of products) {
    for (const value of [0, 1]) {
      const box = probe(z, value);
      for (const [column, y] of box ? own : []) {
        const range = rangeIn(box as Box, y);
        // A plane that touches the product at one value of z rests only on y's range at the other.
        const plane = (bound: number, isBelow: boolean): LinearRow => planeAt(column, z, y, 1 - value, bound, isBelow);
        if (range.lo > root.lower[y]) rows.push(plane(range.lo, value === 1));
        if (range.hi < root.upper[y]) rows.push(plane(range.hi, value === 0));
      }
    }
  }
  return rows.filter(isUsable);
}

/** How far a point has the switch on, from 0 to 1. */
export function shareOn({ binary, off }: Switch, x: Float64Array): number {
  return Math.abs(x[binary] - off);
}

/** A line that holds for a curve, raised where the switch is off until it meets the curve's one point there. */
export function inPerspective(line: LinearRow, { binary, off, argument, value }: Switch): LinearRow {
  const atOff = [value, argument].reduce((total, range, p) => {
    const radius = line.radius?.[p] ?? 0;
    return add(total, multiply(add(exactly(line.value[p]), { lo: -radius, hi: radius }), range));
  }, ZERO);
  const rise = addDown(atOff.lo, -line.lower);
  if (!(rise > 0 && rise < Infinity)) return line;
  return {
    index: [...line.index, binary],
    value: [...line.value, off === 0 ? rise : -rise],
    radius: line.radius && [...line.radius, 0],
    lower: off === 0 ? addDown(line.lower, rise) : line.lower,
    upper: Infinity,
  };
}
