import { constant, variable } from '../expression/expression';
import type { Problem } from '../problem';
import { type Condition, discreteOf, type Domain } from './discrete';
import { nearestInterval } from './held';

/** The ways in which a variable can make another decision than it does at a value: a lower one, and a higher one. It is whole unless it has a domain. */
export function otherDecisionsOf({ lower, upper }: Problem, j: number, value: number, domain?: Domain): Condition[] {
  const k = domain?.intervals.indexOf(nearestInterval(domain, value)) ?? NaN;
  const [below = NaN, above = NaN] = domain
    ? [domain.intervals[k - 1]?.[1], domain.intervals[k + 1]?.[0]]
    : [Math.round(value) - 1, Math.round(value) + 1];
  const beyond = (relation: '<=' | '>=', side: number): Condition[] => [
    { op: 'compare', left: variable(j), relation, right: constant(side) },
  ];
  return [...(below >= lower[j] ? beyond('<=', below) : []), ...(above <= upper[j] ? beyond('>=', above) : [])];
}

/** The problem without the decisions that a point makes. Undefined unless those are only integers and intervals. */
export function withOtherDecisions(problem: Problem, x: Float64Array): Problem | undefined {
  const { discrete } = problem;
  if (!discrete || discreteOf({ ...discrete, integers: [], domains: [] })) return undefined;
  const args = [
    ...discrete.integers.flatMap((j) => otherDecisionsOf(problem, j, x[j])),
    ...discrete.domains.flatMap((domain) => otherDecisionsOf(problem, domain.variable, x[domain.variable], domain)),
  ];
  const logic = [{ name: '', span: problem.objective.span, condition: { op: 'or', args } as const }];
  return { ...problem, discrete: { ...discrete, logic } };
}
