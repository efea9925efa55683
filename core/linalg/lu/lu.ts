import type { WorkMeter } from '../../base/work';
import { Entries } from './entries';
import { Elimination, type LogicalMatrix } from './factorise';
import type { IndexedVector } from './indexed-vector';
import { Triangle } from './triangle';

/** Rounding grows with each update, however cheap they are. In a large basis, few of the cheap ones touch each other. */
const MOST_UPDATES = { least: 400, perRow: 0.02 };
/** An operation of the factorisation, with its lists and searches, takes about this many times as long as one of a solve. */
const FACTORISATION_WEIGHT = 3;
/** Keeping an entry of an update counts as this many operations, which also bounds the memory of all of them. */
export const KEEPING_WEIGHT = 8;

/**
 * B = L·D·U for a square choice of a matrix's columns, which can then be replaced one at a time in product form.
 * Rows and columns are both numbered by place.
 */
export class Lu {
  private readonly elimination: Elimination;
  /** L and U, and their transposes. */
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly lowerTransposed: Triangle;
  private readonly upperTransposed: Triangle;
  /** The entries of the updates' columns. Each update begins with its pivot. */
  private readonly etas = new Entries();
  private readonly etaStart: Int32Array;
  readonly mostUpdates: number;
  updates = 0;
  /** What the last factorisation took, less what the updates have since added to the solves. */
  private credit = 0;

  constructor(
    matrix: LogicalMatrix,
    private readonly meter: WorkMeter,
  ) {
    const size = matrix.rows.rowCount;
    this.elimination = new Elimination(matrix, meter);
    this.mostUpdates = Math.max(MOST_UPDATES.least, Math.floor(MOST_UPDATES.perRow * size));
    this.etaStart = new Int32Array(this.mostUpdates + 1);
    this.lower = new Triangle(size, true);
    this.upper = new Triangle(size, false);
    this.lowerTransposed = new Triangle(size, false);
    this.upperTransposed = new Triangle(size, true);
  }

  get places(): Readonly<Pick<Elimination, 'columnAt' | 'rowAt' | 'placeOfColumn' | 'placeOfRow'>> {
    return this.elimination;
  }

  /** Whether a new factorisation would now be cheaper than more updates. No more may then be made. */
  get isStale(): boolean {
    return this.updates === this.mostUpdates || this.credit < 0;
  }

  /** Leaves out the columns that depend on others, and makes up the number from those of −I. */
  factorise(candidates: Int32Array): void {
    const { elimination, meter } = this;
    const before = meter.total;
    elimination.run(candidates);
    const { entries, pivots, placeOfRow, placeOfColumn, columnAt } = elimination;
    const { row, column, value } = entries;
    let kept = 0;
    for (let e = 0; e < entries.count; e++) {
      const i = placeOfRow[row[e]];
      const j = placeOfColumn[column[e]];
      // A column of −I that was left out and then made up the number has no entry but its pivot.
      if (j < 0 || columnAt[j] - row[e] === placeOfColumn.length - placeOfRow.length) continue;
      row[kept] = i;
      column[kept] = j;
      value[kept++] = value[e] / pivots[Math.min(i, j)];
    }
    entries.count = kept;
    this.lower.fill(entries, row, column);
    this.upper.fill(entries, row, column);
    this.lowerTransposed.fill(entries, column, row);
    this.upperTransposed.fill(entries, column, row);
    meter.spend(8 * (kept + pivots.length));
    this.updates = this.etas.count = 0;
    this.credit = FACTORISATION_WEIGHT * (meter.total - before);
  }

  /** x ← B⁻¹·x. It comes marked, and is left listed, without the entries up to `least`. */
  solve(x: IndexedVector, least: number): void {
    let work = this.lower.solve(x);
    this.divide(x);
    work += this.upper.solve(x);
    const { row, value } = this.etas;
    let added = this.updates;
    for (let u = 0; u < this.updates; u++) {
      const first = this.etaStart[u];
      if (x.value[row[first]] === 0) continue;
      const own = (x.value[row[first]] /= value[first]);
      const end = this.etaStart[u + 1];
      for (let p = first + 1; p < end; p++) x.add(row[p], -value[p] * own);
      added += end - first;
    }
    x.list(least);
    this.credit -= added;
    this.meter.spend(work + added + x.count);
  }

  /** x ← B⁻ᵀ·x, likewise. */
  solveTransposed(x: IndexedVector, least: number): void {
    const { row, value, count } = this.etas;
    const entries = x.value;
    for (let u = this.updates - 1; u >= 0; u--) {
      const first = this.etaStart[u];
      let sum = entries[row[first]];
      for (let p = first + 1, end = this.etaStart[u + 1]; p < end; p++) sum -= value[p] * entries[row[p]];
      entries[row[first]] = 0;
      if (sum !== 0) x.add(row[first], sum / value[first]);
    }
    let work = this.upperTransposed.solve(x);
    this.divide(x);
    work += this.lowerTransposed.solve(x);
    x.list(least);
    this.credit -= count;
    this.meter.spend(work + count + x.count);
  }

  /** Counts work that a new factorisation would have saved. */
  charge(work: number): void {
    this.credit -= work;
    this.meter.spend(work);
  }

  /** Gives a place to a column of the matrix, and leaves the factors as they are. */
  assign(place: number, column: number): void {
    const { columnAt, placeOfColumn } = this.elimination;
    placeOfColumn[columnAt[place]] = -1;
    placeOfColumn[column] = place;
    columnAt[place] = column;
  }

  /** Puts a column of the matrix in a place. `solved` is B⁻¹ times that column. */
  replace(place: number, column: number, solved: IndexedVector): void {
    const { etas } = this;
    this.assign(place, column);
    etas.add(place, place, solved.value[place]);
    for (let p = 0; p < solved.count; p++) {
      const i = solved.index[p];
      if (i !== place) etas.add(i, place, solved.value[i]);
    }
    this.etaStart[++this.updates] = etas.count;
    this.credit -= KEEPING_WEIGHT * solved.count;
  }

  private divide({ value, marks, blocks }: IndexedVector): void {
    const { pivots } = this.elimination;
    for (let word = 0; word < marks.length; word++) {
      if (blocks[word >> 5] === 0) {
        word |= 31;
        continue;
      }
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1) {
        const k = 32 * word + 31 - Math.clz32(bits & -bits);
        value[k] /= pivots[k];
      }
    }
  }
}
