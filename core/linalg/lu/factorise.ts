import type { WorkMeter } from '../../base/work';
import type { SparseMatrix } from '../sparse';
import { Entries } from './entries';
import { type ActiveColumn, Markowitz } from './markowitz';

/** A smaller entry of a scaled matrix waits for the search, even if it is alone in its row or column. */
const LEAST_SINGLETON = 1e-2;

/** A matrix by rows and by columns. Its last columns are those of −I. */
export interface LogicalMatrix {
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
}

/** The k-th pivot has the place k. */
export class Elimination {
  /** By place. */
  readonly columnAt: Int32Array;
  readonly rowAt: Int32Array;
  readonly pivots: Float64Array;
  /** −1 for one without a pivot. */
  readonly placeOfColumn: Int32Array;
  readonly placeOfRow: Int32Array;
  /** Those beside the pivots, in the matrix's own numbering. The columns of L are not yet divided by their pivots. */
  readonly entries = new Entries();
  private rank = 0;
  /** For each column and then each row, how many of its entries are still to be eliminated. */
  private readonly counts: Int32Array;
  private readonly singletons: Int32Array;
  private queued = 0;

  constructor(
    private readonly matrix: LogicalMatrix,
    private readonly meter: WorkMeter,
  ) {
    const { rowCount, columnCount } = matrix.rows;
    this.columnAt = new Int32Array(rowCount);
    this.rowAt = new Int32Array(rowCount);
    this.pivots = new Float64Array(rowCount);
    this.placeOfColumn = new Int32Array(columnCount);
    this.placeOfRow = new Int32Array(rowCount);
    this.counts = new Int32Array(columnCount + rowCount);
    this.singletons = new Int32Array(columnCount + rowCount);
  }

  /** Finds pivots in as many of the columns as are independent. A row that is left gets its column of −I. */
  run(candidates: Int32Array): void {
    const { rowCount, columnCount } = this.matrix.rows;
    this.rank = this.entries.count = 0;
    this.placeOfColumn.fill(-1);
    this.placeOfRow.fill(-1);
    this.takeSingletons(candidates);
    this.takeKernel(candidates);
    for (let i = 0; i < rowCount; i++) if (this.placeOfRow[i] < 0) this.addPivot(i, columnCount - rowCount + i, -1);
  }

  private addPivot(row: number, column: number, value: number): void {
    this.rowAt[this.rank] = row;
    this.columnAt[this.rank] = column;
    this.pivots[this.rank] = value;
    this.placeOfRow[row] = this.placeOfColumn[column] = this.rank++;
  }

  /** Most of a basis is triangular, and needs no arithmetic. */
  private takeSingletons(candidates: Int32Array): void {
    const { counts, singletons } = this;
    const { rows, columns } = this.matrix;
    const firstRow = rows.columnCount;
    counts.fill(0);
    this.queued = 0;
    for (let c = candidates.length - 1; c >= 0; c--) {
      const j = candidates[c];
      counts[j] = columns.start[j + 1] - columns.start[j];
      if (counts[j] === 1) singletons[this.queued++] = j;
      for (let p = columns.start[j]; p < columns.start[j + 1]; p++) counts[firstRow + columns.index[p]]++;
    }
    for (let k = firstRow; k < counts.length; k++) if (counts[k] === 1) singletons[this.queued++] = k;
    for (let next = 0; next < this.queued; next++) {
      const k = singletons[next];
      if (counts[k] !== 1) continue;
      const isColumn = k < firstRow;
      const { start, index, value } = isColumn ? columns : rows;
      const offset = isColumn ? firstRow : 0;
      let p = start[isColumn ? k : k - firstRow];
      while (counts[offset + index[p]] === 0) p++;
      if (Math.abs(value[p]) < LEAST_SINGLETON) continue;
      this.takeSingleton(isColumn ? index[p] : k - firstRow, isColumn ? k : index[p], value[p]);
    }
    this.meter.spend(counts.length + 2 * rows.index.length);
  }

  private takeSingleton(row: number, column: number, pivot: number): void {
    const { counts, singletons, entries } = this;
    const { rows, columns } = this.matrix;
    const firstRow = rows.columnCount;
    this.addPivot(row, column, pivot);
    const isRowAlone = counts[firstRow + row] === 1;
    const isColumnAlone = counts[column] === 1;
    counts[column] = counts[firstRow + row] = 0;
    for (let p = rows.start[row]; !isRowAlone && p < rows.start[row + 1]; p++) {
      const j = rows.index[p];
      if (counts[j] === 0) continue;
      entries.add(row, j, rows.value[p]);
      if (--counts[j] === 1) singletons[this.queued++] = j;
    }
    for (let p = columns.start[column]; !isColumnAlone && p < columns.start[column + 1]; p++) {
      const i = columns.index[p];
      if (counts[firstRow + i] === 0) continue;
      entries.add(i, column, columns.value[p]);
      if (--counts[firstRow + i] === 1) singletons[this.queued++] = firstRow + i;
    }
  }

  private takeKernel(candidates: Int32Array): void {
    const { counts, entries } = this;
    const { start, index, value, rowCount: firstRow } = this.matrix.columns;
    const ownColumns = candidates.filter((j) => counts[j] > 0);
    if (ownColumns.length === 0) return;
    const ownRows: number[] = [];
    const local = new Int32Array(this.rowAt.length);
    for (let i = 0; i < local.length; i++) if (counts[firstRow + i] > 0) local[i] = ownRows.push(i) - 1;
    const active = Array.from(ownColumns, (j) => {
      const column: ActiveColumn = { rows: [], values: [] };
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (counts[firstRow + index[p]] === 0) continue;
        column.rows.push(local[index[p]]);
        column.values.push(value[p]);
      }
      return column;
    });
    new Markowitz(active, ownRows.length, this.meter).eliminate({
      pivot: (i, j, entry) => this.addPivot(ownRows[i], ownColumns[j], entry),
      entry: (i, j, entry) => entries.add(ownRows[i], ownColumns[j], entry),
    });
  }
}
