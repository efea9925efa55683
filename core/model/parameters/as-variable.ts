import { withValues } from '../../linalg/sparse';
import { type Condition, type Discrete } from '../discrete/discrete';
import { difference, type Expr, product, sum, variable, withArgs } from '../expression/expression';
import { rangeFinder } from '../expression/interval';
import { folder } from '../expression/walk';
import { type AddedRow, type AddedVariable, extend, mapRoots } from '../extend';
import { parameterValues, type Problem } from '../problem';

function mapCondition(condition: Condition, apply: (root: Expr) => Expr): Condition {
  const mapped = (part: Condition): Condition => mapCondition(part, apply);
  switch (condition.op) {
    case 'compare':
      return { ...condition, left: apply(condition.left), right: apply(condition.right) };
    case 'alldiff':
      return { ...condition, terms: condition.terms.map(apply) };
    case 'not':
      return { ...condition, arg: mapped(condition.arg) };
    case 'implies': {
      const { premise, then, otherwise } = condition;
      return { ...condition, premise: mapped(premise), then: mapped(then), otherwise: otherwise && mapped(otherwise) };
    }
    default:
      return { ...condition, args: condition.args.map(mapped) };
  }
}

function mapDiscrete(discrete: Discrete, apply: (root: Expr) => Expr): Discrete {
  return {
    ...discrete,
    logic: discrete.logic.map((each) => ({ ...each, condition: mapCondition(each.condition, apply) })),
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
  const { variables, rows, matrix, objective } = problem;
  const replaced = folder<Expr>(
    (node, args) => (node.op === 'parameter' && values.get(node.index)) || withArgs(node, args),
  );
  const box = extend(problem, { variables: added });
  const rangeOf = rangeFinder(box.lower, box.upper, parameterValues(problem));
  const numbers = {
    lower: problem.lower.slice(),
    upper: problem.upper.slice(),
    rowLower: problem.rowLower.slice(),
    rowUpper: problem.rowUpper.slice(),
    matrix: matrix.value.slice(),
    cost: objective.cost.slice(),
    constant: Float64Array.of(objective.constant),
  };
  const moving = problem.links
    .map((link) => ({ ...link, formula: replaced(link.formula) }))
    .filter(({ target, index, formula }) => formula.degree > 0 && Math.abs(numbers[target][index]) !== Infinity);
  const formulas = new Map(moving.map(({ target, index, formula }) => [target + index, formula]));
  const mapped = mapRoots(problem, replaced);
  const costs = [mapped.objective.nonlinear ?? []].flat();
  const newRows: AddedRow[] = [];
  const entries: { row: number; column: number; value: number }[] = [];
  for (const { target, index, formula } of moving) {
    if (target === 'lower' || target === 'upper') {
      const nonlinear = difference(variable(index), formula);
      newRows.push({
        name: '',
        span: variables.span(index),
        lower: -Infinity,
        upper: Infinity,
        [target]: 0,
        nonlinear,
      });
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
      const formula = formulas.get(`matrix${p}`);
      if (!formula) continue;
      terms.push(product(formula, variable(matrix.index[p])));
      numbers.matrix[p] = 0;
    }
    const [low, high] = [formulas.get(`rowLower${i}`), formulas.get(`rowUpper${i}`)];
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
  const { lower, upper, rowLower, rowUpper, cost } = numbers;
  return extend(
    {
      ...problem,
      lower,
      upper,
      rowLower,
      rowUpper,
      matrix: withValues(matrix, numbers.matrix),
      nonlinear,
      objective: {
        ...objective,
        cost,
        constant: numbers.constant[0],
        nonlinear: costs.length > 0 ? sum(costs) : undefined,
      },
      discrete: problem.discrete && mapDiscrete(problem.discrete, replaced),
      links: [],
      startFormulas: undefined,
      decimals: undefined,
    },
    { variables: added, rows: newRows, entries },
  );
}
