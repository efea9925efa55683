import type { Span } from '../base/source';
import type { SparseMatrix } from '../linalg/sparse';
import type { Catalogue } from './catalogue';
import type { Discrete } from './discrete/discrete';
import type { Expr } from './expression/expression';

/**
 * What every format becomes:
 *
 *     minimise or maximise  constant + cost·x + objective.nonlinear(x)
 *     subject to            rowLower ≤ matrix·x + nonlinear(x) ≤ rowUpper,   lower ≤ x ≤ upper
 *
 * A row's body is its side that holds variables, or left − right where both do, so that a dual is the
 * objective's rate of change as the row's bounds grow. A missing bound is ±Infinity, and bounds may cross.
 * Nothing in a problem is changed once it is built.
 */
export interface Problem {
  readonly variables: Catalogue;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** NaN where the model gives no starting value. */
  readonly start: Float64Array;
  /** By variable, the starting values that live parameters give. */
  readonly startFormulas?: ReadonlyMap<number, Expr>;

  readonly rows: Catalogue;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly matrix: SparseMatrix;
  /** By row, for the rows that have one: the terms that are not linear, as written, quadratic ones too. */
  readonly nonlinear: ReadonlyMap<number, Expr>;

  readonly objective: Objective;
  /** Absent from a continuous problem. */
  readonly discrete?: Discrete;
  /** The rows that hold variables at the values of a plan. */
  readonly held?: readonly number[];
  /** By level, the constraints that may give if no point satisfies them all. An earlier level gives last. */
  readonly soft?: readonly (readonly Soft[])[];
  readonly parameters: readonly LiveParameter[];
  readonly links: readonly Link[];
  /**
   * The decimals as written, with the problem that holds their floats. Read them through `exactFormOf`, which gives a
   * copy only those of the numbers that it has left as they were. Without this, the floats are the numbers.
   */
  readonly decimals?: { readonly rounded: Problem; exact(): Problem };
}

export interface Soft {
  readonly kind: 'row' | 'logic';
  /** Into the rows, or into `discrete.logic`. */
  readonly index: number;
  readonly weight: number;
}

/** A feasibility problem minimises 0, under an empty name. */
export interface Objective {
  readonly name: string;
  readonly span: Span;
  readonly sense: 'minimize' | 'maximize';
  readonly constant: number;
  readonly cost: Float64Array;
  readonly nonlinear?: Expr;
}

export interface LiveParameter {
  /** `a`, `demand[chicago]`, `line.rhs`, `x.cost`, `x.lb` or `x.ub`. */
  readonly name: string;
  readonly value: number;
  /** As declared; ±Infinity where not. */
  readonly lower: number;
  readonly upper: number;
  /** Whether it may not equal `lower`, and `upper`. Absent where it may equal both. */
  readonly isStrict?: readonly [boolean, boolean];
  /** It is declared `integer` or `binary`. */
  readonly isWhole?: boolean;
  /**
   * A `numeric` one moves by `withParameters`. The others need the model instantiated again: a `switch` also
   * decides an `if` or is rounded, and has the derivative of the branch taken; a `structural` one shapes a set, and has none.
   */
  readonly role: 'numeric' | 'switch' | 'structural';
  readonly span: Span;
  /** The text to replace to give it another value, where there is such a text. */
  readonly valueSpan?: Span;
}

export type LinkTarget = 'lower' | 'upper' | 'rowLower' | 'rowUpper' | 'matrix' | 'cost' | 'constant';

/** A number of the problem, and the formula without variables that gives it. At most one for each number. */
export interface Link {
  readonly target: LinkTarget;
  /** Into the target's array: `matrix.value` for `matrix`, and 0 for `constant`. */
  readonly index: number;
  readonly formula: Expr;
}

/** The arrays that links point into. */
export function numbersOf({
  lower,
  upper,
  rowLower,
  rowUpper,
  matrix,
  objective,
}: Problem): Record<LinkTarget, Float64Array> {
  const { cost, constant } = objective;
  return { lower, upper, rowLower, rowUpper, matrix: matrix.value, cost, constant: Float64Array.of(constant) };
}

/** Finds the formula of a number that has a link. */
export function formulaFinder({ links }: Problem): (target: LinkTarget, index: number) => Expr | undefined {
  const formulas = new Map(links.map(({ target, index, formula }) => [target + index, formula]));
  return (target, index) => (links.length > 0 ? formulas.get(target + index) : undefined);
}

export function parameterValues(problem: Problem): Float64Array {
  return Float64Array.from(problem.parameters, ({ value }) => value);
}

export function isLinear(problem: Problem): boolean {
  return problem.nonlinear.size === 0 && !problem.objective.nonlinear;
}

/** Then every feasible point is optimal. */
export function hasNoObjective({ objective }: Problem): boolean {
  return !objective.nonlinear && objective.cost.every((cost) => cost === 0);
}

/** The factor that turns the user's objective into one to minimise. */
export function senseSign(problem: Problem): 1 | -1 {
  return problem.objective.sense === 'minimize' ? 1 : -1;
}
