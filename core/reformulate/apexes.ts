import { clamp } from '../linalg/vector';
import { evaluator } from '../model/expression/evaluate';
import { type Expr, withArgs } from '../model/expression/expression';
import { rangeFinder } from '../model/expression/interval';
import { parameterValues, type Problem } from '../model/problem';
import { folder, postOrder } from '../model/expression/walk';
import { isSameExpression } from '../structure/kinks';
import { rootsOf } from './domain';
import { keepingPoints, type Reformulation } from './reformulation';
import { StandIns } from './stand-ins';

function isSquareOfSum(node: Expr): boolean {
  const isSquare =
    node.degree === 2 &&
    (node.op === 'power' || (node.op === 'product' && isSameExpression(node.args[0], node.args[1])));
  return isSquare && postOrder([node]).some((part) => part.op === 'sum' && part.args.length > 1 && part.degree > 0);
}

/**
 * At a norm's kink both S and t vanish in S/t. If S is (x − 1000)² + …, rounding in the subtraction then decides the
 * gradient. So each sum that is squared there gets a hidden variable, which moves the kink to the origin, where floats
 * are dense.
 */
export function apexesAtOrigin(problem: Problem): Reformulation | undefined {
  const nodes = postOrder(
    rootsOf(problem).map(({ root }) => root),
    (node) => node.degree !== Infinity,
  );
  const rangeOf = rangeFinder(problem.lower, problem.upper, parameterValues(problem));
  const apexes = new Set(
    nodes.filter((node) => node.op === 'quotient' && node.args[0].degree === 2 && rangeOf(node.args[1]).lo === 0),
  );
  if (apexes.size === 0) return undefined;

  const valueAtStart = evaluator(
    problem.start.map((value, j) => clamp(value || 0, problem.lower[j], problem.upper[j])),
    parameterValues(problem),
  );
  const standIns = new StandIns(problem);
  const separate = folder<Expr>((node, args) => {
    if (!isSquareOfSum(node)) return withArgs(node, args);
    const v = standIns.of(args[0], { start: valueAtStart(args[0]) });
    return withArgs(node, [v, node.op === 'power' ? args[1] : v]);
  });
  const rewritten = standIns.rewritten((node, args) =>
    withArgs(node, apexes.has(node) ? [separate(args[0]), args[1]] : args),
  );
  return rewritten && keepingPoints('apexes', rewritten);
}
