import { indices } from '../base/sequences';
import { bodyOf } from '../model/body';
import { compare, type Condition, type LogicalConstraint } from '../model/discrete/discrete';
import { constant, type Expr, variable } from '../model/expression/expression';
import { restricted } from '../model/members';
import { formulaFinder, type Problem } from '../model/problem';
import type { Indicator } from './draft-discrete';

/** MPS and LP files write an indicator constraint as a row. This takes those rows out, as logical constraints. */
export function splitIndicators(
  problem: Problem,
  indicators: ReadonlyMap<number, Indicator>,
): { problem: Problem; logic: LogicalConstraint[] } {
  if (indicators.size === 0) return { problem, logic: [] };
  const formulaOf = formulaFinder(problem);
  const logic = [...indicators].map(([row, indicator]): LogicalConstraint => {
    const premise = compare(variable(indicator.variable), '=', constant(indicator.value));
    const then = rowCondition(problem, row, formulaOf);
    const otherwise = indicator.isEquivalence ? ({ op: 'not', arg: then } as const) : undefined;
    const condition = { op: 'implies', premise, then, otherwise } as const;
    return { name: problem.rows.name(row), span: problem.rows.span(row), condition };
  });
  const kept = [...problem.rowLower.keys()].filter((row) => !indicators.has(row));
  const { variables } = problem;
  return { problem: { ...restricted(problem, kept, indices(variables.count)), variables }, logic };
}

function rowCondition(problem: Problem, row: number, formulaOf: ReturnType<typeof formulaFinder>): Condition {
  const { rowLower, rowUpper } = problem;
  const body = bodyOf(problem, row, formulaOf);
  const side = (target: 'rowLower' | 'rowUpper'): Expr => formulaOf(target, row) ?? constant(problem[target][row]);
  if (rowLower[row] === rowUpper[row]) return compare(body, '=', side('rowLower'));
  const sides = [
    ...(rowLower[row] > -Infinity ? [compare(body, '>=', side('rowLower'))] : []),
    ...(rowUpper[row] < Infinity ? [compare(body, '<=', side('rowUpper'))] : []),
  ];
  return sides.length === 1 ? sides[0] : { op: 'and', args: sides };
}
