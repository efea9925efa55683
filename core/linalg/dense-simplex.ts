import { seededRandom } from '../base/random';
import { doubled } from '../base/sequences';
import { UNWATCHED, type Watch } from '../base/watch';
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

/** The constraints that an optimum holds. From them an LP with the same rows in a smaller box is a few pivots away. */
export interface ActiveRows {
  readonly rows: readonly LinearRow[];
  /** For each of those, and for each variable: 1 if it is held at its lower side, −1 at its upper one, and else 0. */
  readonly rowSides: readonly number[];
  readonly sides: Int8Array;
}

/** These apply after scaling, which brings each range and each row's largest coefficient to about 1. */
const FEASIBILITY = 1e-9;
const OPTIMALITY = 1e-11;
const LEAST_PIVOT = 1e-9;
const PERTURBATION = 1e-7;
const IDLE_PIVOTS = 20;
const PIVOTS_BETWEEN_CHECKS = 32;
/** Stands in for a bound that is infinite. */
const FAR = 1e9;
/** A wide range is measured in units of at most this, or of its distance from 0. */
const WIDEST_UNIT = 100;
/** A range that has shrunk to this share of its unit needs a new one. */
const LEAST_WIDTH = 1e-3;
/** A smaller pivot is not worth taking only to rebuild a basis. */
const LEAST_START_PIVOT = 1e-6;

/** In place of a constraint's slot: it has none, or the bounds imply it and it need not be looked at. */
const [FREE, IMPLIED] = [-1, -2];

/** Outward rounding turns 0 into the least float there is, with which arithmetic is a hundred times slower. */
function flushed(value: number): number {
  return Math.abs(value) > 1e-100 ? value : 0;
}

/**
 * The primal and dual simplex methods for LPs with few variables and any number of rows. It keeps the dense inverse of
 * the n active constraints, so adding a row is free. Its answers are hints: `safeBound` turns its duals into proofs.
 */
export class DenseSimplex {
  readonly rows: LinearRow[] = [];
  pivots = 0;
  /** It works only on the n columns that are not fixed. Each has a place among them. */
  private readonly n: number;
  private readonly columns: number[] = [];
  private readonly placeOf: Int32Array;
  /** By column. */
  private readonly origin: Float64Array;
  private readonly unit: Float64Array;
  /** Constraint k is the bounds of the column in place k, or from n on those of a row. */
  private readonly low: number[] = [];
  private readonly high: number[] = [];
  private readonly slotOf: number[] = [];
  /** The scaled entries of constraint k lie from `start[k]` to `start[k + 1]`. */
  private readonly start: number[] = [0];
  private index: Int32Array;
  private scaled: Float64Array;
  private readonly rowUnit: number[] = [];
  /** For each slot: its constraint, the level at which that is held, its multiplier, and the edge along which only it moves. */
  private readonly held: number[] = [];
  private readonly level: number[] = [];
  private readonly multiplier: number[] = [];
  private readonly edges: Float64Array;
  private readonly point: Float64Array;
  private readonly slopes: Float64Array;
  /** The columns where the edge of a pivot is not 0. */
  private readonly entries: Int32Array;
  private cost: ArrayLike<number> = new Float64Array(0);
  private costUnit = 0;
  private isPerturbed = false;
  private conflict?: { readonly k: number; readonly sign: number } = undefined;

  constructor(
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
    private readonly watch: Watch = UNWATCHED,
  ) {
    this.origin = new Float64Array(lower.length);
    this.unit = new Float64Array(lower.length);
    this.placeOf = new Int32Array(lower.length);
    for (let j = 0; j < lower.length; j++) {
      const origin = (this.origin[j] = clamp(0, lower[j], upper[j]));
      const unit = (this.unit[j] = Math.min(flushed(upper[j] - lower[j]), Math.max(WIDEST_UNIT, Math.abs(origin))));
      if (unit === 0) continue;
      this.placeOf[j] = this.columns.push(j) - 1;
      this.low.push(Math.max(-FAR, flushed((lower[j] - origin) / unit)));
      this.high.push(Math.min(FAR, flushed((upper[j] - origin) / unit)));
    }
    const n = (this.n = this.columns.length);
    this.point = new Float64Array(n);
    this.slopes = new Float64Array(n);
    this.edges = new Float64Array(n * n);
    this.entries = new Int32Array(n);
    this.index = new Int32Array(16 * (n + 1));
    this.scaled = new Float64Array(this.index.length);
    for (let k = 0; k < n; k++) {
      this.slotOf.push(k);
      this.held.push(k);
      this.level.push(0);
      this.multiplier.push(0);
      this.edges[k * n + k] = this.scaled[k] = 1;
      this.index[k] = k;
      this.start.push(k + 1);
    }
  }

