import type { Interval } from '../../numeric/interval-arithmetic';
import type { Curve } from './curves';
import type { Form } from './forms';

/** What `column` equals. */
export type Term = { readonly column: number; readonly args: readonly number[] } & (
  | { readonly kind: 'linear'; readonly form: Form }
  | { readonly kind: 'product' | 'quotient' }
  | { readonly kind: 'curve'; readonly curve: Curve }
  /** Only its range is known. */
  | { readonly kind: 'opaque'; range(a: Interval, b: Interval): Interval }
);

export type CurveTerm = Extract<Term, { kind: 'curve' }>;

/** A column that is a convex function of the variables once it is multiplied by `sign`, though its terms do not show it. */
export interface ConvexColumn {
  readonly column: number;
  readonly sign: number;
  /** Those that lead to it from the variables, in order. */
  readonly terms: readonly Term[];
}
