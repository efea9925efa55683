// The loops behind vector.ts and sparse.ts. Arrays of floats are padded with a zero to whole pairs.
import { addProduct, dot as dotOf, Floats, Ints } from './arrays';
import { newFloats } from './workspace';

export function dot(a: Floats, b: Floats, count: i32): f64 {
  return dotOf(a, b, count);
}

export function maxNorm(a: Floats, count: i32): f64 {
  let most = f64x2.splat(0);
  let total = most;
  for (let k = 0; k < count; k += 2) {
    const sizes = f64x2.abs(v128.load(a.at(k)));
    most = f64x2.pmax(most, sizes);
    total = f64x2.add(total, sizes);
  }
  return v128.any_true(f64x2.ne(total, total)) ? NaN : max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

export function addMultiple(out: Floats, multiple: f64, direction: Floats, count: i32): void {
  const pair = f64x2.splat(multiple);
  for (let k = 0; k < count; k += 2) v128.store(out.at(k), addProduct(v128.load(out.at(k)), pair, v128.load(direction.at(k))));
}

export function multiply(rowCount: i32, start: Ints, index: Ints, value: Floats, x: Floats, out: Floats): void {
  for (let i = 0; i < rowCount; i++) {
    let sum = 0.0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) sum += value[p] * x[index[p]];
    out[i] = sum;
  }
}

export function addTransposeProduct(rowCount: i32, start: Ints, index: Ints, value: Floats, y: Floats, scale: f64, out: Floats): void {
  for (let i = 0; i < rowCount; i++) {
    const weight = scale * y[i];
    if (weight === 0) continue;
    for (let p = start[i], end = start[i + 1]; p < end; p++) out[index[p]] += value[p] * weight;
  }
}

export function addSymmetricProduct(rowCount: i32, start: Ints, index: Ints, value: Floats, x: Floats, out: Floats): void {
  for (let i = 0; i < rowCount; i++) {
    const own = x[i];
    let sum = 0.0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      sum += value[p] * x[j];
      if (j !== i) out[j] += value[p] * own;
    }
    out[i] += sum;
  }
}

/** Multiplies each row and column of a symmetric matrix, and `scale`, by its factor. Then makes that many of Ruiz's passes. */
export function balance(value: Floats, scale: Floats, size: i32, start: Ints, index: Ints, factors: Floats, passes: i32): void {
  const largest = newFloats(size);
  for (let pass = 0; pass <= passes; pass++) {
    for (let k = 0; k < size; k++) {
      const own = factors[k];
      let most = 0.0;
      for (let p = start[k], end = start[k + 1]; p < end; p++) {
        const j = index[p];
        const entry = value[p] * own * factors[j];
        value[p] = entry;
        if (abs(entry) > most) most = abs(entry);
        if (abs(entry) > largest[j]) largest[j] = abs(entry);
      }
      largest[k] = most;
      scale[k] *= own;
    }
    for (let k = 0; k < size; k++) factors[k] = largest[k] > 0 ? 1 / sqrt(largest[k]) : 1;
  }
}

/** Adds AᵀA to a dense square, each pair of columns in one of its two places. */
export function addColumnProducts(products: Floats, rowCount: i32, columnCount: i32, start: Ints, index: Ints, value: Floats): void {
  for (let i = 0; i < rowCount; i++) {
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const row = products.from(columnCount * index[p]);
      for (let q = start[i], own = value[p]; q <= p; q++) row[index[q]] += own * value[q];
    }
  }
}
