import { slopeRange } from '../numeric/calculus';
import type { Expr } from '../model/expression/expression';
import { operationRange, rangeFinder, type Interval } from '../model/expression/interval';
import { parameterValues, type Problem } from '../model/problem';
import { folder } from '../model/expression/walk';
import type { Kink } from './kinks';

/** The directions in which a change of an expression can improve the objective or help a row to hold: a set of these two. */
export type Monotonicity = number;
export const DOWN = 1;
export const UP = 2;
const BOTH = DOWN | UP;

/** The sign of a slope wherever it is defined; NaN if it has both. */
type Trend = number;

function signOf({ lo, hi }: Interval): Trend {
  return lo >= 0 ? Math.sign(hi) : hi <= 0 ? -1 : NaN;
}

function powerTrend(base: Interval, exponent: Interval, inExponent: boolean): Trend {
  if (inExponent) return base.lo >= 1 ? 1 : base.lo >= 0 && base.hi <= 1 ? -1 : NaN;
  const isFixed = exponent.lo === exponent.hi;
  if (base.lo >= 0 || (isFixed && !Number.isInteger(exponent.lo))) return signOf(exponent);
  if (!isFixed) return NaN;
  if (exponent.lo % 2 === 0) return signOf(base) * signOf(exponent);
  return exponent.lo > 0 || base.hi <= 0 ? signOf(exponent) : NaN;
}

function trendIn(node: Expr, k: number, rangeOf: (node: Expr) => Interval): Trend {
  const range = (which: number): Interval => rangeOf(node.args[which]);
  switch (node.op) {
    case 'sum':
      return Math.sign(node.weights[k]);
    case 'min':
    case 'max':
      return 1;
    case 'product':
      return signOf(range(1 - k));
    case 'quotient':
      return k === 0 ? signOf(range(1)) : -signOf(range(0)) * signOf(range(1)) ** 2;
    case 'power':
      return powerTrend(range(0), range(1), k === 1);
    case 'call':
      return signOf(slopeRange(node.name, range(0)));
    default:
      return NaN;
  }
}

/** Ranges over the variables' bounds, with each kink free to rise above its value (a minimum, to fall), as the variable that replaces it is. */
export function relaxedRanges(problem: Problem, kinks: ReadonlyMap<Expr, Kink>): (node: Expr) => Interval {
  const exact = rangeFinder(problem.lower, problem.upper, parameterValues(problem));
  return folder<Interval>((node, args) => {
    if (node.degree === 0 || node.op === 'variable' || node.op === 'parameter') return exact(node);
    const { lo, hi } = operationRange(node, args);
    const kink = kinks.get(node);
    return !kink ? { lo, hi } : kink === 'min' ? { lo: -Infinity, hi } : { lo, hi: Infinity };
  });
}

/** The monotonicity of the problem in each of `nodes`, which lists every node that holds a kink, each after its arguments. */
export function monotonicityIn(
  problem: Problem,
  nodes: readonly Expr[],
  rangeOf: (node: Expr) => Interval,
): Map<Expr, Monotonicity> {
  const monotonicity = new Map<Expr, Monotonicity>();
  const press = (node: Expr, direction: Monotonicity): void =>
    void monotonicity.set(node, (monotonicity.get(node) ?? 0) | direction);
  const { objective, rowLower, rowUpper } = problem;
  if (objective.nonlinear) press(objective.nonlinear, objective.sense === 'minimize' ? DOWN : UP);
  for (const [i, root] of problem.nonlinear)
    press(root, (rowUpper[i] < Infinity ? DOWN : 0) | (rowLower[i] > -Infinity ? UP : 0));
  for (const node of nodes.toReversed()) {
    const own = monotonicity.get(node) ?? 0;
    const reversed = own === DOWN || own === UP ? BOTH - own : own;
    node.args.forEach((arg, k) => {
      // Only these can hold a kink.
      if (arg.degree !== Infinity) return;
      const trend = trendIn(node, k, rangeOf);
      press(arg, trend > 0 ? own : trend < 0 ? reversed : trend === 0 ? 0 : BOTH);
    });
  }
  return monotonicity;
}
