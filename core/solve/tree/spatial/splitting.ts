// Where to split a box whose relaxation is not yet tight.
import { indices } from '../../../base/sequences';
import type { Box } from '../../../model/box';
import { clamp } from '../../../linalg/vector';
import { exactly } from '../../../numeric/interval-arithmetic';
import { rangeOfTerm } from '../../../reformulate/factorable/contract';
import type { Lifting } from '../../../reformulate/factorable/lift';
import type { Term } from '../../../reformulate/factorable/terms';
import type { Branch } from '../branching';
import type { BoundChange } from '../tree';
import type { Lifted } from './lifted';
import type { Relaxation } from './relaxation';

/** An unbounded range is not split farther out than this. */
const FARTHEST_SPLIT = 1e12;
/** Nor is a range narrower than this share of its size. */
const NARROWEST = 1e-11;
/** A split lies this share of the way from the LP's point to the middle. */
const TOWARDS_MIDDLE = 0.5;
/** A range whose ends differ by more than this factor is split on a logarithmic scale. */
const WIDE = 1e4;

function isSplittable({ lower, upper }: Box, j: number): boolean {
  const nearest = Math.abs(clamp(0, lower[j], upper[j]));
  return nearest < FARTHEST_SPLIT && upper[j] - lower[j] > NARROWEST * (NARROWEST + nearest);
}

/** For each column, how much of the relaxation's error splitting it would remove. */
function splitScores(
  terms: readonly Term[],
  x: Float64Array,
  pressure: Float64Array,
  box: Box,
  root: Box,
): Float64Array {
  const scores = new Float64Array(x.length);
  const weights = pressure.slice();
  const shareOf = (j: number): number => {
    const width = box.upper[j] - box.lower[j];
    if (!isSplittable(box, j)) return 0;
    return width === Infinity ? 1e3 : width / Math.min(root.upper[j] - root.lower[j], WIDE * (1 + Math.abs(x[j])));
  };
  for (const term of terms.toReversed()) {
    if (term.kind === 'linear') continue;
    const { column, args } = term;
    const { lo, hi } = rangeOfTerm(term, (j) => exactly(x[j]));
    const miss = Math.min(Math.max(lo - x[column], x[column] - hi, 0), FARTHEST_SPLIT);
    const relative = miss / (1 + Math.abs(x[column]));
    const shares = args.map(shareOf);
    const total = shares.reduce((a, b) => a + b);
    args.forEach((j, k) => {
      if (shares[k] === 0) return;
      const spread = (box.upper[column] - box.lower[column]) / (box.upper[j] - box.lower[j]);
      if (spread < Infinity) weights[j] += weights[column] * spread;
      scores[j] +=
        (shares[k] / total) * (weights[column] * miss + 1e-4 * relative * Math.min(1, shares[k])) + 1e-14 * shares[k];
    });
  }
  return scores;
}

function splitPoint(lower: number, upper: number, value: number): number {
  const nearest = clamp(0, lower, upper);
  const scale = 1 + Math.abs(nearest);
  if (upper - lower < WIDE * scale) return value + TOWARDS_MIDDLE * ((lower + upper) / 2 - value);
  if (lower < 0 && upper > 0) return 0;
  const reach = upper - lower === Infinity ? 10 * scale : Math.sqrt(scale * (upper - lower));
  return upper > 0 ? nearest + reach : nearest - reach;
}

/** The part that holds the LP's point comes first. */
function splitOn({ terms, isWhole }: Lifting, j: number, x: Float64Array, { lower, upper }: Box): BoundChange[] {
  const zero = terms.find(
    ({ kind, column, args }) =>
      kind === 'product' &&
      lower[column] === 0 &&
      upper[column] === 0 &&
      args.includes(j) &&
      args.every((k) => lower[k] < upper[k]),
  );
  if (zero) return zero.args.toSorted((a, b) => Math.abs(x[a]) - Math.abs(x[b])).map((k) => [[k, 0, 0]]);
  const hasPole =
    lower[j] < 0 &&
    upper[j] > 0 &&
    terms.some(({ column, args }) => args.at(-1) === j && upper[column] - lower[column] === Infinity);
  const at = hasPole ? 0 : splitPoint(lower[j], upper[j], x[j]);
  const below = isWhole[j] ? Math.min(Math.floor(at), upper[j] - 1) : undefined;
  const cuts: BoundChange[] = [[[j, -Infinity, below ?? at]], [[j, below === undefined ? at : below + 1, Infinity]]];
  return x[j] <= at ? cuts : cuts.reverse();
}

