import type { Watch } from '../base/watch';
import { WorkMeter } from '../base/work';
import { OBJECTIVE } from '../model/body';
import { addTerm, ExactNumbers, hessianOf, monomialsOf } from '../model/exact/numbers';
import { UNIT } from '../model/expression/expand';
import { constant, type Expr, power, sum, variable } from '../model/expression/expression';
import { withoutObjective } from '../model/extend';
import type { Problem } from '../model/problem';
import { FRACTIONS } from '../numeric/arithmetic';
import { withinBudget } from '../numeric/exact-elimination';
import { floatOf, lengthOf } from '../numeric/rational';
import { keepingPoints, type Reformulation } from './reformulation';

/** In products of the fractions' digits. An elimination that needs more takes seconds. */
const MOST_WORK = 2e8;

/** By Lagrange's reduction, in fractions. Undefined above degree two, or if a product is left that has no square. */
function asSquares(problem: Problem, meter: WorkMeter): Problem['objective'] | undefined {
  const numbers = new ExactNumbers(problem);
  const polynomial = numbers.quadratic(OBJECTIVE);
  if (!polynomial) return undefined;
  // The objective is ½·vᵀ·matrix·v, where v holds the variables and, at `UNIT`, a 1.
  const matrix = hessianOf(polynomial);
  for (const [i, j, coefficient] of monomialsOf(polynomial)) {
    if (j !== UNIT || i === UNIT) continue;
    addTerm(matrix, i, UNIT, coefficient);
    addTerm(matrix, UNIT, i, coefficient);
  }
  addTerm(matrix, UNIT, UNIT, numbers.rowValue(OBJECTIVE, new Float64Array(problem.variables.count)).mul(2));
  const [squares, weights]: [Expr[], number[]] = [[], []];
  for (const [k, row] of matrix) {
    const pivot = row.get(k);
    if (k === UNIT || !pivot) continue;
    const entries = [...row];
    for (const [i, entry] of entries) {
      const factor = entry.div(pivot).neg();
      meter.spend(entries.length * lengthOf(factor) ** 2);
      for (const [j, other] of entries) addTerm(matrix, i, j, factor.mul(other));
    }
    const terms = entries.map(([j]) => (j === UNIT ? constant(1) : variable(j)));
    const coefficients = entries.map(([, entry]) => floatOf(entry.div(pivot)));
    squares.push(power(sum(terms, coefficients), constant(2)));
    weights.push(floatOf(pivot) / 2);
  }
  if ([...monomialsOf(matrix)].some(([i, j]) => i !== UNIT && j !== UNIT)) return undefined;
  const left = (j: number): number => floatOf(matrix.get(UNIT)?.get(j) ?? FRACTIONS.zero);
  const { objective } = problem;
  const cost = objective.cost.map((_, j) => left(j));
  return { ...objective, constant: left(UNIT) / 2, cost, nonlinear: sum(squares, weights) };
}

/** Writes a quadratic objective as squares of affine formulas, in which the large terms of x² − 2e6·x + 1e12 no longer cancel. */
export function completedSquares(problem: Problem, watch: Watch): Reformulation | undefined {
  const meter = new WorkMeter(watch);
  const objective = withinBudget(() => meter.within(MOST_WORK, () => asSquares(problem, meter)));
  return objective && keepingPoints('completed squares', { ...withoutObjective(problem), objective });
}
