import { indices } from '../../base/sequences';
import type { Watch } from '../../base/watch';
import {
  compare,
  type Condition,
  type Discrete,
  type Domain,
  type LogicalConstraint,
  NO_DECISIONS,
  type OrderedSet,
  type Relation,
} from '../../model/discrete/discrete';
import { constant, difference, type Expr, variable } from '../../model/expression/expression';
import { type AddedRow, extend } from '../../model/extend';
import type { Problem } from '../../model/problem';
import { type Coefficients, coefficientsOf } from './coefficients';

/** A row that holds only where a binary variable has some value. */
export interface Indicator {
  readonly variable: number;
  readonly value: 0 | 1;
  readonly row: AddedRow;
}

/** If the constraint is one that LP and MPS files have a form for. */
export function indicatorOf(
  { discrete, lower, upper }: Problem,
  { name, span, condition }: LogicalConstraint,
): Indicator | undefined {
  if (condition.op !== 'implies' || condition.otherwise) return undefined;
  const { premise, then } = condition;
  if (premise.op !== 'compare' || then.op !== 'compare' || premise.relation !== '=') return undefined;
  const [{ left, right }, { relation }, body] = [premise, then, difference(then.left, then.right)];
  if (left.op !== 'variable' || right.op !== 'constant' || (right.value !== 0 && right.value !== 1)) return undefined;
  if (lower[left.index] !== 0 || upper[left.index] !== 1 || !discrete?.integers.includes(left.index)) return undefined;
  if (body.degree !== 1 || !['<=', '=', '>='].includes(relation)) return undefined;
  const sides = { lower: relation === '<=' ? -Infinity : 0, upper: relation === '>=' ? Infinity : 0 };
  return { variable: left.index, value: right.value, row: { name, span, nonlinear: body, ...sides } };
}

/** 0, or anything in one interval above it. */
export function isSemiContinuous({ intervals }: Domain): boolean {
  return intervals.length === 2 && intervals[0][0] === 0 && intervals[0][1] === 0;
}

/** What an LP or MPS file lists of a problem whose `discrete` holds nothing else. */
export interface Listing extends Coefficients {
  readonly problem: Problem;
  readonly integers: ReadonlySet<number>;
  /** The bounds of these are those of their upper interval. */
  readonly semiContinuous: ReadonlySet<number>;
  readonly orderedSets: readonly OrderedSet[];
}

/** Readers disagree on an objective's constant, so it becomes the cost of a fixed variable. Throws `InputError`. */
export function listingOf(given: Problem, watch: Watch): Listing {
  const { integers, domains, orderedSets, logic } = given.discrete ?? NO_DECISIONS;
  const indicators = logic.flatMap((each) => indicatorOf(given, each) ?? []);
  const [lower, upper] = [given.lower.slice(), given.upper.slice()];
  for (const { variable, intervals } of domains)
    [lower[variable], upper[variable]] = [intervals[1][0], Math.min(intervals[1][1], upper[variable])];
  const problem = extend({ ...given, lower, upper }, { rows: indicators.map(({ row }) => row) });
  const { objective, constant, rows } = coefficientsOf(problem, watch);
  const own = {
    rows: rows.map((row, i) => (i < given.rows.count ? row : { ...row, indicator: indicators[i - given.rows.count] })),
    constant: 0,
    integers: new Set(integers),
    semiContinuous: new Set(domains.map(({ variable }) => variable)),
    orderedSets,
  };
  if (constant === 0) return { ...own, problem, objective };
  return {
    ...own,
    problem: extend(problem, {
      variables: [{ name: 'objective_constant', span: given.objective.span, lower: 1, upper: 1 }],
    }),
    objective: { ...objective, columns: [...objective.columns, lower.length], values: [...objective.values, constant] },
  };
}

export type LogicWords = Record<Exclude<Condition['op'], 'compare'> | 'otherwise', string> & {
  readonly relations: Readonly<Record<Relation, string>>;
};

export function conditionText(condition: Condition, text: (node: Expr) => string, words: LogicWords): string {
  const inner = (part: Condition): string =>
    part.op === 'compare' ? conditionText(part, text, words) : `(${conditionText(part, text, words)})`;
  switch (condition.op) {
    case 'compare':
      return `${text(condition.left)} ${words.relations[condition.relation]} ${text(condition.right)}`;
    case 'not':
      return `${words.not} (${conditionText(condition.arg, text, words)})`;
    case 'alldiff':
      return `${words.alldiff}(${condition.terms.map(text).join(', ')})`;
    case 'implies':
      return `${inner(condition.premise)} ${words.implies} ${inner(condition.then)}${condition.otherwise ? ` ${words.otherwise} ${inner(condition.otherwise)}` : ''}`;
    default:
      return (
        condition.args.map(inner).join(` ${words[condition.op]} `) ||
        `0 ${words.relations[condition.op === 'and' ? '=' : '!=']} 0`
      );
  }
}

/** A problem's logical constraints, and then each ordered set as one: all its members are 0, but for some run of neighbours. */
export function namedConditions({ logic, orderedSets }: Discrete): Pick<LogicalConstraint, 'name' | 'condition'>[] {
  const isZero = (j: number): Condition => compare(variable(j), '=', constant(0));
  const ofSets = orderedSets.map(({ name, type, variables }) => {
    const args = indices(Math.max(1, variables.length + 1 - type)).map((first): Condition => ({
      op: 'and',
      args: variables.toSpliced(first, type).map(isZero),
    }));
    return { name, condition: { op: 'or', args } as const };
  });
  return [...logic, ...ofSets];
}
