import type { Diagnostic } from '../../base/diagnostic';
import type { Watch } from '../../base/watch';
import { bodyOf, nonlinearPart, OBJECTIVE, spanOfOwner } from '../../model/body';
import type { Expr } from '../../model/expression/expression';
import type { Interval } from '../../numeric/interval-arithmetic';
import type { Problem } from '../../model/problem';
import type { Sign } from './forms/form';
import type { ProvedConvex } from './proved';
import { groupBy } from '../../base/group';
import { excerpt, placeKey } from '../../base/wording';
import { blameOf } from './explain/blame';
import { domainWarnings } from './explain/domain-warnings';
import { type Finding, WitnessSearch } from './explain/findings';
import { missingBoundHint, parameterSignHint, signNotes, wordFor } from './explain/hints';
import type { RegionProver } from './region-prover';
import { ConvexityProver } from './prove';
import { ChordSearch } from './witness/witness';
import { functionWitnessText, setWitnessText } from './witness/wording';
import { MOST_CANDIDATES, SEARCH_EFFORT } from './limits';

export type Convexity = 'convex' | 'nonconvex' | 'unknown';
export type Curvature = 'constant' | 'affine' | 'convex' | 'concave' | 'neither' | 'unknown';

/** What holds of an expression within the declared and implied bounds. */
export interface Description {
  readonly curvature: Curvature;
  readonly range: Interval;
}

export interface ConvexityAnalysis {
  readonly verdict: Convexity;
  readonly diagnostics: readonly Diagnostic[];
  readonly proved: ProvedConvex;
  /** For each statement that is not proved convex, one of its entries. */
  readonly findings: readonly Finding[];
  /** Of a row, or of `OBJECTIVE`. The verdict is on a row's set, and the curvature and range are those of its body. */
  describe(owner: number): Description & { readonly verdict: Convexity };
  describeExpression(node: Expr): Description;
}

const MOST_COUNTED_ENTRIES = 100;
/** Each hint takes several more proofs, so only the first few findings get one. */
const MOST_HINTS = 20;
const MOST_SIGN_CHECKS = 100;

/** For the objective and each constraint: a proof, a witness against it, or the part that is in doubt. */
export function analyseConvexity(problem: Problem, watch: Watch): ConvexityAnalysis {
  const prover = new ConvexityProver(problem, watch);
  const owners = [...(problem.objective.nonlinear ? [OBJECTIVE] : []), ...problem.nonlinear.keys()];
  const statements = groupBy(owners, (owner) => placeKey(spanOfOwner(problem, owner)));
  let search: WitnessSearch | undefined;
  const findingFor = (owner: number): Finding => (search ??= new WitnessSearch(prover.implied)).findingFor(owner);

  const findings: Finding[] = [];
  const diagnostics: Diagnostic[] = [];
  const convex: number[] = [];
  for (const entries of statements) {
    const unproved: number[] = [];
    for (const owner of entries)
      if (unproved.length <= MOST_COUNTED_ENTRIES && !prover.isConvex(owner)) unproved.push(owner);
    if (unproved.length === 0) {
      convex.push(entries[0]);
      continue;
    }
    let finding = findingFor(unproved[0]);
    for (const owner of unproved.slice(1, MOST_CANDIDATES)) if (!finding.witness) finding = findingFor(owner);
    diagnostics.push(diagnosticOf(prover, finding, unproved.length - 1, findings.length < MOST_HINTS));
    findings.push(finding);
  }
  diagnostics.push(...signNotes(problem, convex.slice(0, MOST_SIGN_CHECKS), (owner) => prover.proverOf(owner)));
  const verdictOf = (found: readonly Finding[]): Convexity =>
    found.some(({ witness }) => witness) ? 'nonconvex' : found.length > 0 ? 'unknown' : 'convex';

  return {
    verdict: verdictOf(findings),
    diagnostics: [...diagnostics, ...domainWarnings(prover.declared, watch)],
    proved: prover.summary(),
    findings,
    describe(owner) {
      const found = prover.isConvex(owner) ? [] : [findings.find((each) => each.owner === owner) ?? findingFor(owner)];
      return {
        verdict: verdictOf(found),
        ...describe(nonlinearPart(problem, owner) ? prover.implied : prover.declared, bodyOf(problem, owner)),
      };
    },
    describeExpression: (node) => describe(prover.implied, node),
  };
}

function describe(prover: RegionProver, node: Expr): Description {
  const form = prover.formOf(node);
  const { range } = form;
  if (node.degree <= 1) return { curvature: node.degree === 0 ? 'constant' : 'affine', range };
  const [isConvex, isConcave] = [prover.isConvex(node, 1), prover.isConvex(node, -1)];
  if (isConvex || isConcave)
    return { curvature: isConvex && isConcave ? 'affine' : isConvex ? 'convex' : 'concave', range };
  const isRefuted = (sign: Sign): boolean =>
    new ChordSearch(prover, node, { left: SEARCH_EFFORT }).againstFunction(prover.algebra.scale(form, sign), sign) !==
    undefined;
  return { curvature: isRefuted(1) && isRefuted(-1) ? 'neither' : 'unknown', range };
}

function diagnosticOf(prover: ConvexityProver, finding: Finding, others: number, wantsHint: boolean): Diagnostic {
  const { problem, implied } = prover;
  const { owner, witness } = finding;
  const isObjective = owner === OBJECTIVE;
  const name = isObjective ? problem.objective.name || 'f' : problem.rows.name(owner);
  const subject = isObjective ? `The objective '${name}'` : `The set on which '${name}' holds`;
  const blamed = blameOf(implied, finding);
  const hint = wantsHint ? (parameterSignHint(implied, finding) ?? missingBoundHint(implied, finding)) : undefined;
  let claim: string;
  if (witness) {
    const evidence = isObjective
      ? functionWitnessText(witness, name, problem.variables)
      : setWitnessText(witness, problem.rowLower[owner], problem.rowUpper[owner], problem.variables);
    claim = `${subject} is not ${wordFor(problem, owner)}: ${evidence}.`;
  } else if (prover.isConvexOnlyInFloats(owner)) {
    claim = `${subject} is not proved ${wordFor(problem, owner)}: it is so to within rounding, but fractions do not confirm it. Writing it as a sum of squares would settle that.`;
  } else {
    const part = finding.terms.length > 0 ? 'the curvature' : 'the domain';
    claim = `${subject} is not proved ${wordFor(problem, owner)}, and no witness against it was found: ${part} of ${blamed ? excerpt(blamed) : 'its nonlinear part'} is not settled.`;
  }
  const more =
    others > 0
      ? `${others < MOST_COUNTED_ENTRIES ? '' : 'At least '}${others} more ${others === 1 ? 'entry' : 'entries'} of this constraint ${others === 1 ? 'is' : 'are'} not proved convex either.`
      : undefined;
  return {
    severity: witness ? 'warning' : 'info',
    code: witness ? (isObjective ? 'nonconvex-objective' : 'nonconvex-constraint') : 'convexity-unknown',
    message: [claim, hint?.text, more, 'A solution may be only a local optimum.'].filter(Boolean).join(' '),
    span: blamed ?? spanOfOwner(problem, owner),
    related: hint?.related,
    fixes: hint?.fixes,
  };
}
