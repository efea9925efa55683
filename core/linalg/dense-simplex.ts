import { clamp } from './vector';

/** `lower` ≤ Σ value·x[index] ≤ `upper`. Each true coefficient lies within its `radius` of its value. */
export interface LinearRow {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly radius?: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export type SimplexEnding = 'optimal' | 'infeasible' | 'stalled';

/** These apply after scaling, which brings each range and each row's largest coefficient to about 1. */
const FEASIBILITY = 1e-9;
const OPTIMALITY = 1e-11;
const LEAST_PIVOT = 1e-9;
/** Stands in for a bound that is infinite. */
const FAR = 1e9;
/** A wide range is measured in units of at most this, or of its distance from 0. */
const WIDEST_UNIT = 100;

/**
 * The primal and dual simplex methods for LPs with few variables and any number of rows. It keeps the dense inverse of
 * the n active constraints, so adding a row is free. Its answers are hints: `safeBound` turns its duals into proofs.
 */
export class DenseSimplex {
  readonly rows: LinearRow[] = [];
  pivots = 0;
  private readonly n: number;
  private readonly origin: Float64Array;
  private readonly unit: Float64Array;
  /** Constraint k is the bounds of variable k, or from n on those of a row. */
  private readonly low: number[] = [];
  private readonly high: number[] = [];
  private readonly slotOf: number[] = [];
  private readonly scaled: number[][] = [];
  private readonly rowUnit: number[] = [];
  /** For each slot: its constraint, the level at which that is held, its multiplier, and the edge along which only it moves. */
  private readonly held: number[] = [];
  private readonly level: number[] = [];
  private multiplier: number[] = [];
  private readonly edges: Float64Array;
  private readonly point: Float64Array;
  private readonly slopes: Float64Array;
  private costUnit = 0;
  private conflict?: { readonly k: number; readonly sign: number };

  constructor(lower: ArrayLike<number>, upper: ArrayLike<number>) {
    const n = (this.n = lower.length);
    const room = new Float64Array(n * (n + 4));
    [this.origin, this.unit, this.point, this.slopes] = [0, 1, 2, 3].map((k) => room.subarray(k * n, (k + 1) * n));
    this.edges = room.subarray(4 * n);
    for (let j = 0; j < n; j++) {
      const origin = (this.origin[j] = clamp(0, lower[j], upper[j]));
      const unit = (this.unit[j] = Math.min(upper[j] - lower[j], Math.max(WIDEST_UNIT, Math.abs(origin))));
      this.low.push(Math.max(-FAR, (lower[j] - origin) / unit || 0));
      this.high.push(Math.min(FAR, (upper[j] - origin) / unit || 0));
      this.slotOf.push(j);
      this.held.push(j);
      this.level.push(0);
      this.multiplier.push(0);
      this.edges[j * n + j] = 1;
    }
  }

  get x(): Float64Array {
    return this.point.map((value, j) => this.origin[j] + this.unit[j] * clamp(value, this.low[j], this.high[j]));
  }

  add(row: LinearRow): void {
    const { index, value } = row;
    let offset = 0;
    let size = 0;
    for (let p = 0; p < index.length; p++) {
      offset += value[p] * this.origin[index[p]];
      size = Math.max(size, Math.abs(value[p] * this.unit[index[p]]));
    }
    // A row that the box all but fixes must not magnify the rounding error of its sides.
    const unit = Math.max(size, (4 * Number.EPSILON * Math.abs(offset)) / FEASIBILITY) || 1;
    this.rows.push(row);
    this.rowUnit.push(unit);
    this.scaled.push(value.map((entry, p) => (entry * this.unit[index[p]]) / unit));
    this.low.push((row.lower - offset) / unit);
    this.high.push((row.upper - offset) / unit);
    this.slotOf.push(-1);
  }

