// The duals of the exponential and the power cone are both sets of (c, u, v) with m(u, v) + c ≥ 0, for a concave m of
// degree 1. The power cone's also has m − c ≥ 0. Each has the barrier f = −Σ log(m ± c) − a·log u − b·log v.

/** A few steps of Newton's method find a conjugate point. The last is a share of the root no larger than this. */
const ROOT = { mostSteps: 50, lastStep: 1e-9 };

/** At (u, v): m, u·∂m/∂u and v·∂m/∂v; and the k with ∇²m = −k·h·hᵀ for h = (1/u, −1/v), with u·∂k/∂u and v·∂k/∂v. */
export class Mean {
  value = NaN;
  byU = NaN;
  byV = NaN;
  bend = NaN;
  bendByU = NaN;
  bendByV = NaN;
}

export interface Barrier {
  /** Whether it has the term in m − c too. */
  readonly isTwoSided: boolean;
  /** a and b. */
  readonly weightOfU: number;
  readonly weightOfV: number;
  /** The point with z = −∇f(z). */
  readonly centre: readonly number[];
  meanAt(u: number, v: number, out: Mean): void;
  isInside(s0: number, s1: number, s2: number): boolean;
  isInsideDual(c: number, u: number, v: number): boolean;
  /** The u/v at which the dual cone's boundary is normal to an s on the cone's. */
  ratioFacing(s0: number, s1: number, s2: number): number;
  /** The z with −∇f(z) = s, for the s that begins at `first`. */
  conjugate(s: Float64Array, first: number, out: Float64Array): void;
}

/** m = v·(1 + log(u/v)) */
export const EXPONENTIAL: Barrier = {
  isTwoSided: false,
  weightOfU: 1,
  weightOfV: 1,
  centre: [0.55640961946937, 1.258967884768947, 1.051383945322714],
  meanAt(u, v, out) {
    out.byU = out.bend = out.bendByV = v;
    out.byV = v * Math.log(u / v);
    out.value = v + out.byV;
    out.bendByU = 0;
  },
  isInside: (u, v, t) => u > 0 && v > 0 && t > u * Math.log(u / v),
  isInsideDual: (c, u, v) => u > 0 && v > 0 && c + v * (1 + Math.log(u / v)) > 0,
  ratioFacing: (s0, s1) => s0 / s1,
  conjugate(s, first, out) {
    const [s0, s1, s2] = [s[first], s[first + 1], s[first + 2]];
    // ω = 1/(v·s₀) has ω + log(1 + ω) = margin. That is concave, so the steps rise to the root.
    const margin = s2 / s0 + Math.log(s1 / s0);
    let omega = margin / 2;
    for (let steps = 0, step = Infinity; step > ROOT.lastStep * omega && steps < ROOT.mostSteps; steps++)
      omega += step = ((margin - omega - Math.log1p(omega)) * (1 + omega)) / (2 + omega);
    out[1] = (1 + 1 / omega) / s1;
    out[2] = 1 / (omega * s0);
    out[0] = (3 - s1 * out[1] - s2 * out[2]) / s0;
  },
};

/** m = (u/α)^α·(v/β)^β, with β = 1 − α. */
export class PowerBarrier implements Barrier {
  readonly isTwoSided = true;
  readonly weightOfU: number;
  readonly weightOfV: number;
  readonly centre: readonly number[];
  private readonly beta: number;

  constructor(private readonly alpha: number) {
    this.weightOfU = this.beta = 1 - alpha;
    this.weightOfV = alpha;
    this.centre = [0, Math.sqrt(1 + alpha), Math.sqrt(2 - alpha)];
  }

  meanAt(u: number, v: number, out: Mean): void {
    const { alpha, beta } = this;
    out.value = this.mean(u / alpha, v / beta);
    out.byU = alpha * out.value;
    out.byV = beta * out.value;
    out.bend = alpha * beta * out.value;
    out.bendByU = alpha * out.bend;
    out.bendByV = beta * out.bend;
  }

  isInside(t: number, u: number, v: number): boolean {
    return u > 0 && v > 0 && Math.abs(t) < this.mean(u, v);
  }

  isInsideDual(c: number, u: number, v: number): boolean {
    return this.isInside(c, u / this.alpha, v / this.beta);
  }

  ratioFacing(_s0: number, s1: number, s2: number): number {
    return (this.alpha * s2) / (this.beta * s1);
  }

  conjugate(s: Float64Array, first: number, out: Float64Array): void {
    const { alpha, beta } = this;
    const [s0, s1, s2] = [s[first], s[first + 1], s[first + 2]];
    // r = −1/(c·s₀) has 2α·log(1 + a·r) + 2β·log(1 + b·r) − log(1 + 2r) = margin, whose left side is near log(1 + 4r).
    const [a, b] = [2 + beta / alpha, 2 + alpha / beta];
    const margin = 2 * Math.log(this.mean(s1, s2) / Math.abs(s0));
    let r = Math.expm1(margin) / 4;
    for (
      let steps = 0, step = Infinity;
      r < Infinity && Math.abs(step) > ROOT.lastStep && steps < ROOT.mostSteps;
      steps++
    ) {
      const value = 2 * alpha * Math.log1p(a * r) + 2 * beta * Math.log1p(b * r) - Math.log1p(2 * r);
      const slope = 2 * r * ((alpha * a) / (1 + a * r) + (beta * b) / (1 + b * r) - 1 / (1 + 2 * r));
      r *= Math.exp((step = (margin - value) / slope));
    }
    out[0] = r < Infinity ? -1 / (r * s0) : 0;
    out[1] = (alpha * (1 / r + a)) / s1;
    out[2] = (beta * (1 / r + b)) / s2;
  }

  private mean(u: number, v: number): number {
    return v * Math.exp(this.alpha * Math.log(u / v));
  }
}
