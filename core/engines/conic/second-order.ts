// Nesterov and Todd's scaling: H = W² = η²·(2·w·wᵀ − J), where J = diag(1, −1, …, −1) and w·J·w = 1.
import { type Cone, normOver } from '../../model/program/cones';
import type { Family, Pair, Scaling } from './family';
import { positivePart } from './orthant';
import { SETTINGS } from './settings';

export function isLong({ size }: Cone): boolean {
  return size > SETTINGS.longestDense;
}

/**
 * A cone's s·z is this many times μ on the central path. A long cone counts as that many short ones would: it would
 * otherwise cut every step short, and lie within rounding error of its boundary.
 */
function weightOf(cone: Cone): number {
  return isLong(cone) ? cone.size : 1;
}

/** √(v·J·v) */
function radiusOf(v: Float64Array, head: number, end: number): number {
  const tail = normOver(v, head + 1, end);
  return Math.sqrt((v[head] - tail) * (v[head] + tail));
}

function tailProduct(a: Float64Array, b: Float64Array, head: number, end: number): number {
  let product = 0;
  for (let i = head + 1; i < end; i++) product += a[i] * b[i];
  return product;
}

/** The longest share of dv, up to `most`, that keeps v in its cone. It is found where a rotation has taken v to the axis. */
function reachOf(v: Float64Array, dv: Float64Array, head: number, end: number, radius: number, most: number): number {
  const along = (v[head] * dv[head] - tailProduct(v, dv, head, end)) / radius;
  const multiple = (along + dv[head]) / (v[head] + radius);
  let squares = 0;
  for (let i = head + 1; i < end; i++) squares += (dv[i] - multiple * v[i]) ** 2;
  const fall = Math.sqrt(squares) - along;
  return most * fall > radius ? radius / fall : most;
}

