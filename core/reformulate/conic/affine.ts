import { UNIT } from '../../model/expression/expand';
import { SUM_ROUNDING } from '../../numeric/tolerances';

/** constant + Σ values[k]·x[columns[k]]. A column may come more than once. */
export interface Affine {
  readonly columns: number[];
  readonly values: number[];
  constant: number;
}

export function constantForm(constant: number): Affine {
  return { columns: [], values: [], constant };
}

export const ONE: Affine = constantForm(1);

/** `column` may be `UNIT`. */
export function addTerm(total: Affine, column: number, value: number): void {
  if (column === UNIT) return void (total.constant += value);
  total.columns.push(column);
  total.values.push(value);
}

/** total ← total + weight·form. Returns `total`. */
export function addTo(total: Affine, form: Affine, weight: number): Affine {
  for (let k = 0; k < form.columns.length; k++) addTerm(total, form.columns[k], weight * form.values[k]);
  total.constant += weight * form.constant;
  return total;
}

export function times(form: Affine, weight: number): Affine {
  return weight === 1 ? form : addTo(constantForm(0), form, weight);
}

export function combination(a: Affine, weightOfA: number, b: Affine, weightOfB: number): Affine {
  return addTo(addTo(constantForm(0), a, weightOfA), b, weightOfB);
}

export function valueAt({ columns, values, constant }: Affine, x: Float64Array): number {
  return columns.reduce((total, j, k) => total + values[k] * x[j], constant);
}

/** The k with form = k·unit, term by term and to within rounding; or NaN. */
export function multipleOf(form: Affine, unit: Affine): number {
  if (form.columns.length === 0 && form.constant === 0) return 0;
  if (form.columns.length !== unit.columns.length || form.columns[0] !== unit.columns[0]) return NaN;
  const multiple = unit.columns.length > 0 ? form.values[0] / unit.values[0] : form.constant / unit.constant;
  const isMultiple = (own: number, other: number): boolean =>
    Math.abs(own - multiple * other) <= SUM_ROUNDING * Math.abs(own);
  const fits = (j: number, k: number): boolean => j === unit.columns[k] && isMultiple(form.values[k], unit.values[k]);
  return isMultiple(form.constant, unit.constant) && form.columns.every(fits) ? multiple : NaN;
}
