import { UNWATCHED, type Watch } from '../base/watch';
import { graphOf } from './graph';
import { bytesOf, Kernels, type Layout, layoutOf } from './kernels';
import { withLeavesFirst } from './leaves';
import { chooseElimination, type Preference } from './ordering/choose';
import { describePanels, type Panels, panelsOf } from './panels';
import type { SparsePattern } from './sparse';

/** WebAssembly can address 4 GiB, and no heap limit covers it. Half of that leaves the rest of the machine usable. */
const MAX_BYTES = 2 ** 31;
/** A residual this small, relative to the right-hand side, is rounding error. */
const REFINED_RESIDUAL = 1e-15;

export class FactorTooLarge extends Error {
  override readonly name = 'FactorTooLarge';

  constructor(readonly bytes: number) {
    super(
      `Factorising this problem would take ${(bytes / 2 ** 30).toFixed(1)} GB of memory, which is more than is available.`,
    );
  }
}

export interface FactorOptions {
  /** Added to the diagonal for the factorisation only. */
  readonly shift?: Float64Array;
  /** +1 or −1 for each unknown: a pivot of the other sign is replaced. Without, only a pivot that vanishes is. */
  readonly signs?: Int8Array;
  /**
   * Each pivot grows by this share of the terms that it was summed from. A few times the rounding error keeps a
   * nearly singular matrix quasi-definite, however it is scaled.
   */
  readonly guard?: number;
  readonly watch?: Watch;
}

export interface Factorisation {
  /** The number of negative pivots. */
  readonly negative: number;
  /** The number of pivots that had the wrong sign, or were too small to trust. */
  readonly replaced: number;
  /** False if NaN or Infinity arose. */
  readonly finite: boolean;
}

export interface SolveOptions {
  /** The most rounds of iterative refinement; by default none. They end sooner at `tolerance`, or when they no longer help. */
  readonly refinements?: number;
  readonly tolerance?: number;
}

/** A sparse LDLᵀ factorisation without pivoting: ordered and analysed once, then factorised for any values. */
export class Ldl {
  readonly factorEntries: number;
  readonly flops: number;
  private kernels: Kernels | undefined;
  private readonly values: Float64Array;
  private readonly shift: Float64Array;
  private readonly signs: Int8Array;
  private readonly rhs: Float64Array;
  private readonly solution: Float64Array;

  /** `pattern` is the lower triangle of a symmetric matrix, with every diagonal entry. */
  constructor(
    pattern: SparsePattern,
    private readonly watch: Watch = UNWATCHED,
    preference?: Preference,
  ) {
    const size = pattern.rowCount;
    const entries = pattern.start[size];
    const graph = graphOf(pattern);
    const elimination = chooseElimination(graph, watch, preference);
    const panels = panelsOf(withLeavesFirst(elimination));
    this.factorEntries = elimination.entries;
    this.flops = elimination.flops;

    const layout = layoutOf(size, entries, panels);
    this.kernels = Kernels.acquire();
    const at = allocate(this.kernels, layout, size, panels);
    const { buffer } = this.kernels.exports.memory;
    const ints = (name: keyof Layout) => new Int32Array(buffer, at[name], layout[name] / 4);
    const floats = (name: keyof Layout) => new Float64Array(buffer, at[name], layout[name] / 8);
    ints('start').set(pattern.start);
    ints('index').set(pattern.index.subarray(0, entries));
    ints('order').set(panels.leaves.elimination.order);
    const tables = {
      panels: ints('panels'),
      panelOf: ints('panelOf'),
      rowIndex: ints('rowIndex'),
      place: ints('place'),
    };
    describePanels(pattern, graph, panels, tables);
    this.kernels.exports.planLeaves();
    this.values = floats('values');
    this.shift = floats('shift');
    this.signs = new Int8Array(buffer, at.signs, size);
    this.rhs = floats('rhs');
    this.solution = floats('solution');
  }

  /** Factorises A + diag(shift). */
  factorise(values: Float64Array, { shift, signs, guard = 0, watch = this.watch }: FactorOptions = {}): Factorisation {
    const kernels = this.live();
    this.values.set(values);
    if (shift) this.shift.set(shift);
    else this.shift.fill(0);
    if (signs) this.signs.set(signs);
    else this.signs.fill(0);
    kernels.watch = watch;
    const finite = kernels.exports.factorise(guard) !== 0;
    return { negative: kernels.exports.negative.value, replaced: kernels.exports.replaced.value, finite };
  }

  /**
   * Updates the factors for a matrix that differs in one row and column. `column` is that, with its shift.
   * False if they must be found afresh.
   */
  update(values: Float64Array, unknown: number, column: Float64Array): boolean {
    const { exports } = this.live();
    this.values.set(values);
    this.rhs.set(column);
    return exports.replaceColumn(unknown) !== 0;
  }

  /**
   * Solves A·out = rhs, refining against A without the shift; `out` may be `rhs`.
   * Returns the max-norm of the residual relative to that of `rhs`, or NaN without refinements.
   */
  solve(
    rhs: Float64Array,
    out: Float64Array,
    { refinements = 0, tolerance = REFINED_RESIDUAL }: SolveOptions = {},
  ): number {
    const { exports } = this.live();
    this.rhs.set(rhs);
    const residual = exports.solve(refinements, tolerance);
    out.set(this.solution);
    return residual;
  }

  /** Gives the memory back for the next `Ldl`. Without this, garbage collection frees it. */
  release(): void {
    this.kernels?.release();
    this.kernels = undefined;
  }

  private live(): Kernels {
    if (!this.kernels) throw new Error('This factorisation has been released.');
    return this.kernels;
  }
}

function allocate(kernels: Kernels, layout: Layout, size: number, panels: Panels): Layout {
  const bytes = bytesOf(layout);
  if (bytes > MAX_BYTES) throw new FactorTooLarge(bytes);
  try {
    return kernels.allocate(layout, size, panels);
  } catch (error) {
    throw error instanceof RangeError ? new FactorTooLarge(bytes) : error;
  }
}
