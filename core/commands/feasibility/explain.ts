import type { Diagnostic } from '../../base/diagnostic';
import { groupBy } from '../../base/group';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { listed, placeKey, shown } from '../../base/wording';
import { maxNorm } from '../../linalg/vector';
import { type Member, spanOf } from '../../model/members';
import type { Problem } from '../../model/problem';
import type { Solution } from '../../solve/solution';
import { type Conflict, described } from '../../analysis/feasibility/conflict';
import type { Requirement } from '../../analysis/feasibility/discrete-conflict';
import { AMOUNT_DIGITS, relaxingFix } from './relax';
import type { Repair } from '../../analysis/feasibility/repair';

/** A long conflict is marked in this many places. */
const MOST_MARKS = 50;
const MOST_NAMED = 8;
/** A variable runs away if it moves at this share of the fastest one's rate. */
const LEAST_RATE = 1e-9;

function repairText(problem: Problem, member: Member, repair: Repair): string {
  const outcome = repair.mends === 'model' ? 'makes the model feasible' : 'ends this conflict';
  return `Relaxing ${described(problem, member)} by ${shown(repair.amount, AMOUNT_DIGITS)} ${outcome}.`;
}

/** `parts` are in words. */
function cannotHold(parts: readonly string[], isMinimal: boolean): string {
  const claim = parts.length === 1 ? 'cannot hold' : parts.length === 2 ? 'cannot both hold' : 'cannot all hold';
  return `${listed(parts, MOST_NAMED)} ${claim}.${isMinimal || parts.length === 1 ? '' : ' Fewer of them may already conflict.'}`;
}

function subjectOf({ held }: Problem): string {
  return held?.length ? 'With the held values, the model' : 'The model';
}

function claimOf(problem: Problem, { members, isMinimal }: Conflict): string {
  const parts = members.map((member) => described(problem, member));
  return `${subjectOf(problem)} is infeasible: ${cannotHold(parts, isMinimal)}`;
}

/** The conflict in a sentence or two, with its most useful repair. */
export function conflictSummary(problem: Problem, conflict: Conflict): string {
  const repairs = [...conflict.repairs].sort(
    ([, a], [, b]) => Number(b.mends === 'model') - Number(a.mends === 'model'),
  );
  const best =
    repairs.find(([member, { mends }]) => member.kind === 'row' && mends === repairs[0][1].mends) ?? repairs[0];
  return best ? `${claimOf(problem, conflict)} ${repairText(problem, ...best)}` : claimOf(problem, conflict);
}

/** A mark on each statement that takes part in a conflict, linked to the others. */
function marksOn<Part extends { readonly span: Span; readonly description: string }>(
  parts: readonly Part[],
  detailsOf: (own: readonly Part[], place: number) => Pick<Diagnostic, 'message' | 'fixes'>,
): Diagnostic[] {
  const places = groupBy(parts, ({ span }) => placeKey(span)).slice(0, MOST_MARKS);
  const links = places.map((own) => ({
    span: own[0].span,
    message: `Also in this conflict: ${listed(own.map(({ description }) => description))}.`,
  }));
  return places.map((own, k) => ({
    severity: 'warning',
    code: 'infeasible',
    ...detailsOf(own, k),
    span: links[k].span,
    related: links.filter((_, other) => other !== k),
  }));
}

export function conflictDiagnostics(problem: Problem, conflict: Conflict, watch?: Watch): Diagnostic[] {
  const [claim, summary] = [claimOf(problem, conflict), conflictSummary(problem, conflict)];
  const parts = conflict.members.map((member) => ({
    member,
    span: spanOf(problem, member),
    description: described(problem, member),
  }));
  return marksOn(parts, (own, k) => {
    const { member } = own.find((each) => conflict.repairs.has(each.member)) ?? own[0];
    const repair = conflict.repairs.get(member);
    const fix = repair && relaxingFix(problem, member, repair, k < MOST_NAMED ? watch : undefined);
    return { message: repair ? `${claim} ${repairText(problem, member, repair)}` : summary, fixes: fix && [fix] };
  });
}

export function explainRequirements(
  problem: Problem,
  requirements: readonly Requirement[],
  isMinimal: boolean,
  watch: Watch,
): { conflict: string[]; summary: string; diagnostics: Diagnostic[] } {
  const parts = requirements.map(({ description }) => description);
  const summary = `${subjectOf(problem)} is infeasible, though its relaxation is not: ${cannotHold(parts, isMinimal)}`;
  return {
    conflict: requirements.map(({ name }) => name),
    summary,
    diagnostics: marksOn(requirements, ([{ kind, index }], k) => {
      const isMember = kind === 'row' || kind === 'lower' || kind === 'upper';
      const fix = isMember && k < MOST_NAMED ? relaxingFix(problem, { kind, index }, undefined, watch) : undefined;
      return { message: summary, fixes: fix && [fix] };
    }),
  };
}

/** For a solve that could prove nothing, but ended with the objective still improving. */
export function runawayDiagnostics({ variables, objective }: Problem, { runaways, message }: Solution): Diagnostic[] {
  if (!runaways || !message) return [];
  const related = runaways
    .slice(0, MOST_MARKS)
    .map((j) => ({ span: variables.span(j), message: `'${variables.name(j)}' runs away.` }));
  return [{ severity: 'warning', code: 'no-optimum-found', message, span: objective.span, related }];
}

/** Names the variables that run away, the fastest first. */
export function unboundedDiagnostic(problem: Problem, { ray }: Solution): Diagnostic {
  const { variables, objective } = problem;
  const rates = ray ?? new Float64Array(0);
  const fastest = maxNorm(rates);
  const runaways = [...rates.keys()]
    .filter((j) => Math.abs(rates[j]) > LEAST_RATE * fastest)
    .sort((a, b) => Math.abs(rates[b]) - Math.abs(rates[a]));
  const movement = (j: number): string => `'${variables.name(j)}' ${rates[j] > 0 ? 'grows' : 'falls'}`;
  const cause =
    runaways.length > 0
      ? ` as ${listed(runaways.slice(0, MOST_NAMED).map(movement), MOST_NAMED, runaways.length)}`
      : '';
  return {
    severity: 'warning',
    code: 'unbounded',
    message: `The model is unbounded: the objective improves without end${cause}. A bound or a constraint may be missing.`,
    span: objective.span,
    related: runaways
      .slice(0, MOST_MARKS)
      .map((j) => ({ span: variables.span(j), message: `${movement(j)} without end.` })),
  };
}
