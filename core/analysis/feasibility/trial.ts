import { Stopped, type Watch } from '../../base/watch';
import { multiply } from '../../linalg/sparse';
import { evaluator } from '../../model/evaluate';
import { type Member, subproblem, withBounds } from '../../model/members';
import { isLinear, parameterValues, type Problem } from '../../model/problem';
import { CANCELLATION_ERROR } from '../../numeric/tolerances';
import { solveCold } from '../../solve/cold-solve';
import { hasOptimum, type Solution } from '../../solve/solution';
import { branchAndPrune, rowsRefutedByBounds } from '../../structure/bounds/prune';
import { proveConvex } from '../../structure/convexity/prove';

/** `proof` is a part of what was tried that is infeasible by itself. */
export type Trial =
  { readonly verdict: 'infeasible'; readonly proof: readonly Member[] } | { readonly verdict: 'feasible' | 'unknown' };

/** A point whose rows hold to this relative error is feasible, whatever else the solver missed. */
const FEASIBLE = 1e-8;
const MOST_STARTS = 4;

/** Throws `Stopped` when the time is up. */
export function solveQuietly(problem: Problem, watch: Watch): Solution {
  const solution = solveCold(problem, undefined, watch);
  if (solution.status === 'limit') watch.check();
  return solution;
}

export function hasFeasiblePoint({ status, residuals }: Solution): boolean {
  return hasOptimum({ status }) || (status !== 'infeasible' && residuals !== undefined && residuals.primal <= FEASIBLE);
}

export function isTimeUp(error: unknown): boolean {
  return error instanceof Stopped && error.reason === 'time';
}

/** The rows that have a weight in a certificate of infeasibility, and the bounds that it leans on. */
export function supportOf(problem: Problem, farkas: Float64Array | undefined): Member[] {
  const rows = Array.from({ length: problem.rows.count }, (_, row) => row).filter(
    (row) => !farkas || farkas[row] !== 0,
  );
  const members = withBounds(problem, rows);
  if (!farkas || rows.some((row) => problem.nonlinear.has(row))) return members;
  const { start, index, value } = problem.matrix;
  const rates = new Float64Array(problem.variables.count);
  const terms = new Float64Array(problem.variables.count);
  for (const row of rows) {
    for (let p = start[row]; p < start[row + 1]; p++) {
      rates[index[p]] += farkas[row] * value[p];
      terms[index[p]] += Math.abs(farkas[row] * value[p]);
    }
  }
  return members.filter(
    ({ kind, index: j }) => kind === 'row' || (kind === 'upper' ? rates[j] : -rates[j]) > CANCELLATION_ERROR * terms[j],
  );
}

/** Decides whether some members can hold together, with a proof either way or not at all. */
export function tryMembers(whole: Problem, members: readonly Member[], watch: Watch): Trial {
  const { problem, rows, variables } = subproblem(whole, members);
  const trial = tryProblem(problem, watch);
  if (trial.verdict !== 'infeasible') return trial;
  return {
    ...trial,
    proof: trial.proof.map(({ kind, index }) => ({ kind, index: (kind === 'row' ? rows : variables)[index] })),
  };
}

function tryProblem(problem: Problem, watch: Watch): Trial {
  watch.check();
  if (problem.rows.count === 0) return { verdict: 'feasible' };
  const refuted = isLinear(problem) ? undefined : rowsRefutedByBounds(problem, watch);
  if (refuted) return { verdict: 'infeasible', proof: withBounds(problem, refuted) };
  const first = trialOf(problem, solveQuietly(problem, watch));
  return first.verdict === 'unknown' && !isLinear(problem) ? tryHarder(problem, watch) : first;
}

function trialOf(problem: Problem, solution: Solution): Trial {
  if (solution.status === 'infeasible') return { verdict: 'infeasible', proof: supportOf(problem, solution.farkas) };
  return { verdict: hasFeasiblePoint(solution) ? 'feasible' : 'unknown' };
}

function holdsAt(problem: Problem, x: Float64Array): boolean {
  if (!x.every((value, j) => value >= problem.lower[j] && value <= problem.upper[j])) return false;
  const values = new Float64Array(problem.rows.count);
  multiply(problem.matrix, x, values);
  const evaluate = evaluator(x, parameterValues(problem));
  for (const [row, expression] of problem.nonlinear) values[row] += evaluate(expression);
  return values.every(
    (value, row) => Number.isFinite(value) && value >= problem.rowLower[row] && value <= problem.rowUpper[row],
  );
}

/** A solver's failure on rows that are not convex proves nothing. But the convex rows alone may conflict, intervals may rule out every point, or another start may find one. */
function tryHarder(problem: Problem, watch: Watch): Trial {
  const { rowFunction } = proveConvex(problem, watch);
  const convexRows = Array.from({ length: problem.rows.count }, (_, row) => row).filter(rowFunction);
  if (convexRows.length < problem.rows.count) {
    const relaxed = tryMembers(problem, withBounds(problem, convexRows), watch);
    if (relaxed.verdict === 'infeasible') return relaxed;
  }
  const { refuted, starts } = branchAndPrune(problem, watch);
  if (refuted) return { verdict: 'infeasible', proof: withBounds(problem, refuted) };
  const stride = Math.ceil(starts.length / MOST_STARTS);
  if (starts.some((start) => holdsAt(problem, start))) return { verdict: 'feasible' };
  const isFound = starts.some(
    (start, k) => k % stride === stride >> 1 && hasFeasiblePoint(solveQuietly({ ...problem, start }, watch)),
  );
  return { verdict: isFound ? 'feasible' : 'unknown' };
}
