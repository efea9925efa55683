import type { Stopped } from '../../base/watch';
import { listed, shown } from '../../base/wording';
import type { Measured } from '../../certificate/measure';
import { worstOf } from '../../certificate/residuals';
import { notableIn } from '../../certificate/runaway';
import type { Accepted } from '../../certificate/verify';
import { blame } from '../../engines/blame';
import { isConvexProgram } from '../../engines/quadratic/engine';
import type { Member } from '../../model/members';
import type { Point } from '../../model/point';
import { type Problem, senseSign } from '../../model/problem';
import { isWhollyConvex } from '../convexity-cache';
import { type Attempts, type Tried } from '../attempts';
import type { Solution } from '../solution';
import { given, type GivenStatus } from './given';

// The one place where a solve is given its status.

const MOST_NAMED = 5;
/** Beyond this relative violation, a falling objective shows nothing unless the rows are convex. */
const FAR_OUTSIDE = 0.5;

export const STATUS_OF: Record<Accepted['proved'], GivenStatus> = {
  'global minimum': given('optimal'),
  'local minimum': given('local'),
  'no feasible point': given('infeasible'),
  'no least value': given('unbounded'),
};

function shortfall(best: Measured | undefined, tolerance: number): string {
  const reached = best ? `; the best point has an error of ${worstOf(best.residuals).toExponential(1)}` : '';
  return `The tolerance of ${tolerance} was not reached${reached}. Try a looser one, other starting values, or units that bring the coefficients closer together.`;
}

function runawayMessage({ variables }: Problem, runaways: readonly number[]): string {
  const names =
    runaways
      .slice(0, MOST_NAMED)
      .map((j) => variables.name(j))
      .join(', ') + (runaways.length > MOST_NAMED ? ', …' : '');
  const cause = runaways.length === 0 ? '' : ` as ${names} ${runaways.length === 1 ? 'runs' : 'run'} away`;
  return `The objective keeps improving${cause}, so there may be no optimum. Check for a missing bound or constraint.`;
}

function crossedBoundsMessage(problem: Problem, [{ kind, index }]: readonly Member[]): Partial<Solution> {
  const [catalogue, lower, upper] =
    kind === 'row'
      ? [problem.rows, problem.rowLower, problem.rowUpper]
      : [problem.variables, problem.lower, problem.upper];
  const message = `No value of ${catalogue.name(index)} is both at least ${lower[index]} and at most ${upper[index]}.`;
  return { message, span: catalogue.span(index) };
}

export function acceptedSolution(
  problem: Problem,
  { proposal, verdict }: Tried & { verdict: Accepted },
): Omit<Solution, 'iterations'> {
  const { proved, evidence, farkas, conflict, ray, measured } = verdict;
  const solution = { status: STATUS_OF[proved], evidence, point: measured?.point, residuals: measured?.residuals };
  if (proved === 'no least value')
    return {
      ...solution,
      ray,
      message: 'The objective can be improved without end. Check for a missing bound or constraint.',
    };
  if (proved !== 'no feasible point') return { ...solution, smoothPoint: proposal.point };
  const isCrossed = proposal.certificate?.kind === 'bounds' && proposal.certificate.depth === 'crossed';
  return {
    ...solution,
    farkas,
    conflict,
    message: 'No point satisfies all the constraints.',
    ...(isCrossed && conflict && crossedBoundsMessage(problem, conflict)),
  };
}

/** The first run that ended with the objective still improving, in a model that has a feasible point. */
export function runawayIn({ problem, convex, tried, feasible }: Attempts): Tried | undefined {
  if (!feasible) return undefined;
  return tried.find(({ runaways, verdict: { measured } }) => {
    if (!runaways?.some((j) => j < problem.variables.count)) return false;
    // A row that levels off cannot hold the iterates back.
    return (measured?.residuals.primal ?? 0) <= FAR_OUTSIDE || [...problem.nonlinear.keys()].every(convex.rowFunction);
  });
}

/** In a model with no feasible point so far, the runs that converged to a local minimum of the violation. */
export function stuckIn({ tried, feasible }: Attempts): Tried[] | undefined {
  const stuck = tried.filter(
    ({ run, proposal, verdict }) => proposal.termination === 'stuck' && !run?.seeksCertificate && verdict.measured,
  );
  return feasible || stuck.length === 0 ? undefined : stuck;
}

function violationMessage(problem: Problem, { rowValues }: Point): Pick<Solution, 'message' | 'span'> {
  const { rows, rowLower, rowUpper } = problem;
  const amounts = rowValues.map((value, i) => Math.max(rowLower[i] - value, value - rowUpper[i], 0));
  const violated = notableIn(amounts).sort((a, b) => amounts[b] - amounts[a]);
  const named = violated.map((i) => `${rows.name(i)} by ${shown(amounts[i], 3)}`);
  return {
    message: `No feasible point was found, which does not prove that there is none. Where the violation stopped falling, these constraints stay violated: ${listed(named, MOST_NAMED)}. Check them, or try other starting values.`,
    span: violated.length > 0 ? rows.span(violated[0]) : undefined,
  };
}

