import type { Watch } from '../../../base/watch';
import { unless } from '../../../base/work';
import { FactorTooLarge, Ldl } from '../../../linalg/ldl';
import { patternOf, placeOf, type SparseMatrix, withValues } from '../../../linalg/sparse';
import { addTerm, type Quadratic } from '../../../model/exact/numbers';
import { isExactlySemidefinite, withinBudget } from '../../../numeric/exact-elimination';
import { sumError } from '../../../numeric/interval-rounding';
import { isShortDecimal, rationalOf } from '../../../numeric/rational';
import { COEFFICIENT_ERROR, DERIVED_ERROR } from '../limits';

/** A term below this share of its entry could be lost to rounding. The diagonal entries of its row and column are lowered by as much. */
const ABSORBED_SHARE = 1e-11;
/** Up to this size, plain elimination is quicker than ordering a sparse one. */
const MOST_DENSE = 40;

/** A quadratic form Σ value·z[i]·z[j], in unknowns that are named by any numbers. */
export class QuadraticForm {
  private readonly places = new Map<number, number>();
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];
  /** Entries on the diagonal wait here, because a form that has no others needs no matrix. */
  private squares: number[] = [];
  private squareValues: number[] = [];
  private doubt = 0;
  private readonly indefinite: [first: number, second: number, value: number][] = [];

  add(first: number, second: number, value: number): void {
    if (first === second) {
      this.squares.push(first);
      this.squareValues.push(value);
      return;
    }
    const i = this.placeOf(first);
    const j = this.placeOf(second);
    this.push(Math.max(i, j), Math.min(i, j), value / 2);
  }

  /** Marks a term that may spoil semidefiniteness however small it is relative to the others, as −y² does in 1e18·(x − y)² − y². */
  markIndefinite(first: number, second: number, value: number): void {
    if (value !== 0) this.indefinite.push([first, second, value]);
  }

  /**
   * Whether sign·form is nowhere negative. A close call is decided in fractions if the terms are short decimals.
   * If floats have already rounded the terms, a close call counts as semidefinite.
   */
  isSemidefinite(sign: number, watch: Watch): boolean {
    const verdict = this.testInFloats(sign, watch);
    if (verdict !== 'close' || !this.values.every((value) => isShortDecimal(2 * value) || isShortDecimal(value)))
      return verdict !== 'no';
    const matrix: Quadratic = new Map();
    this.values.forEach((value, k) => {
      const entry = isShortDecimal(value) ? rationalOf(sign * value) : rationalOf(2 * sign * value).div(2);
      addTerm(matrix, this.rows[k], this.columns[k], entry);
      if (this.rows[k] !== this.columns[k]) addTerm(matrix, this.columns[k], this.rows[k], entry);
    });
    return withinBudget(() => isExactlySemidefinite(matrix, watch)) ?? false;
  }

  /** A singular matrix of decimals is seldom semidefinite in floats, so an eigenvalue within rounding error of 0 is `close`. */
  testInFloats(sign: number, watch: Watch): 'yes' | 'no' | 'close' {
    if (this.values.length === 0 && this.squareValues.every((value) => sign * value >= 0)) return 'yes';
    const { matrix, hasCancelled } = this.lowerTriangle(sign);
    this.allowForAbsorbed(matrix);
    const norm = scaleToUnitDiagonal(matrix);
    if (!Number.isFinite(norm)) return 'no';
    const doubt = (this.doubt = DERIVED_ERROR * norm);
    const hasCholesky = (shift: number): boolean =>
      matrix.rowCount <= MOST_DENSE ? hasDenseCholesky(matrix, shift) : hasSparseCholesky(matrix, shift, watch);
    // By Gershgorin's theorem, every eigenvalue is at least 2 − norm.
    const margin = DERIVED_ERROR * (norm + matrix.rowCount);
    if (!hasCancelled && (2 - norm > margin || hasCholesky(-margin))) return 'yes';
    return 2 - norm >= -doubt || hasCholesky(doubt) ? 'close' : 'no';
  }

  /** After a close call: how far below 0 the form can be, where no unknown is larger than its width. */
  envelopeGap(widthOf: (name: number) => number): number {
    const widths = [...this.places.keys()].map(widthOf);
    return this.values.reduce((total, value, k) => {
      const [i, j] = [this.rows[k], this.columns[k]];
      return value === 0
        ? total
        : total + 2 * Math.abs(value) * widths[i] * widths[j] * (i === j ? this.doubt : COEFFICIENT_ERROR);
    }, 0);
  }

  private allowForAbsorbed(matrix: SparseMatrix): void {
    const exposed = new Set<number>();
    for (const [first, second, value] of this.indefinite) {
      const [i, j] = [this.placeOf(first), this.placeOf(second)];
      if (Math.abs(value) < ABSORBED_SHARE * Math.abs(matrix.value[placeOf(matrix, Math.max(i, j), Math.min(i, j))]))
        exposed.add(i).add(j);
    }
    for (const i of exposed) matrix.value[matrix.start[i + 1] - 1] *= 1 - ABSORBED_SHARE;
  }

  private placeOf(name: number): number {
    let place = this.places.get(name);
    if (place === undefined) {
      this.places.set(name, (place = this.places.size));
      this.push(place, place, 0);
    }
    return place;
  }

  private push(row: number, column: number, value: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  /** Repeated entries are added up. Those that cancel to within their rounding become 0. */
  private lowerTriangle(sign: number): { matrix: SparseMatrix; hasCancelled: boolean } {
    this.squares.forEach((name, k) => this.push(this.placeOf(name), this.placeOf(name), this.squareValues[k]));
    this.squares = [];
    this.squareValues = [];
    const { pattern, place } = patternOf(this.places.size, this.places.size, this.rows, this.columns);
    const matrix = withValues(pattern);
    const { value } = matrix;
    const error = new Float64Array(value.length);
    const doubt = new Float64Array(value.length);
    for (let k = 0; k < place.length; k++) {
      const p = place[k];
      const term = sign * this.values[k];
      const total = value[p] + term;
      error[p] += sumError(value[p], term, total);
      value[p] = total;
      if (!Number.isInteger(2 * term)) doubt[p] += Math.abs(term) * COEFFICIENT_ERROR;
    }
    let hasCancelled = false;
    for (let p = 0; p < value.length; p++) {
      value[p] += error[p];
      if (doubt[p] === 0 || Math.abs(value[p]) > doubt[p]) continue;
      hasCancelled = true;
      value[p] = 0;
    }
    return { matrix, hasCancelled };
  }
}