  get x(): Float64Array {
    const x = this.origin.slice();
    this.columns.forEach((j, k) => (x[j] += this.unit[j] * clamp(this.point[k], this.low[k], this.high[k])));
    return x;
  }

  get active(): ActiveRows {
    const { n } = this;
    const active = { rows: [] as LinearRow[], rowSides: [] as number[], sides: new Int8Array(this.unit.length) };
    this.held.forEach((k, slot) => {
      const side = this.level[slot] < this.high[k] ? 1 : -1;
      if (k < n) active.sides[this.columns[k]] = side;
      else {
        active.rows.push(this.rows[k - n]);
        active.rowSides.push(side);
      }
    });
    return active;
  }

  copy(): DenseSimplex {
    const fields = Object.entries(this).map(([name, value]) => [name, value?.slice?.() ?? value]);
    return Object.assign(new DenseSimplex([], []), Object.fromEntries(fields));
  }

  /** Moves the bounds inwards. `restore` then finds the new optimum. False if they are too narrow for the units that it has. */
  narrow(lower: ArrayLike<number>, upper: ArrayLike<number>): boolean {
    const { origin, unit, low, high, level } = this;
    let isInScale = true;
    this.columns.forEach((j, k) => {
      low[k] = Math.max(low[k], flushed((lower[j] - origin[j]) / unit[j]));
      high[k] = Math.min(high[k], flushed((upper[j] - origin[j]) / unit[j]));
      const width = high[k] - low[k];
      if (width < 0 || (width > FEASIBILITY && width < LEAST_WIDTH)) isInScale = false;
      if (this.slotOf[k] >= 0) level[this.slotOf[k]] = clamp(level[this.slotOf[k]], low[k], high[k]);
    });
    this.refresh();
    return isInScale;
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
    let end = this.start[this.low.length];
    while (end + index.length > this.index.length)
      [this.index, this.scaled] = [doubled(this.index), doubled(this.scaled)];
    const [low, high] = [flushed((row.lower - offset) / unit), flushed((row.upper - offset) / unit)];
    let [least, most] = [0, 0];
    for (let p = 0; p < index.length; p++) {
      const entry = flushed((value[p] * this.unit[index[p]]) / unit);
      if (entry === 0) continue;
      const k = (this.index[end] = this.placeOf[index[p]]);
      this.scaled[end++] = entry;
      least += entry * (entry > 0 ? this.low : this.high)[k];
      most += entry * (entry > 0 ? this.high : this.low)[k];
    }
    this.start.push(end);
    this.low.push(low);
    this.high.push(high);
    this.slotOf.push(least >= low && most <= high ? IMPLIED : FREE);
  }

  /**
   * The first call may find the rows in any state, and may `start` from those of another optimum, which must have been
   * added. Before a later one, the last must have ended `optimal`.
   */
  minimise(cost: ArrayLike<number>, start?: ActiveRows): SimplexEnding {
    const { multiplier, level, low, high } = this;
    const isFirst = this.costUnit === 0;
    if (start) this.hold(start);
    this.cost = cost;
    this.costUnit = this.columns.reduce((most, j) => Math.max(most, Math.abs(cost[j] * this.unit[j])), 0) || 1;
    this.multipliersOf(cost).forEach((value, slot) => (multiplier[slot] = value));
    if (!isFirst) return this.descend() ? this.restore() : 'stalled';
    const least = start ? OPTIMALITY : 0;
    this.held.forEach((k, slot) => {
      const wanted = multiplier[slot] > 0 ? low[k] : high[k];
      if (Math.abs(multiplier[slot]) > least && Number.isFinite(wanted)) level[slot] = wanted;
    });
    this.refresh();
    const ending = this.restore();
    // A row that could not be held again can leave a multiplier of the wrong sign.
    return start && ending === 'optimal' ? this.minimise(cost) : ending;
  }

