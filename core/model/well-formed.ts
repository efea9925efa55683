import { nonlinearParts } from './body';
import { hasCrossedBounds } from './crossed';
import { evaluator } from './expression/evaluate';
import type { Expr } from './expression/expression';
import { parameterValues, type Problem } from './problem';
import { postOrder } from './expression/walk';

export const UNDEFINED_FORMULA = 'A formula has no value at these values of the parameters.';

const riskyByTerms = new WeakMap<Problem['nonlinear'], { objective?: Expr; risky: Expr[] }>();

/** The parts of the nonlinear terms that have parameters but no variables, and can be undefined. */
function riskyParts(problem: Problem): Expr[] {
  const { nonlinear } = problem;
  const { nonlinear: objective } = problem.objective;
  const known = riskyByTerms.get(nonlinear);
  if (known && known.objective === objective) return known.risky;
  const nodes = postOrder(nonlinearParts(problem));
  const risky = nodes.filter(
    ({ degree, op }) => degree === 0 && (op === 'call' || op === 'power' || op === 'quotient'),
  );
  riskyByTerms.set(nonlinear, { objective, risky });
  return risky;
}

/** A formula that has no value, as log(p) has none at p < 0. */
export function undefinedFormula(problem: Problem): Expr | undefined {
  const { objective, matrix, links, parameters } = problem;
  if (parameters.length === 0) return undefined;
  const link = links.find(({ target, index }) => {
    if (target === 'constant') return !Number.isFinite(objective.constant);
    if (target === 'cost' || target === 'matrix')
      return !Number.isFinite((target === 'cost' ? objective.cost : matrix.value)[index]);
    return Number.isNaN(problem[target][index]);
  });
  const valueOf = evaluator([], parameterValues(problem));
  return link?.formula ?? riskyParts(problem).find((part) => Number.isNaN(valueOf(part)));
}

/** Whether every formula has a value, and no bounds cross. */
export function isWellFormed(problem: Problem): boolean {
  return !undefinedFormula(problem) && !hasCrossedBounds(problem);
}
