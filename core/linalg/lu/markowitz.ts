import type { WorkMeter } from '../../base/work';
import { Buckets } from '../buckets';
import { DROPPED } from './indexed-vector';

/** A pivot must be this share of the largest entry left in its column. */
const THRESHOLD = 0.1;
/** A column of a scaled matrix with no larger entry left depends on those before it. */
const LEAST_PIVOT = 1e-9;
/** The search for a pivot looks at this many of the shortest columns, and of the shortest rows. */
const CANDIDATES = 3;
/** A column this many times as long as the mean is met by most pivots, and a scan at each would take quadratic time. */
const LONG_COLUMN = 20;

/** The entries of a column that are in rows without a pivot. */
export interface ActiveColumn {
  readonly rows: number[];
  readonly values: number[];
}

export interface EliminationSink {
  pivot(row: number, column: number, value: number): void;
  /** An entry beside a pivot: in its column, which belongs to L, or in its row, which belongs to U. */
  entry(row: number, column: number, value: number): void;
}

/** Gaussian elimination with Markowitz's rule: of the pivots that are large enough, one that makes little fill. */
export class Markowitz {
  private readonly columnsOf: number[][];
  private readonly columnQueue: Buckets;
  private readonly rowQueue: Buckets;
  /** The multipliers of the pivot's column, by row, and the last column in which each row was met. */
  private readonly multiplier: Float64Array;
  private readonly metIn: Int32Array;
  /** For each long column, where its rows are in its lists. */
  private readonly placesIn: (Map<number, number> | undefined)[];
  private visits = 0;
  private best = { row: -1, column: -1, fill: Infinity, size: 0 };

  constructor(
    private readonly columns: readonly ActiveColumn[],
    rowCount: number,
    private readonly meter: WorkMeter,
  ) {
    this.columnsOf = Array.from({ length: rowCount }, (): number[] => []);
    this.columnQueue = new Buckets(columns.length, rowCount + 1);
    this.rowQueue = new Buckets(rowCount, columns.length + 1);
    this.multiplier = new Float64Array(rowCount);
    this.metIn = new Int32Array(rowCount);
    const long = (LONG_COLUMN * columns.reduce((total, { rows }) => total + rows.length, 0)) / columns.length;
    this.placesIn = columns.map(({ rows }) => (rows.length > long ? new Map(rows.map((i, p) => [i, p])) : undefined));
    columns.forEach(({ rows }, j) => {
      for (const i of rows) this.columnsOf[i].push(j);
      this.requeueColumn(j);
    });
    for (let i = 0; i < rowCount; i++) this.requeueRow(i);
  }

  /** Columns that depend on the others get no pivot. */
  eliminate(sink: EliminationSink): void {
    while (this.columnQueue.count > 0) {
      this.search();
      if (this.best.column >= 0) this.pivot(this.best.row, this.best.column, sink);
    }
  }

  private search(): void {
    this.best = { row: -1, column: -1, fill: Infinity, size: 0 };
    for (const j of this.columnQueue.lowestNodes(CANDIDATES)) {
      if (this.consider(j, -1) < LEAST_PIVOT) return this.removeColumn(j);
      if (this.best.fill === 0) return;
    }
    for (const i of this.rowQueue.lowestNodes(CANDIDATES)) {
      const others = this.columnsOf[i].length - 1;
      for (const j of this.columnsOf[i])
        if (others * (this.columns[j].rows.length - 1) < this.best.fill) this.consider(j, i);
    }
  }

  /** Offers the entries of a column as pivots, or just the one in `onlyRow`. Returns the size of its largest. */
  private consider(column: number, onlyRow: number): number {
    const { rows, values } = this.columns[column];
    const { best } = this;
    let largest = 0;
    for (let p = 0; p < values.length; p++) largest = Math.max(largest, Math.abs(values[p]));
    this.meter.spend(2 * values.length);
    if (largest < LEAST_PIVOT) return largest;
    for (let p = 0; p < rows.length; p++) {
      const size = Math.abs(values[p]);
      if (size < THRESHOLD * largest || (onlyRow >= 0 && rows[p] !== onlyRow)) continue;
      const fill = (rows.length - 1) * (this.columnsOf[rows[p]].length - 1);
      if (fill > best.fill || (fill === best.fill && size <= best.size)) continue;
      best.row = rows[p];
      best.column = column;
      best.fill = fill;
      best.size = size;
    }
    return largest;
  }

  private pivot(row: number, column: number, sink: EliminationSink): void {
    const { multiplier } = this;
    const pivot = this.takeEntry(column, row);
    const { rows, values } = this.columns[column];
    sink.pivot(row, column, pivot);
    for (let p = 0; p < rows.length; p++) {
      sink.entry(rows[p], column, values[p]);
      multiplier[rows[p]] = values[p] / pivot;
    }
    this.removeColumn(column);
    this.rowQueue.remove(row);
    for (const j of this.columnsOf[row]) {
      if (j === column) continue;
      const entry = this.takeEntry(j, row);
      if (Math.abs(entry) > DROPPED) {
        sink.entry(row, j, entry);
        const places = this.placesIn[j];
        if (places) this.subtractAt(places, j, entry, rows);
        else this.subtract(j, entry, rows);
      }
      this.requeueColumn(j);
    }
    for (const i of rows) {
      multiplier[i] = 0;
      this.requeueRow(i);
    }
  }

  /** Takes `entry` times the multipliers, which are in `changed`, from a column. */
  private subtract(column: number, entry: number, changed: readonly number[]): void {
    const { multiplier, metIn } = this;
    const { rows, values } = this.columns[column];
    const visit = ++this.visits;
    for (let p = 0; p < rows.length; p++) {
      values[p] -= entry * multiplier[rows[p]];
      metIn[rows[p]] = visit;
    }
    for (const i of changed) {
      if (metIn[i] === visit) continue;
      rows.push(i);
      values.push(-entry * multiplier[i]);
      this.columnsOf[i].push(column);
    }
    this.meter.spend(2 * rows.length + changed.length);
  }

  /** The same for a long column. */
  private subtractAt(places: Map<number, number>, column: number, entry: number, changed: readonly number[]): void {
    const { rows, values } = this.columns[column];
    for (const i of changed) {
      let p = places.get(i);
      if (p === undefined) {
        places.set(i, (p = rows.push(i) - 1));
        values.push(0);
        this.columnsOf[i].push(column);
      }
      values[p] -= entry * this.multiplier[i];
    }
    this.meter.spend(8 * changed.length);
  }

  private takeEntry(column: number, row: number): number {
    const { rows, values } = this.columns[column];
    const places = this.placesIn[column];
    const p = places?.get(row) ?? rows.indexOf(row);
    const value = values[p];
    rows[p] = rows[rows.length - 1];
    values[p] = values[values.length - 1];
    places?.set(rows[p], p).delete(row);
    rows.pop();
    values.pop();
    return value;
  }

  private removeColumn(column: number): void {
    this.columnQueue.remove(column);
    for (const i of this.columns[column].rows) {
      const list = this.columnsOf[i];
      list[list.indexOf(column)] = list[list.length - 1];
      list.pop();
      this.requeueRow(i);
    }
  }

  private requeueColumn(j: number): void {
    this.columnQueue.remove(j);
    if (this.columns[j].rows.length > 0) this.columnQueue.insert(j, this.columns[j].rows.length);
  }

  private requeueRow(i: number): void {
    this.rowQueue.remove(i);
    if (this.columnsOf[i].length > 0) this.rowQueue.insert(i, this.columnsOf[i].length);
  }
}
