import { divide } from '../../../numeric/interval-arithmetic';
import { substitute } from '../forms/abstract';
import { derivative, isRegular } from '../forms/derivative';
import { factorsOf, type Form, numberOf, partsUnder, type Sign, variablesIn } from '../forms/form';
import { isNonnegative } from './hessian';
import type { CurvatureFacts } from './curvature-facts';
import { CoefficientSum } from '../forms/coefficient-sum';
import { MOST_CANDIDATES, MOST_DIFFERENTIATED } from '../limits';

/** For each form under the root, the d for which f(t·x) = t^d·f(x) when t > 0; NaN if none is found. */
function homogeneity(root: Form): number {
  const degrees = new Map<Form, number>();
  const isSame = (a: number, b: number): boolean => new CoefficientSum().add(a).add(-b).value === 0;
  for (const form of partsUnder([root])) {
    const args = form.args.map((arg) => degrees.get(arg) ?? NaN);
    let degree = args.every((each) => isSame(each, args[0])) ? (args[0] ?? 0) : NaN;
    if (form.kind === 'variable') degree = 1;
    else if (form.kind === 'product')
      degree = args.reduce((total, each, k) => total.add(each * form.powers[k]), new CoefficientSum()).value;
    else if (form.kind === 'opaque') degree = NaN;
    else if (form.kind === 'sum' ? form.constant !== 0 : form.kind === 'call' && form.name !== 'abs')
      degree = degree === 0 ? 0 : NaN;
    degrees.set(form, degree);
  }
  const degree = degrees.get(root) ?? NaN;
  return isSame(degree, 1) ? 1 : degree;
}

/** A form over symbols that is homogeneous of degree one is t·g(x/t) for any positive symbol t, and is convex if g is. */
export function isPerspective(rules: CurvatureFacts, form: Form): boolean {
  const { algebra } = rules;
  const variables = variablesIn(form);
  if (variables.length < 2 || homogeneity(form) !== 1) return false;
  const factors = partsUnder([form]).flatMap(factorsOf);
  const divisors = new Set(factors.filter(([, power]) => power < 0).map(([base]) => base));
  const candidates = variables
    .filter(({ range }) => range.lo >= 0)
    .sort((a, b) => Number(divisors.has(b)) - Number(divisors.has(a)));
  return candidates.slice(0, MOST_CANDIDATES).some((t) => {
    if (t.range.lo === 0 && !isRegular(rules, form, true)) return false;
    const ratioOf = (variable: Form, slot: number): Form =>
      variable === t ? algebra.number(1) : algebra.symbol(slot, divide(variable.range, t.range));
    const ratios = new Map(variables.map((variable, slot) => [variable, ratioOf(variable, slot)]));
    const atUnit = substitute(algebra, form, (part) => ratios.get(part));
    return rules.isConvex(atUnit, 1);
  });
}

/** The ways to write a small form as a monotonic function of one inner part, which may stand in it many times. */
export function* monotonicSplits(
  rules: CurvatureFacts,
  form: Form,
): Generator<{ outer: Form; slope: Sign; inner: Form }> {
  const { algebra } = rules;
  const parts = partsUnder([form]);
  if (parts.length > 10 * MOST_DIFFERENTIATED) return;
  const uses = new Map<Form, number>();
  for (const part of parts) for (const arg of part.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const repeated = parts.filter((part) => part.degree > 1 && (uses.get(part) ?? 0) > 1).reverse();
  for (const inner of repeated.slice(0, MOST_CANDIDATES)) {
    if (partsUnder([form], (part) => part === inner).some((part) => part.kind === 'variable')) continue;
    const symbol = algebra.symbol(0, inner.range);
    const outer = substitute(algebra, form, (part) => (part === inner ? symbol : undefined));
    if (numberOf(symbol) !== undefined || outer.size > MOST_DIFFERENTIATED || !isRegular(rules, outer)) continue;
    const rate = derivative(algebra, outer, symbol);
    const slope = ([1, -1] as const).find((sign) => isNonnegative(algebra, algebra.scale(rate, sign)));
    if (slope) yield { outer, slope, inner };
  }
}

/** As g·log(1 + g) is, for a convex g ≥ 0. */
export function isConvexOfInner(rules: CurvatureFacts, form: Form): boolean {
  for (const { outer, slope, inner } of monotonicSplits(rules, form))
    if (rules.isConvex(outer, 1) && rules.isConvex(inner, slope)) return true;
  return false;
}
