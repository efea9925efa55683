// A flat problem as formulas again, for the formats that people read.
import { linearBodyOf, nonlinearPart, OBJECTIVE } from '../../model/body';
import { constant, type Expr, parameter, sum, variable, withArgs } from '../../model/expression/expression';
import { formulaFinder, type Problem } from '../../model/problem';
import { folder } from '../../model/expression/walk';

export interface Limited {
  readonly body: Expr;
  /** Absent where there is no such bound. They are the same node in an equality. */
  readonly lower?: Expr;
  readonly upper?: Expr;
}

export interface Statements {
  /** The indices of the parameters that stay symbolic. Any other has done more than the formulas show, and is replaced by its value. */
  readonly parameters: readonly number[];
  readonly variables: readonly Limited[];
  readonly objective: Expr;
  readonly rows: readonly Limited[];
  /** Replaces the parameters that do not stay symbolic, in any other expression of the problem. */
  fixed(node: Expr): Expr;
}

export function statementsOf(problem: Problem): Statements {
  const { parameters } = problem;
  const fixed = folder<Expr>((node, args) => {
    if (node.op !== 'parameter') return withArgs(node, args);
    return parameters[node.index].role === 'numeric' ? parameter(node.index) : constant(parameters[node.index].value);
  });
  const links = problem.links.map((link) => ({ ...link, formula: fixed(link.formula) }));
  const formulaOf = formulaFinder({ ...problem, links });
  const limited = (body: Expr, index: number, low: 'lower' | 'rowLower', high: 'upper' | 'rowUpper'): Limited => {
    const lower =
      formulaOf(low, index) ?? (problem[low][index] === -Infinity ? undefined : constant(problem[low][index]));
    const upper =
      formulaOf(high, index) ?? (problem[high][index] === Infinity ? undefined : constant(problem[high][index]));
    return { body, lower, upper: lower && upper && isSame(lower, upper) ? lower : upper };
  };
  /** Its curved terms come first. */
  const formulaFor = (owner: number): Expr => {
    const [root, linear] = [nonlinearPart(problem, owner), linearBodyOf(problem, owner, formulaOf)];
    if (!root) return linear;
    const curved = fixed(root);
    const { args, weights } = curved.op === 'sum' ? curved : sum([curved]);
    const isKept = (_: unknown, k: number): boolean => weights[k] !== 0;
    return sum([...args.filter(isKept), ...linear.args], [...weights.filter(isKept), ...linear.weights]);
  };

  return {
    parameters: parameters.flatMap(({ role }, k) => (role === 'numeric' ? [k] : [])),
    variables: Array.from(problem.lower, (_, j) => limited(variable(j), j, 'lower', 'upper')),
    fixed,
    objective: formulaFor(OBJECTIVE),
    rows: Array.from(problem.rowLower, (_, row) => limited(formulaFor(row), row, 'rowLower', 'rowUpper')),
  };
}

function isSame(a: Expr, b: Expr): boolean {
  return a === b || (a.op === 'constant' && b.op === 'constant' && a.value === b.value);
}

/** Every expression that a writer prints. */
export function rootsOf({ variables, objective, rows }: Statements): Expr[] {
  return [
    objective,
    ...[...variables, ...rows].flatMap(({ body, lower, upper }) =>
      [body, lower ?? [], (upper !== lower && upper) || []].flat(),
    ),
  ];
}
