import { constant, variable } from '../expression/expression';
import type { Problem } from '../problem';
import { compare, type Condition, discreteOf } from './discrete';
import { nearestInterval } from './held';

/** The problem without the decisions that a point makes. Undefined unless those are only integers and intervals. */
export function withOtherDecisions(problem: Problem, x: Float64Array): Problem | undefined {
  const { discrete, lower, upper } = problem;
  if (!discrete || discreteOf({ ...discrete, integers: [], domains: [] })) return undefined;
  const args: Condition[] = [];
  const leave = (j: number, below = -Infinity, above = Infinity): void => {
    if (below > -Infinity && below >= lower[j]) args.push(compare(variable(j), '<=', constant(below)));
    if (above < Infinity && above <= upper[j]) args.push(compare(variable(j), '>=', constant(above)));
  };
  for (const j of discrete.integers) leave(j, Math.round(x[j]) - 1, Math.round(x[j]) + 1);
  for (const domain of discrete.domains) {
    const k = domain.intervals.indexOf(nearestInterval(domain, x[domain.variable]));
    leave(domain.variable, domain.intervals[k - 1]?.[1], domain.intervals[k + 1]?.[0]);
  }
  const logic = [{ name: '', span: problem.objective.span, condition: { op: 'or', args } as const }];
  return { ...problem, discrete: { ...discrete, logic } };
}