  /** The first call may find the rows in any state. Before a later one, the last must have ended `optimal`. */
  minimise(cost: ArrayLike<number>): SimplexEnding {
    const isFirst = this.costUnit === 0;
    this.costUnit = this.unit.reduce((most, unit, j) => Math.max(most, Math.abs(cost[j] * unit)), 0) || 1;
    this.multiplier = this.multipliersOf(cost);
    for (let j = 0; isFirst && j < this.n; j++)
      if (this.multiplier[j] !== 0) this.point[j] = this.level[j] = this.multiplier[j] > 0 ? this.low[j] : this.high[j];
    return isFirst || this.descend() ? this.restore() : 'stalled';
  }

  /** The dual simplex method. Call it after adding rows. */
  restore(): SimplexEnding {
    this.conflict = undefined;
    for (let left = this.mostPivots, isRefreshed = false; left > 0; left--) {
      let [worst, need] = [-1, 0];
      for (let k = 0; k < this.low.length; k++) {
        if (this.slotOf[k] >= 0) continue;
        const activity = this.along(k, this.point, 0);
        const miss = clamp(activity, this.low[k], this.high[k]) - activity;
        if (Math.abs(miss) > Math.abs(need) && Math.abs(miss) > FEASIBILITY * (1 + Math.abs(activity))) {
          worst = k;
          need = miss;
        }
      }
      if (worst < 0 && isRefreshed) return 'optimal';
      const slot = worst < 0 ? -1 : this.leavingSlot(worst, Math.sign(need));
      if (slot >= 0) this.pivot(slot, worst, need > 0 ? this.low[worst] : this.high[worst]);
      else if (!isRefreshed) this.refresh();
      else {
        this.conflict = { k: worst, sign: Math.sign(need) };
        return 'infeasible';
      }
      isRefreshed = slot < 0;
    }
    return 'stalled';
  }

  /**
   * The rows' multipliers, or after `infeasible` the weights that show it. With `shift`, they are those of the same
   * basis for costs changed by that.
   */
  weights(shift?: ArrayLike<number>): Map<number, number> {
    const { n, conflict, costUnit } = this;
    const own = conflict ? Array.from(this.slopes, (slope) => -conflict.sign * slope) : this.multiplier;
    const extra = shift && this.multipliersOf(shift);
    const weights = new Map<number, number>();
    const put = (k: number, weight: number): void => {
      if (k >= n && weight !== 0) weights.set(k - n, (weight * costUnit) / this.rowUnit[k - n]);
    };
    this.held.forEach((k, slot) => put(k, (Math.abs(own[slot]) > 1e-14 ? own[slot] : 0) + (extra?.[slot] ?? 0)));
    if (conflict) put(conflict.k, conflict.sign);
    return weights;
  }

  private get mostPivots(): number {
    return 200 + 5 * this.low.length;
  }

  private multipliersOf(cost: ArrayLike<number>): number[] {
    const { n, edges } = this;
    const multipliers = this.held.map(() => 0);
    for (let j = 0; j < n; j++) {
      const scaled = (cost[j] * this.unit[j]) / this.costUnit;
      if (scaled !== 0) for (let slot = 0; slot < n; slot++) multipliers[slot] += scaled * edges[slot * n + j];
    }
    return multipliers;
  }

  /** Constraint k times the vector that starts at `from`. */
  private along(k: number, vector: Float64Array, from: number): number {
    if (k < this.n) return vector[from + k];
    const { index } = this.rows[k - this.n];
    const value = this.scaled[k - this.n];
    let total = 0;
    for (let p = 0; p < index.length; p++) total += value[p] * vector[from + index[p]];
    return total;
  }

  private canMove(slot: number, direction: number): boolean {
    const k = this.held[slot];
    return direction > 0 ? this.level[slot] < this.high[k] : this.level[slot] > this.low[k];
  }

