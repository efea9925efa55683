import { evaluator } from './expression/evaluate';
import { Expander, IN_FORMULAS, UNIT } from './expression/expand';
import { constant, type Expr, sum } from './expression/expression';
import { folder } from './expression/walk';
import { withoutObjective } from './extend';
import { type Link, parameterValues, type Problem } from './problem';
import type { Goal } from './script-host';

/** The problem with another objective, whose linear terms are costs. With `isExact`, each of those keeps its formula. */
export function withObjective(problem: Problem, { name, sense, root }: Goal, isExact = false): Problem {
  const plain = withoutObjective(problem);
  const { args, weights } = root.op === 'sum' ? root : sum([root]);
  const termsOf = (isCurved: boolean) =>
    sum(
      args.filter(({ degree }) => degree > 1 === isCurved),
      weights.filter((_, k) => args[k].degree > 1 === isCurved),
      root.span,
    );
  const formulas = new Expander(IN_FORMULAS).affine(termsOf(false));
  const valueOf = evaluator([], parameterValues(problem));
  const isLive = folder<boolean>((node, parts) => node.op === 'parameter' || parts.includes(true));
  const links = [...plain.links];
  const linked = (target: Link['target'], index: number, formula: Expr): number => {
    if (isExact || isLive(formula)) links.push({ target, index, formula });
    return valueOf(formula);
  };
  const cost = plain.objective.cost.slice();
  for (const [j, formula] of formulas) if (j !== UNIT) cost[j] = linked('cost', j, formula);
  const objective = {
    name,
    sense,
    span: root.span ?? plain.objective.span,
    constant: linked('constant', 0, formulas.get(UNIT) ?? constant(0)),
    cost,
    nonlinear: root.degree > 1 ? termsOf(true) : undefined,
  };
  return { ...plain, objective, links };
}
