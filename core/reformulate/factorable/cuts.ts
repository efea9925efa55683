import type { LinearRow } from '../../linalg/dense-simplex';
import { clamp } from '../../linalg/vector';
import type { Box } from '../../model/box';
import { exactly } from '../../numeric/interval-arithmetic';
import { rangeIn } from '../../structure/bounds/narrow';
import { DOWN, UP } from '../../structure/monotonicity';
import { type Contractor, rangeOfTerm } from './contract';
import { cutsAt, envelopeOf, isUsable, tangentOf } from './envelopes';
import { middleOf } from './forms';
import type { Lifting } from './lift';
import type { CurveTerm, Term } from './terms';
import { pressedWays } from './pressed';
import { inPerspective, prober, shareOn, type Switch, switchedPlanes, switchesOf } from './switches';

/** A cut must miss the point by this share of its terms. */
const LEAST_DEPTH = 1e-10;
/** A switch that is on by less than this says nothing of where its argument would lie. */
const LEAST_SHARE = 1e-9;

export function cutsOff({ index, value, lower, upper }: LinearRow, x: Float64Array): boolean {
  let total = 0;
  let size = 0;
  for (let p = 0; p < index.length; p++) {
    total += value[p] * x[index[p]];
    size += Math.abs(value[p] * x[index[p]]);
  }
  return Math.max(lower - total, total - upper) > LEAST_DEPTH * (1 + size);
}

/** The rows that stand for a lifted problem's terms. Each holds at every feasible point of the box that it is made for. */
export class Cuts {
  /** As `pressedWays` gives them. */
  readonly ways: Uint8Array;
  /** The ways that each column is pressed, less those against the tangents of a convex column. */
  readonly termWays: Uint8Array;
  /** The columns that lie only inside convex columns. They would add nothing to the tangents of those but wide ranges. */
  readonly idle: ReadonlySet<number>;
  /** The rows and terms without them. */
  readonly rows: readonly LinearRow[];
  readonly terms: readonly Term[];
  /** Those that hold in the whole root, beside the terms' envelopes. */
  readonly planes: readonly LinearRow[];
  private readonly curves: readonly CurveTerm[];
  private readonly switches: ReadonlyMap<Term, Switch>;

  /** Every later box must lie in `root`. */
  constructor(
    readonly lifting: Lifting,
    contract: Contractor,
    root: Box,
  ) {
    this.ways = pressedWays(lifting, root);
    this.termWays = this.ways.slice();
    for (const { column, sign } of lifting.convex) this.termWays[column] &= sign > 0 ? UP : DOWN;
    const inner = lifting.convex.flatMap(({ terms }) => terms.map(({ column }) => column));
    const idle = (this.idle = new Set(inner.filter((column) => this.ways[column] === 0 && !lifting.poles.has(column))));
    this.terms = lifting.terms.filter(({ column, args }) => ![column, ...args].some((j) => idle.has(j)));
    this.curves = this.terms.filter((term) => term.kind === 'curve');
    const convex = this.curves.filter((term) => this.termWays[term.column] && this.yieldsToTangents(term, root));
    const probe = prober(lifting, contract, root);
    this.switches = switchesOf(lifting, convex, probe, root);
    this.planes = switchedPlanes(lifting, this.terms, probe, root);
    this.rows = lifting.rows.filter(({ index }) => !index.some((j) => idle.has(j)));
  }

  /** Whether tangents alone come as near to a term as need be, on each side where it is pressed. */
  yieldsToTangents(term: Term, box: Box): boolean {
    const ways = this.termWays[term.column];
    if (ways === 0 || term.kind === 'linear') return true;
    if (term.kind !== 'curve') return false;
    const { lo, hi } = term.curve.curvature(rangeIn(box, term.args[0]));
    return (!(ways & DOWN) || lo >= 0) && (!(ways & UP) || hi <= 0);
  }

  /** The rows that a term starts with. */
  envelopeOf(term: Term, box: Box): LinearRow[] {
    return this.strengthened(term, envelopeOf(term, box, this.lifting.isWhole));
  }

  /** Rows that touch the curves and the convex columns as near to a point as they can. `isWanted` chooses by the point's side of a term. */
  private at(
    x: Float64Array,
    box: Box,
    isWanted: (term: CurveTerm, side: number, miss: number) => boolean,
  ): LinearRow[] {
    const { convex, problem, isWhole } = this.lifting;
    const rows = convex.flatMap((each) => tangentOf(each, problem, x));
    for (const term of this.curves) {
      const [arg] = term.args;
      if (box.lower[arg] === box.upper[arg]) continue;
      const own = this.switches.get(term);
      const share = own ? shareOn(own, x) : 1;
      const off = own && share > LEAST_SHARE && share < 1 ? own : undefined;
      const stretched = off ? off.argument.lo + (x[arg] - off.argument.lo) / share : x[arg];
      const at = clamp(stretched, box.lower[arg], box.upper[arg]);
      const height = middleOf(term.curve.range(exactly(at)));
      const miss = (off ? off.value.lo + share * (height - off.value.lo) : height) - x[term.column];
      // Between whole numbers a chord can cut off a point on either side of the curve.
      const isBetween = isWhole[arg] === 1 && !Number.isInteger(at);
      for (const side of [1, -1])
        if (isWanted(term, side, isBetween ? Infinity : side * miss))
          rows.push(...this.strengthened(term, cutsAt(term, box, at, side, isWhole)));
    }
    return rows;
  }

  /** Those that cut the point off. */
  separating(x: Float64Array, box: Box): LinearRow[] {
    const isMissed = ({ column }: Term, _: number, miss: number): boolean =>
      !(miss <= LEAST_DEPTH * Math.abs(x[column]));
    return this.at(x, box, isMissed).filter((cut) => cutsOff(cut, x));
  }

  /** The tangents that hold each column against the ways that it is pressed. */
  touching(x: Float64Array, box: Box): LinearRow[] {
    return this.at(x, box, ({ column }, side) => (this.termWays[column] & (side > 0 ? DOWN : UP)) !== 0);
  }

  /** Every column's value at a point. Where that lacks the hidden variables, they are taken from `near`. */
  lifted(point: Float64Array, near: Float64Array): Float64Array {
    const x = Float64Array.from(this.ways, (_, j) => point[j] ?? near[j]);
    for (const [column, term] of this.lifting.definitions)
      x[column] = middleOf(rangeOfTerm(term, (j) => exactly(x[j])));
    return x;
  }

  private strengthened(term: Term, lines: LinearRow[]): LinearRow[] {
    const own = this.switches.get(term);
    return own ? lines.map((line) => inPerspective(line, own)).filter(isUsable) : lines;
  }
}