  /** Harris's ratio test on the multipliers. */
  private leavingSlot(k: number, sign: number): number {
    const { n, slopes, multiplier } = this;
    const candidates: number[] = [];
    let limit = Infinity;
    for (let slot = 0; slot < n; slot++) {
      const slope = (slopes[slot] = this.along(k, this.edges, slot * n));
      if (Math.abs(slope) <= LEAST_PIVOT || !this.canMove(slot, sign * slope)) continue;
      candidates.push(slot);
      limit = Math.min(limit, Math.max(0, (sign * multiplier[slot]) / slope) + OPTIMALITY / Math.abs(slope));
    }
    let best = -1;
    for (const slot of candidates) {
      const isLarger = best < 0 || Math.abs(slopes[slot]) > Math.abs(slopes[best]);
      if (isLarger && (sign * multiplier[slot]) / slopes[slot] <= limit) best = slot;
    }
    return best;
  }

  /** The primal simplex method. */
  private descend(): boolean {
    const { n, multiplier, edges, point, low, high } = this;
    for (let left = this.mostPivots; left > 0; left--) {
      let slot = -1;
      for (let each = 0, most = OPTIMALITY; each < n; each++) {
        if (Math.abs(multiplier[each]) <= most || !this.canMove(each, -multiplier[each])) continue;
        slot = each;
        most = Math.abs(multiplier[each]);
      }
      if (slot < 0) return true;
      const direction = -Math.sign(multiplier[slot]);
      const blocks: { k: number; rate: number; room: number }[] = [];
      let limit = Infinity;
      for (let k = 0; k < low.length; k++) {
        const rate = this.slotOf[k] >= 0 && this.slotOf[k] !== slot ? 0 : direction * this.along(k, edges, slot * n);
        if (Math.abs(rate) <= LEAST_PIVOT) continue;
        const room = Math.max(0, ((rate > 0 ? high[k] : low[k]) - this.along(k, point, 0)) / rate);
        if (room > limit || room === Infinity) continue;
        blocks.push({ k, rate, room });
        limit = Math.min(limit, room + FEASIBILITY / Math.abs(rate) / 2);
      }
      let best: (typeof blocks)[number] | undefined;
      for (const block of blocks)
        if (block.room <= limit && Math.abs(block.rate) > Math.abs(best?.rate ?? 0)) best = block;
      if (!best) return false;
      for (let each = 0; each < n; each++) this.slopes[each] = this.along(best.k, edges, each * n);
      this.pivot(slot, best.k, best.rate > 0 ? high[best.k] : low[best.k]);
    }
    return false;
  }

  /** Constraint k takes the slot. `slopes` must hold its rates along the edges. */
  private pivot(slot: number, k: number, level: number): void {
    const { n, edges, slopes, multiplier, point } = this;
    const move = level - this.along(k, point, 0);
    const own = slot * n;
    const entries: number[] = [];
    for (let j = 0; j < n; j++) {
      if (Math.abs(edges[own + j]) < 1e-18) continue;
      edges[own + j] /= slopes[slot];
      point[j] += move * edges[own + j];
      entries.push(j);
    }
    multiplier[slot] /= slopes[slot];
    for (let other = 0; other < n; other++) {
      const slope = slopes[other];
      if (other === slot || slope === 0) continue;
      multiplier[other] -= slope * multiplier[slot];
      for (let p = 0, at = other * n; p < entries.length; p++)
        edges[at + entries[p]] -= slope * edges[own + entries[p]];
    }
    this.slotOf[this.held[slot]] = -1;
    this.slotOf[k] = slot;
    this.held[slot] = k;
    this.level[slot] = level;
    this.pivots++;
  }

  /** Puts the point back on the active constraints, from which rounding has let it drift. */
  private refresh(): void {
    const { n, edges, point } = this;
    for (let slot = 0; slot < n; slot++) {
      const drift = this.level[slot] - this.along(this.held[slot], point, 0);
      if (Math.abs(drift) > 1e-15) for (let j = 0; j < n; j++) point[j] += drift * edges[slot * n + j];
    }
  }
}
