// A flat problem as formulas again, for the formats that people read.
import { linearBodyOf, nonlinearPart, OBJECTIVE } from '../../model/body';
import { constant, type Expr, parameter, sum, variable, withArgs } from '../../model/expression/expression';
import { formulaFinder, type Problem } from '../../model/problem';
import { folder } from '../../model/expression/walk';
import { isPlain } from './formula';

export interface Limited {
  readonly body: Expr;
  /** Absent where there is no such bound. They are the same node in an equality. */
  readonly lower?: Expr;
  readonly upper?: Expr;
}

export interface Statements {
  /** The indices of the parameters that stay symbolic. Any other has done more than the formulas show, and is replaced by its value. */
  readonly parameters: readonly number[];
  readonly objective: Expr;
  variable(index: number): Limited;
  row(index: number): Limited;
  /** The objective, and the expressions of each variable and row that is not plain. Only these can share a part. */
  readonly formulas: readonly Expr[];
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

  const objective = formulaFor(OBJECTIVE);
  const formulas = [objective];
  /** A plain statement is made anew when it is asked for: all of them would take several times the memory of the problem. */
  const keepingFormulas = (count: number, make: (index: number) => Limited): ((index: number) => Limited) => {
    const kept = new Map<number, Limited>();
    for (let index = 0; index < count; index++) {
      const statement = make(index);
      const roots = rootsOf(statement);
      if (roots.every(isPlain)) continue;
      kept.set(index, statement);
      formulas.push(...roots);
    }
    return (index) => kept.get(index) ?? make(index);
  };

  return {
    parameters: parameters.flatMap(({ role }, k) => (role === 'numeric' ? [k] : [])),
    objective,
    variable: keepingFormulas(problem.variables.count, (j) => limited(variable(j), j, 'lower', 'upper')),
    row: keepingFormulas(problem.rows.count, (row) => limited(formulaFor(row), row, 'rowLower', 'rowUpper')),
    formulas,
    fixed,
  };
}

function isSame(a: Expr, b: Expr): boolean {
  return a === b || (a.op === 'constant' && b.op === 'constant' && a.value === b.value);
}

function rootsOf({ body, lower, upper }: Limited): Expr[] {
  return [body, lower, upper === lower ? undefined : upper].filter((root) => root !== undefined);
}
