import { withValues } from '../../linalg/sparse';
import { maxNorm, nearestPowerOfTwo } from '../../linalg/vector';
import { equilibrate } from '../quadratic/equilibrate';
import { SETTINGS } from './settings';
import type { Derived, StandardForm } from './standard-form';

/** A power of two near the usual size of the entries that are not 0. */
function typicalSize(values: Float64Array): number | undefined {
  const sizes = values.filter(Boolean).map(Math.abs).sort();
  return sizes.length > 0
    ? nearestPowerOfTwo(sizes[Math.floor(SETTINGS.scaling.quantile * (sizes.length - 1))])
    : undefined;
}

/** Scales by powers of two. The rows of a cone share one factor, so that it stays the same cone. */
export function scaled(form: StandardForm): Derived & { readonly objectiveUnit: number } {
  const { matrix, hessian, cones, linearCount } = form;
  const { start, index, value, rowCount } = matrix;
  const blockStart = new Int32Array(linearCount + cones.length + 1);
  blockStart.set(start.subarray(0, linearCount + 1));
  cones.forEach(({ first, size }, k) => (blockStart[linearCount + k + 1] = start[first + size]));
  const scales = equilibrate({ matrix: { ...matrix, rowCount: blockStart.length - 1, start: blockStart }, hessian });
  const { column } = scales;
  const row = new Float64Array(rowCount);
  row.set(scales.row.subarray(0, linearCount));
  cones.forEach(({ first, size }, k) => row.fill(scales.row[linearCount + k], first, first + size));

  const entries = new Float64Array(value.length);
  for (let i = 0; i < rowCount; i++)
    for (let p = start[i]; p < start[i + 1]; p++) entries[p] = value[p] * row[i] * column[index[p]];
  const offsets = form.offsets.map((offset, i) => offset * row[i]);
  const unit = typicalSize(offsets) ?? 1;
  const cost = form.cost.map((each, j) => each * column[j] * unit);
  const curvature = new Float64Array(hessian.value.length);
  for (let j = 0; j < hessian.rowCount; j++)
    for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++)
      curvature[p] = hessian.value[p] * column[j] * column[hessian.index[p]] * unit * unit;
  const objectiveUnit = typicalSize(cost) ?? nearestPowerOfTwo(maxNorm(curvature) || 1);
  return {
    objectiveUnit,
    form: {
      ...form,
      constant: form.constant / objectiveUnit,
      cost: cost.map((each) => each / objectiveUnit),
      hessian: withValues(
        hessian,
        curvature.map((each) => each / objectiveUnit),
      ),
      matrix: withValues(matrix, entries),
      offsets: offsets.map((offset) => offset / unit),
    },
    restore(point) {
      const [x, s, z] = [point.x.slice(), point.s.slice(), point.z.slice()];
      for (let j = 0; j < x.length; j++) x[j] *= column[j] * unit;
      for (let i = 0; i < rowCount; i++) {
        s[i] *= unit / row[i];
        z[i] *= (row[i] * objectiveUnit) / unit;
      }
      return { x, s, z };
    },
  };
}
