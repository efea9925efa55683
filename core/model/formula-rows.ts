import { placeOf } from '../linalg/sparse';
import type { Span } from '../base/source';
import { evaluator } from './expression/evaluate';
import { Expander, IN_FORMULAS, UNIT } from './expression/expand';
import { constant, difference, type Expr, variable } from './expression/expression';
import { folder } from './expression/walk';
import { extend } from './extend';
import { type Member, nameOf, spanOf } from './members';
import { formulaFinder, type Link, parameterValues, type Problem } from './problem';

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

/** The problem with some bounds as rows of the same names, such as `x.ub`. */
export function withBoundsAsRows(problem: Problem, members: readonly Member[]): Problem {
  if (members.length === 0) return problem;
  const formulaOf = formulaFinder(problem);
  const bounds = { lower: problem.lower.slice(), upper: problem.upper.slice() };
  const rows = members.flatMap((member) => {
    const { kind, index } = member;
    if (kind === 'row' || !Number.isFinite(bounds[kind][index])) return [];
    const side = formulaOf(kind, index) ?? constant(bounds[kind][index]);
    bounds[kind][index] = kind === 'lower' ? -Infinity : Infinity;
    return { name: nameOf(problem, member), span: spanOf(problem, member), body: variable(index), [kind]: side };
  });
  const links = problem.links.filter(
    ({ target, index }) =>
      (target !== 'lower' && target !== 'upper') || bounds[target][index] === problem[target][index],
  );
  return withRows({ ...problem, ...bounds, links }, rows);
}
