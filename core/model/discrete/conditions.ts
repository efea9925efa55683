import { fault } from '../../base/diagnostic';
import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import type { Box } from '../box';
import { evaluator } from '../expression/evaluate';
import { difference, type Expr } from '../expression/expression';
import { folder } from '../expression/walk';
import { extend } from '../extend';
import { evaluatorAtOrigin, withLinearRows } from '../linear-rows';
import { parameterValues, type Problem } from '../problem';
import { leastSize, sizeFinder, unitsOf } from '../units';
import type { Complementarity, Condition, LogicalConstraint, Relation } from './discrete';

// Logical conditions in negation normal form, whose leaves are bounds on one expression each. Parts may be shared.

/** A strict inequality between values that need not be whole holds by this share of the least size in it. That is within the usual gap. */
const STRICT_MARGIN = 5e-7;
/** But by no more than this. Large numbers, such as times in seconds, often differ only in their last digits. */
const WIDEST_MARGIN = 1e-4;
/** And by this share of the numbers that it compares, so that the errors of a solve cannot close it. */
const LEAST_MARGIN = 1e-10;
/** Each pair of an `alldiff` takes a binary variable and two rows. */
const MOST_PAIRS = 100_000;

/** lower ≤ body ≤ upper, where one side may be missing. */
export interface Atom {
  readonly op: 'atom';
  readonly body: Expr;
  readonly lower: number;
  readonly upper: number;
  /** Its side is only the margin of a strict inequality with 0. */
  readonly hasMargin?: boolean;
}

export type Normal = Atom | { readonly op: 'and' | 'or'; readonly args: readonly Normal[] };

export interface NormalConstraint {
  readonly name: string;
  readonly span: Span;
  readonly normal: Normal;
}

const OPPOSITE: Record<Relation, Relation> = { '<': '>=', '<=': '>', '=': '!=', '!=': '=', '>=': '<', '>': '<=' };

/** Whether an expression is whole wherever the integer variables are. */
export function wholeness(problem: Problem): (node: Expr) => boolean {
  const whole = new Set(problem.discrete?.integers);
  for (const { variable, intervals } of problem.discrete?.domains ?? [])
    if (intervals.every(([lower, upper]) => lower === upper && Number.isInteger(lower))) whole.add(variable);
  const valueOf = evaluator([], parameterValues(problem));
  return folder<boolean>((node, args) => {
    if (node.degree === 0) return Number.isInteger(valueOf(node));
    if (node.op === 'variable')
      return (
        whole.has(node.index) ||
        (problem.lower[node.index] === problem.upper[node.index] && Number.isInteger(problem.lower[node.index]))
      );
    if (node.op === 'sum') return args.every(Boolean) && node.weights.every(Number.isInteger);
    return (
      args.every(Boolean) &&
      (['product', 'min', 'max'].includes(node.op) ||
        (node.op === 'call' && node.name === 'abs') ||
        (node.op === 'power' && node.degree < Infinity))
    );
  });
}

function joined(op: 'and' | 'or', args: readonly Normal[]): Normal {
  const flat = [...new Set(args.flatMap((arg) => (arg.op === op ? arg.args : [arg])))];
  return flat.length === 1 ? flat[0] : { op, args: flat };
}

/** Throws `InputError`. */
function normaliser(problem: Problem, marginOf: (body: Expr) => number): (constraint: LogicalConstraint) => Normal {
  const isWhole = wholeness(problem);
  const valueOf = evaluator([], parameterValues(problem));
  const compare = (left: Expr, relation: Relation, right: Expr): Normal => {
    if (relation === '!=') return joined('or', [compare(left, '<', right), compare(left, '>', right)]);
    const body = difference(left, right);
    if (relation === '=') return { op: 'atom', body, lower: 0, upper: 0 };
    const sign = relation.startsWith('>') ? 1 : -1;
    const beyond = (side: number, hasMargin?: boolean): Atom =>
      sign > 0
        ? { op: 'atom', body, lower: side, upper: Infinity, hasMargin }
        : { op: 'atom', body, lower: -Infinity, upper: -side + 0, hasMargin };
    if (relation.endsWith('=')) return beyond(0);
    // Beside a whole expression, a number leaves a known gap to the next whole one.
    const [varying, level] =
      left.degree === 0 ? [right, -valueOf(left)] : right.degree === 0 ? [left, valueOf(right)] : [body, 0];
    return isWhole(varying) ? beyond(Math.floor(sign * level) + 1 - sign * level) : beyond(marginOf(body), true);
  };

  let pairs = 0;
  const known = [new Map<Condition, Normal>(), new Map<Condition, Normal>()];
  return ({ name, span, condition: whole }) => {
    const normal = (condition: Condition, holds: boolean): Normal =>
      getOrInsert(known[Number(holds)], condition, () => expand(condition, holds));
    const expand = (condition: Condition, holds: boolean): Normal => {
      const [all, any] = holds ? (['and', 'or'] as const) : (['or', 'and'] as const);
      switch (condition.op) {
        case 'compare':
          return compare(condition.left, holds ? condition.relation : OPPOSITE[condition.relation], condition.right);
        case 'not':
          return normal(condition.arg, !holds);
        case 'alldiff': {
          const { terms } = condition;
          if ((pairs += (terms.length * (terms.length - 1)) / 2) > MOST_PAIRS) {
            const message = `With '${name}', alldiff compares ${pairs} pairs, and at most ${MOST_PAIRS} can be solved. Use one binary variable for each item and value instead.`;
            throw fault('limit', message, span);
          }
          return joined(
            all,
            terms.flatMap((a, k) => terms.slice(0, k).map((b) => compare(a, holds ? '!=' : '=', b))),
          );
        }
        case 'implies': {
          const { premise, then, otherwise } = condition;
          const first = joined(any, [normal(premise, !holds), normal(then, holds)]);
          return otherwise
            ? joined(all, [first, joined(any, [normal(premise, holds), normal(otherwise, holds)])])
            : first;
        }
        default:
          return joined(
            condition.op === 'and' ? all : any,
            condition.args.map((arg) => normal(arg, holds)),
          );
      }
    };
    return normal(whole, true);
  };
}

