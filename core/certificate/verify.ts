import type { Watch } from '../base/watch';
import { maxNorm, resized } from '../linalg/vector';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { Kkt } from '../kkt/kkt';
import type { Member } from '../model/members';
import { hasNoObjective, isLinear, type Problem } from '../model/problem';
import type { Evidence } from '../numeric/evidence';
import { withinBudget } from '../numeric/exact-elimination';
import type { ProvedConvex } from '../structure/convexity/proved';
import { proveBoundConflict } from './bound-conflict';
import { proveConeConflict } from './cone-farkas';
import { proveConvexConflict, proveLinearConflict } from './farkas';
import { LocalModel } from './local-model';
import { looseVariables, measure, type Measured } from './measure';
import { NeighbourSearch } from './neighbours';
import type { Proposal } from './proposal';
import { proveRay } from './ray';
import { KktResiduals } from './residuals';
import { unattainedInfimum } from './unattained-infimum';
import { unitsFor, unitsOf } from './units';
import { gainAlongFlat } from './hidden-slope';

// The one checker. It changes nothing, and knows no engine.

export interface CheckSettings {
  readonly convex: ProvedConvex;
  readonly tolerance: number;
  readonly watch: Watch;
}

export interface Accepted {
  readonly kind: 'accepted';
  readonly proved: 'global minimum' | 'local minimum' | 'no feasible point' | 'no least value';
  readonly evidence: Evidence;
  /** The weights of the rows as written. */
  readonly farkas?: Float64Array;
  /** Rows and bounds that conflict, where no weights show it. */
  readonly conflict?: readonly Member[];
  readonly ray?: Float64Array;
}

/** The proposal is not what it says. */
export interface Rejected {
  readonly kind: 'rejected';
  /** A feasible point of the restated problem, nearby and lower. */
  readonly lower?: Float64Array;
  /** The point only approaches an infimum, as these variables run away. */
  readonly runaways?: readonly number[];
}

/** The proposal claims nothing, or the check could not settle its claim. */
export interface Undecided {
  readonly kind: 'undecided';
  readonly cause?: 'budget' | 'curvature' | 'rounding';
}

/** With the proposal's point as it was measured, if the problem has a value there. */
export type Verdict = (Accepted | Rejected | Undecided) & { readonly measured?: Measured };

const REJECTED: Rejected = { kind: 'rejected' };

function verifyInfeasible(problem: Problem, { certificate, restated, conic }: Proposal, watch: Watch): Verdict {
  const accepted = { kind: 'accepted', proved: 'no feasible point' } as const;
  if (certificate?.kind === 'bounds') {
    const proof = proveBoundConflict(problem, certificate.depth, watch);
    return proof ? { ...accepted, evidence: proof.evidence, conflict: proof.members } : REJECTED;
  }
  if (certificate?.kind !== 'farkas') return REJECTED;
  const weights = certificate.y.subarray(0, problem.rows.count);
  const linear = proveLinearConflict(problem, weights, watch);
  if (linear) return { ...accepted, evidence: linear.evidence, farkas: linear.weights };
  if (conic)
    return proveConeConflict(problem, conic, watch)
      ? { ...accepted, evidence: 'tolerance', farkas: weights.slice() }
      : REJECTED;
  const isCurved = (weight: number, i: number): boolean =>
    weight !== 0 && (problem.nonlinear.has(i) || i >= weights.length);
  const convex = restated && problem.nonlinear.size > 0 ? proveConvexConflict(problem, restated, watch) : undefined;
  if (!convex?.some(isCurved)) return REJECTED;
  // A row that became a bound has a weight only as written.
  const scale = maxNorm(restated?.point.y ?? weights);
  const isBound = (i: number): boolean => restated?.point.y[i] === 0;
  return {
    ...accepted,
    evidence: 'tolerance',
    farkas: weights.map((weight, i) => (convex[i] !== 0 || isBound(i) ? weight / scale : 0)),
  };
}

function verifyRay(
  problem: Problem,
  measured: Measured | undefined,
  directions: readonly Float64Array[],
  watch: Watch,
): Verdict {
  const ray = measured?.isFeasible && proveRay(problem, measured.point.x, directions, watch);
  return ray ? { kind: 'accepted', proved: 'no least value', evidence: 'tolerance', ray } : REJECTED;
}

