import { seededRandom } from '../../base/random';
import { silenced, Stopped, type Watch } from '../../base/watch';
import { worstOf } from '../../certificate/residuals';
import { unitsOf } from '../../certificate/units';
import { ActiveSetState } from '../../engines/active-set/state';
import { maxNorm } from '../../linalg/vector';
import { emptyPerturbation } from '../../model/parameters/rates';
import type { Problem } from '../../model/problem';
import { DEFAULT_TOLERANCE } from '../../numeric/tolerances';
import { loosened } from '../../reformulate/bounds';
import { solveContinuous } from '../continuous';
import type { SolveSession } from '../session';
import { hasOptimum, type Solution } from '../solution';
import { illConditionedFit } from '../../structure/fit';

export interface Uniqueness {
  readonly variables: boolean | null;
  readonly duals: boolean | null;
}

export const UNDECIDED: Uniqueness = Object.freeze({ variables: null, duals: null });

/**
 * Tilts the costs, or shifts the constraints, by a random amount that is infinitely small. Unless the optimum is a
 * single point, it jumps under that perturbation or under its opposite. Null if the pivots do not end.
 */
function isUnique(state: ActiveSetState, part: 'variables' | 'duals'): boolean | null {
  const { workspace, pivots } = state;
  const { n, m } = workspace;
  const before = state.save();
  const perturbation = emptyPerturbation(n, m);
  let isDecided = true;
  for (const sign of [1, -1]) {
    const random = seededRandom(1);
    for (let k = 0; k < n + m; k++) {
      const size = workspace.isWritten(k) ? sign * (1 + random()) * (random() < 0.5 ? -1 : 1) : 0;
      if (part === 'variables' && k < n) perturbation.gradient[k] = size;
      if (part === 'duals' && k >= n) perturbation.lower[k] = perturbation.upper[k] = size;
    }
    try {
      const ending = pivots.follow(perturbation, {
        length: 0,
        unit: 1,
        stopsAtLastPivot: true,
        until: part,
        mostPivots: state.mostPivots,
      });
      const isEndless = ending === (part === 'variables' ? 'unbounded' : 'infeasible');
      // A flat direction of a curved model may rise at a higher order, as x⁴ does.
      if (pivots.jumped[part] || isEndless)
        return part === 'duals' || workspace.functions.isQuadratic || isFlatAllTheWay(state, isEndless) ? false : null;
      isDecided &&= ending === 'done';
    } finally {
      state.restore(before);
    }
  }
  return isDecided ? true : null;
}

/** Whether the point that a jump has reached is an optimum too. */
function isFlatAllTheWay(state: ActiveSetState, isEndless: boolean): boolean {
  const { workspace, pivots } = state;
  if (isEndless) pivots.advance(1 / maxNorm(pivots.sensitivity.step));
  return worstOf(workspace.kktResiduals.measure(pivots.point)) <= DEFAULT_TOLERANCE;
}

/** At the optimum that a session holds. */
export function uniquenessAt({ state }: Pick<SolveSession, 'state'>): Uniqueness {
  return { variables: state ? isUnique(state, 'variables') : null, duals: state ? isUnique(state, 'duals') : null };
}

/** Up to this many variables and rows, the pivots that decide uniqueness take a few milliseconds. */
const MOST_FOR_PIVOTS = 150;

/** Sides are moved by this share of themselves, and a dual that then changes by `JUMP` of itself has jumped. */
const LOOSENING = 1e-6;
const JUMP = 1e-2;

/** At the apex of a cone there are no derivatives to pivot on. Duals that jump when the rows are loosened are not unique. */
function haveDualsJumped(problem: Problem, { point, attempts }: Solution, watch: Watch): boolean {
  const isConic = attempts?.some(({ name, outcome }) => name === 'cones' && outcome === 'accepted');
  if (!isConic || !point?.duals.some(Boolean) || point.x.length + point.duals.length > MOST_FOR_PIVOTS) return false;
  const unit = Math.min(1, ...(unitsOf(problem).least ?? []));
  const looser = loosened(problem, (side) => LOOSENING * (Math.abs(side) || unit));
  const near = solveContinuous(looser, { watch: silenced(watch) });
  if (!near.point || !hasOptimum(near)) return false;
  const { duals } = near.point;
  return (
    maxNorm(point.duals.map((dual, i) => dual - duals[i])) >
    JUMP * Math.max(maxNorm(duals), maxNorm(point.duals), DEFAULT_TOLERANCE / JUMP ** 2)
  );
}

/** For a plain solve. A part is null where it would be dear to decide. */
export function uniquenessOf(problem: Problem, solution: Solution, watch: Watch): Uniqueness {
  const { isTied, hasTiedDuals, nodes, decisions } = solution;
  // Other decisions may be as good, and those that are held make the duals degenerate by design.
  if (nodes !== undefined || decisions)
    return { variables: isTied && hasOptimum(solution) ? false : null, duals: null };
  const found = uniquenessOfPoint(problem, solution, watch);
  return {
    variables: found.variables ?? (isTied ? false : null),
    duals: found.duals ?? (hasTiedDuals || haveDualsJumped(problem, solution, watch) ? false : null),
  };
}

function uniquenessOfPoint(problem: Problem, { smoothPoint, hasSecantDuals }: Solution, watch: Watch): Uniqueness {
  if (!smoothPoint) return UNDECIDED;
  if (hasSecantDuals) return { variables: null, duals: false };
  if (smoothPoint.x.length + smoothPoint.y.length > MOST_FOR_PIVOTS || illConditionedFit(problem)) return UNDECIDED;
  const state = new ActiveSetState(problem, silenced(watch));
  try {
    const { variables, rows } = state.workspace.form.problem;
    const isHeld = state.adopt({
      x: smoothPoint.x.subarray(0, variables.count),
      y: smoothPoint.y.subarray(0, rows.count),
    });
    return isHeld ? uniquenessAt({ state }) : UNDECIDED;
  } catch (error) {
    if (error instanceof Stopped) return UNDECIDED;
    throw error;
  } finally {
    state.workspace.release();
  }
}
