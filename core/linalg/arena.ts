import { growTo, padded } from './module';

/** The kernels take the address 0 for null. */
export const FIRST_ADDRESS = 16;
/** Memory never shrinks, so one that has grown beyond this is left to garbage collection when its work is done. */
export const MAX_KEPT_BYTES = 24 * 2 ** 20;

/** Arrays laid end to end in the memory of some kernels. */
export class Arena {
  /** Views of all of it. They are replaced when it grows. */
  floats = new Float64Array(0);
  private ints = new Int32Array(0);
  private bytes = new Int8Array(0);
  /** The next free address. */
  used = FIRST_ADDRESS;

  constructor(private readonly memory: WebAssembly.Memory) {}

  get size(): number {
    return this.bytes.length;
  }

  /** The address of room for some floats, which are not cleared. */
  room(count: number): number {
    const address = this.reserve(8 * count);
    if (count % 2 === 1) this.floats[address / 8 + count] = 0;
    return address;
  }

  /** The address of a copy. */
  put(values: Float64Array): number {
    const address = this.room(values.length);
    this.floats.set(values, address / 8);
    return address;
  }

  /** The address of a copy of two arrays, end to end. */
  putJoined(first: Float64Array, second: Float64Array): number {
    const address = this.room(first.length + second.length);
    this.floats.set(first, address / 8);
    this.floats.set(second, address / 8 + first.length);
    return address;
  }

  putInts(values: Int32Array): number {
    const address = this.reserve(4 * values.length);
    this.ints.set(values, address / 4);
    return address;
  }

  putBytes(values: Int8Array): number {
    const address = this.reserve(values.length);
    this.bytes.set(values, address);
    return address;
  }

  take(address: number, out: Float64Array, count = out.length): void {
    if (this.size === 0) this.view();
    out.set(this.floats.subarray(address / 8, address / 8 + count));
  }

  takeInts(address: number, out: Int32Array): void {
    if (this.size === 0) this.view();
    out.set(this.ints.subarray(address / 4, address / 4 + out.length));
  }

  private reserve(bytes: number): number {
    const address = this.used;
    this.used += padded(bytes);
    if (this.used > this.size) {
      if (this.used > this.memory.buffer.byteLength) growTo(this.memory, 1.5 * this.used);
      this.view();
    }
    return address;
  }

  /** The views are empty once the memory has grown, which a kernel may make it do. */
  private view(): void {
    const { buffer } = this.memory;
    this.floats = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
    this.bytes = new Int8Array(buffer);
  }
}
