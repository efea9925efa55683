import { bodyOf, OBJECTIVE } from '../body';
import type { Expr } from '../expression/expression';
import { formulaFinder, type Problem } from '../problem';

/** The whole objective in the user's sense, as one expression in the variables and the live parameters. */
export function objectiveAsWritten(problem: Problem): Expr {
  return bodyOf(problem, OBJECTIVE, formulaFinder(problem));
}