/** Returns the largest sum of sizes in a row, which is not finite if the diagonal already rules out that the matrix is semidefinite. */
function scaleToUnitDiagonal({ rowCount, start, index, value }: SparseMatrix): number {
  const root = new Float64Array(rowCount);
  const rowSum = new Float64Array(rowCount).fill(1);
  for (let i = 0; i < rowCount; i++) {
    const diagonal = start[i + 1] - 1;
    root[i] = Math.sqrt(value[diagonal]);
    if (!Number.isFinite(root[i])) return NaN;
    value[diagonal] = 1;
    for (let p = start[i]; p < diagonal; p++) {
      if (value[p] === 0) continue;
      value[p] = value[p] / root[i] / root[index[p]];
      rowSum[i] += Math.abs(value[p]);
      rowSum[index[p]] += Math.abs(value[p]);
    }
  }
  return rowSum.reduce((most, sum) => Math.max(most, sum), 0);
}

function hasDenseCholesky({ rowCount, start, index, value }: SparseMatrix, shift: number): boolean {
  const factor: Float64Array[] = [];
  for (let i = 0; i < rowCount; i++) {
    const row = new Float64Array(i + 1);
    factor.push(row);
    for (let p = start[i]; p < start[i + 1]; p++) row[index[p]] = value[p];
    row[i] += shift;
    for (let j = 0; j <= i; j++) {
      let rest = row[j];
      for (let k = 0; k < j; k++) rest -= row[k] * factor[j][k];
      if (j === i && !(rest > 0)) return false;
      row[j] = j === i ? Math.sqrt(rest) : rest / factor[j][j];
    }
  }
  return true;
}

function hasSparseCholesky(matrix: SparseMatrix, shift: number, watch: Watch): boolean {
  let ldl: Ldl | undefined;
  try {
    const shifts = new Float64Array(matrix.rowCount).fill(shift);
    const pivots = unless(FactorTooLarge, () =>
      (ldl = new Ldl(matrix, watch)).factorise(matrix.value, { shift: shifts }),
    );
    return pivots !== undefined && pivots.finite && pivots.negative === 0 && pivots.replaced === 0;
  } finally {
    ldl?.release();
  }
}
