import type { Watch } from '../../base/watch';
import { gmres, type Operator } from '../../linalg/gmres';
import { addSymmetricProduct, type SparseMatrix, withValues } from '../../linalg/sparse';
import { Ldl } from '../../linalg/ldl';
import { PlaceList } from '../../linalg/place-list';
import type { Cone } from '../../model/program/cones';
import type { Scaling } from './family';
import { isLong } from './second-order';
import { SETTINGS } from './settings';
import type { StandardForm } from './standard-form';

/**
 * The Newton matrix, for the unknowns (dx, −dz), with its rows multiplied by T = √μ·M⁻¹:
 *
 *     [ P   Aᵀ ]          [ P     (T·A)ᵀ ]
 *     [ A   −H ]    as    [ T·A   −μ·I   ]
 *
 * Each long cone adds two unknowns, for its u and its v (Domahidi, Chu and Boyd, 2013). The matrix stays quasi-definite.
 */
export class NewtonSystem {
  readonly scaling: Scaling;
  /** The length of its vectors. */
  readonly size: number;
  private readonly longCones: readonly Cone[];
  private readonly ldl: Ldl;
  /** Where each entry goes, in the order in which `assemble` meets them. */
  private readonly place: Int32Array;
  private readonly values: Float64Array;
  private readonly shift: Float64Array;
  private readonly signs: Int8Array;
  /** T, laid out as M is. */
  private readonly inverse: Float64Array;
  private readonly matrix: SparseMatrix;
  private readonly work: Float64Array;
  private mu = 1;

  constructor(
    private readonly form: StandardForm,
    watch: Watch,
  ) {
    const { rowCount: m, columnCount: n } = form.matrix;
    const start = new Int32Array(m + 1).fill(1, 1);
    for (const cone of form.cones)
      for (let k = 0; k < cone.size && !isLong(cone); k++) start[cone.first + k + 1] = k + 1;
    for (let i = 0; i < m; i++) start[i + 1] += start[i];
    this.longCones = form.cones.filter(isLong);
    const [raising, lowering] = [0, 1].map(() => new Float64Array(this.longCones.length > 0 ? m : 0));
    this.scaling = { start, factor: new Float64Array(start[m]), raising, lowering };
    this.inverse = new Float64Array(start[m]).fill(1);
    this.size = n + m + 2 * this.longCones.length;
    const { pattern, place } = this.listEntries().pattern(this.size, this.size);
    this.place = place;
    this.ldl = new Ldl(pattern, watch);
    this.values = new Float64Array(pattern.index.length);
    this.matrix = withValues(pattern, this.values);
    this.work = new Float64Array(this.size);
    this.shift = new Float64Array(this.size)
      .fill(SETTINGS.solve.shift.variables, 0, n)
      .fill(-SETTINGS.solve.shift.equalities, n, n + form.equalityCount);
    this.signs = new Int8Array(this.size).fill(-1, n).fill(1, 0, n);
    this.longCones.forEach((_, k) => (this.signs[n + m + 2 * k] = 1));
  }

  /** Takes `scaling` as it is now. False if the factors are not finite. */
  factorise(mu: number): boolean {
    this.mu = mu;
    this.invert();
    this.assemble();
    return this.ldl.factorise(this.values, { shift: this.shift, signs: this.signs, guard: SETTINGS.solve.guard })
      .finite;
  }

  /** Makes the next factorisations more stable, and less exact. False if that has been done before. */
  raiseShift(): boolean {
    const { shift, shiftRise } = SETTINGS.solve;
    const isFirst = this.shift[0] === shift.variables;
    this.shift.fill(shiftRise * shift.variables, 0, this.form.cost.length);
    return isFirst;
  }

  /** Sets the rows' part of a right side to T·v. */
  scaleRows(v: Float64Array, out: Float64Array): void {
    const {
      inverse,
      form: {
        linearCount,
        cost: { length: n },
      },
      scaling: { start },
    } = this;
    for (let i = 0; i < linearCount; i++) out[n + i] = inverse[i] * v[i];
    for (let i = linearCount; i < v.length; i++) {
      let sum = 0;
      for (let p = start[i + 1] - 1, k = i; p >= start[i]; p--, k--) sum += inverse[p] * v[k];
      out[n + i] = sum;
    }
  }

