// The WebAssembly instances that hold factors: one for each live factor, so that garbage collection can free it.
import { UNWATCHED, type Watch } from '../base/watch';
import { MAX_KEPT_BYTES } from './arena';
import { KERNELS_BASE64 } from './kernels.generated';
import { growTo, instantiate, padded } from './module';
import { MAX_WIDTH, PANEL_FIELDS, type Panels } from './panels';

/** Where the table of addresses goes, and where the arrays start after it. The kernels keep no data of their own. */
const TABLE_ADDRESS = 1024;
const ARRAYS_ADDRESS = 2048;
/** Making an instance costs more than a small solve, so a few are kept. */
const MAX_SPARE = 4;

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly negative: WebAssembly.Global;
  readonly replaced: WebAssembly.Global;
  bind(table: number, size: number, panelCount: number, leafCount: number, factorLength: number): void;
  planLeaves(): void;
  factorise(guard: number): number;
  replaceColumn(unknown: number): number;
  solve(refinements: number, tolerance: number): number;
}

const spare: Kernels[] = [];

/** The bytes that each array takes, in the order of `bind` in assembly/state.ts. */
export function layoutOf(size: number, entries: number, panels: Panels) {
  const widest = Math.min(size, MAX_WIDTH);
  return {
    start: 4 * (size + 1),
    index: 4 * entries,
    values: 8 * entries,
    shift: 8 * size,
    signs: size,
    rhs: 8 * size,
    solution: 8 * size,
    trial: 8 * size,
    residual: 8 * size,
    place: 4 * entries,
    order: 4 * size,
    panels: 4 * PANEL_FIELDS * panels.height.length,
    panelOf: 4 * size,
    rowIndex: 4 * panels.rowTotal,
    pivots: 8 * size,
    magnitude: 8 * size,
    rowAddress: 4 * size,
    leafTargets: 4 * panels.leaves.targets,
    work: 8 * size,
    scratch: 8 * widest * (widest + 4),
    factor: 8 * panels.valueTotal,
  };
}

export type Layout = ReturnType<typeof layoutOf>;

export function bytesOf(layout: Layout): number {
  return Object.values(layout).reduce((sum, bytes) => sum + padded(bytes), ARRAYS_ADDRESS);
}

export class Kernels {
  readonly exports: Exports;
  watch: Watch = UNWATCHED;

  private constructor() {
    this.exports = instantiate(KERNELS_BASE64, { check: () => this.watch.check() }) as Exports;
  }

  static acquire(): Kernels {
    return spare.pop() ?? new Kernels();
  }

  /** Makes room for the arrays, which are not cleared, and returns their addresses. Throws a RangeError if there is none. */
  allocate(layout: Layout, size: number, panels: Panels): Layout {
    const { memory } = this.exports;
    growTo(memory, bytesOf(layout));
    const names = Object.keys(layout) as (keyof Layout)[];
    const table = new Uint32Array(memory.buffer, TABLE_ADDRESS, names.length);
    const addresses = { ...layout };
    let next = ARRAYS_ADDRESS;
    names.forEach((name, k) => {
      table[k] = addresses[name] = next;
      next += padded(layout[name]);
    });
    this.exports.bind(TABLE_ADDRESS, size, panels.height.length, panels.leaves.count, panels.valueTotal);
    return addresses;
  }

  release(): void {
    this.watch = UNWATCHED;
    if (spare.length < MAX_SPARE && this.exports.memory.buffer.byteLength <= MAX_KEPT_BYTES) spare.push(this);
  }
}
