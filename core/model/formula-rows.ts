import { placeOf } from '../linalg/sparse';
import type { Span } from '../base/source';
import { evaluator } from './expression/evaluate';
import { Expander, IN_FORMULAS, UNIT } from './expression/expand';
import { difference, type Expr } from './expression/expression';
import { folder } from './expression/walk';
import { extend } from './extend';
import { type Link, parameterValues, type Problem } from './problem';

/** lower ≤ body ≤ upper, where the sides have no variables. */
export interface FormulaRow {
  readonly name: string;
  readonly span: Span;
  readonly lower?: Expr;
  readonly body: Expr;
  readonly upper?: Expr;
}

/** The problem with more rows. An affine body goes into the matrix, and each number keeps its formula. */
export function withRows(problem: Problem, added: readonly FormulaRow[]): Problem {
  const valueOf = evaluator([], parameterValues(problem));
  const needsLink = folder<boolean>(
    (node, parts) =>
      node.op === 'parameter' || (node.op === 'constant' && node.text !== undefined) || parts.includes(true),
  );
  const links: Link[] = [];
  const entries: { row: number; column: number; value: number; formula: Expr }[] = [];
  const rows = added.map(({ name, span, lower, body, upper }, k) => {
    const row = problem.rows.count + k;
    const affine = body.degree <= 1 ? new Expander(IN_FORMULAS).affine(body) : undefined;
    const offset = affine?.get(UNIT);
    for (const [column, formula] of affine ?? [])
      if (column !== UNIT) entries.push({ row, column, value: valueOf(formula), formula });
    const sideOf = (target: Link['target'], side: Expr): number => {
      const formula = offset ? difference(side, offset) : side;
      if (needsLink(formula)) links.push({ target, index: row, formula });
      return valueOf(formula);
    };
    return {
      name,
      span,
      lower: lower ? sideOf('rowLower', lower) : -Infinity,
      upper: upper ? sideOf('rowUpper', upper) : Infinity,
      nonlinear: affine ? undefined : body,
    };
  });
  const extended = extend(problem, { rows, entries });
  for (const { row, column, formula } of entries)
    if (needsLink(formula)) links.push({ target: 'matrix', index: placeOf(extended.matrix, row, column), formula });
  return { ...extended, links: [...extended.links, ...links] };
}
