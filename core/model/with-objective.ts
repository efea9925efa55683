import { evaluator } from './expression/evaluate';
import { constant, type Expr, product, quotient, sum } from './expression/expression';
import { folder, postOrder } from './expression/walk';
import { withoutObjective } from './extend';
import { type Link, parameterValues, type Problem } from './problem';
import type { Goal } from './script-host';

/** An affine expression's constant and coefficients, each as a formula without variables. */
export function affineFormulas(root: Expr): { offset: Expr; slopes: Map<number, Expr> } {
  const factors = new Map<Expr, Expr[]>([[root, [constant(1)]]]);
  const [offsets, slopes] = [[] as Expr[], new Map<number, Expr[]>()];
  const add = <Key>(lists: Map<Key, Expr[]>, key: Key, term: Expr): unknown =>
    lists.get(key)?.push(term) ?? lists.set(key, [term]);
  for (const node of postOrder([root]).toReversed()) {
    const own = factors.get(node);
    if (!own) continue;
    const factor = own.length === 1 ? own[0] : sum(own);
    const [left, right] = node.args;
    if (node.degree === 0) offsets.push(product(factor, node));
    else if (node.op === 'variable') add(slopes, node.index, factor);
    else if (node.op === 'sum') node.args.forEach((arg, k) => add(factors, arg, sum([factor], [node.weights[k]])));
    else if (node.op === 'quotient') add(factors, left, quotient(factor, right));
    else if (node.op === 'power') add(factors, left, factor);
    else if (left.degree === 0) add(factors, right, product(factor, left));
    else add(factors, left, product(factor, right));
  }
  return { offset: sum(offsets), slopes: new Map([...slopes].map(([j, terms]) => [j, sum(terms)])) };
}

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
  const { offset, slopes } = affineFormulas(termsOf(false));
  const valueOf = evaluator([], parameterValues(problem));
  const isLive = folder<boolean>((node, parts) => node.op === 'parameter' || parts.includes(true));
  const links = [...plain.links];
  const linked = (target: Link['target'], index: number, formula: Expr): number => {
    if (isExact || isLive(formula)) links.push({ target, index, formula });
    return valueOf(formula);
  };
  const cost = plain.objective.cost.slice();
  for (const [j, formula] of slopes) cost[j] = linked('cost', j, formula);
  const objective = {
    name,
    sense,
    span: root.span ?? plain.objective.span,
    constant: linked('constant', 0, offset),
    cost,
    nonlinear: root.degree > 1 ? termsOf(true) : undefined,
  };
  return { ...plain, objective, links };
}
