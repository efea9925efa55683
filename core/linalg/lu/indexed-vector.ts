/** An entry below this, in a scaled problem, is what cancellation has left of 0. */
export const DROPPED = 1e-14;
const CANCELLED = 1e-100;

/** A dense vector that knows where its entries are, so that work on it costs only those. */
export class IndexedVector {
  readonly value: Float64Array;
  /** One bit for each entry that may not be 0. */
  readonly marks: Int32Array;
  /** 1 for each 32 words of `marks` that may have a bit set, so that a scan of a long, sparse vector can skip the others. */
  readonly blocks: Uint8Array;
  /** The first `count` are the entries, as `list` last found them. */
  readonly index: Int32Array;
  count = 0;

  constructor(size: number) {
    this.value = new Float64Array(size);
    this.marks = new Int32Array((size + 31) >> 5);
    this.blocks = new Uint8Array((size + 1023) >> 10);
    this.index = new Int32Array(size);
  }

  add(k: number, amount: number): void {
    this.value[k] += amount;
    this.marks[k >> 5] |= 1 << k;
    this.blocks[k >> 10] = 1;
  }

  /** For a vector that is not solved for, and so needs no marks. An entry that cancels stays listed, as a tiny number. */
  addListed(k: number, amount: number): void {
    const old = this.value[k];
    if (old === 0) this.index[this.count++] = k;
    this.value[k] = old + amount || CANCELLED;
  }

  /** Turns the marks into the list, without the entries up to `least`. */
  list(least: number): void {
    const { value, marks, blocks, index } = this;
    let count = 0;
    for (let word = 0; word < marks.length; word++) {
      if (blocks[word >> 5] === 0) {
        word |= 31;
        continue;
      }
      let bits = marks[word];
      if (bits === 0) continue;
      marks[word] = 0;
      for (; bits !== 0; bits &= bits - 1) {
        const k = 32 * word + 31 - Math.clz32(bits & -bits);
        if (Math.abs(value[k]) <= least) value[k] = 0;
        else index[count++] = k;
      }
    }
    blocks.fill(0);
    this.count = count;
  }

  /** Of a vector that has been listed. */
  clear(): this {
    const { value, index, count } = this;
    for (let p = 0; p < count; p++) value[index[p]] = 0;
    this.count = 0;
    return this;
  }
}
