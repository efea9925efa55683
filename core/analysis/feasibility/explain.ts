import type { Diagnostic } from '../../base/diagnostic';
import { groupBy } from '../../base/group';
import type { Watch } from '../../base/watch';
import { listed, placeKey, shown } from '../../base/wording';
import { maxNorm } from '../../linalg/vector';
import { type Member, nameOf, spanOf } from '../../model/members';
import type { Problem } from '../../model/problem';
import type { Solution } from '../../solve/solution';
import { boundOf } from './circuit';
import type { Conflict } from './conflict';
import { relaxingFix } from './relax';
import type { Repair } from './repair';

/** A long conflict is marked in this many places. */
const MOST_MARKS = 50;
const MOST_NAMED = 8;
/** A variable runs away if it moves at this share of the fastest one's rate. */
const LEAST_RATE = 1e-9;

export function described(problem: Problem, member: Member): string {
  const { kind, index } = member;
  return kind === 'row'
    ? `'${nameOf(problem, member)}'`
    : `${problem.variables.name(index)} ${kind === 'lower' ? '≥' : '≤'} ${shown(boundOf(problem, member, kind), 12)}`;
}

function repairText(problem: Problem, member: Member, repair: Repair): string {
  const outcome = repair.mends === 'model' ? 'makes the model feasible' : 'ends this conflict';
  return `Relaxing ${described(problem, member)} by ${shown(repair.amount, 7)} ${outcome}.`;
}

function claimOf(problem: Problem, { members, isMinimal }: Conflict): string {
  const names = listed(
    members.slice(0, MOST_NAMED).map((member) => described(problem, member)),
    MOST_NAMED,
    members.length,
  );
  const claim = members.length === 1 ? 'cannot hold' : members.length === 2 ? 'cannot both hold' : 'cannot all hold';
  return `The model is infeasible: ${names} ${claim}.${isMinimal || members.length === 1 ? '' : ' Fewer of them may already conflict.'}`;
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
export function conflictDiagnostics(problem: Problem, conflict: Conflict, watch?: Watch): Diagnostic[] {
  const places = groupBy(conflict.members, (member) => placeKey(spanOf(problem, member))).slice(0, MOST_MARKS);
  const links = places.map((members) => ({
    span: spanOf(problem, members[0]),
    message: `Also in this conflict: ${listed(members.map((member) => described(problem, member)))}.`,
  }));
  const claim = claimOf(problem, conflict);
  return places.map((members, k): Diagnostic => {
    const member = members.find((each) => conflict.repairs.has(each)) ?? members[0];
    const repair = conflict.repairs.get(member);
    const fix = repair && relaxingFix(problem, member, repair, k < MOST_NAMED ? watch : undefined);
    return {
      severity: 'warning',
      code: 'infeasible',
      message: repair ? `${claim} ${repairText(problem, member, repair)}` : conflictSummary(problem, conflict),
      span: links[k].span,
      related: links.filter((_, other) => other !== k),
      fixes: fix && [fix],
    };
  });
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
