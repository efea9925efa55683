import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import type { Expr } from '../expression/expression';

/** What a problem asks beyond its rows and bounds. Without it, the problem is its own continuous relaxation. */
export interface Discrete {
  /** The variables that must be whole, ascending. A binary one also has the bounds 0 and 1. */
  readonly integers: readonly number[];
  readonly domains: readonly Domain[];
  readonly orderedSets: readonly OrderedSet[];
  readonly logic: readonly LogicalConstraint[];
  readonly complementarities: readonly Complementarity[];
}

/** `body` lies within its bounds. `other` is at least 0 where it is at the lower, at most 0 at the upper, and 0 between. */
export interface Complementarity {
  readonly name: string;
  readonly span: Span;
  readonly lower?: Expr;
  readonly body: Expr;
  readonly upper?: Expr;
  readonly other: Expr;
}

/** `in {2, 5, 11}`, `in {0} union interval[20, 50]`, or a semi-continuous variable. Its bounds lie within their hull. */
export interface Domain {
  readonly variable: number;
  /** Closed, disjoint and ascending; at least two. A single value has equal ends. */
  readonly intervals: readonly (readonly [lower: number, upper: number])[];
}

/** A special ordered set: at most `type` of its variables are not 0, and those are neighbours in the order of the weights. */
export interface OrderedSet {
  readonly name: string;
  readonly span: Span;
  readonly type: 1 | 2;
  /** By ascending weight. */
  readonly variables: readonly number[];
  readonly weights: readonly number[];
}

/** An indicator, a disjunction or `alldiff`. It is no row, and has no dual. */
export interface LogicalConstraint {
  readonly name: string;
  readonly span: Span;
  readonly condition: Condition;
}

export type Relation = '<' | '<=' | '=' | '!=' | '>=' | '>';

export type Condition =
  | { readonly op: 'compare'; readonly left: Expr; readonly relation: Relation; readonly right: Expr }
  /** With no arguments, `and` is true and `or` is false. */
  | { readonly op: 'and' | 'or'; readonly args: readonly Condition[] }
  | { readonly op: 'not'; readonly arg: Condition }
  | { readonly op: 'implies'; readonly premise: Condition; readonly then: Condition; readonly otherwise?: Condition }
  | { readonly op: 'alldiff'; readonly terms: readonly Expr[] };

/** Undefined if every part is empty. */
export function discreteOf({
  integers = [],
  domains = [],
  orderedSets = [],
  logic = [],
  complementarities = [],
}: Partial<Discrete>): Discrete | undefined {
  const isEmpty = [integers, domains, orderedSets, logic, complementarities].every((part) => part.length === 0);
  return isEmpty ? undefined : { integers, domains, orderedSets, logic, complementarities };
}

/** A part that conditions share, as those of `<==>` do, is listed once. */
export function termsOf(conditions: readonly Condition[]): Expr[] {
  const met = new Set(conditions);
  const terms: Expr[] = [];
  for (const condition of met) {
    if (condition.op === 'compare') terms.push(condition.left, condition.right);
    else if (condition.op === 'alldiff') for (const term of condition.terms) terms.push(term);
    else if (condition.op === 'not') met.add(condition.arg);
    else if (condition.op !== 'implies') for (const arg of condition.args) met.add(arg);
    else for (const part of [condition.premise, condition.then, condition.otherwise]) if (part) met.add(part);
  }
  return terms;
}

export function expressionsIn(discrete: Discrete | undefined): Expr[] {
  if (!discrete) return [];
  const paired = discrete.complementarities.flatMap(({ lower, body, upper, other }) =>
    [lower ?? [], body, upper ?? [], other].flat(),
  );
  return [...termsOf(discrete.logic.map(({ condition }) => condition)), ...paired];
}

export const NO_DECISIONS: Discrete = { integers: [], domains: [], orderedSets: [], logic: [], complementarities: [] };

export function compare(left: Expr, relation: Relation, right: Expr): Condition {
  return { op: 'compare', left, relation, right };
}

/** A function that gives a condition with each of its terms replaced. A part that is shared stays so. */
export function termMapper(apply: (term: Expr) => Expr): (condition: Condition) => Condition {
  const known = new Map<Condition, Condition>();
  const inner = (part: Condition): Condition => getOrInsert(known, part, () => mapped(part));
  const mapped = (condition: Condition): Condition => {
    switch (condition.op) {
      case 'compare':
        return compare(apply(condition.left), condition.relation, apply(condition.right));
      case 'alldiff':
        return { op: 'alldiff', terms: condition.terms.map(apply) };
      case 'not':
        return { op: 'not', arg: inner(condition.arg) };
      case 'implies': {
        const { premise, then, otherwise } = condition;
        return { op: 'implies', premise: inner(premise), then: inner(then), otherwise: otherwise && inner(otherwise) };
      }
      default:
        return { op: condition.op, args: condition.args.map(inner) };
    }
  };
  return inner;
}
