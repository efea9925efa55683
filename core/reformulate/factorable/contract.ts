import type { Box } from '../../model/box';
import type { LinearRow } from '../../linalg/dense-simplex';
import { add, divide, exactly, type Interval, multiply, ZERO } from '../../numeric/interval-arithmetic';
import { addDown, addUp } from '../../numeric/interval-rounding';
import { narrowTerms, unmultiply } from '../../structure/bounds/narrow';
import { CONSTANT, type Lifting, type Term } from './lift';

const MOST_ROUNDS = 20;
/** A bound that moves by less than this share of its column's width wakes nothing. */
const LEAST_PROGRESS = 0.01;

export function rangeIn({ lower, upper }: Box, column: number): Interval {
  return { lo: lower[column], hi: upper[column] };
}

export function rangeOfTerm(term: Term, rangeOf: (column: number) => Interval): Interval {
  if (term.kind === 'linear')
    return [...term.form].reduce(
      (total, [j, weight]) => add(total, j === CONSTANT ? weight : multiply(weight, rangeOf(j))),
      ZERO,
    );
  const [a, b] = term.args.map(rangeOf);
  if (term.kind === 'curve') return term.curve.range(a);
  return term.kind === 'opaque' ? term.range(a, b) : term.kind === 'product' ? multiply(a, b) : divide(a, b);
}

/** Bound propagation on a lifted problem, rounded outwards. */
export class Contractor {
  private readonly steps: ((box: Box) => boolean)[] = [];
  private readonly stepsOf: number[][];
  private readonly isWhole: Uint8Array;
  private isDue = new Uint8Array();

  constructor({ rows, terms, lower, problem }: Lifting) {
    this.stepsOf = Array.from(lower, () => []);
    this.isWhole = new Uint8Array(lower.length);
    for (const j of problem.discrete?.integers ?? []) this.isWhole[j] = 1;
    const enlist = (columns: readonly number[], step: (box: Box) => boolean): void => {
      for (const j of columns) this.stepsOf[j].push(this.steps.length);
      this.steps.push(step);
    };
    for (const term of terms)
      if (term.kind !== 'linear') enlist([term.column, ...term.args], (box) => this.narrowTerm(term, box));
    for (const row of rows) {
      const weights = row.value.map((value, p) => {
        const radius = row.radius?.[p] ?? 0;
        return radius ? { lo: addDown(value, -radius), hi: addUp(value, radius) } : exactly(value);
      });
      enlist(row.index, (box) => this.narrowRow(row, weights, box));
    }
  }

  /** Narrows the box in place. False if it holds no feasible point. */
  contract(box: Box): boolean {
    const isDue = (this.isDue = new Uint8Array(this.steps.length).fill(1));
    if (box.lower.some((_, j) => !this.confine(box, j, rangeIn(box, j)))) return false;
    for (let round = 0; round < MOST_ROUNDS && isDue.includes(1); round++) {
      for (let k = 0; k < isDue.length; k++) {
        if (isDue[k] && !this.steps[k](box)) return false;
        isDue[k] = 0;
      }
    }
    return true;
  }

  private confine({ lower, upper }: Box, j: number, range: Interval): boolean {
    let lo = Math.max(lower[j], range.lo);
    let hi = Math.min(upper[j], range.hi);
    if (this.isWhole[j]) [lo, hi] = [Math.ceil(lo), Math.floor(hi)];
    if (!(lo <= hi)) return false;
    const least = LEAST_PROGRESS * Math.min(hi - lo, 1 + Math.min(Math.abs(lo), Math.abs(hi)));
    if (lo - lower[j] > least || upper[j] - hi > least) for (const k of this.stepsOf[j]) this.isDue[k] = 1;
    lower[j] = lo;
    upper[j] = hi;
    return true;
  }

  private narrowRow({ index, lower, upper }: LinearRow, weights: readonly Interval[], box: Box): boolean {
    const parts = index.map((j, p) => multiply(weights[p], rangeIn(box, j)));
    const allowed = narrowTerms(parts, { lo: lower, hi: upper });
    return (
      allowed !== undefined &&
      index.every((j, p) => {
        const range = allowed(p);
        return (
          (range.lo <= parts[p].lo && range.hi >= parts[p].hi) || this.confine(box, j, unmultiply(range, weights[p]))
        );
      })
    );
  }

  private narrowTerm(term: Term, box: Box): boolean {
    const at = (j: number): Interval => rangeIn(box, j);
    const {
      column,
      args: [a, b],
    } = term;
    if (!this.confine(box, column, rangeOfTerm(term, at))) return false;
    if (term.kind === 'curve') return this.confine(box, a, term.curve.preimage(at(column), at(a)));
    if (term.kind === 'product')
      return this.confine(box, a, unmultiply(at(column), at(b))) && this.confine(box, b, unmultiply(at(column), at(a)));
    return (
      term.kind !== 'quotient' ||
      (this.confine(box, a, multiply(at(column), at(b))) && this.confine(box, b, unmultiply(at(a), at(column))))
    );
  }
}
