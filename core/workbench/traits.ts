// What decides which views suit a model, and which are quick enough to start unasked.
import { degreeFrom } from '../model/expression/degree';
import type { Expr } from '../model/expression/expression';
import { folder, postOrder } from '../model/expression/walk';
import type { Problem } from '../model/problem';

/** Up to this many variables and rows, and operations in their formulas, a study takes no time worth asking about. */
const SMALL = { names: 600, operations: 20_000 };

export interface Traits {
  readonly isSmall: boolean;
  /** It is continuous, and linear or quadratic between its kinks. */
  readonly mayHaveRegions: boolean;
}

export function traitsOf({ variables, rows, nonlinear, objective, discrete }: Problem): Traits {
  const roots = [...nonlinear.values(), ...(objective.nonlinear ? [objective.nonlinear] : [])];
  const isShort = postOrder(roots).length <= SMALL.operations;
  const isKink = (node: Expr): boolean =>
    node.op === 'min' || node.op === 'max' || (node.op === 'call' && node.name === 'abs');
  const degreeOf = folder<number>((node, degrees) =>
    node.op === 'variable' ? 1 : isKink(node) ? degrees.reduce((a, b) => Math.max(a, b)) : degreeFrom(node, degrees),
  );
  return {
    isSmall: isShort && (variables.declared ?? variables.count) + rows.count <= SMALL.names,
    mayHaveRegions:
      !discrete && isShort && roots.every((root) => degreeOf(root) <= (root === objective.nonlinear ? 2 : 1)),
  };
}
