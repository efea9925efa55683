import { getOrInsert, pushTo } from '../base/group';
import { evaluatorAtOrigin } from '../model/linear-rows';
import { Expander, inFloats, UNIT } from '../model/expression/expand';
import { constant, type Expr, product, sum, variable } from '../model/expression/expression';
import { type Problem, senseSign } from '../model/problem';
import { CANCELLATION_ERROR } from '../numeric/tolerances';

/** A term xᵢ·xⱼ, with its coefficient in the objective and in each gap that has it. */
interface Monomial {
  readonly i: number;
  readonly j: number;
  own: number;
  readonly inGaps: Map<number, number>;
}

/** The weighted terms of a sum, however it is nested. */
function summands(root: Expr): [Expr, number][] {
  const open: [Expr, number][] = [[root, 1]];
  for (const [node, weight] of open)
    if (node.op === 'sum' && node.degree > 2) node.args.forEach((arg, k) => open.push([arg, weight * node.weights[k]]));
  return open.filter(([node]) => node.op !== 'sum' || node.degree <= 2);
}

/** With each gap added `weights[k]` times. What cancels but for rounding is 0. */
function coefficientOf({ own, inGaps }: Monomial, weights: ReadonlyMap<number, number>): number {
  let [total, size] = [own, Math.abs(own)];
  for (const [k, coefficient] of inGaps) {
    const term = coefficient * (weights.get(k) ?? 0);
    total += term;
    size += Math.abs(term);
  }
  return Math.abs(total) <= CANCELLATION_ERROR * size ? 0 : total;
}

/**
 * A weight for each gap, chosen to cancel the `products`. One that is left with a single unknown weight fixes that.
 * Gaps that share a term of a quadratic form get the same weight, which keeps the form whole.
 */
function cancellingWeights(products: readonly Monomial[], forms: readonly Monomial[]): Map<number, number> {
  const weights = new Map<number, number>();
  const containing = new Map<number, Monomial[]>();
  for (const monomial of [...products, ...forms])
    for (const k of monomial.inGaps.keys()) pushTo(containing, k, monomial);
  const isForm = new Set(forms);
  const unknownsOf = ({ inGaps }: Monomial): number[] => [...inGaps.keys()].filter((k) => !weights.has(k));
  const spread = (open: Monomial[]): void => {
    for (const monomial of open) {
      const [k, another] = unknownsOf(monomial);
      if (k === undefined || another !== undefined) continue;
      const known = [...monomial.inGaps.keys()].find((each) => each !== k);
      const cancelling = -coefficientOf(monomial, weights) / (monomial.inGaps.get(k) as number);
      if (isForm.has(monomial) && known === undefined) continue;
      weights.set(k, isForm.has(monomial) ? (weights.get(known as number) as number) : cancelling);
      for (const next of containing.get(k) ?? []) open.push(next);
    }
  };
  spread([...products]);
  for (const k of products.flatMap(unknownsOf)) {
    if (weights.has(k)) continue;
    weights.set(k, 0);
    spread([...(containing.get(k) ?? [])]);
  }
  return weights;
}

/**
 * The problem with multiples of the `gaps`, which are 0 at every feasible point, added to its objective so that no
 * price is left times a quantity. For optimality conditions that is strong duality. Undefined unless there are such
 * products and all of them cancel. A product counts as one where a factor has no square in any gap.
 */
export function withoutProducts(problem: Problem, gaps: readonly Expr[]): Problem | undefined {
  const { objective, variables } = problem;
  if (!objective.nonlinear) return undefined;
  const expander = new Expander(inFloats(evaluatorAtOrigin(problem)));
  const monomials = new Map<number, Monomial>();
  const monomialOf = (i: number, j: number): Monomial =>
    getOrInsert(monomials, (i + 1) * (variables.count + 1) + j + 1, () => ({ i, j, own: 0, inGaps: new Map() }));
  const terms = summands(objective.nonlinear);
  for (const [node, weight] of terms)
    if (node.degree <= 2) expander.expand(node, (i, j, value) => (monomialOf(i, j).own += weight * value));
  gaps.forEach((gap, k) => {
    if (gap.degree > 2) return;
    expander.expand(gap, (i, j, value) => {
      const { inGaps } = monomialOf(i, j);
      const total = (inGaps.get(k) ?? 0) + value;
      if (Math.abs(total) <= CANCELLATION_ERROR * Math.abs(value)) inGaps.delete(k);
      else inGaps.set(k, total);
    });
  });
  const all = [...monomials.values()];
  const squared = new Set(all.filter(({ i, j, inGaps }) => i === j && inGaps.size > 0).map(({ i }) => i));
  const crossed = all.filter(({ i, j }) => i !== j && j !== UNIT);
  const isInForm = ({ i, j }: Monomial): boolean => squared.has(i) && squared.has(j);
  const products = crossed.filter((monomial) => !isInForm(monomial));
  if (products.every(({ own }) => own === 0)) return undefined;
  const weights = cancellingWeights(products, crossed.filter(isInForm));
  if (products.some((monomial) => coefficientOf(monomial, weights) !== 0)) return undefined;
  // A square that bends the wrong way has no relaxation without bounds, where a product with a bounded price has one.
  const isLoose = (monomial: Monomial): boolean =>
    monomial.i === monomial.j &&
    squared.has(monomial.i) &&
    senseSign(problem) * coefficientOf(monomial, weights) < Math.min(0, senseSign(problem) * monomial.own) &&
    problem.upper[monomial.i] - problem.lower[monomial.i] === Infinity;
  if (all.some(isLoose)) return undefined;

  const kept = terms.filter(([node]) => node.degree > 2);
  const cost = objective.cost.slice();
  for (const monomial of all) {
    const { i, j } = monomial;
    const value = coefficientOf(monomial, weights);
    if (value === 0) continue;
    if (j !== UNIT) kept.push([product(variable(i), variable(j)), value]);
    else if (i === UNIT) kept.push([constant(value), 1]);
    else cost[i] += value;
  }
  const nonlinear = sum(
    kept.map(([node]) => node),
    kept.map(([, weight]) => weight),
  );
  return { ...problem, objective: { ...objective, cost, nonlinear }, links: [] };
}
