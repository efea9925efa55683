import { type LogicalConstraint, NO_DECISIONS } from '../model/discrete/discrete';
import { otherDecisionsOf } from '../model/discrete/other-decisions';
import { constant, variable } from '../model/expression/expression';
import { type AddedRow, type AddedVariable, extend } from '../model/extend';
import type { Problem } from '../model/problem';
import { keepingPoints, type Reformulation } from './reformulation';

/** The declared variables that are whole, or that choose among intervals. */
export function decisionsOf({ variables, discrete: { integers, domains } = NO_DECISIONS }: Problem): number[] {
  const all = new Set([...integers, ...domains.map((domain) => domain.variable)]);
  return [...all].filter((j) => j < (variables.declared ?? Infinity)).sort((a, b) => a - b);
}

/** Only the points that differ from each of those given in at least `least` decisions. */
export function apartFrom(problem: Problem, points: readonly Float64Array[], least: number): Reformulation {
  const { discrete = NO_DECISIONS, objective } = problem;
  const integers = new Set(discrete.integers);
  const domains = new Map(discrete.domains.map((domain) => [domain.variable, domain]));
  const [variables, rows, logic] = [[] as AddedVariable[], [] as AddedRow[], [] as LogicalConstraint[]];
  const entries: { row: number; column: number; value: number }[] = [];
  const owner = { name: 'apart', span: objective.span };
  for (const x of points) {
    const row = problem.rows.count + rows.length;
    let side = least;
    for (const j of decisionsOf(problem)) {
      const moves = otherDecisionsOf(problem, j, x[j], integers.has(j) ? undefined : domains.get(j));
      // From a bound, the distance itself counts the change, unless a long one would count as several.
      if (integers.has(j) && moves.length === 1 && (least === 1 || problem.upper[j] - problem.lower[j] < 2)) {
        const value = Math.round(x[j]) + 1 <= problem.upper[j] ? 1 : -1;
        entries.push({ row, column: j, value });
        side += value * Math.round(x[j]);
        continue;
      }
      for (const moved of moves) {
        const column = problem.variables.count + variables.push({ ...owner, lower: 0, upper: 1 }) - 1;
        const isUncounted = { op: 'compare', left: variable(column), relation: '<=', right: constant(0) } as const;
        logic.push({ ...owner, condition: { op: 'or', args: [isUncounted, moved] } });
        entries.push({ row, column, value: 1 });
      }
    }
    rows.push({ ...owner, lower: side, upper: Infinity });
  }
  const added = variables.map((_, k) => problem.variables.count + k);
  return keepingPoints('apart', {
    ...extend(problem, { variables, rows, entries }),
    discrete: { ...discrete, integers: [...discrete.integers, ...added], logic: [...discrete.logic, ...logic] },
  });
}