function verifyMinimum(
  problem: Problem,
  { restated, point, approach, conic }: Proposal,
  measured: Measured | undefined,
  { convex, tolerance, watch }: CheckSettings,
): Verdict {
  if (!measured?.isFeasible || !point) return REJECTED;
  const isGlobal =
    hasNoObjective(problem) ||
    (convex.sets && (convex.objective || (convex.envelopeGap ?? Infinity) <= tolerance * measured.objectiveScale));
  const accepted: Accepted = {
    kind: 'accepted',
    proved: isGlobal ? 'global minimum' : 'local minimum',
    evidence: 'tolerance',
  };
  // A row with a convex set but not a convex function can have a multiplier where it is no boundary, as x² ≥ 0 has at 0.
  const hasConvexLagrangian = (): boolean =>
    hasNoObjective(problem) || [...problem.nonlinear.keys()].every((i) => point.y[i] === 0 || convex.rowFunction(i));
  const needsNoCurvature = isGlobal && !measured.isStiff && (conic !== undefined || hasConvexLagrangian());
  const solved = restated?.problem ?? problem;
  if (isGlobal && !measured.isStationary) return REJECTED;
  // A quadratic that is bounded below on a polyhedron attains its infimum (Frank and Wolfe, 1956).
  if (needsNoCurvature && (isLinear(solved) || restated?.functions.isQuadratic)) return accepted;

  const functions =
    restated?.functions instanceof CompiledFunctions ? restated.functions : new CompiledFunctions(solved);
  const shared = functions === restated?.functions ? restated.kkt : undefined;
  let own: Kkt | undefined;
  const kkt = (): Kkt => shared ?? (own ??= new Kkt(functions, watch));
  try {
    const { x, y } = restated?.point ?? point;
    const at = { x: resized(x, functions.gradient.length), y: resized(y, functions.rowValues.length) };
    const { typical, least } = unitsOf(solved);
    const kktResiduals = new KktResiduals(functions, solved);
    const runaways = functions.isQuadratic ? [] : unattainedInfimum(solved, kktResiduals, kkt, at, approach);
    if (runaways.length > 0) return { kind: 'rejected', runaways };
    if (needsNoCurvature) return accepted;

    const model = new LocalModel(functions, kkt(), kktResiduals, at, unitsFor(at.x.length, typical));
    const isStationary = measured.isStationary && (isGlobal || !restated || looseVariables(restated).length === 0);
    if (isStationary && model.isStrictMinimum()) return accepted;

    const negligible = tolerance * measured.objectiveScale;
    if (isStationary && measured.isMultipliedOut) {
      if (!(gainAlongFlat(solved, model) <= negligible)) return { kind: 'undecided', cause: 'rounding' };
      if (isGlobal && hasConvexLagrangian()) return accepted;
    }

    const search = new NeighbourSearch(model, model.units, tolerance, watch);
    let lower = search.findLower(measured.isStiff);
    // Where the numbers suggest other units than 1, they may be wrong.
    const { variableUnit } = kktResiduals.magnitudes;
    if ((typical ?? least) && search.isSmall)
      lower ??= new NeighbourSearch(model, variableUnit, tolerance, watch).findLower(measured.isStiff);
    if (lower || !isStationary) return { kind: 'rejected', lower };
    // A quadratic can curve down by less than floats show.
    const ray =
      functions.isQuadratic &&
      verifyRay(
        problem,
        measured,
        search.flatDirections.slice(0, 1).flatMap((flat) => [flat, flat.map((rate) => -rate)]),
        watch,
      );
    if (ray && ray.kind === 'accepted') return ray;
    return !isGlobal && model.isSaddle(negligible) ? { kind: 'undecided', cause: 'curvature' } : accepted;
  } finally {
    own?.release();
  }
}

/** Decides what a proposal proves of the problem as written. Throws `Stopped`. */
export function verify(asWritten: Problem, proposal: Proposal, settings: CheckSettings): Verdict {
  const { termination, point, certificate } = proposal;
  const { restated, conic } = certificate?.kind === 'farkas' ? ({} as Partial<Proposal>) : proposal;
  const measured = point && measure(asWritten, point, restated, settings.tolerance, conic);
  const decide = (): Verdict => {
    if (certificate?.kind === 'rays') return verifyRay(asWritten, measured, certificate.directions, settings.watch);
    if (certificate) return verifyInfeasible(asWritten, proposal, settings.watch);
    return termination === 'stationary'
      ? verifyMinimum(asWritten, proposal, measured, settings)
      : { kind: 'undecided' };
  };
  return { ...(withinBudget(decide) ?? { kind: 'undecided', cause: 'budget' }), measured };
}
