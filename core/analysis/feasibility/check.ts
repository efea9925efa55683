import type { Diagnostic } from '../../base/diagnostic';
import { silenced, type Watch, withTimeLimit } from '../../base/watch';
import type { Problem } from '../../model/problem';
import type { Solution } from '../../solve/solution';
import type { ProvedConvex } from '../../structure/convexity/proved';
import { solveProblem } from '../../solve/solve';
import { proveConvex } from '../../structure/convexity/prove';
import { findConflict, refuteByBounds, refuteBySolution } from './conflict';
import { conflictDiagnostics, conflictSummary, runawayDiagnostics, unboundedDiagnostic } from './explain';
import { type Member, nameOf } from '../../model/members';
import { hasFeasiblePoint, isTimeUp, supportOf, type Trial, tryMembers } from './trial';

export type Feasibility = 'feasible' | 'infeasible' | 'unbounded' | 'unknown';

export interface FeasibilityAnalysis {
  readonly verdict: Feasibility;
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

/** Propagates bounds, and then solves for at most `seconds`. Throws `Stopped` only if `outer` does. */
export function checkFeasibility(
  problem: Problem,
  convex: ProvedConvex,
  seconds: number,
  outer: Watch,
): FeasibilityAnalysis {
  const refuted = refuteByBounds(problem, outer);
  if (refuted) return infeasible(problem, refuted, withTimeLimit(outer, Math.max(seconds, LEAST_CONFLICT_SECONDS)));
  if (seconds <= 0) return { ...plainly('unknown'), isOutOfTime: true };
  const watch = withTimeLimit(outer, seconds);
  try {
    const solution = solveProblem(problem, { convex, prove: (each) => proveConvex(each, watch), watch });
    if (solution.status === 'unbounded')
      return { ...plainly('unbounded'), diagnostics: [unboundedDiagnostic(problem, solution)] };
    if (solution.status === 'limit') watch.check();
    const trial = secondOpinion(problem, solution, watch);
    return trial.verdict === 'infeasible'
      ? infeasible(problem, trial.proof, watch)
      : { ...plainly(trial.verdict), diagnostics: runawayDiagnostics(problem, solution) };
  } catch (error) {
    if (!isTimeUp(error)) throw error;
    return { ...plainly('unknown'), isOutOfTime: true };
  }
}

/**
 * For a solve that found no feasible point: the conflict that `checkFeasibility` finds, if the model is proved infeasible.
 * When the time is up, it gives what it has.
 */
export function explainFailure(problem: Problem, solution: Solution, watch: Watch): FeasibilityAnalysis | undefined {
  if (hasFeasiblePoint(solution) || solution.status === 'unbounded') return undefined;
  let proof: readonly Member[] | undefined;
  try {
    proof = refuteByBounds(problem, watch);
    const trial = proof ? undefined : secondOpinion(problem, solution, watch);
    if (trial?.verdict === 'infeasible') proof = trial.proof;
  } catch (error) {
    if (!isTimeUp(error)) throw error;
    proof = solution.farkas && refuteBySolution(problem, solution);
  }
  return proof && infeasible(problem, proof, watch);
}

/** What a solve shows of feasibility. If that is nothing, the rows are tried without the objective. */
function secondOpinion(problem: Problem, solution: Solution, watch: Watch): Trial {
  const proof = refuteBySolution(problem, solution);
  if (proof) return { verdict: 'infeasible', proof };
  if (hasFeasiblePoint(solution)) return { verdict: 'feasible' };
  return tryMembers(problem, supportOf(problem, undefined), silenced(watch));
}

function plainly(verdict: Feasibility): FeasibilityAnalysis {
  return { verdict, conflict: [], diagnostics: [] };
}

function infeasible(problem: Problem, proof: readonly Member[], watch: Watch): FeasibilityAnalysis {
  watch.report({ stage: 'looking for the conflict' });
  const conflict = findConflict(problem, proof, silenced(watch));
  return {
    verdict: 'infeasible',
    conflict: conflict.members.map((member) => nameOf(problem, member)),
    diagnostics: conflictDiagnostics(problem, conflict),
    summary: conflictSummary(problem, conflict),
  };
}
