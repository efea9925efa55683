// The loops behind engines/quadratic/equilibrate.ts.
import { Floats, Ints } from './arrays';
import { newFloats } from './workspace';

/** To about 1e-6, by the series for the inverse of tanh. The library's needs tables, for which this memory has no place. */
@inline
function log2(size: f64): f64 {
  const bits = reinterpret<i64>(size);
  const fraction = reinterpret<f64>((bits & 0x000fffffffffffff) | 0x3ff0000000000000);
  const u = (fraction - 1) / (fraction + 1);
  const square = u * u;
  const series = 1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square / 9)));
  return ((((bits >>> 52) as i32) - 1023) as f64) + 2 * Math.LOG2E * u * series;
}

/** Sets the base-2 logarithms of scales that bring the geometric mean of each row and column towards 1. */
export function balanceMeans(
  row: Floats, column: Floats, rowCount: i32, columnCount: i32, start: Ints, index: Ints, value: Floats, negligible: f64, passes: i32,
): void {
  const counts = newFloats(columnCount);
  // Each entry becomes its logarithm, or −Infinity if it does not count.
  for (let i = 0; i < rowCount; i++) {
    let largest = 0.0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) if (abs(value[p]) > largest) largest = abs(value[p]);
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const isCounted = abs(value[p]) > negligible * largest;
      value[p] = isCounted ? log2(abs(value[p])) : -Infinity;
      if (isCounted) counts[index[p]] += 1;
    }
  }
  for (let pass = 0; pass < passes; pass++) {
    const sums = newFloats(columnCount);
    for (let i = 0; i < rowCount; i++) {
      const end = start[i + 1];
      let sum = 0.0;
      let count = 0.0;
      for (let p = start[i]; p < end; p++) {
        if (value[p] === -Infinity) continue;
        sum += value[p] + column[index[p]];
        count++;
      }
      const own = count > 0 ? -sum / count : 0.0;
      row[i] = own;
      for (let p = start[i]; p < end; p++) if (value[p] > -Infinity) sums[index[p]] += value[p] + own;
    }
    for (let j = 0; j < columnCount; j++) if (counts[j] > 0) column[j] = -sums[j] / counts[j];
  }
}

/** Raises each row's and each column's number to the size of its largest scaled entry. */
export function raiseToLargest(
  inRow: Floats, inColumn: Floats, rowCount: i32, start: Ints, index: Ints, value: Floats, row: Floats, column: Floats, factor: f64,
): void {
  for (let i = 0; i < rowCount; i++) {
    const own = row[i] * factor;
    let most = inRow[i];
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      const size = abs(value[p]) * own * column[j];
      if (size > most) most = size;
      if (size > inColumn[j]) inColumn[j] = size;
    }
    inRow[i] = most;
  }
}

export function scaleEntries(value: Floats, rowCount: i32, start: Ints, index: Ints, row: Floats, column: Floats, factor: f64): void {
  for (let i = 0; i < rowCount; i++) {
    const own = row[i] * factor;
    for (let p = start[i], end = start[i + 1]; p < end; p++) value[p] = value[p] * own * column[index[p]];
  }
}
