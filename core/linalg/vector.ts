import { Scratch, WORTH_COPYING } from './scratch';

export function dot(a: Float64Array, b: Float64Array): number {
  if (a.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    return scratch.loops.dot(scratch.put(a), scratch.put(b), a.length);
  }
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** NaN if an entry is. */
export function maxNorm(a: Float64Array): number {
  if (a.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    return scratch.loops.maxNorm(scratch.put(a), a.length);
  }
  let most = 0;
  for (let k = 0; k < a.length; k++) most = Math.max(most, Math.abs(a[k]));
  return most;
}

/** out ← from + step·direction */
export function advance(out: Float64Array, from: Float64Array, step: number, direction: Float64Array): void {
  if (out.length >= WORTH_COPYING) {
    const scratch = Scratch.open();
    const sum = scratch.put(from);
    scratch.loops.addMultiple(sum, step, scratch.put(direction), out.length);
    return scratch.take(sum, out);
  }
  for (let k = 0; k < out.length; k++) out[k] = from[k] + step * direction[k];
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** A copy with `extra` more entries, each `fill`; the vector itself where there are none. */
export function extended(values: Float64Array, extra: number, fill = 0): Float64Array {
  if (extra === 0) return values;
  const longer = new Float64Array(values.length + extra).fill(fill, values.length);
  longer.set(values);
  return longer;
}

/** A copy, cut or filled up with zeros. */
export function resized(values: Float64Array, length: number): Float64Array {
  const copy = new Float64Array(length);
  copy.set(values.subarray(0, length));
  return copy;
}

const bits = new DataView(new ArrayBuffer(8));

/** Scaling by it rounds nothing. */
export function nearestPowerOfTwo(value: number): number {
  bits.setFloat64(0, value * Math.SQRT2);
  bits.setUint32(0, bits.getUint32(0) & 0xfff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}