  /** The dual simplex method. Call it after adding rows. */
  restore(): SimplexEnding {
    const ending = this.ascend();
    if (!this.isPerturbed || ending === 'infeasible') return ending;
    this.isPerturbed = false;
    this.multipliersOf(this.cost).forEach((value, slot) => (this.multiplier[slot] = value));
    return ending === 'optimal' && this.descend() ? this.ascend(Infinity) : 'stalled';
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

  /** After `patience` pivots in a row that gain nothing, the multipliers are perturbed. */
  private ascend(patience = IDLE_PIVOTS): SimplexEnding {
    this.conflict = undefined;
    for (let left = this.mostPivots, idle = 0, isRefreshed = false; left > 0; left--) {
      const worst = this.mostViolated();
      const activity = worst < 0 ? 0 : this.along(worst, this.point, 0);
      const need = worst < 0 ? 0 : clamp(activity, this.low[worst], this.high[worst]) - activity;
      if (worst < 0 && isRefreshed) return 'optimal';
      if (idle > patience) this.perturb();
      const slot = worst < 0 ? -1 : this.leavingSlot(worst, Math.sign(need));
      idle = slot >= 0 && Math.abs(this.multiplier[slot]) <= OPTIMALITY ? idle + 1 : 0;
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

  /** Moves each multiplier away from 0 by an amount of its own, so that every pivot gains. */
  private perturb(): void {
    const { held, level, low, high, multiplier } = this;
    const random = seededRandom(this.pivots);
    held.forEach((k, slot) => {
      const sign = Number(level[slot] <= low[k]) - Number(level[slot] >= high[k]);
      multiplier[slot] += sign * PERTURBATION * (1 + random());
    });
    this.isPerturbed = true;
  }

  private hold(start: ActiveRows): void {
    const { rows, rowSides } = start;
    const { n, slopes, held, low, high } = this;
    const sideOf = new Map(rows.map((row, k) => [row, rowSides[k]]));
    const sides = this.columns.map((j) => start.sides[j]);
    sides.forEach((side, k) => {
      const bound = side > 0 ? low[k] : high[k];
      if (side !== 0 && Math.abs(bound) < FAR) this.level[k] = bound;
    });
    this.rows.forEach((row, i) => {
      const side = sideOf.get(row);
      if (!side) return;
      let best = -1;
      for (let slot = 0, most = LEAST_START_PIVOT; slot < n; slot++) {
        const size = Math.abs((slopes[slot] = this.along(n + i, this.edges, slot * n)));
        if (size > most && held[slot] < n && sides[slot] === 0) [best, most] = [slot, size];
      }
      if (best >= 0) this.pivot(best, n + i, side > 0 ? low[n + i] : high[n + i]);
    });
  }

  private multipliersOf(cost: ArrayLike<number>): number[] {
    const { n, edges } = this;
    const multipliers = this.held.map(() => 0);
    for (let k = 0; k < n; k++) {
      const j = this.columns[k];
      const scaled = (cost[j] * this.unit[j]) / this.costUnit;
      if (scaled !== 0) for (let slot = 0; slot < n; slot++) multipliers[slot] += scaled * edges[slot * n + k];
    }
    return multipliers;
  }

  /** Constraint k times the vector that starts at `from`. */
  private along(k: number, vector: Float64Array, from: number): number {
    const { index, scaled } = this;
    let total = 0;
    for (let p = this.start[k], end = this.start[k + 1]; p < end; p++) total += scaled[p] * vector[from + index[p]];
    return total;
  }

  /** −1 if every constraint holds. */
  private mostViolated(): number {
    const { slotOf, low, high, point } = this;
    let worst = -1;
    for (let k = 0, most = FEASIBILITY; k < low.length; k++) {
      if (slotOf[k] !== FREE) continue;
      const activity = this.along(k, point, 0);
      const miss = activity < low[k] ? low[k] - activity : activity - high[k];
      if (miss > most && miss > FEASIBILITY * (1 + Math.abs(activity))) {
        worst = k;
        most = miss;
      }
    }
    return worst;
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
        const rate =
          this.slotOf[k] !== FREE && this.slotOf[k] !== slot ? 0 : direction * this.along(k, edges, slot * n);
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
    const { n, edges, slopes, multiplier, point, entries } = this;
    const move = level - this.along(k, point, 0);
    const own = slot * n;
    let count = 0;
    for (let j = 0; j < n; j++) {
      if (Math.abs(edges[own + j]) < 1e-18) continue;
      edges[own + j] /= slopes[slot];
      point[j] += move * edges[own + j];
      entries[count++] = j;
    }
    multiplier[slot] /= slopes[slot];
    for (let other = 0; other < n; other++) {
      const slope = slopes[other];
      if (other === slot || slope === 0) continue;
      multiplier[other] -= slope * multiplier[slot];
      for (let p = 0, at = other * n; p < count; p++) edges[at + entries[p]] -= slope * edges[own + entries[p]];
    }
    this.slotOf[this.held[slot]] = FREE;
    this.slotOf[k] = slot;
    this.held[slot] = k;
    this.level[slot] = level;
    if (++this.pivots % PIVOTS_BETWEEN_CHECKS === 0) this.watch.check();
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
