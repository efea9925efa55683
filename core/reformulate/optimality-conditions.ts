import { indices } from '../base/sequences';
import { matrixOf } from '../linalg/sparse';
import { listCatalogue } from '../model/catalogue';
import { type Complementarity, discreteOf } from '../model/discrete/discrete';
import { Expander, IN_FORMULAS, UNIT } from '../model/expression/expand';
import { constant, type Expr, product, sum, variable } from '../model/expression/expression';
import { extend } from '../model/extend';
import { objectiveAsWritten } from '../model/parameters/objective';
import { formulaFinder, type LinkTarget, numbersOf, type Problem, senseSign } from '../model/problem';

/**
 * The Karush–Kuhn–Tucker conditions of an LP or a QP, as one complementarity for each variable and each row. A row's
 * multiplier is a variable after the problem's own, and the live parameters stay live. With linear rows every optimum
 * satisfies them, and where the objective is convex nothing else does. The objective is left as it is.
 */
export function optimalityConditions(problem: Problem): Problem {
  const { variables, rows, matrix } = problem;
  const [formulaOf, numbers, expander] = [formulaFinder(problem), numbersOf(problem), new Expander(IN_FORMULAS)];
  const numberAt = (target: LinkTarget, k: number): Expr => formulaOf(target, k) ?? constant(numbers[target][k]);
  const sidesOf = (low: LinkTarget, high: LinkTarget, k: number): Pick<Complementarity, 'lower' | 'upper'> => {
    const [lower, upper] = [low, high].map((side) =>
      Number.isFinite(numbers[side][k]) ? numberAt(side, k) : undefined,
    );
    const isEquality = numbers[low][k] === numbers[high][k] && formulaOf(low, k) === formulaOf(high, k);
    return { lower, upper: isEquality ? lower : upper };
  };
  const times = (coefficient: Expr, j: number): Expr => (j === UNIT ? coefficient : product(coefficient, variable(j)));

  const reducedCosts = indices(variables.count).map((): Expr[] => []);
  expander.expand(sum([objectiveAsWritten(problem)], [senseSign(problem)]), (i, j, coefficient) => {
    if (i !== UNIT) reducedCosts[i].push(times(coefficient, j));
    if (j !== UNIT) reducedCosts[j].push(times(coefficient, i));
  });
  const ofRows = indices(rows.count).map((i): Complementarity => {
    const formula = problem.nonlinear.get(i);
    const terms = formula ? [...expander.affine(formula)] : [];
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) terms.push([matrix.index[p], numberAt('matrix', p)]);
    for (const [j, coefficient] of terms)
      if (j !== UNIT) reducedCosts[j].push(sum([times(coefficient, variables.count + i)], [-1]));
    return {
      name: rows.name(i),
      span: rows.span(i),
      ...sidesOf('rowLower', 'rowUpper', i),
      body: sum(terms.map(([j, coefficient]) => times(coefficient, j))),
      other: variable(variables.count + i),
    };
  });
  const ofVariables = reducedCosts.map((terms, j): Complementarity => ({
    name: variables.name(j),
    span: variables.span(j),
    ...sidesOf('lower', 'upper', j),
    body: variable(j),
    other: sum(terms),
  }));
  const withoutRows: Problem = {
    ...problem,
    rows: listCatalogue([], rows.span),
    rowLower: new Float64Array(0),
    rowUpper: new Float64Array(0),
    matrix: matrixOf(0, variables.count, [], [], []),
    nonlinear: new Map(),
    links: problem.links.filter(({ target }) => target !== 'matrix' && target !== 'rowLower' && target !== 'rowUpper'),
    discrete: discreteOf({ complementarities: [...ofVariables, ...ofRows] }),
    decimals: undefined,
  };
  return extend(withoutRows, {
    variables: ofRows.map(({ name, span, lower, upper }) => ({
      name: `${name}.dual`,
      span,
      lower: upper ? -Infinity : 0,
      upper: lower ? Infinity : 0,
    })),
  });
}
