// A quick proof that spares building the normal forms of a large expression.
import { everyTerm } from '../../../model/derivatives/terms';
import { evaluator } from '../../../model/expression/evaluate';
import { UNIT } from '../../../model/expression/expand';
import { type Expr, variable } from '../../../model/expression/expression';
import { type Interval, rangeFinder } from '../../../model/expression/interval';
import type { Problem } from '../../../model/problem';
import { postOrder } from '../../../model/expression/walk';
import { isSameExpression } from '../../kinks';
import type { Sign } from '../forms/form';

const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = CONVEX | CONCAVE;
const NONNEGATIVE = 4;
/** Its square root is convex, as for a sum of squares. */
const SQUARES = 8;
/** Its logarithm is convex, as for a sum of exponentials. */
const EXPONENTIALS = 16;
const SIZE = CONVEX | NONNEGATIVE;
const POSITIVE_NUMBER = AFFINE | NONNEGATIVE | SQUARES | EXPONENTIALS;

function scaled(shape: number, weight: number): number {
  return weight > 0 ? shape : weight < 0 ? (shape & CONVEX ? CONCAVE : 0) | (shape & CONCAVE ? CONVEX : 0) : 0;
}

/** The plainest rules of composition. What they prove is defined on a convex part of the bounds. */
export class PlainRules {
  private readonly rangeOf: (node: Expr) => Interval;
  private readonly valueOf: (node: Expr) => number;
  private shapes = new Map<Expr, number>();

  constructor(
    private readonly problem: Problem,
    parameters: ArrayLike<number>,
  ) {
    this.rangeOf = rangeFinder(problem.lower, problem.upper, parameters);
    this.valueOf = evaluator([], parameters);
  }

  /** Whether sign·root is. */
  isConvex(root: Expr, sign: Sign): boolean {
    this.shapes = new Map();
    for (const node of postOrder([root], ({ degree }) => degree <= 1)) this.shapes.set(node, this.combined(node));
    return (scaled(this.shapeOf(root), sign) & CONVEX) !== 0;
  }

  /** For a row that is (squares of affine terms) ≤ t·u, with t and u not negative: t. They may be the same. */
  axisOfCone(row: number): Expr | undefined {
    const { matrix, rowLower, rowUpper, nonlinear } = this.problem;
    const root = nonlinear.get(row);
    const [lower, upper] = [rowLower[row], rowUpper[row]];
    const sign = lower === -Infinity && upper === 0 ? 1 : lower === 0 && upper === Infinity ? -1 : 0;
    if (root?.degree !== 2 || sign === 0) return undefined;
    for (let p = matrix.start[row]; p < matrix.start[row + 1]; p++) if (matrix.value[p] !== 0) return undefined;
    const axes: Expr[] = [];
    const fitsProduct = (coefficient: number, a: Expr, b: Expr): boolean =>
      sign * coefficient >= 0 ? a === b : this.isNonnegative(a) && this.isNonnegative(b) && axes.push(a) > 0;
    const fits = everyTerm(root, this.valueOf, (coefficient, i, j, curved) => {
      if (curved) {
        const [a, b] = curved.args;
        const isProduct = (curved.op === 'power' || curved.op === 'product') && a.degree === 1;
        return isProduct && fitsProduct(coefficient, a, curved.op === 'power' ? a : b);
      }
      const first = variable(i);
      return j === UNIT ? coefficient === 0 : fitsProduct(coefficient, first, i === j ? first : variable(j));
    });
    return fits && axes.length === 1 ? axes[0] : undefined;
  }

  /** And not 0 all over the bounds. */
  private isNonnegative(node: Expr): boolean {
    const { lower, upper } = this.problem;
    const { lo, hi } = node.op === 'variable' ? { lo: lower[node.index], hi: upper[node.index] } : this.rangeOf(node);
    return node.degree === 1 && lo >= 0 && hi > 0;
  }

  private shapeOf(node: Expr): number {
    if (node.degree > 1) return this.shapes.get(node) ?? 0;
    if (node.op !== 'constant' || node.value < 0) return AFFINE;
    return node.value > 0 ? POSITIVE_NUMBER : AFFINE | NONNEGATIVE | SQUARES;
  }

  private has(node: Expr, shape: number): boolean {
    return (this.shapeOf(node) & shape) === shape;
  }

  private combined(node: Expr): number {
    const [a, b] = node.args;
    switch (node.op) {
      case 'sum':
        return node.args.reduce(
          (all, arg, k) =>
            all & (node.weights[k] === 0 && arg.degree <= 1 ? AFFINE : scaled(this.shapeOf(arg), node.weights[k])),
          POSITIVE_NUMBER,
        );
      case 'product':
        if (a.degree === 0) return scaled(this.shapeOf(b), this.valueOf(a));
        if (b.degree === 0) return scaled(this.shapeOf(a), this.valueOf(b));
        return this.isPerspective(a, b) || this.isPerspective(b, a)
          ? CONVEX
          : this.rootIn(a) + this.rootIn(b) <= 1
            ? CONCAVE
            : 0;
      case 'quotient':
        if (b.degree === 0) return scaled(this.shapeOf(a), this.valueOf(b));
        return a.degree === 2 && this.has(a, SQUARES) && this.isNonnegative(b) ? SIZE : 0;
      case 'power':
        return b.op === 'constant' ? this.ofPower(a, b.value) : 0;
      case 'call':
        return this.ofCall(node.name, a);
      default:
        return node.args.reduce(
          (all, arg) => all & this.shapeOf(arg),
          node.op === 'max' ? CONVEX : node.op === 'min' ? CONCAVE : 0,
        );
    }
  }

  private ofPower(base: Expr, exponent: number): number {
    const isSize = (base.degree === 1 && exponent % 2 === 0) || this.has(base, SIZE);
    if (isSize && exponent >= 1 && exponent < Infinity) return exponent >= 2 ? SIZE | SQUARES : SIZE;
    return exponent >= 1 / 2 && exponent < 1 && this.has(base, SQUARES) ? SIZE : 0;
  }

  private ofCall(name: string, arg: Expr): number {
    if (name === 'sqrt') return this.ofPower(arg, 1 / 2);
    if (name === 'exp') return this.has(arg, CONVEX) ? SIZE | EXPONENTIALS : 0;
    if (name === 'abs') return arg.degree === 1 ? SIZE : 0;
    if (name !== 'log') return 0;
    return arg.degree === 1 ? (this.rangeOf(arg).lo > 0 ? CONCAVE : 0) : this.has(arg, EXPONENTIALS) ? CONVEX : 0;
  }

  /** The exponent of a root of a nonnegative affine formula; else NaN. */
  private rootIn(node: Expr): number {
    if (node.op !== 'power') return NaN;
    const [base, exponent] = node.args;
    return exponent.op === 'constant' && exponent.value > 0 && this.isNonnegative(base) ? exponent.value : NaN;
  }

  /** Whether the product is u·exp(v/u), u·log(u/v) or u·log(u). */
  private isPerspective(u: Expr, factor: Expr): boolean {
    if (factor.op !== 'call' || u.degree !== 1 || !this.isNonnegative(u)) return false;
    const [arg] = factor.args;
    if (arg.op !== 'quotient') return factor.name === 'log' && isSameExpression(arg, u);
    const [top, bottom] = arg.args;
    if (factor.name === 'exp') return top.degree <= 1 && isSameExpression(bottom, u);
    return factor.name === 'log' && isSameExpression(top, u) && this.isNonnegative(bottom);
  }
}
