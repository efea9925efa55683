// Gaussian elimination without rounding, after Bareiss (1968): every entry is a minor, so each division is exact.
import { getOrInsert } from '../base/group';
import type { Watch } from '../base/watch';
import { OverBudget, unless } from '../base/work';
import { NotRational, type Rational, rationalOf } from './rational';

/** Entries by column. None is 0. */
export type RationalRow = ReadonlyMap<number, Rational>;
export type IntegerRow = Map<number, bigint>;

/** In products of 64-bit words, for a certificate: about two seconds. */
const MOST_WORK = 1e9;
/** For definiteness, which is asked at every keystroke. A large matrix gets less, since it is either very sparse or out of reach. */
const MOST_DEFINITENESS_WORK = { small: 2e8, large: 1e7 };
const SMALL_MATRIX = 150;
/** What an operation on BigInts costs however short they are. */
const WORK_PER_ENTRY = 100;
/** A pivot's term must be this share of its row's largest, so that solving for it changes it little. */
const PIVOT_THRESHOLD = 0.01;

/** Undefined if the work runs over its budget, or meets a number that is not finite. */
export function withinBudget<T>(work: () => T): T | undefined {
  return unless(OverBudget, () => unless(NotRational, work));
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** The least positive multiple of a row that is whole. */
export function integerRow(row: RationalRow): IntegerRow {
  let scale = 1n;
  for (const { d } of row.values()) if (scale % d !== 0n) scale *= d / gcd(scale, d);
  const entries = [...row].map(([k, { s, n, d }]): [number, bigint] => [k, s * n * (scale / d)]);
  const content = entries.reduce((common, [, entry]) => (common === 1n ? 1n : gcd(entry, common)), 0n);
  return new Map(content > 1n ? entries.map(([k, entry]) => [k, entry / content]) : entries);
}

function log2Of(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.log2(size) : 4 * value.toString(16).length;
}

class Elimination {
  /** The rows that have not been a pivot's. */
  readonly open: Set<number>;
  /** The determinant of the pivots so far. */
  determinant = 1n;
  /** A row that a pivot does not touch is rescaled later. This is the determinant at its last update. */
  private readonly divisors: bigint[];
  private readonly rowsOf = new Map<number, Set<number>>();
  private work = 0;

  constructor(
    readonly rows: IntegerRow[],
    private readonly watch: Watch,
    private readonly mostWork = MOST_WORK,
  ) {
    this.open = new Set(rows.keys());
    this.divisors = rows.map(() => 1n);
    rows.forEach((row, i) => row.forEach((_, column) => this.holders(column).add(i)));
  }

  holders(column: number): Set<number> {
    return getOrInsert(this.rowsOf, column, () => new Set());
  }

  /** Removes the shortest open row from the open ones. */
  takeShortest(): number {
    let best = -1;
    for (const i of this.open) {
      if (best < 0 || this.rows[i].size < this.rows[best].size) best = i;
      if (this.rows[best].size <= 1) break;
      this.work += 2;
    }
    this.open.delete(best);
    for (const column of this.rows[best].keys()) this.holders(column).delete(best);
    return best;
  }

  /** Counts operations on numbers of the determinant's length. Throws `OverBudget`. */
  charge(entries: number): void {
    this.work += entries * (WORK_PER_ENTRY + 2 * (log2Of(this.determinant) / 64) ** 2);
    if (this.work > this.mostWork) throw new OverBudget();
    this.watch.check();
  }

  /** Takes a column out of every open row. */
  pivot(i: number, column: number): void {
    const raised: IntegerRow = new Map();
    for (const [k, entry] of this.rows[i]) raised.set(k, (entry * this.determinant) / this.divisors[i]);
    const pivot = (this.determinant = raised.get(column) as bigint);
    for (const other of [...this.holders(column)]) {
      const row = this.rows[other];
      this.charge(row.size + raised.size);
      const factor = row.get(column) as bigint;
      for (const k of raised.keys()) {
        this.holders(k).add(other);
        row.set(k, row.get(k) ?? 0n);
      }
      for (const [k, entry] of row) {
        const updated = (pivot * entry - factor * (raised.get(k) ?? 0n)) / this.divisors[other];
        if (updated !== 0n) row.set(k, updated);
        else if (row.delete(k)) this.holders(k).delete(other);
      }
      this.divisors[other] = pivot;
    }
  }
}

/**
 * A positive multiple of a vector that every row takes to exactly 0. It keeps the guess's entries but for one in each
 * independent row, so it is near the guess only if the rows are dependent there. Throws `OverBudget`.
 */
export function nullVectorNear(
  rows: readonly IntegerRow[],
  guess: ReadonlyMap<number, number>,
  watch: Watch,
): IntegerRow {
  const elimination = new Elimination(
    rows.map((row) => new Map(row)),
    watch,
  );
  const pivots: { row: IntegerRow; column: number }[] = [];
  while (elimination.open.size > 0) {
    const i = elimination.takeShortest();
    const row = elimination.rows[i];
    if (row.size === 0) continue;
    const terms = [...row].map(([k, entry]) => ({ k, size: log2Of(entry) + Math.log2(Math.abs(guess.get(k) ?? 0)) }));
    const least = terms.reduce((most, { size }) => Math.max(most, size), -Infinity) + Math.log2(PIVOT_THRESHOLD);
    const { k: column } = terms
      .filter(({ size }) => size >= least)
      .reduce((a, b) => (elimination.holders(b.k).size < elimination.holders(a.k).size ? b : a));
    pivots.push({ row, column });
    elimination.pivot(i, column);
  }

  // By Cramer's rule the other entries are whole once the kept ones are multiples of the determinant.
  const { determinant } = elimination;
  const vector = integerRow(new Map([...guess].map(([k, value]) => [k, rationalOf(value)])));
  for (const [k, entry] of vector) vector.set(k, entry * (determinant < 0n ? -determinant : determinant));
  for (const { row, column } of pivots.toReversed()) {
    elimination.charge(row.size);
    vector.delete(column);
    const entry = -productOf(row, vector) / (row.get(column) as bigint);
    if (entry !== 0n) vector.set(column, entry);
  }
  return vector;
}

export function productOf(row: IntegerRow, vector: IntegerRow): bigint {
  let total = 0n;
  for (const [k, entry] of row) total += entry * (vector.get(k) ?? 0n);
  return total;
}

/** For a symmetric matrix, given by all the entries of each row. Throws `OverBudget`. */
export function isExactlySemidefinite(matrix: ReadonlyMap<number, RationalRow>, watch: Watch): boolean {
  const columns = [...matrix.keys()];
  // Scaling a row by a positive number changes the sign of no pivot.
  const rows = [...matrix.values()].map(integerRow);
  const isDominant = (row: IntegerRow, i: number): boolean =>
    [...row.values()].reduce((rest, entry) => rest - (entry < 0n ? -entry : entry), 2n * (row.get(columns[i]) ?? 0n)) >=
    0n;
  if (rows.every(isDominant)) return true;
  const elimination = new Elimination(
    rows,
    watch,
    MOST_DEFINITENESS_WORK[rows.length <= SMALL_MATRIX ? 'small' : 'large'],
  );
  while (elimination.open.size > 0) {
    const i = elimination.takeShortest();
    if (elimination.rows[i].size === 0) continue;
    if ((elimination.rows[i].get(columns[i]) ?? 0n) <= 0n) return false;
    elimination.pivot(i, columns[i]);
  }
  return true;
}
