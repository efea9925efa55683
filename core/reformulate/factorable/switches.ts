// Perspective cuts (Frangioni and Gentile, 2006), for a curve whose argument a binary variable switches off.
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Box } from '../../model/box';
import { add, exactly, type Interval, multiply, ZERO } from '../../numeric/interval-arithmetic';
import { addDown } from '../../numeric/interval-rounding';
import { rangeIn } from '../../structure/bounds/narrow';
import { type Contractor, rangeOfTerm } from './contract';
import type { Lifting } from './lift';
import type { CurveTerm } from './terms';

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

/** Tries both values of each binary variable. */
export function switchesOf(
  { problem, isWhole }: Lifting,
  curves: readonly CurveTerm[],
  contract: Contractor,
  root: Box,
): Map<CurveTerm, Switch> {
  const switches = new Map<CurveTerm, Switch>();
  const widthIn = ({ lower, upper }: Box, j: number): number => upper[j] - lower[j];
  const open = new Set(curves.filter(({ args: [j] }) => widthIn(root, j) > Number(isWhole[j])));
  const box = { lower: root.lower.slice(), upper: root.upper.slice() };
  for (const binary of problem.discrete?.integers ?? []) {
    if (root.lower[binary] !== 0 || root.upper[binary] !== 1) continue;
    const isUsed = (columns: readonly number[]): boolean =>
      columns.length <= SHORT_ROW || (columns.includes(binary) && columns.some((j) => !isWhole[j]));
    for (const off of open.size > 0 ? [0, 1] : []) {
      box.lower.set(root.lower);
      box.upper.set(root.upper);
      box.lower[binary] = box.upper[binary] = off;
      if (!contract(box, [binary], isUsed)) continue;
      for (const term of open) {
        const [j] = term.args;
        if (!(widthIn(box, j) / widthIn(root, j) < POINT) || (widthIn(root, j) === Infinity && widthIn(box, j) > 0))
          continue;
        const argument = rangeIn(box, j);
        switches.set(term, { binary, off, argument, value: rangeOfTerm(term, () => argument) });
        open.delete(term);
      }
    }
  }
  return switches;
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
