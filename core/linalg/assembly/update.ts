// Subtracts L·D·Lᵀ of one panel from a later one. Nearly all the arithmetic of a large factorisation is here.
import { addProduct, dot, Floats, Ints, subtractAt, subtractPairAt, sumOfLanes } from './arrays';
import { magnitude, Panel, pivots, rowAddress, scratch } from './state';

/** A 4×4 tile of sums takes 8 of the 16 vector registers, which leaves enough for its operands. */
export const TILE = 4;

/** The update by a panel of one column, whose rows `from … to` are columns of the target. */
@inline
export function updateByColumn(source: Panel, from: i32, to: i32, targetFirst: i32): void {
  const rows = source.rows;
  const column = source.values;
  const height = source.height;
  const pivot = pivots[source.first];
  const addresses = rowAddress;
  for (let j = from; j < to; j++) {
    const row = rows[j];
    const scaled = column[j] * pivot;
    const offset = ((row - targetFirst) as usize) << 3;
    magnitude[row] += abs(scaled * column[j]);
    for (let i = j; i < height; i++) subtractAt(addresses[rows[i]] + offset, scaled * column[i]);
  }
}

/** The update of the one column of the target that is row `j` of the source. */
export function updateOneColumn(source: Panel, j: i32, targetFirst: i32): void {
  const rows = source.rows;
  const width = source.width;
  const height = source.height;
  const scaled = scratch;
  const addresses = rowAddress;
  const offset = ((rows[j] - targetFirst) as usize) << 3;
  let row = source.values.from(j * width);
  magnitude[rows[j]] += scaleRow(row, pivots.from(source.first), width, scaled, 1);
  let i = j;
  for (; i + 1 < height; i += 2, row = row.from(2 * width)) {
    const below = row.from(width);
    let upper = f64x2.splat(0);
    let lower = upper;
    let k = 0;
    for (; k + 1 < width; k += 2) {
      const pair = v128.load(scaled.at(k));
      upper = addProduct(upper, v128.load(row.at(k)), pair);
      lower = addProduct(lower, v128.load(below.at(k)), pair);
    }
    const odd = k < width;
    subtractAt(addresses[rows[i]] + offset, odd ? sumOfLanes(upper) + row[k] * scaled[k] : sumOfLanes(upper));
    subtractAt(addresses[rows[i + 1]] + offset, odd ? sumOfLanes(lower) + below[k] * scaled[k] : sumOfLanes(lower));
  }
  if (i < height) subtractAt(addresses[rows[i]] + offset, dot(row, scaled, width));
}

/** out ← row·D, at the given stride. Returns the sum of the sizes of the terms in row·D·rowᵀ. */
@inline
function scaleRow(row: Floats, diagonal: Floats, depth: i32, out: Floats, stride: i32): f64 {
  let total = 0.0;
  for (let k = 0; k < depth; k++) {
    const scaled = row[k] * diagonal[k];
    out[k * stride] = scaled;
    total += abs(scaled * row[k]);
  }
  return total;
}

/** Lays rows `from … to` of L·D out in `packed`, a tile's width at a time, padded with zeros. */
function pack(source: Panel, depth: i32, from: i32, to: i32, packed: Floats): void {
  const diagonal = pivots.from(source.first);
  const rows = source.rows;
  for (let j = 0; from + j < to || j % TILE !== 0; j++) {
    const out = packed.from((j & -TILE) * depth + (j & (TILE - 1)));
    if (from + j < to) magnitude[rows[from + j]] += scaleRow(source.values.from((from + j) * source.width), diagonal, depth, out, TILE);
    else for (let k = 0; k < depth; k++) out[k * TILE] = 0;
  }
}

/** The update by the first `depth` columns of the source, whose rows `from … to` are columns of the target. */
export function updateByTiles(source: Panel, depth: i32, from: i32, to: i32, target: Panel): void {
  // Rows past the end of the source go to a spare row at the start of the scratch space.
  const packed = scratch.from(target.width);
  pack(source, depth, from, to, packed);
  for (let i = from; i < source.height; i += TILE) {
    updateRows(source, depth, i, source.rows.from(from), min(to, i + TILE) - from, packed, target.first);
  }
}

/** One tile's height of rows, from row `i` of the source, against `count` packed columns. */
function updateRows(source: Panel, depth: i32, i: i32, columns: Ints, count: i32, packed: Floats, targetFirst: i32): void {
  const rows = source.rows.from(i);
  const left = source.height - i;
  const stride = (source.width as usize) << 3;
  const spare = scratch.at(0);
  const a0 = source.values.at(i * source.width);
  const a1 = left > 1 ? a0 + stride : a0;
  const a2 = left > 2 ? a1 + stride : a0;
  const a3 = left > 3 ? a2 + stride : a0;
  const out0 = rowAddress[rows[0]];
  const out1 = left > 1 ? rowAddress[rows[1]] : spare;
  const out2 = left > 2 ? rowAddress[rows[2]] : spare;
  const out3 = left > 3 ? rowAddress[rows[3]] : spare;
  const end = (depth as usize) << 3;
  let b = packed.at(0);
  for (let j = 0; j < count; j += TILE) {
    let low0 = f64x2.splat(0);
    let low1 = low0, low2 = low0, low3 = low0, high0 = low0, high1 = low0, high2 = low0, high3 = low0;
    let k: usize = 0;
    do {
      const low = v128.load(b);
      const high = v128.load(b, 16);
      let a = v128.load64_splat(a0 + k);
      low0 = addProduct(low0, a, low);
      high0 = addProduct(high0, a, high);
      a = v128.load64_splat(a1 + k);
      low1 = addProduct(low1, a, low);
      high1 = addProduct(high1, a, high);
      a = v128.load64_splat(a2 + k);
      low2 = addProduct(low2, a, low);
      high2 = addProduct(high2, a, high);
      a = v128.load64_splat(a3 + k);
      low3 = addProduct(low3, a, low);
      high3 = addProduct(high3, a, high);
      b += 32;
      k += 8;
    } while (k < end);
    // Padding columns hold zero, so they may be subtracted from any place: that of the last true column.
    const last = count - 1;
    const c0 = ((columns[j] - targetFirst) as usize) << 3;
    const c3 = ((columns[min(j + 3, last)] - targetFirst) as usize) << 3;
    if (j + 3 <= last && c3 - c0 === 24) {
      subtractRun(out0 + c0, low0, high0);
      subtractRun(out1 + c0, low1, high1);
      subtractRun(out2 + c0, low2, high2);
      subtractRun(out3 + c0, low3, high3);
    } else {
      const c1 = ((columns[min(j + 1, last)] - targetFirst) as usize) << 3;
      subtractLanes(out0, c0, c1, low0);
      subtractLanes(out1, c0, c1, low1);
      subtractLanes(out2, c0, c1, low2);
      subtractLanes(out3, c0, c1, low3);
      if (j + 2 > last) break;
      const c2 = ((columns[j + 2] - targetFirst) as usize) << 3;
      subtractLanes(out0, c2, c3, high0);
      subtractLanes(out1, c2, c3, high1);
      subtractLanes(out2, c2, c3, high2);
      subtractLanes(out3, c2, c3, high3);
    }
  }
}

@inline
function subtractRun(address: usize, low: v128, high: v128): void {
  subtractPairAt(address, low);
  subtractPairAt(address + 16, high);
}

@inline
function subtractLanes(row: usize, first: usize, second: usize, pair: v128): void {
  subtractAt(row + first, f64x2.extract_lane(pair, 0));
  subtractAt(row + second, f64x2.extract_lane(pair, 1));
}