  /** In place. Where refinement cannot take the shift out again, GMRES does. */
  solve(vector: Float64Array): void {
    const { ldl, matrix, work } = this;
    const { worstResidual, krylovSteps } = SETTINGS.solve;
    work.set(vector);
    if (!(ldl.solve(work, vector, SETTINGS.solve) > worstResidual)) return;
    const multiply: Operator = (direction, out) => addSymmetricProduct(matrix, direction, out.fill(0));
    gmres(multiply, (residual, out) => ldl.solve(residual, out), work, vector, krylovSteps, worstResidual);
  }

  /** The dz of a solution. */
  multipliersOf(solution: Float64Array, dz: Float64Array): void {
    const {
      inverse,
      form: {
        linearCount,
        cost: { length: n },
      },
      scaling: { start },
    } = this;
    for (let i = 0; i < linearCount; i++) dz[i] = -inverse[i] * solution[n + i];
    dz.fill(0, linearCount);
    for (let i = linearCount; i < dz.length; i++)
      for (let p = start[i + 1] - 1, k = i; p >= start[i]; p--, k--) dz[k] -= inverse[p] * solution[n + i];
  }

  release(): void {
    this.ldl.release();
  }

  private listEntries(): PlaceList {
    const { hessian, matrix } = this.form;
    const { start } = this.scaling;
    const { rowCount: m, columnCount: n } = matrix;
    const list = new PlaceList();
    for (let k = 0; k < this.size; k++) list.add(k, k);
    for (let j = 0; j < n; j++)
      for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++) list.add(j, hessian.index[p]);
    for (let i = 0; i < m; i++)
      for (let p = matrix.start[i + 1 - (start[i + 1] - start[i])]; p < matrix.start[i + 1]; p++)
        list.add(n + i, matrix.index[p]);
    this.longCones.forEach(({ first, size }, k) => {
      for (let i = first; i < first + size; i++) for (const side of [0, 1]) list.add(n + m + 2 * k + side, n + i);
    });
    return list;
  }

  private invert(): void {
    const {
      inverse,
      form: { equalityCount, offsets },
      scaling: { start, factor },
    } = this;
    const root = Math.sqrt(this.mu);
    for (let i = equalityCount; i < offsets.length; i++) {
      const from = start[i];
      const last = start[i + 1] - 1;
      inverse[last] = root / factor[last];
      for (let p = from; p < last; p++) {
        let sum = 0;
        for (let q = p; q < last; q++) sum += factor[q] * inverse[start[i - (last - q)] + p - from];
        inverse[p] = -sum / factor[last];
      }
    }
  }

  private assemble(): void {
    const {
      place,
      inverse,
      signs,
      mu,
      size,
      form: { hessian, matrix, equalityCount },
      scaling: { start, raising, lowering },
    } = this;
    const { rowCount: m, columnCount: n, start: rowStart, value } = matrix;
    const values = this.values.fill(0);
    for (let k = n + equalityCount; k < size; k++) values[place[k]] = signs[k] * mu;
    let next = size;
    for (let p = 0; p < hessian.value.length; p++) values[place[next++]] += hessian.value[p];
    for (let i = 0; i < m; i++)
      for (let q = start[i], end = start[i + 1], k = i + 1 - (end - q); q < end; q++, k++) {
        const multiple = inverse[q];
        for (let p = rowStart[k], last = rowStart[k + 1]; p < last; p++) values[place[next++]] += multiple * value[p];
      }
    for (const { first, size: length } of this.longCones) {
      const multiple = Math.sqrt(mu) * inverse[start[first]];
      for (let i = first; i < first + length; i++) {
        values[place[next++]] = multiple * raising[i];
        values[place[next++]] = multiple * lowering[i];
      }
    }
  }
}
