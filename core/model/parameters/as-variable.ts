import { type Discrete, termMapper } from '../discrete/discrete';
import { difference, type Expr, product, sum, variable, withArgs } from '../expression/expression';
import { rangeFinder } from '../expression/interval';
import { folder } from '../expression/walk';
import { type AddedRow, type AddedVariable, extend, mapRoots } from '../extend';
import { formulaFinder, type LinkTarget, numbersOf, parameterValues, type Problem } from '../problem';
import { withNumbers } from './parameters';

function mapDiscrete(discrete: Discrete, apply: (root: Expr) => Expr): Discrete {
  return {
    ...discrete,
    logic: discrete.logic.map((each) => ({ ...each, condition: termMapper(apply)(each.condition) })),
    complementarities: discrete.complementarities.map((pair) => ({
      ...pair,
      lower: pair.lower && apply(pair.lower),
      body: apply(pair.body),
      upper: pair.upper && apply(pair.upper),
      other: apply(pair.other),
    })),
  };
}

/**
 * The problem at every value of some numeric parameters. `values` gives each as a formula in the `added` variables,
 * which follow the problem's own. It also has a row for each bound that moves.
 */
export function withParametersReplaced(
  problem: Problem,
  added: readonly AddedVariable[],
  values: ReadonlyMap<number, Expr>,
): Problem {
  const { variables, rows, matrix } = problem;
  const replaced = folder<Expr>(
    (node, args) => (node.op === 'parameter' && values.get(node.index)) || withArgs(node, args),
  );
  const box = extend(problem, { variables: added });
  const rangeOf = rangeFinder(box.lower, box.upper, parameterValues(problem));
  const numbers = numbersOf(problem);
  for (const target of Object.keys(numbers) as LinkTarget[]) numbers[target] = numbers[target].slice();
  const moving = problem.links
    .map((link) => ({ ...link, formula: replaced(link.formula) }))
    .filter(({ target, index, formula }) => formula.degree > 0 && Math.abs(numbers[target][index]) !== Infinity);
  const formulaOf = formulaFinder({ ...problem, links: moving });
  const mapped = mapRoots(problem, replaced);
  const costs = [mapped.objective.nonlinear ?? []].flat();
  const newRows: AddedRow[] = [];
  const entries: { row: number; column: number; value: number }[] = [];
  for (const { target, index, formula } of moving) {
    if (target === 'lower' || target === 'upper') {
      const nonlinear = difference(variable(index), formula);
      const span = variables.span(index);
      newRows.push({ name: '', span, lower: -Infinity, upper: Infinity, [target]: 0, nonlinear });
      numbers[target][index] = rangeOf(formula)[target === 'lower' ? 'lo' : 'hi'];
    } else if (target === 'cost' || target === 'constant') {
      costs.push(target === 'cost' ? product(formula, variable(index)) : formula);
      numbers[target][index] = 0;
    }
  }

  const nonlinear = new Map<number, Expr>();
  for (let i = 0; i < rows.count; i++) {
    const terms = [mapped.nonlinear.get(i) ?? []].flat();
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) {
      const formula = formulaOf('matrix', p);
      if (!formula) continue;
      terms.push(product(formula, variable(matrix.index[p])));
      numbers.matrix[p] = 0;
    }
    const [low, high] = [formulaOf('rowLower', i), formulaOf('rowUpper', i)];
    const less = (side?: Expr): Expr => (side ? difference(sum(terms), side) : sum(terms));
    if (low) numbers.rowLower[i] = 0;
    if (high) numbers.rowUpper[i] = 0;
    const isSplit = low !== high && Number.isFinite(numbers.rowUpper[i] - numbers.rowLower[i]);
    if (terms.length > 0 || low || high) nonlinear.set(i, less(isSplit ? low : (low ?? high)));
    if (!isSplit) continue;
    // A body can take in only one side's formula, so the upper side gets a copy of the row.
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++)
      entries.push({ row: rows.count + newRows.length, column: matrix.index[p], value: numbers.matrix[p] });
    newRows.push({ name: '', span: rows.span(i), lower: -Infinity, upper: numbers.rowUpper[i], nonlinear: less(high) });
    numbers.rowUpper[i] = Infinity;
  }
  const fixed = withNumbers(problem, numbers);
  const objective = { ...fixed.objective, nonlinear: costs.length > 0 ? sum(costs) : undefined };
  const discrete = problem.discrete && mapDiscrete(problem.discrete, replaced);
  const whole = { ...fixed, nonlinear, objective, discrete, links: [], startFormulas: undefined, decimals: undefined };
  return extend(whole, { variables: added, rows: newRows, entries });
}
