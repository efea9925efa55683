import { type SparseMatrix, transpose } from '../linalg/sparse';
import { maxNorm } from '../linalg/vector';
import type { Perturbation } from '../model/parameters/rates';
import type { PrimalDual } from '../model/point';
import type { QuadraticProgram } from '../model/program/quadratic-program';

// The checker for a straight piece of a path. It changes nothing, and knows no engine.

export const LOWER = 1;
export const UPPER = 2;

const PIECE = {
  /** An entry of a point that pivots have updated is known to this share of itself. */
  ownError: 1e-11,
  /** And rounding in the largest entry so far reaches all the others by this share. */
  sharedError: 2e-13,
  /** A condition may fail by this many times the error, unless the user's tolerance is tighter. */
  leeway: 100,
} as const;

/** A point at some t or, as a `ray`, the rate at which the point goes on without end. */
export interface PieceEnd extends PrimalDual {
  readonly t: number | 'ray';
}

/**
 * Every point between two ends is a global minimum. For each variable and then each row, as `LOWER` and `UPPER` bits:
 * the bounds that it touches throughout, and those of them that have a multiplier.
 */
export interface AcceptedPiece {
  readonly proved: 'global minimum';
  readonly touching: Uint8Array;
  readonly binding: Uint8Array;
}

/** Adds each row of a matrix times its weight to `sums`, and the sizes of those terms to `sizes`. At a vertex most weights are 0. */
function addRows(
  { start, index, value }: SparseMatrix,
  weights: Float64Array,
  sums: Float64Array,
  sizes: Float64Array,
): void {
  for (let i = 0; i < weights.length; i++) {
    for (let p = start[i], end = weights[i] === 0 ? p : start[i + 1]; p < end; p++) {
      const term = value[p] * weights[i];
      sums[index[p]] += term;
      sizes[index[p]] += Math.abs(term);
    }
  }
}

/**
 * For a convex program whose bounds and costs move by `rates` for each unit of t. Between two ends the slacks and the
 * multipliers are affine, so they keep their signs if they have them at both, and a product is 0 if one factor is at both.
 */
export class PieceChecker {
  private readonly value: Float64Array;
  private readonly valueError: Float64Array;
  private readonly multiplier: Float64Array;
  private readonly multiplierError: Float64Array;
  private readonly columns: SparseMatrix;
  /** The sum of the sizes of the entries in each column, and then in each row. */
  private readonly norms: Float64Array;
  private readonly largest = { x: 0, y: 0 };
  private readonly leeway: number;

  constructor(
    private readonly program: QuadraticProgram,
    private readonly rates: Perturbation,
    tolerance: number,
  ) {
    [this.value, this.valueError, this.multiplier, this.multiplierError, this.norms] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(rates.lower.length),
    );
    const { matrix, cost, rowLower } = program;
    this.columns = transpose(matrix);
    addRows(
      matrix,
      rowLower.map(() => 1),
      this.value,
      this.norms,
    );
    addRows(
      this.columns,
      cost.map(() => 1),
      this.value,
      this.norms.subarray(cost.length),
    );
    this.leeway = Math.max(1, Math.min(PIECE.leeway, tolerance / PIECE.ownError));
  }

  /** Undefined if the piece is rejected. */
  verify(first: PieceEnd, last: PieceEnd): AcceptedPiece | undefined {
    const { program, rates, largest, leeway, value, valueError, multiplier, multiplierError } = this;
    const n = first.x.length;
    for (const { x, y, t } of [first, last]) {
      if (t === 'ray') continue;
      largest.x = Math.max(largest.x, maxNorm(x));
      largest.y = Math.max(largest.y, maxNorm(y));
    }
    // Two bits within the error, and the next two within the leeway.
    const touching = new Uint8Array(value.length).fill(15);
    const binding = new Uint8Array(value.length);
    for (const end of [first, last]) {
      const [weight, t] = end.t === 'ray' ? [0, 1] : [1, end.t];
      this.measure(end, weight, t);
      for (let k = 0; k < value.length; k++) {
        const lower = k < n ? program.lower[k] : program.rowLower[k - n];
        const upper = k < n ? program.upper[k] : program.rowUpper[k - n];
        const rise = t * rates.lower[k];
        const lift = t * rates.upper[k];
        const below = lower === -Infinity ? Infinity : value[k] - weight * lower - rise;
        const above = upper === Infinity ? Infinity : weight * upper + lift - value[k];
        const belowError = valueError[k] + PIECE.sharedError * Math.abs(rise);
        const aboveError = valueError[k] + PIECE.sharedError * Math.abs(lift);
        const size = Math.abs(multiplier[k]);
        if (!(below >= -leeway * belowError && above >= -leeway * aboveError && size < Infinity)) return undefined;
        touching[k] &=
          (below <= belowError ? 5 * LOWER : below <= leeway * belowError ? 4 * LOWER : 0) |
          (above <= aboveError ? 5 * UPPER : above <= leeway * aboveError ? 4 * UPPER : 0);
        if (size > multiplierError[k])
          binding[k] |= (multiplier[k] > 0 ? LOWER : UPPER) * (size > leeway * multiplierError[k] ? 5 : 1);
      }
    }
    for (let k = 0; k < value.length; k++) {
      if ((binding[k] & ~touching[k]) >> 2) return undefined;
      binding[k] &= touching[k] &= LOWER | UPPER;
    }
    return { proved: 'global minimum', touching, binding };
  }

  /** `weight` is that of the program's own numbers, which a ray leaves out. */
  private measure({ x, y }: PrimalDual, weight: number, t: number): void {
    const { program, rates, largest, norms, value, valueError, multiplier, multiplierError } = this;
    const { cost, matrix, hessian } = program;
    const n = x.length;
    const valueFloor = PIECE.sharedError * (weight ? largest.x : maxNorm(x));
    const dualFloor = PIECE.sharedError * (weight ? largest.y : maxNorm(y));
    addRows(this.columns, x, value.fill(0).subarray(n), valueError.fill(0).subarray(n));
    addRows(matrix, y, multiplier.fill(0), multiplierError.fill(0));
    for (let j = 0; j < n; j++) {
      const slope = weight * cost[j] + t * rates.gradient[j];
      value[j] = x[j];
      valueError[j] = PIECE.ownError * Math.abs(x[j]) + valueFloor;
      multiplier[j] = slope - multiplier[j];
      multiplierError[j] =
        PIECE.ownError * (Math.abs(slope) + multiplierError[j]) +
        PIECE.sharedError * Math.abs(weight * cost[j]) +
        dualFloor * norms[j];
    }
    for (let i = 0, k = n; i < y.length; i++, k++) {
      valueError[k] = PIECE.ownError * valueError[k] + valueFloor * norms[k];
      multiplier[k] = y[i];
      multiplierError[k] = PIECE.ownError * Math.abs(y[i]) + dualFloor;
    }
    for (let j = 0; j < n; j++) {
      for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++) {
        const other = hessian.index[p];
        multiplier[j] += hessian.value[p] * x[other];
        multiplierError[j] += Math.abs(hessian.value[p]) * valueError[other];
        if (other === j) continue;
        multiplier[other] += hessian.value[p] * x[j];
        multiplierError[other] += Math.abs(hessian.value[p]) * valueError[j];
      }
    }
  }
}
