import { Stopped, UNWATCHED } from '../base/watch';
import { refutesRay } from '../certificate/curved-ray';
import { type Candidate, KktResiduals, worstOf } from '../certificate/residuals';
import { tidied } from '../certificate/tidy';
import { type Iteration, type Outcome, SolveContext } from '../engines/context';
import type { KnownConvex } from '../engines/nonlinear/solve';
import { FactorTooLarge } from '../linalg/ldl';
import { clamp } from '../linalg/vector';
import { crossedIndices } from '../model/crossed';
import type { Bounds } from '../model/functions';
import { hasNoObjective, type Problem, senseSign } from '../model/problem';
import { userPoint, type Values, valuesAsWritten } from '../model/user-point';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { withApexesAtOrigin } from '../reformulate/apexes';
import { withDomainVariables } from '../reformulate/domain';
import { withOrthogonalFit } from '../reformulate/orthogonal-fit';
import { smoothForm } from '../reformulate/smooth-form';
import { illConditionedFit, illConditionedRows } from '../structure/fit';
import { blame } from '../engines/blame';
import { type Route, routeFor, undoneRoute } from './route';
import { hasOptimum, type Solution, type SolveSettings } from './solution';

const NEAR_BOUND = 1e-4;
/** A hidden variable's slack is in the gap already. This only has to catch one that has come loose. */
const REWRITE_LEEWAY = 100;
const MOST_NAMED = 5;

const MESSAGES: Partial<Record<Outcome['status'], string>> = {
  infeasible: 'No point satisfies all the constraints.',
  unbounded: 'The objective can be improved without end. Check for a missing bound or constraint.',
};

function crossedBounds(problem: Problem): Solution | undefined {
  for (const [catalogue, lower, upper] of [
    [problem.variables, problem.lower, problem.upper],
    [problem.rows, problem.rowLower, problem.rowUpper],
  ] as const) {
    const [k] = crossedIndices(lower, upper);
    if (k === undefined) continue;
    const message = `No value of ${catalogue.name(k)} is both at least ${lower[k]} and at most ${upper[k]}.`;
    return { status: 'infeasible', iterations: [], message, span: catalogue.span(k) };
  }
  return undefined;
}

function knownConvex(problem: Problem, smooth: Problem, { convex, prove }: SolveSettings): KnownConvex {
  let rewritten: ReturnType<NonNullable<typeof prove>> | undefined;
  return {
    whole: (convex.objective && convex.sets) || hasNoObjective(problem),
    mayHoldFalsely: (row) => problem.nonlinear.has(row) && !convex.rowFunction(row),
    rowFunction(row) {
      const root = smooth.nonlinear.get(row);
      if (!root || root.degree <= 1) return true;
      return root === problem.nonlinear.get(row)
        ? convex.rowFunction(row)
        : ((rewritten ??= prove?.(smooth))?.rowFunction(row) ?? false);
    },
  };
}

/** A cancel is passed on; the other stops are outcomes. */
function attempt(route: Route, context: SolveContext): Outcome {
  try {
    return route.solve(context);
  } catch (error) {
    if (error instanceof FactorTooLarge)
      return { status: 'limit', message: `${error.message} Look for variables that very many constraints share.` };
    if (!(error instanceof Stopped) || error.reason === 'cancel') throw error;
    return {
      status: 'limit',
      point: context.best,
      message: `${error.message} Try a longer one, or a looser tolerance.`,
    };
  }
}

/** At an optimum, a reduced cost that presses on no near bound is only the error that the residuals report. */
function clearInactive(reducedCosts: Float64Array, x: Float64Array, { lower, upper }: Bounds): void {
  reducedCosts.forEach((cost, j) => {
    const room = cost > 0 ? x[j] - lower[j] : upper[j] - x[j];
    if (!(room <= NEAR_BOUND * (1 + Math.abs(x[j])))) reducedCosts[j] = 0;
  });
}

/** Whether the hidden variables stand for what they should wherever that matters: in the objective, and in the rows that have a multiplier. */
function agrees(written: Values, rewritten: Values, y: Float64Array, tolerance: number): boolean {
  let gap = Math.abs(written.objective - rewritten.objective);
  written.rowValues.forEach(
    (value, i) =>
      (gap += y[i] === 0 || value === rewritten.rowValues[i] ? 0 : Math.abs(y[i] * (value - rewritten.rowValues[i]))),
  );
  return gap <= REWRITE_LEEWAY * tolerance * (1 + Math.abs(written.objective));
}

