import { fault } from '../../base/diagnostic';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { parameterValues, type Problem } from '../../model/problem';
import { addTo, type Polynomial, polynomialFinder } from './polynomial';

/** The objective or a row, multiplied out, without zeros, in the order of the variables. */
export interface Form {
  readonly name: string;
  readonly columns: readonly number[];
  readonly values: readonly number[];
  /** The coefficient of x[i]·x[j], with i ≤ j. */
  readonly products: readonly (readonly [i: number, j: number, value: number])[];
}

export interface Row extends Form {
  /** The row holds only where this binary variable has this value. */
  readonly indicator?: { readonly variable: number; readonly value: number };
  readonly lower: number;
  readonly upper: number;
}

export interface Coefficients {
  readonly objective: Form;
  readonly constant: number;
  readonly rows: readonly Row[];
}

/** What MPS and LP files list. Throws `InputError` if the problem is more than quadratic. */
export function coefficientsOf(problem: Problem, watch: Watch): Coefficients {
  const { objective, rows, matrix } = problem;
  const expand = polynomialFinder(parameterValues(problem), watch);
  const goal = expand(objective.nonlinear, objective.span);
  objective.cost.forEach((cost, column) => cost !== 0 && addTo(goal.linear, column, cost));
  const rowAt = (row: number): Row => {
    const span = rows.span(row);
    const body = expand(problem.nonlinear.get(row), span);
    for (let p = matrix.start[row]; p < matrix.start[row + 1]; p++)
      addTo(body.linear, matrix.index[p], matrix.value[p]);
    // An object that is made by spreading takes several times the memory.
    const { name, columns, values, products } = formOf(rows.name(row), body, span);
    const [lower, upper] = [problem.rowLower[row] - body.constant, problem.rowUpper[row] - body.constant];
    return { name, columns, values, products, lower, upper };
  };
  return {
    objective: formOf(objective.name || 'obj', goal, objective.span),
    constant: objective.constant + goal.constant,
    rows: Array.from({ length: rows.count }, (_, row) => rowAt(row)),
  };
}

/** A row as two, each with one side, for a format that cannot give it both. */
export function halves(row: Row): Row[] {
  return [
    { ...row, name: `${row.name}_lb`, upper: Infinity },
    { ...row, name: `${row.name}_ub`, lower: -Infinity },
  ];
}

/** With the fewest digits that read back as the same float. Every reader takes 1e30 to be infinite. */
export function numeral(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? '1e30' : '-1e30';
}

function formOf(name: string, { constant, linear, quadratic }: Polynomial, span: Span): Form {
  const entries = sorted(linear).filter(([, value]) => value !== 0);
  const values = entries.map(([, value]) => value);
  const products = sorted(quadratic)
    .flatMap(([i, row]) => sorted(row).map(([j, value]) => [i, j, value] as const))
    .filter(([, , value]) => value !== 0);
  const isFinite = values.every(Number.isFinite) && products.every(([, , value]) => Number.isFinite(2 * value));
  if (!isFinite || !Number.isFinite(constant))
    throw fault('not-exportable', 'Multiplied out, this has a coefficient that is not finite.', span);
  return { name, columns: entries.map(([column]) => column), values, products };
}

function sorted<T>(map: ReadonlyMap<number, T>): [number, T][] {
  return [...map].sort(([a], [b]) => a - b);
}