/** The point of least violation, and then of least objective. Where all are convex programs' points, that of least error. */
function bestOf(attempts: Attempts): Tried | undefined {
  const { problem, convex, tried, tolerance } = attempts;
  const own = stuckIn(attempts) ?? tried.filter(({ run, proposal }) => run && !run.seeksCertificate && proposal.point);
  const rank = ({ verdict: { measured } }: Tried): number[] => {
    if (!measured) return [Infinity, 0];
    if (isConvexProgram(problem, convex)) return [worstOf(measured.residuals), 0];
    return [Math.max(measured.residuals.primal, tolerance), senseSign(problem) * measured.point.objective];
  };
  return own.reduce<Tried | undefined>((best, each) => {
    const [a, b] = [rank(each), rank(best ?? each)];
    return !best || a[0] < b[0] || (a[0] === b[0] && a[1] < b[1]) ? each : best;
  }, undefined);
}

function failureOf(
  attempts: Attempts,
  best: Tried | undefined,
): Pick<Solution, 'status' | 'reason' | 'message' | 'span'> {
  const { problem, tried, tolerance } = attempts;
  const { proposal, verdict } = best ?? {};
  if (proposal?.termination === 'iterations')
    return {
      status: given('limit'),
      reason: 'iterations',
      message: 'The iteration limit was reached. Try starting values nearer the solution, or tighter bounds.',
    };
  const failed = (message: string): Pick<Solution, 'status' | 'message'> => ({ status: given('failed'), message });
  // Where the rows alone can be met, it is the objective that has no value.
  const valueless = attempts.feasible
    ? undefined
    : tried.findLast((each) => each.proposal.point && !each.verdict.measured);
  const undefinedAt = (proposal?.termination === 'undefined' || !verdict?.measured ? best : valueless)?.proposal.point;
  const blamed = undefinedAt && blame(problem, undefinedAt.x);
  if (blamed) return { status: given('failed'), ...blamed };
  if (tried.some((each) => each.verdict.kind === 'undecided' && each.verdict.cause === 'budget'))
    return failed(
      'The model may be infeasible or unbounded, but floats cannot tell, and it is too large to settle in fractions. Look for constraints that are nearly dependent.',
    );
  const [first] = tried.filter(({ run }) => run && isConvexProgram(problem, attempts.convex));
  if (first?.proposal.termination === 'infeasible' || first?.proposal.termination === 'diverged') {
    return failed(
      'The model is infeasible or unbounded to within rounding, but not exactly so. Some constraints are nearly parallel: check for coefficients that were rounded, such as 0.30000000000000004.',
    );
  }
  if (verdict?.measured?.isMultipliedOut)
    return failed(
      'The terms of the objective cancel beyond the digits of floats. Write its squares as squares of sums.',
    );
  if (verdict?.measured?.isStationary && !isWhollyConvex(attempts.convex))
    return failed(
      'The best point found is stationary, but could not be shown to be a local optimum. Try other starting values.',
    );
  if (attempts.feasible) return failed(shortfall(verdict?.measured, tolerance));
  if (proposal?.termination === 'stuck' && verdict?.measured)
    return { status: given('failed'), ...violationMessage(problem, verdict.measured.point) };
  return failed(
    'No feasible point was found, which does not prove that there is none. Try other starting values, or check the constraints.',
  );
}

function conclusionOf(attempts: Attempts): Omit<Solution, 'iterations'> {
  const { problem, tried, accepted } = attempts;
  if (accepted) return acceptedSolution(problem, accepted);
  const last = tried.at(-1);
  const pointOf = (each: Tried | undefined): Partial<Solution> => ({
    point: each?.verdict.measured?.point,
    residuals: each?.verdict.measured?.residuals,
  });
  const best = bestOf(attempts);
  if (last?.proposal.stop) return { ...stoppedSolution(last.proposal.stop), ...pointOf(best) };
  const ranAway = runawayIn(attempts);
  const runaways = ranAway?.runaways?.filter((j) => j < problem.variables.count);
  if (runaways)
    return {
      status: given('limit'),
      reason: 'runaway',
      message: runawayMessage(problem, runaways),
      runaways,
      ...pointOf(ranAway),
    };
  return { ...failureOf(attempts, best), ...pointOf(best) };
}

export function solutionOf(attempts: Attempts): Solution {
  const sign = senseSign(attempts.problem);
  const iterations = attempts.iterations.map((iteration) => ({
    ...iteration,
    objective: sign * iteration.objective + 0,
  }));
  const conclusion = conclusionOf(attempts);
  return {
    ...conclusion,
    ...(!conclusion.evidence && { isFeasible: attempts.feasible !== undefined }),
    iterations,
    attempts: attempts.records,
  };
}

/** For a solve that was stopped before it had a point. */
export function stoppedSolution({ limit, message }: Stopped): Solution {
  return { status: given('limit'), reason: limit, message, iterations: [] };
}

export function failedSolution(message: string): Solution {
  return { status: given('failed'), message, iterations: [] };
}
