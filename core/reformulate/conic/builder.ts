import type { Cone } from '../../model/program/cones';
import { type Affine, combination, times } from './affine';
import { need } from './monomials';

/** Exponents that add up to 1 as decimals may miss it by this in floats. */
export const EXPONENT_ROUNDING = 1e-14;

/** Typical sizes are guesses, mostly too far from 1, so only this power of their ratio is evened out. */
const TRUST_IN_SIZES = 0.8;

/** A factor of a geometric mean. */
export interface Weighted {
  readonly form: Affine;
  readonly power: number;
}

/** Consecutive rows of the cones. */
export interface Rows {
  readonly from: number;
  readonly to: number;
}

/** Collects hidden variables and cones. Rows are numbered from 0 here. */
export class ConeBuilder {
  readonly rows: Affine[] = [];
  readonly cones: Cone[] = [];
  /** Forms that must be nonnegative. */
  readonly inequalities: Affine[] = [];
  /** The variables that some cone keeps nonnegative. */
  readonly keptNonnegative = new Set<number>();

  /** `sizes` are the typical ones of the variables. Each hidden variable adds its own, which is NaN until a cone tells it. */
  constructor(private readonly sizes: number[]) {}

  get variableCount(): number {
    return this.sizes.length;
  }

  newVariable(): Affine {
    return { columns: [this.sizes.push(NaN) - 1], values: [1], constant: 0 };
  }

  /** u·log(u/v) ≤ t, which is also u·exp(−t/u) ≤ v. */
  addExponential(u: Affine, v: Affine, t: Affine): void {
    this.add('exponential', [u, v, t], [u, v]);
  }

  /**
   * ‖entries‖ ≤ Π form^power, with the forms nonnegative. The `unit` takes what the powers lack of 1. Returns the rows
   * that hold the entries.
   */
  addMean(entries: readonly Affine[], factors: readonly Weighted[], unit: Affine): Rows {
    const lack = factors.reduce((rest, { power }) => rest - power, 1);
    need(lack >= -EXPONENT_ROUNDING);
    const all = lack > EXPONENT_ROUNDING ? [...factors, { form: unit, power: lack }] : factors;
    this.inferSizes(entries, all);
    if (all.length === 1) return this.add('second-order', [all[0].form, ...entries], [all[0].form], entries.length);
    const half = all.length >> 1;
    const [u, v] = this.balanced(this.meanOf(all.slice(0, half), unit), this.meanOf(all.slice(half), unit));
    if (u.power === v.power) {
      const heads = [1, -1].map((sign) => combination(u.form, 1 / 2, v.form, sign / 2));
      return this.add('second-order', [...heads, ...entries], [u.form, v.form], entries.length);
    }
    const norm = entries.length === 1 ? entries[0] : this.newVariable();
    const { from } = this.add('power', [norm, u.form, v.form], [u.form, v.form], 3, u.power);
    return entries.length === 1 ? { from, to: from + 1 } : this.addMean(entries, [{ form: norm, power: 1 }], unit);
  }

  /** A hidden variable of unknown size counts as 1. */
  private sizeOf({ columns, values, constant }: Affine): number {
    return columns.reduce(
      (most, j, k) => Math.max(most, Math.abs(values[k]) * (this.sizes[j] || 1)),
      Math.abs(constant),
    );
  }

  /** A new variable in a cone gets the size at which the two sides are equal. */
  private inferSizes(entries: readonly Affine[], factors: readonly Weighted[]): void {
    const isNew = ({ columns }: Affine): boolean => columns.length === 1 && Number.isNaN(this.sizes[columns[0]]);
    const mean = factors.reduce((product, { form, power }) => product * this.sizeOf(form) ** power, 1);
    const factor = factors.find(({ form }) => isNew(form));
    if (factor) {
      const norm = Math.sqrt(entries.reduce((squares, entry) => squares + this.sizeOf(entry) ** 2, 0));
      this.sizes[factor.form.columns[0]] = (norm / mean) ** (1 / factor.power);
    } else if (entries.length === 1 && isNew(entries[0])) this.sizes[entries[0].columns[0]] = mean;
  }

  /** Multiples of the two that have the same mean and like sizes. In x² ≤ t·1 with x near 1e6, t + 1 would lose the 1. */
  private balanced(u: Weighted, v: Weighted): Weighted[] {
    const ratio = (this.sizeOf(v.form) / this.sizeOf(u.form)) ** TRUST_IN_SIZES;
    // Where the model suggests no sizes, the coefficients are the best hint of its units.
    const isUnsized = ({ form }: Weighted): boolean =>
      form.columns.length > 0 && form.columns.every((j) => this.sizes[j] === 1);
    if (!(ratio > 0 && ratio < Infinity) || (isUnsized(u) && isUnsized(v))) return [u, v];
    return [
      { form: times(u.form, ratio ** v.power), power: u.power },
      { form: times(v.form, ratio ** -u.power), power: v.power },
    ];
  }

  /** Some of the factors of a mean, as one. */
  private meanOf(factors: readonly Weighted[], unit: Affine): Weighted {
    if (factors.length === 1) return factors[0];
    const total = factors.reduce((sum, { power }) => sum + power, 0);
    const mean = this.newVariable();
    const shares = factors.map(({ form, power }) => ({ form, power: power / total }));
    this.addMean([mean], shares, unit);
    return { form: mean, power: total };
  }

  /** Returns the last `tail` of its rows. */
  private add(kind: Cone['kind'], rows: Affine[], nonnegative: Affine[], tail = 0, exponent = 0): Rows {
    this.cones.push({ kind, first: this.rows.length, size: rows.length, exponent });
    for (const row of rows) this.rows.push(row);
    for (const { columns, values, constant } of nonnegative)
      if (columns.length === 1 && values[0] > 0 && constant === 0) this.keptNonnegative.add(columns[0]);
    return { from: this.rows.length - tail, to: this.rows.length };
  }
}
