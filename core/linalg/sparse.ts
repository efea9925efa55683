import { runLoop, Scratch, WORTH_COPYING } from './scratch';

/** Where a sparse matrix has entries: row i holds the columns `index[start[i] … start[i + 1])`, ascending and distinct. */
export interface SparsePattern {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/** An entry may hold zero, so that the pattern need not change with the values. */
export interface SparseMatrix extends SparsePattern {
  readonly value: Float64Array;
}

/** The pattern that holds the given entries, and where in it each of them went. Repeated entries share a place. */
export function patternOf(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): { pattern: SparsePattern; place: Int32Array } {
  const count = rows.length;
  const [start, index, place] = [new Int32Array(rowCount + 1), new Int32Array(count), new Int32Array(count)];
  const [ownRows, ownColumns] = [rows, columns].map((list) =>
    list instanceof Int32Array ? list : new Int32Array(list),
  );
  const size = runLoop('findPattern', [start, index, place], rowCount, columnCount, count, ownRows, ownColumns);
  return { pattern: { rowCount, columnCount, start, index: size === count ? index : index.slice(0, size) }, place };
}

export function withValues({ rowCount, columnCount, start, index }: SparsePattern, value?: Float64Array): SparseMatrix {
  return { rowCount, columnCount, start, index, value: value ?? new Float64Array(index.length) };
}

/** Repeated entries are added up. */
export function matrixOf(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  const { pattern, place } = patternOf(rowCount, columnCount, rows, columns);
  const matrix = withValues(pattern);
  for (let k = 0; k < place.length; k++) matrix.value[place[k]] += values[k];
  return matrix;
}

/** The place of an entry in `index` and `value`, or −1. */
export function placeOf({ start, index }: SparsePattern, row: number, column: number): number {
  let low = start[row];
  let high = start[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (index[middle] === column) return middle;
    if (index[middle] < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

export function transpose({ rowCount, columnCount, start, index, value }: SparseMatrix): SparseMatrix {
  const size = start[rowCount];
  const result = {
    rowCount: columnCount,
    columnCount: rowCount,
    start: new Int32Array(columnCount + 1),
    index: new Int32Array(size),
    value: new Float64Array(size),
  };
  runLoop('transpose', [result.start, result.index, result.value], rowCount, columnCount, start, index, value);
  return result;
}

/** out ← A·x */
export function multiply({ rowCount, start, index, value }: SparseMatrix, x: Float64Array, out: Float64Array): void {
  if (index.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    const product = scratch.room(rowCount);
    scratch.loops.multiply(
      rowCount,
      scratch.putInts(start),
      scratch.putInts(index),
      scratch.put(value),
      scratch.put(x),
      product,
    );
    return scratch.take(product, out, rowCount);
  }
  for (let i = 0; i < rowCount; i++) {
    let sum = 0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) sum += value[p] * x[index[p]];
    out[i] = sum;
  }
}

/** out ← out + scale·Aᵀ·y */
export function addTransposeProduct(
  { rowCount, start, index, value }: SparseMatrix,
  y: Float64Array,
  scale: number,
  out: Float64Array,
): void {
  if (index.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    const sum = scratch.put(out);
    scratch.loops.addTransposeProduct(
      rowCount,
      scratch.putInts(start),
      scratch.putInts(index),
      scratch.put(value),
      scratch.put(y),
      scale,
      sum,
    );
    return scratch.take(sum, out);
  }
  for (let i = 0; i < rowCount; i++) {
    const weight = scale * y[i];
    if (weight === 0) continue;
    for (let p = start[i], end = start[i + 1]; p < end; p++) out[index[p]] += value[p] * weight;
  }
}

/** out ← out + S·x, for a symmetric S given by one triangle. */
export function addSymmetricProduct(
  { rowCount, start, index, value }: SparseMatrix,
  x: Float64Array,
  out: Float64Array,
): void {
  if (index.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    const sum = scratch.put(out);
    scratch.loops.addSymmetricProduct(
      rowCount,
      scratch.putInts(start),
      scratch.putInts(index),
      scratch.put(value),
      scratch.put(x),
      sum,
    );
    return scratch.take(sum, out);
  }
  for (let i = 0; i < rowCount; i++) {
    let sum = 0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      sum += value[p] * x[j];
      if (j !== i) out[j] += value[p] * x[i];
    }
    out[i] += sum;
  }
}

/**
 * Scales the rows and columns of a symmetric matrix, given by its lower triangle: first by `factors`, and then by that
 * many passes of Ruiz's equilibration. `scale` is multiplied by all that was applied.
 */
export function balance(
  { rowCount, start, index, value }: SparseMatrix,
  factors: Float64Array,
  passes: number,
  scale: Float64Array,
): void {
  runLoop('balance', [value, scale], rowCount, start, index, factors, passes);
}