/** The ways in which a complementarity can hold. */
function casesOf({ lower, body, upper, other }: Complementarity): Normal {
  const atom = (body: Expr, lower: number, upper: number): Atom => ({ op: 'atom', body, lower, upper });
  const [above, below] = [lower && difference(body, lower), upper && difference(upper, body)];
  const inside = [above, below].flatMap((room) => (room ? [atom(room, 0, Infinity)] : []));
  const cases = [
    atom(other, 0, 0),
    ...(above ? [joined('and', [atom(above, -Infinity, 0), atom(other, 0, Infinity)])] : []),
    ...(below ? [joined('and', [atom(below, -Infinity, 0), atom(other, -Infinity, 0)])] : []),
  ];
  return joined('and', [...inside, joined('or', cases)]);
}

/** How often each part is used. */
export function usesIn(constraints: readonly NormalConstraint[]): Map<Normal, number> {
  const uses = new Map<Normal, number>();
  const use = (part: Normal): unknown => uses.set(part, (uses.get(part) ?? 0) + 1);
  for (const { normal } of constraints) use(normal);
  for (const part of uses.keys()) if (part.op !== 'atom') part.args.forEach(use);
  return uses;
}

function normalLogic(problem: Problem, marginOf: (body: Expr) => number): NormalConstraint[] {
  const normalOf = normaliser(problem, marginOf);
  return (problem.discrete?.logic ?? []).map((each) => ({ name: each.name, span: each.span, normal: normalOf(each) }));
}

/** The units of a problem's variables, with the comparisons of its logic taken as rows. Throws `InputError`. */
export function unitsWithLogic(problem: Problem, box: Box = problem): Float64Array {
  const { span } = problem.objective;
  const rows = [...usesIn(normalLogic(problem, () => 0)).keys()].flatMap((part) =>
    part.op === 'atom' && part.body.degree === 1 ? [{ ...part, name: '', span, nonlinear: part.body }] : [],
  );
  return unitsOf(withLinearRows(rows.length > 0 ? extend(problem, { rows }) : problem), box);
}

/** The least size that matters in a comparison. The units are worked out only if one is asked for. */
export function comparisonSizes(problem: Problem): (body: Expr) => number {
  const { lower, upper } = problem;
  let sizeOf: ((root: Expr) => number) | undefined;
  const finder = (): ((root: Expr) => number) =>
    sizeFinder(
      problem,
      unitsWithLogic(problem).map((unit, j) => Math.min(unit, Math.abs(upper[j] - lower[j]) || unit)),
    );
  return (body) => (sizeOf ??= finder())(body) || 1;
}

function marginFinder(problem: Problem): (body: Expr) => number {
  const sizeOf = comparisonSizes(problem);
  const atOrigin = evaluatorAtOrigin(problem);
  return (body) =>
    Math.min(STRICT_MARGIN * sizeOf(body), WIDEST_MARGIN) +
    LEAST_MARGIN * Math.max(sizeOf(body), leastSize([Math.abs(atOrigin(body))]));
}

const normalForms = new WeakMap<Problem, readonly NormalConstraint[]>();

/** A problem's logical constraints. Throws `InputError`. */
export function logicIn(problem: Problem): readonly NormalConstraint[] {
  return getOrInsert(normalForms, problem, () => normalLogic(problem, marginFinder(problem)));
}

export function hasMargins(problem: Problem): boolean {
  return [...usesIn(logicIn(problem)).keys()].some((part) => part.op === 'atom' && part.hasMargin);
}

/** Its logical constraints and its complementarities. */
export function conditionsIn(problem: Problem): NormalConstraint[] {
  const pairs = problem.discrete?.complementarities ?? [];
  return [...logicIn(problem), ...pairs.map((pair) => ({ name: pair.name, span: pair.span, normal: casesOf(pair) }))];
}

/** The atoms by which a condition comes nearest to holding, and by how much the worst of them misses. */
export interface Case {
  readonly atoms: readonly Atom[];
  readonly violation: number;
}

/** Gives the nearest case of any condition. `violationOf` is at most 0 for an atom that holds. */
export function caseFinder(violationOf: (atom: Atom) => number): (normal: Normal) => Case {
  const known = new Map<Normal, Case>();
  const find = (normal: Normal): Case => {
    if (normal.op === 'atom') {
      const violation = violationOf(normal);
      return { atoms: [normal], violation: Number.isNaN(violation) ? Infinity : violation };
    }
    const parts = normal.args.map(nearest);
    if (normal.op === 'or')
      return parts.reduce((best, part) => (part.violation < best.violation ? part : best), {
        atoms: [],
        violation: Infinity,
      });
    return {
      atoms: [...new Set(parts.flatMap(({ atoms }) => atoms))],
      violation: parts.reduce((worst, { violation }) => Math.max(worst, violation), -Infinity),
    };
  };
  const nearest = (normal: Normal): Case => getOrInsert(known, normal, () => find(normal));
  return nearest;
}
