import type { Watch } from '../../../base/watch';
import { safeBound } from '../../../certificate/safe-bound';
import { type ActiveRows, DenseSimplex, type LinearRow, type SimplexEnding } from '../../../linalg/dense-simplex';
import type { Box } from '../../../model/box';
import type { Cuts } from '../../../reformulate/factorable/cuts';
import { copyOf } from './lifted';

/** The LPs keep a dense square matrix of this order. */
export const MOST_COLUMNS = 3000;
/** Cuts go on while a round closes this share of what is left of the gap. */
const LEAST_GAIN = 0.02;
/** An LP is made anew once it has this many times the rows that it began with. */
const MOST_GROWTH = 2;

export interface Effort {
  /** Of cuts. */
  readonly rounds: number;
  readonly watch: Watch;
  isEnough(bound: number): boolean;
}

/** The linear relaxation of a lifted problem in one box. */
export class Relaxation {
  /** Safe, on the minimised objective. Infinity if the box holds no feasible point. */
  bound = -Infinity;
  /** The LP's solution. */
  x: Float64Array;
  /** The box before any tightening, which its envelopes were made for. */
  private readonly relaxed: Box;
  private readonly firstPivot: number;
  private ending: SimplexEnding = 'stalled';
  /** Whether the simplex still holds the optimum of the objective. */
  private isAtOptimum = false;

  private constructor(
    private readonly cuts: Cuts,
    private readonly box: Box,
    private readonly simplex: DenseSimplex,
    private readonly mostRows: number,
  ) {
    this.relaxed = copyOf(box);
    this.firstPivot = simplex.pivots;
    this.x = box.lower;
  }

  /** It narrows the box by the reduced costs. `start` is from a box around it, and `added` are rows that hold in it. */
  static of(cuts: Cuts, box: Box, effort: Effort, start?: ActiveRows, added: readonly LinearRow[] = []): Relaxation {
    const { rows, terms, lifting } = cuts;
    const simplex = new DenseSimplex(box.lower, box.upper, effort.watch);
    for (const row of new Set([...rows, ...cuts.planes, ...(start?.rows ?? []), ...added])) simplex.add(row);
    for (const term of terms)
      if (term.args.some((j) => box.lower[j] < box.upper[j]))
        for (const row of cuts.envelopeOf(term, box)) simplex.add(row);
    const relaxation = new Relaxation(cuts, box, simplex, MOST_GROWTH * simplex.rows.length);
    relaxation.solve(simplex.minimise(relaxation.costOf(lifting.objective, 1), start), effort);
    return start && !relaxation.isSolved ? Relaxation.of(cuts, box, effort, undefined, added) : relaxation;
  }

  get pivots(): number {
    return this.simplex.pivots - this.firstPivot;
  }

  get active(): ActiveRows | undefined {
    return this.isAtOptimum ? this.simplex.active : undefined;
  }

  /** For each column, how far the bound depends on the rows that tie it to its term. */
  get pressure(): Float64Array {
    const { simplex } = this;
    const pressure = new Float64Array(this.x.length);
    for (const [i, weight] of simplex.weights()) {
      const { index, value } = simplex.rows[i];
      if (i < this.cuts.rows.length) index.forEach((j, p) => (pressure[j] += Math.abs(weight * value[p])));
    }
    return pressure;
  }

  private get isSolved(): boolean {
    return this.isAtOptimum || this.bound === Infinity;
  }

  /** The relaxation in a smaller box, from this one's optimum, which it uses up unless it `isKept`. Undefined where one made anew would do better. */
  within(box: Box, effort: Effort, isKept = false, added: readonly LinearRow[] = []): Relaxation | undefined {
    const { cuts, relaxed, mostRows } = this;
    if (!this.isAtOptimum || (!isKept && this.simplex.rows.length > mostRows)) return undefined;
    const simplex = isKept ? this.simplex.copy() : this.simplex;
    this.isAtOptimum = isKept;
    if (!simplex.narrow(box.lower, box.upper) && !isKept) return undefined;
    const hasMoved = (j: number): boolean => box.lower[j] > relaxed.lower[j] || box.upper[j] < relaxed.upper[j];
    for (const term of cuts.terms) {
      const isOpen = term.args.some((j) => box.lower[j] < box.upper[j]);
      // Cuts take care of a curve, but for its secant, which is one of them.
      if (
        term.kind !== 'curve' &&
        isOpen &&
        (term.args.some(hasMoved) || (term.kind === 'quotient' && hasMoved(term.column)))
      )
        for (const row of cuts.envelopeOf(term, box)) simplex.add(row);
    }
    const relaxation = new Relaxation(cuts, box, simplex, mostRows);
    for (const cut of [...added, ...cuts.separating(simplex.x, box)]) simplex.add(cut);
    relaxation.solve(simplex.restore(), effort);
    return relaxation.isSolved ? relaxation : undefined;
  }

  /** Narrows the box to the least and most that each of these columns can be. False if it turns out empty. */
  tighten(columns: readonly number[], mostPivots: number): boolean {
    const { box, simplex } = this;
    const reached = [this.x.slice(), this.x.slice()];
    for (const j of columns) {
      for (const [sign, own, extreme] of [
        [1, box.lower, reached[0]],
        [-1, box.upper, reached[1]],
      ] as const) {
        if (this.ending !== 'optimal' || this.pivots > mostPivots) return true;
        const width = Math.min(box.upper[j] - box.lower[j], Number.MAX_VALUE);
        if (sign * (extreme[j] - own[j]) <= LEAST_GAIN * width) continue;
        this.isAtOptimum = false;
        this.ending = simplex.minimise(this.costOf(j, sign));
        simplex.x.forEach((value, k) => {
          reached[0][k] = Math.min(reached[0][k], value);
          reached[1][k] = Math.max(reached[1][k], value);
        });
        if (sign * (extreme[j] - own[j]) <= 0) continue;
        own[j] = sign * Math.max(sign * own[j], this.boundOn(j, sign));
        if (box.lower[j] > box.upper[j] || sign * own[j] === Infinity) return false;
      }
    }
    return true;
  }

  private solve(first: SimplexEnding, { rounds, isEnough }: Effort): void {
    const { simplex, box, cuts } = this;
    const { objective } = cuts.lifting;
    [this.ending, this.x] = [first, simplex.x];
    for (let round = 0, last = -Infinity; this.ending === 'optimal' && round < rounds; round++) {
      const value = this.x[objective];
      const gap = Math.min(box.upper[objective] - value, 1 + Math.abs(value));
      if (isEnough(value) || (round % 2 === 0 && value - last < LEAST_GAIN * gap)) break;
      if (round % 2 === 0) last = value;
      const deep = cuts.separating(this.x, box);
      if (deep.length === 0) break;
      for (const cut of deep) simplex.add(cut);
      [this.ending, this.x] = [simplex.restore(), simplex.x];
    }
    this.isAtOptimum = this.ending === 'optimal';
    this.bound = Math.max(box.lower[objective], this.boundOn(objective, 1, box.upper[objective]));
  }

  private costOf(column: number, sign: number): Float64Array {
    const cost = new Float64Array(this.box.lower.length);
    cost[column] = sign;
    return cost;
  }

  private boundOn(column: number, sign: number, cutoff?: number): number {
    const { simplex, box } = this;
    if (this.ending !== 'infeasible') return safeBound(simplex, { index: [column], value: [sign] }, box, cutoff);
    return safeBound(simplex, { index: [], value: [] }, box) > 0 ? Infinity : -Infinity;
  }
}
