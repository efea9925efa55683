import type { Candidate } from '../../certificate/residuals';
import type { Factorisation } from '../../linalg/ldl';
import { maxNorm } from '../../linalg/vector';
import type { ActiveSet } from '../../model/point';
import { ActiveSetNewton } from '../newton/active-set';
import { BALANCED, type Workspace } from './workspace';

/** Curvature, in the scaled problem, that cannot be told from none. */
export const FLAT = 1e-7;
/** A multiplier this large, in the scaled problem, surely holds its bound. */
const FIRM = 1e-6;
/** A multiplier this large has run away, because the active rows' gradients are dependent. Curvature then proves nothing. */
const DEGENERATE = 1e4;
/** Nor does it beside a pole or a kink, which may have lower points just beyond it. */
const BESIDE = 1e-4;
/** Active rows may be dependent, and without some give their pivots' signs would be rounding error. */
const ROW_GIVE = 1e-8;
/** A bound this near, relative to the size of what it bounds, is active. */
const TOUCHING = 1e-7;

/** `strict`: surely a local minimum. `flat`: no direction along the active bounds curves down. `saddle`: one does. For the other two, curvature says nothing. */
export type SecondOrder = 'strict' | 'flat' | 'saddle' | 'degenerate' | 'pole';

/** The bounds that the point touches, and those of them that surely hold it. Leaves the judge at the point. */
export function holdingSets(
  { functions, kktResiduals }: Workspace,
  point: Candidate,
): { touching: ActiveSet; firm: ActiveSet } {
  const { x } = point;
  const n = x.length;
  kktResiduals.measure(point);
  const {
    bounds: { lower, upper, rowLower, rowUpper },
    rowValues,
  } = kktResiduals.functions;
  const { reducedCost, rowTerms } = kktResiduals.magnitudes;
  const { y } = functions.scale(point);
  const touching = new Int8Array(n + y.length);
  const firm = new Int8Array(touching.length);
  const classify = (k: number, value: number, low: number, high: number, size: number, multiplier: number): void => {
    touching[k] = Math.min(value - low, high - value) <= TOUCHING * (1 + size) ? 1 : 0;
    firm[k] = low === high || (touching[k] && Math.abs(multiplier) > FIRM) ? 1 : 0;
  };
  for (let j = 0; j < n; j++)
    classify(j, x[j], lower[j], upper[j], Math.abs(x[j]), reducedCost[j] * functions.objectiveScale);
  for (let i = 0; i < y.length; i++) classify(n + i, rowValues[i], rowLower[i], rowUpper[i], rowTerms[i], y[i]);
  return { touching, firm };
}

/** Factorises the Newton matrix of an active set, with `lift` added to the curvature of each variable that moves. */
export function factoriseAlong(
  { functions, system }: Workspace,
  point: Candidate,
  active: ActiveSet,
  lift: number,
): Factorisation {
  const { x, y } = functions.scale(point);
  functions.evaluate(x);
  functions.differentiate(y);
  const damping = new Float64Array(active.length)
    .fill(lift, 0, x.length - functions.liftedCount)
    .fill(ROW_GIVE, x.length, active.length - functions.liftedCount);
  return new ActiveSetNewton(functions, system.kkt, active).factorise(BALANCED, damping);
}

/** Reads the Lagrangian's curvature along the active bounds from the inertia of the Newton matrix. */
export function secondOrderAt(space: Workspace, point: Candidate): SecondOrder {
  const { functions, compiled } = space;
  const { touching, firm } = holdingSets(space, point);
  if (compiled.smallestDivisor() < BESIDE) return 'pole';
  if (maxNorm(functions.scale(point).y) > DEGENERATE || compiled.nearestKink() < BESIDE) return 'degenerate';
  const curvesUp = (active: ActiveSet, lift: number): boolean => {
    const { finite, negative } = factoriseAlong(space, point, active, lift);
    return finite && negative <= point.y.length;
  };
  if (curvesUp(firm, -FLAT)) return 'strict';
  return curvesUp(touching, FLAT) ? 'flat' : 'saddle';
}
