import type { Span } from '../base/source';
import { constant, type Expr, product, sum, type Sum, variable } from './expression/expression';
import { type formulaFinder, type Problem } from './problem';

/** Stands for the objective in place of a row's index. */
export const OBJECTIVE = -1;

export function nonlinearPart(problem: Problem, owner: number): Expr | undefined {
  return owner === OBJECTIVE ? problem.objective.nonlinear : problem.nonlinear.get(owner);
}

/** Where the objective or a row is declared. */
export function spanOfOwner(problem: Problem, owner: number): Span {
  return owner === OBJECTIVE ? problem.objective.span : problem.rows.span(owner);
}

/** Those of the rows, and then the objective's. */
export function nonlinearParts({ nonlinear, objective }: Problem): Expr[] {
  return [...nonlinear.values(), ...(objective.nonlinear ? [objective.nonlinear] : [])];
}

/** The linear terms of the objective or of a row, with the objective's constant. A number that has a formula is that. */
export function linearBodyOf(problem: Problem, owner: number, formulaOf?: ReturnType<typeof formulaFinder>): Sum {
  const args: Expr[] = [];
  const weights: number[] = [];
  const add = (j: number, weight: number, formula?: Expr): void => {
    if (weight === 0 && !formula) return;
    args.push(formula ? product(formula, variable(j)) : variable(j));
    weights.push(formula ? 1 : weight);
  };
  const { matrix, objective } = problem;
  if (owner !== OBJECTIVE) {
    for (let p = matrix.start[owner]; p < matrix.start[owner + 1]; p++)
      add(matrix.index[p], matrix.value[p], formulaOf?.('matrix', p));
    return sum(args, weights);
  }
  objective.cost.forEach((cost, j) => add(j, cost, formulaOf?.('cost', j)));
  const offset = formulaOf?.('constant', 0) ?? (objective.constant !== 0 && constant(objective.constant));
  return offset ? sum([...args, offset], [...weights, 1]) : sum(args, weights);
}

/** The whole of the objective or of a row's body, as one expression. */
export function bodyOf(problem: Problem, owner: number, formulaOf?: ReturnType<typeof formulaFinder>): Sum {
  const [linear, root] = [linearBodyOf(problem, owner, formulaOf), nonlinearPart(problem, owner)];
  return root ? sum([...linear.args, root], [...linear.weights, 1]) : linear;
}