export class SecondOrderCones implements Family {
  readonly degree: number;
  /** By row: w, and the scaled point λ = W·z. */
  private readonly w: Float64Array;
  private readonly lambda: Float64Array;
  /** By cone. */
  private readonly slackRadius: Float64Array;
  private readonly dualRadius: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly cones: readonly Cone[],
    rowCount: number,
  ) {
    this.degree = cones.reduce((total, cone) => total + weightOf(cone), 0);
    [this.w, this.lambda, this.work] = [0, 1, 2].map(() => new Float64Array(rowCount));
    [this.slackRadius, this.dualRadius] = [0, 1].map(() => new Float64Array(cones.length));
  }

  centre({ s, z }: Pair): void {
    for (const cone of this.cones) s[cone.first] = z[cone.first] = Math.sqrt(weightOf(cone));
  }

  scale({ s, z }: Pair, scaling: Scaling): void {
    const { cones, w } = this;
    for (let k = 0; k < cones.length; k++) {
      const head = cones[k].first;
      const end = head + cones[k].size;
      const slackRadius = (this.slackRadius[k] = radiusOf(s, head, end));
      const dualRadius = (this.dualRadius[k] = radiusOf(z, head, end));
      const product = (s[head] * z[head] + tailProduct(s, z, head, end)) / (slackRadius * dualRadius);
      const length = Math.sqrt(2 + 2 * Math.max(product, 1));
      for (let i = head + 1; i < end; i++) w[i] = (s[i] / slackRadius - z[i] / dualRadius) / length;
      w[head] = Math.sqrt(1 + tailProduct(w, w, head, end));
      const eta = Math.sqrt(slackRadius / dualRadius);
      this.rotate(z, head, end, 1, eta, this.lambda);
      if (isLong(cones[k])) this.expand(head, end, eta, scaling);
      else this.factorise(head, end, eta, scaling);
    }
  }

  /** s − μ·z⁻¹ + W·(λ \ (W⁻¹·ds ∘ W·dz)), in the Jordan algebra of the cone. */
  aim({ s, z }: Pair, { s: ds, z: dz }: Pair, mu: number, out: Float64Array): void {
    const { cones, lambda, work } = this;
    for (let k = 0; k < cones.length; k++) {
      const head = cones[k].first;
      const end = head + cones[k].size;
      const eta = Math.sqrt(this.slackRadius[k] / this.dualRadius[k]);
      this.rotate(ds, head, end, -1, 1 / eta, work);
      this.rotate(dz, head, end, 1, eta, out);
      const first = work[head] * out[head] + tailProduct(work, out, head, end);
      for (let i = head + 1; i < end; i++) work[i] = work[head] * out[i] + out[head] * work[i];
      work[head] =
        (lambda[head] * first - tailProduct(lambda, work, head, end)) / (this.slackRadius[k] * this.dualRadius[k]);
      for (let i = head + 1; i < end; i++) work[i] = (work[i] - work[head] * lambda[i]) / lambda[head];
      this.rotate(work, head, end, 1, eta, out);
      const pull = (weightOf(cones[k]) * mu) / this.dualRadius[k] ** 2;
      out[head] += s[head] - pull * z[head];
      for (let i = head + 1; i < end; i++) out[i] += s[i] + pull * z[i];
    }
  }

  reach({ s, z }: Pair, step: Pair, most: number): number {
    const { cones } = this;
    for (let k = 0; k < cones.length; k++) {
      const { first, size } = cones[k];
      most = reachOf(s, step.s, first, first + size, this.slackRadius[k], most);
      most = reachOf(z, step.z, first, first + size, this.dualRadius[k], most);
    }
    return most;
  }

  /** As in the orthant, for the two eigenvalues of s − z. */
  settle({ s, z }: Pair, mu: number): void {
    const { work } = this;
    for (const cone of this.cones) {
      const { first, size } = cone;
      const product = weightOf(cone) * mu;
      for (let i = first; i < first + size; i++) work[i] = s[i] - z[i];
      const tail = normOver(work, first + 1, first + size);
      for (let sign = 1; sign >= -1; sign -= 2) {
        const v = sign > 0 ? s : z;
        const high = positivePart(sign * work[first] + tail, product);
        const low = positivePart(sign * work[first] - tail, product);
        v[first] = (high + low) / 2;
        for (let i = first + 1; i < first + size; i++) v[i] = (sign * work[i] * (high - low)) / (2 * tail || 1);
      }
    }
  }

  /** out ← multiple·(W/η)^direction·v */
  private rotate(
    v: Float64Array,
    head: number,
    end: number,
    direction: number,
    multiple: number,
    out: Float64Array,
  ): void {
    const { w } = this;
    const product = tailProduct(w, v, head, end);
    const share = direction * v[head] + product / (1 + w[head]);
    out[head] = multiple * (w[head] * v[head] + direction * product);
    for (let i = head + 1; i < end; i++) out[i] = multiple * (v[i] + share * w[i]);
  }

  /** The Cholesky factor of H, by a recurrence in which nothing cancels. */
  private factorise(head: number, end: number, eta: number, { start, factor }: Scaling): void {
    const { w } = this;
    let later = 1 / 2;
    for (let j = end - 1; j > head; j--) {
      const here = later + w[j] * w[j];
      const multiple = (-eta * w[j]) / Math.sqrt(here * later);
      factor[start[j] + j - head] = eta * Math.sqrt(later / here);
      for (let i = j + 1; i < end; i++) factor[start[i] + j - head] = multiple * w[i];
      later = here;
    }
    const root = Math.sqrt(2 * later);
    factor[start[head]] = eta * root;
    for (let i = head + 1; i < end; i++) factor[start[i]] = (2 * eta * w[head] * w[i]) / root;
  }

  /** H/η² is the identity, but for the eigenvalues (w₀ ± ‖w̄‖)² along (1, ±w̄/‖w̄‖). */
  private expand(head: number, end: number, eta: number, { start, factor, raising, lowering }: Scaling): void {
    const { w } = this;
    const tail = normOver(w, head + 1, end);
    const stretch = w[head] + tail;
    raising[head] = eta * Math.sqrt(tail * stretch);
    lowering[head] = eta * Math.sqrt(tail / stretch);
    factor.fill(eta, start[head], start[end]);
    for (let i = head + 1; i < end; i++) {
      const direction = w[i] / (tail || 1);
      raising[i] = raising[head] * direction;
      lowering[i] = -lowering[head] * direction;
    }
  }
}