function shortfall(best: Candidate | undefined, tolerance: number): string {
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

/** Judges an outcome afresh, and puts it in the terms of the problem as written. `route` is that of `solved`, which may have hidden variables. */
function solutionOf(
  problem: Problem,
  solved: Problem,
  route: Route,
  outcome: Outcome,
  context: SolveContext,
  isConvex: boolean,
): Solution {
  const kktResiduals = new KktResiduals(route.functions);
  const isStationary = outcome.status === 'stationary';
  const found =
    outcome.point &&
    (isStationary
      ? tidied(kktResiduals, outcome.point)
      : { ...outcome.point, residuals: kktResiduals.measure(outcome.point) });
  const reducedCosts = kktResiduals.magnitudes.reducedCost;
  if (found && isStationary) clearInactive(reducedCosts, found.x, route.functions.bounds);
  if (found) route.restore?.(found, reducedCosts);
  const values = found && (solved === problem && route.isLiteral ? route.functions : valuesAsWritten(problem, found.x));
  const isDefined = values && Number.isFinite(values.objective) && values.rowValues.every(Number.isFinite);
  const sign = senseSign(problem);
  const common = {
    point: found && isDefined ? userPoint(problem, found, values, reducedCosts) : undefined,
    residuals: isDefined ? found?.residuals : undefined,
    iterations: context.iterations.map((iteration) => ({ ...iteration, objective: sign * iteration.objective + 0 })),
  };
  if (
    found &&
    isStationary &&
    isDefined &&
    context.accepts(found.residuals) &&
    (solved === problem || agrees(values, valuesAsWritten(solved, found.x), found.y, context.tolerance))
  ) {
    return { ...common, status: isConvex ? 'optimal' : 'local' };
  }

  const status = outcome.status === 'stationary' ? 'failed' : outcome.status;
  const runaways = outcome.runaways?.filter((j) => j < problem.variables.count);
  const undefinedAt = outcome.undefinedAt ?? (isStationary && !isDefined ? found?.x : undefined);
  return {
    ...common,
    status,
    runaways,
    message:
      outcome.message ??
      (runaways && runawayMessage(problem, runaways)) ??
      MESSAGES[status] ??
      shortfall(found, context.tolerance),
    ...(undefinedAt && blame(problem, undefinedAt)),
    farkas: outcome.farkas?.slice(0, problem.rows.count),
    ray: outcome.ray?.slice(0, problem.variables.count),
  };
}

/** Solves `rewritten`, which has the solutions of `problem` in its first variables and rows. */
function solveAs(problem: Problem, rewritten: Problem, settings: SolveSettings, iterations: Iteration[]): Solution {
  const smooth = withApexesAtOrigin(smoothForm(rewritten).problem);
  const convex = knownConvex(problem, smooth, settings);
  const solveBy = (route: Route, solved: Problem): Solution => {
    const context = new SolveContext(settings.tolerance ?? DEFAULT_TOLERANCE, settings.watch ?? UNWATCHED, iterations);
    const outcome = attempt(route, context);
    const isRefuted = outcome.ray && outcome.point && refutesRay(solved, outcome.point.x, outcome.ray);
    return solutionOf(
      problem,
      solved,
      route,
      isRefuted ? { status: 'failed', point: context.best } : outcome,
      context,
      convex.whole,
    );
  };
  const first = solveBy(routeFor(smooth, convex), smooth);
  if (first.status !== 'failed') return first;
  // These problems are not the user's own, so only an optimum counts.
  const optimumBy = (route: Route | undefined, solved: Problem): Solution | undefined => {
    const solution = route && solveBy(route, solved);
    return solution && hasOptimum(solution) ? solution : undefined;
  };
  // The optimum may lie on the edge of a domain that no bound marks.
  const guarded = withDomainVariables(smooth);
  return (
    optimumBy(undoneRoute(smooth, convex), smooth) ??
    (guarded && optimumBy(routeFor(guarded, { ...convex, rowFunction: () => false }), guarded)) ??
    first
  );
}

/** Whether the first is feasible, and has a better objective than the second by more than their errors. */
function beats(problem: Problem, { point, residuals }: Solution, other: Solution, tolerance: number): boolean {
  if (!point || !other.point || !(residuals && residuals.primal <= tolerance)) return false;
  return (
    senseSign(problem) * (other.point.objective - point.objective) >
    REWRITE_LEEWAY * tolerance * (1 + Math.abs(point.objective))
  );
}

/** Rows that hold in a fit's hidden variables can still be missed by the nearest floats in the user's own. */
function keepsRows({ rowLower, rowUpper }: Problem, { point }: Solution, tolerance: number): boolean {
  return (
    point?.rowValues.every(
      (value, i) =>
        Math.abs(value - clamp(value, rowLower[i], rowUpper[i])) <= REWRITE_LEEWAY * tolerance * (1 + Math.abs(value)),
    ) ?? false
  );
}

/** Solves a problem to a tolerance. A status is given only once it has been checked on the problem as written. */
export function solveProblem(problem: Problem, settings: SolveSettings): Solution {
  const crossed = crossedBounds(problem);
  if (crossed) return crossed;
  const iterations: Iteration[] = [];
  const { tolerance = DEFAULT_TOLERANCE } = settings;
  const fit = settings.fit ?? illConditionedFit(problem);
  const mended = fit && solveAs(problem, withOrthogonalFit(problem, fit), settings, iterations);
  if (mended && (hasOptimum(mended) || mended.status === 'limit')) return mended;
  const plain = solveAs(problem, problem, settings, iterations);
  const inRows = plain.status === 'failed' ? illConditionedRows(problem) : undefined;
  const last = inRows && solveAs(problem, withOrthogonalFit(problem, inRows), settings, iterations);
  if (last && hasOptimum(last) && keepsRows(problem, last, tolerance)) return last;
  return mended?.status === 'failed' && beats(problem, mended, plain, tolerance) ? mended : plain;
}
