// What the tolerance of a continuous solve is too coarse for: rows of whole numbers, and strict inequalities.
import { unless } from '../base/work';
import { caseFinder, comparisonSizes, logicIn, wholeness } from '../model/discrete/conditions';
import { ExactNumbers } from '../model/exact/numbers';
import { evaluator } from '../model/expression/evaluate';
import { gradientOf } from '../model/expression/gradient';
import { variablesOfRow } from '../model/members';
import { parameterValues, type Problem } from '../model/problem';
import { integerFlags, leastSize } from '../model/units';
import { bodyOf } from '../model/body';
import { floatOf, NotRational } from '../numeric/rational';
import { SUM_ROUNDING } from '../numeric/tolerances';

/** However large its terms, a row of integers may miss by no more than this share of its least step. */
const STEP_SHARE = 1e-3;

/** Checks the rows of a problem that hold only integer variables. */
export class WholeRows {
  private readonly rows: readonly number[];
  private numbers?: ExactNumbers;
  private readonly isWhole: ReturnType<typeof wholeness>;

  constructor(
    private readonly problem: Problem,
    private readonly tolerance: number,
  ) {
    const isInteger = integerFlags(problem);
    this.isWhole = wholeness(problem);
    this.rows = problem.discrete
      ? Array.from(problem.rowLower.keys()).filter((i) => variablesOfRow(problem, i).every((j) => isInteger[j]))
      : [];
  }

  /** The integers of `x` must be whole. */
  holdAt(x: Float64Array): boolean {
    const { matrix, nonlinear, rowLower, rowUpper } = this.problem;
    const valueOf = evaluator(x, parameterValues(this.problem));
    return this.rows.every((i) => {
      const root = nonlinear.get(i);
      let value = root ? valueOf(root) : 0;
      let terms = Math.abs(value);
      for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) {
        value += matrix.value[p] * x[matrix.index[p]];
        terms += Math.abs(matrix.value[p] * x[matrix.index[p]]);
      }
      if (!Number.isFinite(value)) return false;
      const violation = Math.max(rowLower[i] - value, value - rowUpper[i]);
      const rounding = SUM_ROUNDING * terms;
      if (!root && violation <= -rounding) return true;
      const coefficients = [...matrix.value.subarray(matrix.start[i], matrix.start[i + 1])].map(Math.abs);
      const isWhole = root ? this.isWhole(bodyOf(this.problem, i)) : coefficients.every(Number.isInteger);
      const step = isWhole ? 1 : root ? Infinity : leastSize(coefficients);
      // A formula's parts may cancel, as in 0.1·x·y − 0.3·z², and then only its slopes show what rounding has left.
      let parts = 0;
      if (root && violation > 0)
        for (const [j, slope] of gradientOf(root, valueOf)) if (Number.isFinite(slope)) parts += Math.abs(slope * x[j]);
      const leeway = this.tolerance * (root ? terms : terms || step) + SUM_ROUNDING * parts;
      const allowed = Math.min(leeway, STEP_SHARE * step);
      // The value of a formula may have lost its digits on the way.
      const isSure = root ? !isWhole : Math.abs(violation - allowed) > rounding;
      return (isSure ? violation : (this.exactViolation(i, x) ?? violation)) <= allowed;
    });
  }

  /** The problem without them, once they are known to hold. */
  leftOutOf(held: Problem): Problem {
    const [rowLower, rowUpper] = [held.rowLower.slice(), held.rowUpper.slice()];
    for (const i of this.rows) [rowLower[i], rowUpper[i]] = [-Infinity, Infinity];
    return { ...held, rowLower, rowUpper };
  }

  private exactViolation(i: number, x: Float64Array): number | undefined {
    const numbers = (this.numbers ??= new ExactNumbers(this.problem));
    return unless(NotRational, () => {
      const value = numbers.rowValue(i, x);
      const [lower, upper] = [numbers.bound('rowLower', i), numbers.bound('rowUpper', i)];
      return Math.max(lower ? floatOf(lower.sub(value)) : -Infinity, upper ? floatOf(value.sub(upper)) : -Infinity);
    });
  }
}

/** Whether the logic holds at a point. */
export function logicHoldsAt(problem: Problem, x: Float64Array, tolerance: number): boolean {
  const holds = logicChecker(problem, x, tolerance);
  return logicIn(problem).every((_, index) => holds(index));
}

/** The same for each logical constraint. A strict comparison must keep half its margin, and one of whole numbers is exact. */
export function logicChecker(problem: Problem, x: Float64Array, tolerance: number): (index: number) => boolean {
  const valueOf = evaluator(x, parameterValues(problem));
  const isWhole = wholeness(problem);
  const sizeOf = comparisonSizes(problem);
  const nearestCase = caseFinder(({ body, lower, upper, hasMargin }) => {
    const violation = Math.max(lower - valueOf(body), valueOf(body) - upper);
    if (hasMargin) return violation - Math.abs(Number.isFinite(lower) ? lower : upper) / 2;
    if (violation <= 0 || isWhole(body)) return violation - STEP_SHARE;
    let terms = sizeOf(body);
    for (const [j, slope] of gradientOf(body, valueOf)) terms += Math.abs(slope * x[j]) || 0;
    return violation - tolerance * terms;
  });
  return (index) => nearestCase(logicIn(problem)[index].normal).violation <= 0;
}
