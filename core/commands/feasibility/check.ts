import type { Diagnostic } from '../../base/diagnostic';
import { silenced, type Watch, withTimeLimit } from '../../base/watch';
import { proveBoundConflict } from '../../certificate/bound-conflict';
import type { Discrete } from '../../model/discrete/discrete';
import { isHiddenName } from '../../model/discrete/hidden';
import { withoutObjective } from '../../model/extend';
import { relaxationOf } from '../../model/discrete/integer-use';
import { type Member, nameOf } from '../../model/members';
import type { Problem } from '../../model/problem';
import type { Evidence } from '../../numeric/evidence';
import { solveProblem } from '../../solve/session';
import type { Solution } from '../../solve/solution';
import type { ProvedConvex } from '../../structure/convexity/proved';
import { findConflict } from '../../analysis/feasibility/conflict';
import { findDiscreteConflict } from '../../analysis/feasibility/discrete-conflict';
import {
  conflictDiagnostics,
  conflictSummary,
  explainRequirements,
  runawayDiagnostics,
  unboundedDiagnostic,
} from './explain';
import { conflictIn, findsFeasiblePoint, hasFeasiblePoint, isTimeUp } from '../../analysis/feasibility/trial';

export type Feasibility = 'feasible' | 'infeasible' | 'unbounded' | 'unknown';

export interface FeasibilityAnalysis {
  readonly verdict: Feasibility;
  /** Absent for `unknown`. */
  readonly evidence?: Evidence;
  /** The names in the conflict, a bound as `x.lb` or `x.ub`. */
  readonly conflict: string[];
  readonly diagnostics: readonly Diagnostic[];
  /** For `infeasible`: the conflict and a repair, in words. */
  readonly summary?: string;
  /** For `unknown`: whether more time might have settled it. */
  readonly isOutOfTime?: boolean;
}

/** A conflict that propagation has found is worth this long to make minimal, however small the budget. */
const LEAST_CONFLICT_SECONDS = 0.25;

/** For the amounts of all the fixes of an integer model, each of which takes a tree search. */
const DISCRETE_FIX_SECONDS = 2;

/** Propagates bounds, and then solves for at most `seconds`. Throws `Stopped` only if `outer` does. */
export function checkFeasibility(
  problem: Problem,
  convex: ProvedConvex,
  seconds: number,
  outer: Watch,
): FeasibilityAnalysis {
  const refuted = proveBoundConflict(problem, 'propagated', outer);
  if (refuted) return infeasible(problem, refuted, withTimeLimit(outer, Math.max(seconds, LEAST_CONFLICT_SECONDS)));
  if (seconds <= 0) return { ...withoutFindings('unknown'), isOutOfTime: true };
  const watch = withTimeLimit(outer, seconds);
  try {
    const solution = problem.discrete
      ? solveForFeasibility(problem, watch)
      : solveProblem(problem, { convex, watch, interior: true });
    if (solution.status === 'unbounded')
      return {
        ...withoutFindings('unbounded'),
        evidence: solution.evidence,
        diagnostics: [unboundedDiagnostic(problem, solution)],
      };
    if (solution.status === 'limit') watch.check();
    if (solution.status === 'infeasible' && problem.discrete) return explainDiscrete(problem, problem.discrete, watch);
    if (solution.status === 'infeasible')
      return infeasible(problem, { members: conflictIn(problem, solution), evidence: solution.evidence }, watch);
    if (!hasFeasiblePoint(solution) && (problem.discrete || !findsFeasiblePoint(problem, silenced(watch))))
      return withoutFindings('unknown');
    return {
      ...withoutFindings('feasible'),
      evidence: 'tolerance',
      diagnostics: runawayDiagnostics(problem, solution),
    };
  } catch (error) {
    if (!isTimeUp(error)) throw error;
    return { ...withoutFindings('unknown'), isOutOfTime: true };
  }
}

/** For an `infeasible` solution: a minimal conflict and its repairs. When the time is up, it gives what it has. */
export function explainInfeasible(given: Problem, solution: Solution, watch: Watch): FeasibilityAnalysis {
  const problem = solution.refuted ?? given;
  if (problem.discrete) return explainDiscrete(problem, problem.discrete, watch);
  let proof = conflictIn(problem, solution);
  try {
    // `checkFeasibility` starts from the same members, so the two name the same conflict.
    proof = proveBoundConflict(problem, 'propagated', watch)?.members ?? proof;
  } catch (error) {
    if (!isTimeUp(error)) throw error;
  }
  return infeasible(problem, { members: proof, evidence: solution.evidence }, watch);
}

/** The first point of a tree search settles feasibility. Only an unbounded relaxation makes the objective worth keeping. */
function solveForFeasibility(problem: Problem, watch: Watch): Solution {
  const isOpen = solveProblem(relaxationOf(problem), { watch, interior: true }).status === 'unbounded';
  return solveProblem(isOpen ? problem : withoutObjective(problem), { watch });
}

/** A repair of the relaxation need not mend the model, so none is promised. */
function explainDiscrete(problem: Problem, discrete: Discrete, watch: Watch): FeasibilityAnalysis {
  const relaxation = relaxationOf(problem);
  let solution: Solution | undefined;
  try {
    solution = solveProblem(withoutObjective(relaxation), { watch: silenced(watch) });
  } catch (error) {
    if (!isTimeUp(error)) throw error;
  }
  if (solution?.status === 'infeasible')
    return infeasible(problem, { members: conflictIn(relaxation, solution), evidence: solution.evidence }, watch);
  watch.report({ stage: 'looking for the conflict' });
  const { requirements, isMinimal } = findDiscreteConflict(problem, discrete, silenced(watch));
  return {
    verdict: 'infeasible',
    evidence: 'tolerance',
    ...explainRequirements(problem, requirements, isMinimal, fixingWatch(problem, watch)),
  };
}

function fixingWatch({ discrete }: Problem, watch: Watch): Watch {
  return silenced(discrete ? withTimeLimit(watch, DISCRETE_FIX_SECONDS) : watch);
}

function withoutFindings(verdict: Feasibility): FeasibilityAnalysis {
  return { verdict, conflict: [], diagnostics: [] };
}

function infeasible(
  problem: Problem,
  { members, evidence }: { members: readonly Member[]; evidence?: Evidence },
  watch: Watch,
): FeasibilityAnalysis {
  watch.report({ stage: 'looking for the conflict' });
  const whole = findConflict(relaxationOf(problem), members, silenced(watch));
  const isShown = (member: Member): boolean => !isHiddenName(nameOf(problem, member), problem.variables);
  const found = {
    ...whole,
    members: whole.members.filter(isShown),
    repairs: new Map([...whole.repairs].filter(([member]) => isShown(member))),
  };
  const conflict = problem.discrete
    ? {
        ...found,
        repairs: new Map(
          [...found.repairs].map(([member, repair]) => [member, { ...repair, mends: 'conflict' as const }]),
        ),
      }
    : found;
  return {
    verdict: 'infeasible',
    evidence,
    conflict: conflict.members.map((member) => nameOf(problem, member)),
    diagnostics: conflictDiagnostics(problem, conflict, fixingWatch(problem, watch)),
    summary: conflictSummary(problem, conflict),
  };
}
