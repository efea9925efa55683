import type { Family, Pair, Scaling } from './family';

/** The s of the pair with s − z = difference and s·z = mu. */
export function positivePart(difference: number, mu: number): number {
  const root = Math.sqrt(difference * difference + 4 * mu);
  return difference >= 0 ? (root + difference) / 2 : (2 * mu) / (root - difference);
}

/** The linear inequalities. */
export class Orthant implements Family {
  readonly degree: number;

  constructor(
    private readonly from: number,
    private readonly to: number,
  ) {
    this.degree = to - from;
  }

  centre({ s, z }: Pair): void {
    s.fill(1, this.from, this.to);
    z.fill(1, this.from, this.to);
  }

  scale({ s, z }: Pair, { factor }: Scaling): void {
    for (let i = this.from; i < this.to; i++) factor[i] = Math.sqrt(s[i] / z[i]);
  }

  aim({ s, z }: Pair, { s: ds, z: dz }: Pair, mu: number, out: Float64Array): void {
    for (let i = this.from; i < this.to; i++) out[i] = s[i] + (ds[i] * dz[i] - mu) / z[i];
  }

  reach({ s, z }: Pair, { s: ds, z: dz }: Pair, most: number): number {
    for (let i = this.from; i < this.to; i++) {
      if (s[i] + most * ds[i] < 0) most = -s[i] / ds[i];
      if (z[i] + most * dz[i] < 0) most = -z[i] / dz[i];
    }
    return most;
  }

  settle({ s, z }: Pair, mu: number): void {
    for (let i = this.from; i < this.to; i++) {
      const difference = s[i] - z[i];
      s[i] = positivePart(difference, mu);
      z[i] = positivePart(-difference, mu);
    }
  }
}
