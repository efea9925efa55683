import { evaluator } from '../model/expression/evaluate';
import { constant, type Expr, product, sum, variable, withArgs } from '../model/expression/expression';
import { type AddedRow, extend, withoutObjective } from '../model/extend';
import { parameterValues, type Problem } from '../model/problem';
import { postOrder } from '../model/expression/walk';
import type { Reformulation } from './reformulation';
import { StandIns } from './stand-ins';

/** The search for a start stays near the given one, by this weight on the squared distance. */
const NEARNESS = 1e-4;
const ROW_MARGIN_WEIGHT = 0.1;

/** The objective's is that of row −1. */
export function rootsOf({ nonlinear, objective }: Problem): { root: Expr; row: number }[] {
  const roots = [...nonlinear].map(([row, root]) => ({ root, row }));
  return objective.nonlinear ? [{ root: objective.nonlinear, row: -1 }, ...roots] : roots;
}

/** Expressions that must be positive for a node to be smooth. */
export function conditionsOf(node: Expr): Expr[] {
  const [arg, exponent] = node.args as Expr[];
  if (node.op === 'power') return exponent.op === 'constant' && Number.isInteger(exponent.value) ? [] : [arg];
  if (node.op !== 'call') return [];
  switch (node.name) {
    case 'log':
    case 'log10':
    case 'sqrt':
      return [arg];
    case 'acosh':
      return [sum([arg, constant(-1)])];
    case 'asin':
    case 'acos':
    case 'atanh':
      return [sum([arg, constant(1)]), sum([arg, constant(1)], [-1, 1])];
    default:
      return [];
  }
}

function nodesOf(problem: Problem): Expr[] {
  return postOrder(
    rootsOf(problem).map(({ root }) => root),
    (node) => node.degree === 0,
  );
}

/**
 * The problem with a hidden variable u ≥ 0, and a row u = a, for the argument a of each logarithm, root and fractional
 * power. The method then keeps inside their domains, and can end on an edge of one. Undefined if there are none.
 */
export function domainVariables(problem: Problem): Reformulation | undefined {
  const valueOf = evaluator([], parameterValues(problem));
  const standIns = new StandIns(problem);
  const rewritten = standIns.rewritten((original, args) => {
    const node = withArgs(original, args);
    const [arg, ...rest] = args;
    const mayBeWhole = node.op === 'power' && (args[1].degree > 0 || Number.isInteger(valueOf(args[1])));
    const isGuarded = arg?.op === 'variable' && problem.lower[arg.index] >= 0;
    const needsOne = conditionsOf(node).includes(arg) && arg.degree > 0 && !mayBeWhole && !isGuarded;
    return needsOne ? withArgs(node, [standIns.of(arg, { lower: 0, start: 1 }), ...rest]) : node;
  });
  if (!rewritten) return undefined;
  // A conflict with a domain shows that some function has no value, which may be the objective: the rows may yet hold.
  return {
    name: 'domain variables',
    problem: rewritten,
    restore: (proposal) => ({ ...proposal, certificate: undefined }),
  };
}

/**
 * A problem whose solution is near x, and as far as it can be inside the linear rows and the domains of those functions
 * whose arguments are defined at x. Its first variables are the problem's own.
 */
export function domainProblem(problem: Problem, x: Float64Array): Problem {
  const valueOf = evaluator(x, parameterValues(problem));
  const { span } = problem.objective;
  const n = problem.variables.count;
  const margin = variable(n);
  const conditions = nodesOf(problem)
    .flatMap(conditionsOf)
    .filter((condition) => condition.degree > 0 && Number.isFinite(valueOf(condition)));
  const rows: AddedRow[] = conditions.map((condition) => ({
    name: '',
    span,
    lower: 0,
    upper: Infinity,
    nonlinear: sum([condition, margin], [1, -1]),
  }));

  const rowLower = problem.rowLower.map((bound, i) => (problem.nonlinear.has(i) ? -Infinity : bound));
  const rowUpper = problem.rowUpper.map((bound, i) => (problem.nonlinear.has(i) ? Infinity : bound));
  const squares = Array.from(x.subarray(0, n), (value, j): Expr => {
    const offset = sum([variable(j), constant(-value)]);
    return product(offset, offset);
  });
  const linear = withoutObjective({ ...problem, rowLower, rowUpper, nonlinear: new Map(), start: x.slice(0, n) });
  const entries = [...rowLower.keys()]
    .filter((i) => Number.isFinite(rowLower[i]) !== Number.isFinite(rowUpper[i]))
    .map((row) => ({ row, column: n + 1, value: Number.isFinite(rowLower[row]) ? -1 : 1 }));
  // The rows have a margin of their own, since they may leave no room for one.
  const variables = [
    { name: '', span, lower: -Infinity, upper: 1, cost: -1 },
    { name: '', span, lower: 0, upper: 1, cost: -ROW_MARGIN_WEIGHT },
  ];
  const extended = extend(linear, { variables, rows, entries });
  const weights = squares.map((_, j) => NEARNESS / (1 + x[j] ** 2));
  return { ...extended, objective: { ...extended.objective, nonlinear: sum(squares, weights) } };
}