function widthIn({ lower, upper }: Box, j: number): number {
  return upper[j] - lower[j];
}

/** What a relaxation's optimum says of the ranges to narrow. It follows the box as that is tightened. */
export class Splits {
  private readonly pressure: Float64Array;
  /** Whether the LP has added nothing to the bound that the box gives. */
  private readonly isFlat: boolean;

  constructor(
    private readonly lifted: Lifted,
    private readonly relaxation: Relaxation,
    private readonly box: Box,
  ) {
    this.pressure = relaxation.pressure;
    this.isFlat = relaxation.bound <= box.lower[lifted.lifting.objective];
  }

  /** Whether no range that is still open matters, and a tangent would cut the optimum off. */
  get wantsTangents(): boolean {
    const { lifted, box, relaxation } = this;
    const { cuts } = lifted;
    const isExact = (term: Term): boolean =>
      cuts.yieldsToTangents(term, box) ||
      (term.kind === 'product' ? term.args : term.args.slice(-1)).some((j) => widthIn(box, j) === 0);
    return cuts.terms.every(isExact) && cuts.separating(relaxation.x, box).length > 0;
  }

  allToTighten(): number[] {
    return [...this.unbounded(), ...this.lifted.arguments.filter((j) => this.gainsByTightening(j))];
  }

  bestToTighten(count: number): number[] {
    return this.ranked()
      .filter((j) => this.gainsByTightening(j))
      .slice(0, count);
  }

  /** Whether some argument has lost this share of its range. */
  hasShrunk(before: Box, share: number): boolean {
    return this.lifted.arguments.some((j) => widthIn(this.box, j) < (1 - share) * widthIn(before, j));
  }

  /** For a point whose decisions are made, but for `slight` branches. Undefined if the box cannot be split. */
  children(slight: readonly Branch[]): readonly BoundChange[] | undefined {
    const { box, lifted } = this;
    const { lifting } = lifted;
    const ranked = this.ranked();
    if (slight.length > 0 && ranked.length === 0)
      return slight.reduce((a, b) => (b.violation > a.violation ? b : a)).children;
    const open = this.isFlat ? this.unbounded() : [];
    // A safe bound needs every column to have a bound on at least one side.
    const free = open.find(
      (j) => box.lower[j] === -Infinity && box.upper[j] === Infinity && j < lifting.problem.variables.count,
    );
    const others = [...open, ...(lifting.problem.discrete?.integers ?? []), ...lifted.arguments];
    const j = free ?? ranked.at(0) ?? others.find((each) => isSplittable(box, each));
    const inside = this.relaxation.x.map((value, k) => clamp(value, box.lower[k], box.upper[k]));
    return j === undefined ? undefined : splitOn(lifting, j, inside, box);
  }

  private unbounded(): number[] {
    return indices(this.pressure.length).filter(
      (j) => widthIn(this.box, j) === Infinity && !this.lifted.cuts.idle.has(j),
    );
  }

  private gainsByTightening(j: number): boolean {
    return this.lifted.bent.has(j) && widthIn(this.box, j) > this.lifted.lifting.isWhole[j];
  }

  private ranked(): number[] {
    const { cuts, root, arguments: columns } = this.lifted;
    const scores = splitScores(cuts.terms, this.relaxation.x, this.pressure, this.box, root);
    return columns.filter((j) => scores[j] > 0).sort((a, b) => scores[b] - scores[a]);
  }
}
