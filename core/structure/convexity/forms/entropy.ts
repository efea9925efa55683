import { getOrInsert } from '../../../base/group';
import { ratioOf } from './abstract';
import type { Algebra } from './algebra';
import { constantOf, factorsOf, type Form, isCall, type Part, signOf, termsOf } from './form';
import type { CurvatureFacts } from '../rules/curvature-facts';
import { CoefficientSums, CoefficientSum } from './coefficient-sum';

/** The terms u·Σ weight·log v that have one affine u. */
type Logs = CoefficientSums<Form>;

/**
 * Leaves out the relative entropies, however they are spelt: u·(a·log u − Σ b·log v) is convex if u is affine,
 * each v is concave, each b ≥ 0, and a ≥ Σ b.
 */
export function withoutEntropies(rules: CurvatureFacts, group: Form): Form {
  const { algebra } = rules;
  const rest: Part[] = [];
  const byFactor = new Map<Form, Logs>();
  const add = (u: Form, v: Form, weight: number): void =>
    getOrInsert(byFactor, u, () => new CoefficientSums()).add(v, weight);
  for (const [term, weight] of termsOf(group)) {
    const factors = factorsOf(term);
    const u = factors.find(([base]) => base.degree === 1)?.[0];
    const log = factors.find(([base]) => isCall(base, 'log'))?.[0];
    if (!u || !log || factors.length !== 2 || factors.some(([, power]) => power !== 1)) rest.push([term, weight]);
    else for (const [v, power] of positiveFactors(algebra, log.args[0])) add(u, v, weight * power);
  }
  if (byFactor.size === 0) return group;
  const timesLog = (u: Form, v: Form): Form => algebra.multiply(u, algebra.call('log', v));

  // −(Σ x)·log(Σ x) is shared out among the x, each of which may have an x·log x to outweigh it.
  for (const [u, logs] of [...byFactor]) {
    if (u.kind !== 'sum' || isEntropy(rules, u, logs)) continue;
    byFactor.delete(u);
    for (const [v, weight] of logs.nonzero()) {
      rest.push([algebra.call('log', v), weight * u.constant]);
      for (const [variable, own] of termsOf(u)) add(variable, v, weight * own);
    }
  }
  const others = [...byFactor].filter(([u, logs]) => !isEntropy(rules, u, logs));
  if (others.length === byFactor.size) return group;
  return algebra.sum([
    ...rest,
    ...others.flatMap(([u, logs]) => logs.nonzero().map(([v, weight]): Part => [timesLog(u, v), weight])),
  ]);
}

/** Factors that are positive wherever the form is. A constant one is dropped: it adds only an affine term. */
function positiveFactors(algebra: Algebra, form: Form): Part[] {
  const terms = termsOf(form);
  if (terms.length !== 1 || constantOf(form) !== 0 || terms[0][1] < 0) return [[form, 1]];
  const factors = factorsOf(terms[0][0]);
  const unproved = factors.filter(([base, power]) => Number.isInteger(power) && base.range.lo < 0);
  const isSplit = unproved.length === 0 || (unproved.length === 1 && unproved[0][1] % 2 !== 0);
  return isSplit ? factors : [[algebra.product(factors), 1]];
}

function isEntropy(rules: CurvatureFacts, u: Form, logs: Logs): boolean {
  const terms = logs.nonzero().map(([v, weight]) => ({ v, weight, ratio: ratioOf(v, u) }));
  const ownRatio = terms.find(({ ratio }) => ratio !== undefined)?.ratio;
  const sign = ownRatio === undefined ? signOf(u.range) : Math.sign(ownRatio);
  if (!sign) return false;
  const excess = new CoefficientSum();
  for (const { v, weight, ratio } of terms) {
    const isOwn = ratio !== undefined && sign * ratio > 0;
    if (!isOwn && !(sign * weight < 0 && rules.isConvex(v, -1))) return false;
    excess.add(sign * weight);
  }
  return excess.value >= 0;
}
