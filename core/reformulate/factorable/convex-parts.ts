// A function as a sum of parts that are relaxed one by one. Tangents to each part bound it far better than as many to the sum.
import { nonlinearPart } from '../../model/body';
import { eachTerm, multipleOf } from '../../model/expression/expand';
import type { Expr } from '../../model/expression/expression';
import { folder, postOrder, variablesOf } from '../../model/expression/walk';
import type { Problem } from '../../model/problem';
import { contains, type Interval, ONE } from '../../numeric/interval-arithmetic';
import type { ConvexityProver } from '../../structure/convexity/prove';
import { neededSigns } from '../../structure/convexity/region-prover';
import { inIntervals } from './forms';
import { squaresOf, type SumOfSquares } from './squares';

/** Σ weights[k]·nodes[k]. */
export interface Part {
  readonly nodes: readonly Expr[];
  readonly weights: readonly Interval[];
  /** Set if it is convex once multiplied by this, and its operations one by one do not show that. */
  readonly convexSign?: number;
  /** The same part as a sum of squares. */
  readonly squares?: SumOfSquares;
}

/** How many nonlinear operations lie one within another. An operation on two varying arguments counts as two. */
function nestingOf(root: Expr): number {
  return folder<number>((node, depths) => {
    const varying = node.args.filter(({ degree }) => degree > 0).length;
    const isLinear = node.degree <= 1 || node.op === 'sum' || multipleOf(node);
    return depths.reduce((most, depth) => Math.max(most, depth), 0) + (isLinear ? 0 : varying);
  })(root);
}

function isSmooth(root: Expr): boolean {
  return postOrder([root], ({ degree }) => degree === 0).every(
    (node) =>
      node.op !== 'min' && node.op !== 'max' && (node.op !== 'call' || (node.name !== 'abs' && node.name !== 'step')),
  );
}

/** Whether there are more squares of sums than variables in them. Then fewer squares will do. */
function isTallFit(nodes: readonly Expr[]): boolean {
  const sums = nodes
    .flatMap((node) => (node.degree === 2 ? [variablesOf(node)] : []))
    .filter(({ length }) => length > 1);
  return sums.length > new Set(sums.flat()).size;
}

/** For the nonlinear part of the objective or of a row. */
export function partsOf(
  problem: Problem,
  prover: ConvexityProver,
  owner: number,
  rangeOf: (node: Expr) => Interval,
): Part[] {
  const root = nonlinearPart(problem, owner) as Expr;
  const signs = neededSigns(problem, owner);
  const whole = { nodes: [root], weights: [ONE] };

  const numbers = inIntervals(rangeOf);
  const summands: [Expr, Interval][] = [];
  eachTerm(root, ONE, numbers, (node, weight) => summands.push([node, weight]));
  const quadratic = summands.filter(([{ degree }]) => degree <= 2);
  const parts: Part[] = [{ nodes: quadratic.map(([node]) => node), weights: quadratic.map(([, weight]) => weight) }];
  let areAllConvex = true;
  if (quadratic.some(([node]) => nestingOf(node) > 1)) {
    const squares = squaresOf(quadratic, signs, numbers);
    const isBounded = (): boolean => variablesOf(root).every((j) => problem.upper[j] - problem.lower[j] < Infinity);
    // A square of the wrong sign, however small its weight, has no secant on an unbounded range.
    areAllConvex = squares?.isConvex === 'yes' || (squares?.isConvex === 'nearly' && isBounded());
    parts[0] = { ...parts[0], squares, convexSign: areAllConvex ? squares?.sign : undefined };
  } else if (problem.discrete && isTallFit(quadratic.map(([node]) => node))) {
    const squares = squaresOf(quadratic, signs, numbers);
    if (squares?.isConvex === 'yes') parts[0] = { ...parts[0], squares, convexSign: squares.sign };
  }
  for (const [node, weight] of summands) {
    if (node.degree <= 2) continue;
    const isPlain = nestingOf(node) <= 1;
    const convexSign =
      isPlain || contains(weight, 0) || !isSmooth(node)
        ? undefined
        : signs.find((sign) => prover.declared.isConvex(node, sign * weight.lo > 0 ? 1 : -1));
    areAllConvex &&= isPlain || convexSign !== undefined;
    parts.push({ nodes: [node], weights: [weight], convexSign });
  }
  const isConvexOnlyAsWhole = !areAllConvex && signs.length === 1 && isSmooth(root) && prover.hasConvexFunction(owner);
  return isConvexOnlyAsWhole ? [{ ...whole, convexSign: signs[0] }] : parts;
}
