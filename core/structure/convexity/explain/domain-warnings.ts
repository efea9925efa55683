import type { Diagnostic, Fix } from '../../../base/diagnostic';
import type { Span } from '../../../base/source';
import type { Watch } from '../../../base/watch';
import { nonlinearPart, OBJECTIVE, spanOfOwner } from '../../../model/body';
import { hasLogFactor } from '../../../model/expression/evaluate';
import type { Expr } from '../../../model/expression/expression';
import { isEmpty } from '../../../numeric/interval-arithmetic';
import type { Problem } from '../../../model/problem';
import { postOrder } from '../../../model/expression/walk';
import { impliedBounds } from '../../bounds/propagate';
import { placeKey, shown } from '../../../base/wording';
import { alwaysHolds, type Condition, conditionOf } from '../forms/domain';
import { constantOf, factorsOf, type Form, signOf, termsOf } from '../forms/form';
import { boundFix, familyOf } from './hints';
import { RegionProver } from '../region-prover';
import { linearRanges } from '../forms/region';

/** Warns of each operation whose argument may leave its domain, within the bounds that are declared or that the linear rows imply. */
export function domainWarnings(declared: RegionProver, watch: Watch): Diagnostic[] {
  const { problem } = declared;
  const warnings = new Map<string, Diagnostic>();
  const seen = new Set<Expr>();
  let implied: RegionProver | undefined;
  for (const owner of [OBJECTIVE, ...problem.nonlinear.keys()]) {
    const root = nonlinearPart(problem, owner);
    const nodes = root ? postOrder([root], (node) => node.degree < Infinity || seen.has(node)) : [];
    const cofactors = new Map<Expr, Expr>();
    for (const { args } of nodes.filter(hasLogFactor)) args.forEach((arg, k) => cofactors.set(arg, args[1 - k]));
    for (const node of nodes) {
      seen.add(node);
      const condition = conditionOf(node, declared.formOf);
      if (!condition) continue;
      const isSafe = (prover: RegionProver): boolean =>
        alwaysHolds(prover.rules, prover.formOf(condition.arg), condition) ||
        isInEntropy(prover, node, cofactors.get(node));
      if (isSafe(declared)) continue;
      const span = node.span ?? spanOfOwner(problem, owner);
      implied ??= linearProver(problem, watch);

      if (warnings.get(placeKey(span))?.severity === 'warning' || isSafe(implied)) continue;
      warnings.set(placeKey(span), warningFor(implied, node, condition, span));
    }
  }
  return [...warnings.values()];
}

function linearProver(problem: Problem, watch: Watch): RegionProver {
  const { lower, upper } = impliedBounds(problem, watch, (row) => !problem.nonlinear.has(row));
  return new RegionProver(problem, { lower, upper, linearRange: linearRanges(problem) }, watch);
}

/** u·log u is taken to be 0 at u = 0. */
function isInEntropy(prover: RegionProver, log: Expr, factor: Expr | undefined): boolean {
  if (!factor || log.op !== 'call' || prover.formOf(log.args[0]).range.lo < 0) return false;
  const basesOf = (form: Form): Form[] =>
    termsOf(form).length === 1 && constantOf(form) === 0
      ? factorsOf(termsOf(form)[0][0]).map(([base]) => base)
      : [form];
  const inside = basesOf(prover.formOf(log.args[0]));
  return basesOf(prover.formOf(factor)).some((base) => inside.includes(base));
}

function subjectOf(node: Expr): string {
  if (node.op === 'call') return `The argument of ${node.name}`;
  return node.op === 'quotient' ? 'The divisor' : 'The base of this power';
}

function warningFor(prover: RegionProver, node: Expr, condition: Condition, span: Span): Diagnostic {
  const form = prover.formOf(condition.arg);
  const { range } = form;
  const { within, except } = condition;
  const extent = isEmpty(range)
    ? ''
    : ` Within the bounds, all that is known is that it lies between ${shown(range.lo)} and ${shown(range.hi)}.`;
  const staysWithin = range.lo >= within.lo && range.hi <= within.hi;
  if (range.lo < range.hi && staysWithin && (except === 'ends' || (except === 'zero' && signOf(range)))) {
    const message = `${subjectOf(node)} can reach ${except === 'ends' ? '±1' : '0'}, where the value is infinite. A bound a little inside avoids that.`;
    return { severity: 'info', code: 'domain-edge', message, span };
  }
  let fault = `lie outside [${shown(within.lo)}, ${shown(within.hi)}]`;
  if (within.lo === 0) fault = except ? 'be zero or negative' : 'be negative';
  else if (within.lo === -Infinity) fault = except === 'poles' ? 'reach an odd multiple of π/2' : 'be zero';
  const message = `${subjectOf(node)} may ${fault}, where there is no value.${extent}`;
  const fixes = within.hi === Infinity ? fixesFor(prover.problem, form, Math.max(within.lo, 0)) : [];
  return { severity: 'warning', code: 'domain', message, span, fixes };
}

/** The bound that keeps a function of one variable at or above a level. */
function fixesFor(problem: Problem, form: Form, level: number): Fix[] {
  const [first, second] = termsOf(form);
  if (!first || second || first[0].kind !== 'variable') return [];
  const side = first[1] > 0 ? 'lower' : 'upper';
  const { index } = first[0];
  if (familyOf(problem, index).some((j) => Number.isFinite(problem[side][j]))) return [];
  return boundFix(problem, [index], side, (level - constantOf(form)) / first[1] + 0);
}
