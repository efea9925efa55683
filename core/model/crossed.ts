import { nameOf, SIDES, spanOf } from './members';
import { type AddedRow, extend } from './extend';
import type { Bounds } from './program/functions';
import type { Link, Problem } from './problem';

export function crossedIndices(lower: Float64Array, upper: Float64Array): number[] {
  const crossed: number[] = [];
  for (let k = 0; k < lower.length; k++)
    if (lower[k] > upper[k] || lower[k] === Infinity || upper[k] === -Infinity) crossed.push(k);
  return crossed;
}

export function hasCrossedBounds({ lower, upper, rowLower, rowUpper }: Bounds): boolean {
  return crossedIndices(lower, upper).length + crossedIndices(rowLower, rowUpper).length > 0;
}

/**
 * Frees each variable whose bounds cross, and adds those bounds as two rows, `x.lb` and `x.ub`, after the others.
 * The problem then has a smoothed solution. It is returned itself if no bounds cross.
 */
export function withCrossedBoundsAsRows(problem: Problem): Problem {
  const crossed = crossedIndices(problem.lower, problem.upper);
  if (crossed.length === 0) return problem;
  const firstRow = problem.rows.count;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const rows = crossed.flatMap((index) =>
    SIDES.map((kind): AddedRow => {
      const [name, span] = [nameOf(problem, { kind, index }), spanOf(problem, { kind, index })];
      return { name, span, lower: -Infinity, upper: Infinity, [kind]: problem[kind][index] };
    }),
  );
  for (const j of crossed) [lower[j], upper[j]] = [-Infinity, Infinity];
  const rank = new Map(crossed.map((j, k) => [j, k]));
  const moved = (link: Link): Link => {
    const k = link.target === 'lower' || link.target === 'upper' ? rank.get(link.index) : undefined;
    if (k === undefined) return link;
    return link.target === 'lower'
      ? { ...link, target: 'rowLower', index: firstRow + 2 * k }
      : { ...link, target: 'rowUpper', index: firstRow + 2 * k + 1 };
  };
  const entries = rows.map((_, k) => ({ row: firstRow + k, column: crossed[k >> 1], value: 1 }));
  return extend({ ...problem, lower, upper, links: problem.links.map(moved) }, { rows, entries });
}
