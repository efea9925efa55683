import type { WorkMeter } from '../../base/work';
import { DROPPED, IndexedVector } from '../../linalg/lu/indexed-vector';
import { KEEPING_WEIGHT, Lu } from '../../linalg/lu/lu';
import { addTransposeProduct, multiply } from '../../linalg/sparse';
import { RowUpdates } from './row-updates';
import type { ScaledMatrix } from './scaled-matrix';

/** One column of the matrix for each row, factorised, and the parts of the simplex tableau B⁻¹·[A −I] that a pivot needs. */
export class Basis {
  /** The basic column in each place, and each column's place or −1. */
  readonly basic: Int32Array;
  readonly place: Int32Array;
  /** As `findColumn` left it, by place. */
  readonly column: IndexedVector;
  /** As `findRow` left it, by column. */
  readonly row: IndexedVector;
  private readonly lu: Lu;
  private readonly rowUpdates = new RowUpdates();
  private readonly work: IndexedVector;
  private readonly byRow: Float64Array;

  constructor(
    readonly matrix: ScaledMatrix,
    readonly meter: WorkMeter,
  ) {
    this.lu = new Lu(matrix, meter);
    this.basic = this.lu.places.columnAt;
    this.place = this.lu.places.placeOfColumn;
    this.column = new IndexedVector(this.basic.length);
    this.work = new IndexedVector(this.basic.length);
    this.byRow = new Float64Array(this.basic.length);
    this.row = new IndexedVector(this.place.length);
  }

  get isStale(): boolean {
    return this.lu.isStale || this.lu.updates + this.rowUpdates.count >= this.lu.mostUpdates;
  }

  get isFresh(): boolean {
    return this.lu.updates + this.rowUpdates.count === 0;
  }

  /** Takes as many of these columns as are independent, and makes up the number with rows' values. */
  choose(candidates: Int32Array): void {
    this.rowUpdates.clear();
    this.lu.factorise(candidates);
  }

  /** False if the basis has turned out singular, and so has changed. */
  refactorise(): boolean {
    const before = this.basic.slice();
    this.choose(before);
    return before.every((k) => this.place[k] >= 0);
  }

  findColumn(k: number): void {
    const { start, index, value } = this.matrix.columns;
    const { placeOfRow } = this.lu.places;
    const column = this.column.clear();
    for (let p = start[k]; p < start[k + 1]; p++) column.add(placeOfRow[index[p]], value[p]);
    this.lu.solve(column, DROPPED);
  }

  findRow(place: number): void {
    const { start, index, value } = this.matrix.rows;
    const { rowAt } = this.lu.places;
    const work = this.work.clear();
    work.add(place, 1);
    this.lu.solveTransposed(work, DROPPED);
    const row = this.row.clear();
    let operations = 0;
    for (let q = 0; q < work.count; q++) {
      const weight = work.value[work.index[q]];
      const i = rowAt[work.index[q]];
      for (let p = start[i], end = start[i + 1]; p < end; p++) row.addListed(index[p], weight * value[p]);
      operations += start[i + 1] - start[i];
    }
    this.lu.charge(this.rowUpdates.apply(row));
    this.meter.spend(operations + 3 * row.count);
  }

  /** `column` must be that of the entering column. */
  exchange(entering: number, place: number): void {
    this.lu.replace(place, entering, this.column);
  }

  /** `row` must be that of the place. Until the next factorisation, only the rows of other places can then be found. */
  exchangeByRow(entering: number, place: number): void {
    this.rowUpdates.add(entering, this.row);
    this.lu.assign(place, entering);
    this.lu.charge(KEEPING_WEIGHT * this.row.count);
  }

  /** Corrects the basic values so that the rows hold. A second call refines the first. */
  fitValues(values: Float64Array): void {
    const { basic, byRow } = this;
    const { rowAt } = this.lu.places;
    const work = this.work.clear();
    multiply(this.matrix.rows, values, byRow);
    this.meter.spend(this.matrix.rows.index.length / 2);
    for (let place = 0; place < rowAt.length; place++)
      if (byRow[rowAt[place]] !== 0) work.add(place, byRow[rowAt[place]]);
    this.lu.solve(work, 0);
    for (let p = 0; p < work.count; p++) values[basic[work.index[p]]] -= work.value[work.index[p]];
  }

  /** Takes multiples of the rows from some costs, so that the basic ones become 0. A second call refines the first. */
  reduceCosts(costs: Float64Array): void {
    const { basic, byRow } = this;
    const { placeOfRow } = this.lu.places;
    const work = this.work.clear();
    for (let p = 0; p < basic.length; p++) if (costs[basic[p]] !== 0) work.add(p, costs[basic[p]]);
    this.lu.solveTransposed(work, 0);
    for (let i = 0; i < byRow.length; i++) byRow[i] = work.value[placeOfRow[i]];
    addTransposeProduct(this.matrix.rows, byRow, -1, costs);
    this.meter.spend(this.matrix.rows.index.length / 2);
  }
}
