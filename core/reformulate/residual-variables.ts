// Rewrites that keep a penalty's huge weight apart from the other costs.
import { type Expr, sum, withArgs } from '../model/expression/expression';
import { withLinearRows } from '../model/linear-rows';
import type { Problem } from '../model/problem';
import { keepingPoints, type Reformulation } from './reformulation';
import { smoothForm } from './smooth-form';
import { StandIns } from './stand-ins';

/**
 * The problem with a hidden variable r, and a row r = a, for each affine formula a inside a curved term. The Hessian of
 * 1e9·(x + y − 1e6)² drowns the other terms in x and y. That of 1e9·r² does not hold those variables at all.
 */
export function residualVariables(problem: Problem): Reformulation | undefined {
  const standIns = new StandIns(problem);
  const residual = (arg: Expr): Expr => (arg.degree !== 1 || arg.op === 'variable' ? arg : standIns.of(arg));
  const rewritten = standIns.rewritten((node, args) =>
    withArgs(node, node.degree > 1 && node.op !== 'sum' ? args.map(residual) : args),
  );
  return rewritten && keepingPoints('residual variables', withLinearRows(rewritten));
}

/**
 * Replaces each |a| that is pressed down, with a affine, by p + n, where p = a + n and neither is negative. Under a weight
 * of 1e14 the two rows of its epigraph have multipliers of that size, and the other costs are lost in their difference.
 */
export function splitAbsolutes(problem: Problem): Reformulation | undefined {
  const pressed = new Set(smoothForm(problem).meanings);
  const standIns = new StandIns(problem);
  const rewritten = standIns.rewritten((node, args) => {
    if (!pressed.has(node) || node.op !== 'call' || node.args[0].degree !== 1) return withArgs(node, args);
    const negative = standIns.add({ lower: 0 });
    return sum([standIns.of(sum([args[0], negative]), { lower: 0 }), negative]);
  });
  return rewritten && keepingPoints('split absolute values', withLinearRows(rewritten));
}
