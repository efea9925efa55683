// Runs a loop in WebAssembly on copies of ordinary arrays. With the copying, that is still several times faster than JavaScript.
import { growTo, instantiate, padded } from './module';

/** Below this many entries the calls cost more than the loop. */
export const WORTH_COPYING = 96;
/** Memory never shrinks, so one that has grown beyond this is left to garbage collection once only small work comes. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;
const SMALL_CALLS_BEFORE_DROP = 10_000;
/** The kernels take the address 0 for null. */
const FIRST_ADDRESS = 16;

type LoopName =
  | 'dot'
  | 'maxNorm'
  | 'addMultiple'
  | 'multiply'
  | 'addTransposeProduct'
  | 'addSymmetricProduct'
  | 'balance'
  | 'steepestFall'
  | 'largestBeside'
  | 'sumOfProducts'
  | 'subtractProducts'
  | 'pullProducts'
  | 'bindSides'
  | 'measureSides'
  | 'subtractBoundForces'
  | 'sumStiffness'
  | 'setVariableDiagonal'
  | 'setRowDiagonal'
  | 'negate'
  | 'addSidePulls'
  | 'findSideSteps';

/** The functions of assembly/{vectors,pairs,sides}.ts, which take each array by its address. */
type Loops = Record<LoopName, (...args: number[]) => number> & { readonly memory: WebAssembly.Memory };

export class Scratch {
  private static shared: Scratch | undefined;
  readonly loops = instantiate(() => {}) as Loops;
  private floats = new Float64Array(0);
  private ints = new Int32Array(0);
  private bytes = new Int8Array(0);
  private used = 0;
  private kept = FIRST_ADDRESS;
  private smallCalls = 0;

  /** An empty scratch space. Addresses from before no longer hold, so other work before the last `take` goes through `keeping`. */
  static open(): Scratch {
    let scratch = Scratch.shared;
    if (scratch && scratch.bytes.length > MAX_KEPT_BYTES)
      scratch.smallCalls = scratch.used < MAX_KEPT_BYTES / 2 ? scratch.smallCalls + 1 : 0;
    if (!scratch || scratch.smallCalls > SMALL_CALLS_BEFORE_DROP) scratch = Scratch.shared = new Scratch();
    scratch.used = scratch.kept;
    return scratch;
  }

  /** Does work that may open the scratch space itself, and leaves what is there now untouched. */
  keeping<Result>(work: () => Result): Result {
    const { kept, used } = this;
    this.kept = used;
    try {
      return work();
    } finally {
      this.kept = kept;
      this.used = used;
    }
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
    out.set(this.floats.subarray(address / 8, address / 8 + count));
  }

  private reserve(bytes: number): number {
    const address = this.used;
    this.used += padded(bytes);
    if (this.used > this.bytes.length) {
      const { memory } = this.loops;
      growTo(memory, 1.5 * this.used);
      this.floats = new Float64Array(memory.buffer);
      this.ints = new Int32Array(memory.buffer);
      this.bytes = new Int8Array(memory.buffer);
    }
    return address;
  }
}
