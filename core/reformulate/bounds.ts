import { multiply } from '../linalg/sparse';
import { dot, resized } from '../linalg/vector';
import { hasCrossedBounds } from '../model/crossed';
import { constant, type Expr, sum, withArgs } from '../model/expression/expression';
import { mapRoots } from '../model/extend';
import type { Problem } from '../model/problem';
import { valuesAsWritten } from '../model/user-point';
import { folder } from '../model/expression/walk';
import { keepingPoints, type Reformulation, type Rewrite } from './reformulation';

/** The tolerance of a huge bound is many whole units. A point found without it must keep to it more closely. */
const SURELY_FEASIBLE = 1e-11;

const SIDES = [
  ['lower', 'upper', -1],
  ['upper', 'lower', 1],
  ['rowLower', 'rowUpper', -1],
  ['rowUpper', 'rowLower', 1],
] as const;

/** Bounds that cross only in floats, as 0.1 + 0.2 and 0.3 do, are made to meet. */
export function uncrossedBounds(problem: Problem): Reformulation | undefined {
  if (!hasCrossedBounds(problem)) return undefined;
  const lower = problem.lower.map((bound, j) => Math.min(bound, problem.upper[j]));
  const rowLower = problem.rowLower.map((bound, i) => Math.min(bound, problem.rowUpper[i]));
  return keepingPoints('uncrossed bounds', { ...problem, lower, rowLower });
}

/** Leaves out the bounds from some size on. Where optima tie, one out by such a bound would lose most of its digits. */
export function withoutBoundsFrom(size: number): Rewrite {
  return (problem) => {
    const isHuge = (bound: number, other: number, sign: number): boolean =>
      sign * bound >= size && Number.isFinite(bound) && bound !== other;
    const hasHuge = ([side, other, sign]: (typeof SIDES)[number]): boolean => {
      const [bounds, others] = [problem[side], problem[other]];
      for (let k = 0; k < bounds.length; k++) if (isHuge(bounds[k], others[k], sign)) return true;
      return false;
    };
    if (!SIDES.some(hasHuge)) return undefined;
    const [lower, upper, rowLower, rowUpper] = SIDES.map(([side, other, sign]) =>
      problem[side].map((bound, k) => (isHuge(bound, problem[other][k], sign) ? sign * Infinity : bound)),
    );
    const opened = { ...problem, lower, upper, rowLower, rowUpper };
    const keepsThem = (x: Float64Array): boolean => {
      const { rowValues } = valuesAsWritten(problem, x);
      return SIDES.every(([side, , sign], s) =>
        problem[side].every(
          (bound, k) =>
            bound === opened[side][k] ||
            sign * ((s < 2 ? x : rowValues)[k] - bound) <= SURELY_FEASIBLE * Math.abs(bound),
        ),
      );
    };
    return {
      name: 'no huge bounds',
      problem: opened,
      restore: (proposal) =>
        proposal.termination === 'stationary' && proposal.point && !keepsThem(proposal.point.x)
          ? { termination: 'stalled' }
          : proposal,
    };
  };
}

/** Moves the origin to a point. Far from it, as with times in Unix seconds, the distances that matter are too small relative to the bounds. */
export function centredAt(centre: Float64Array): Rewrite {
  return (problem) => {
    const { matrix, objective } = problem;
    const origin = resized(centre, problem.variables.count);
    const linear = new Float64Array(problem.rows.count);
    multiply(matrix, origin, linear);
    const shift = folder<Expr>((node, args) =>
      node.op === 'variable' ? sum([node, constant(origin[node.index])]) : withArgs(node, args),
    );
    const [lower, upper] = [problem.lower, problem.upper].map((bounds) => bounds.map((bound, j) => bound - origin[j]));
    const [rowLower, rowUpper] = [problem.rowLower, problem.rowUpper].map((bounds) =>
      bounds.map((bound, i) => bound - linear[i]),
    );
    const moved = { ...objective, constant: objective.constant + dot(objective.cost, origin) };
    return {
      name: 'centred',
      problem: mapRoots({ ...problem, lower, upper, rowLower, rowUpper, objective: moved, links: [] }, shift),
      restore: ({ termination, stop, point }) => ({
        termination,
        stop,
        point: point && { ...point, x: origin.map((value, j) => value + point.x[j]) },
      }),
    };
  };
}

/** With each side of an inequality moved outward by an amount that depends on it. */
export function loosened(problem: Problem, amountFor: (side: number) => number): Problem {
  const { rowLower, rowUpper } = problem;
  const moved = (sides: Float64Array, sign: number): Float64Array =>
    sides.map((side, i) => (rowLower[i] === rowUpper[i] ? side : side + sign * amountFor(side)));
  return { ...problem, rowLower: moved(rowLower, -1), rowUpper: moved(rowUpper, 1) };
}
