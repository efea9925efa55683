// By how much a point misses the constraints as written.
import type { Problem, Soft } from '../model/problem';
import { resolutionsOf, unitsOf } from '../model/units';
import { valuesAsWritten } from '../model/user-point';
import { CANCELLATION_ERROR, DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { logicChecker } from './decisions';

/** An interior point leaves up to this share of a row's resolution in a slack that could be 0. */
const SLACK_NOISE = 1e-6;

export type Constraint = Pick<Soft, 'kind' | 'index'>;

export function constraintName({ rows, discrete }: Problem, { kind, index }: Constraint): string {
  return kind === 'row' ? rows.name(index) : (discrete?.logic[index].name ?? '');
}

export function constraintsOf({ rowLower, discrete }: Problem): Constraint[] {
  return [
    ...Array.from(rowLower, (_, index): Constraint => ({ kind: 'row', index })),
    ...(discrete?.logic ?? []).map((_, index): Constraint => ({ kind: 'logic', index })),
  ];
}

/**
 * For each constraint, how far its row lies beyond its nearer side, or 1 for a condition that fails. What a solve can
 * leave by itself counts as 0, unless `isKnownViolated` and there is nothing else.
 */
export function violationsAt(
  problem: Problem,
  x: Float64Array,
  constraints: readonly Constraint[],
  isKnownViolated = false,
): number[] {
  const { rowLower, rowUpper } = problem;
  const { rowValues } = valuesAsWritten(problem, x);
  const holds = logicChecker(problem, x, DEFAULT_TOLERANCE);
  const resolutions = resolutionsOf(problem, unitsOf(problem));
  const amounts = constraints.map(({ kind, index: i }) =>
    kind === 'logic' ? Number(!holds(i)) : Math.max(0, rowLower[i] - rowValues[i], rowValues[i] - rowUpper[i]),
  );
  const clear = amounts.map((amount, k) => {
    const { kind, index: i } = constraints[k];
    return kind === 'row' && amount <= SLACK_NOISE * resolutions[i] + CANCELLATION_ERROR * Math.abs(rowValues[i])
      ? 0
      : amount;
  });
  return isKnownViolated && !clear.some(Boolean) ? amounts : clear;
}
