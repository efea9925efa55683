import { looseVariables } from '../certificate/measure';
import { type Farkas, type Proposal, proposalOfRays, type Restatement } from '../certificate/proposal';
import { KktResiduals } from '../certificate/residuals';
import { tidied } from '../certificate/tidy';
import type { Session } from '../engines/engine';
import { addTransposeProduct } from '../linalg/sparse';
import { resized } from '../linalg/vector';
import { type Bounds, differentiateAt, type Functions } from '../model/program/functions';
import type { ActiveSet, KktPoint, PrimalDual } from '../model/point';
import type { Problem } from '../model/problem';
import type { Reformulation } from '../reformulate/reformulation';

// From an engine's proposal back to the problem as written.

/** A reduced cost belongs to a bound that is this near, relative to the variable's size. */
const NEAR_BOUND = 1e-4;
/** A hidden variable is put this near its meaning. Exactly on it, a norm at its apex would have no derivative. */
const SLIVER = 1e-10;

/** At an optimum, a reduced cost that presses on no near bound is only the error that the residuals report. */
function clearInactive(reducedCosts: Float64Array, x: Float64Array, { lower, upper }: Bounds): void {
  reducedCosts.forEach((cost, j) => {
    const room = cost > 0 ? x[j] - lower[j] : upper[j] - x[j];
    if (!(room <= NEAR_BOUND * (1 + Math.abs(x[j])))) reducedCosts[j] = 0;
  });
}

/** Rounds away the noise in an optimum, puts loose hidden variables on their meanings, and adds the reduced costs. */
function settled(restated: Restatement, isOptimum: boolean, basis?: ActiveSet, costs?: Float64Array): KktPoint {
  const { functions } = restated;
  const kktResiduals = new KktResiduals(functions, restated.problem);
  const { variableUnit } = kktResiduals.magnitudes;
  const point = {
    x: resized(restated.point.x, functions.gradient.length),
    y: resized(restated.point.y, functions.rowValues.length),
  };
  // Under a weight of 0 nothing presses a hidden variable down, and the weight's reduced cost would be wrong.
  if (isOptimum && !functions.isQuadratic) {
    for (const [j, meaning] of looseVariables(restated))
      point.x[j] = meaning + Math.sign(point.x[j] - meaning) * SLIVER * (variableUnit[j] + Math.abs(meaning));
  }
  if (!isOptimum) kktResiduals.measure(point);
  const { x, y } = isOptimum ? tidied(kktResiduals, point) : point;
  const z = (costs ? resized(costs, x.length) : kktResiduals.magnitudes.reducedCost).map((cost, j) =>
    basis?.[j] === 0 && Number.isFinite(cost) ? 0 : cost,
  );
  if (isOptimum) clearInactive(z, x, functions.bounds);
  return { x, y, z };
}

/** A proof leans on bounds as an optimum does, with −Jᵀy for the reduced costs. */
function withPressure(farkas: Farkas, functions: Functions): Farkas {
  const x = resized(farkas.x, functions.gradient.length);
  const y = resized(farkas.y, functions.rowValues.length);
  const z = new Float64Array(x.length);
  differentiateAt(functions, x);
  addTransposeProduct(functions.jacobian, y, -1, z);
  return { kind: 'farkas', x, y, z };
}

export function restoreThrough(chain: readonly Reformulation[], proposal: Proposal): Proposal {
  return chain.reduceRight((inner, { restore }) => restore(inner), proposal);
}

/** `chain` leads from the problem as written to one with the same solutions, which `found` is a proposal for. */
export function restored(
  asWritten: Problem,
  chain: readonly Reformulation[],
  { functions, kkt }: Pick<Session, 'functions' | 'kkt'>,
  found: Proposal<PrimalDual & Partial<KktPoint>>,
): Proposal {
  if (found.certificate?.kind === 'rays')
    return proposalOfRays(found.point?.x ?? asWritten.start, found.certificate.directions);
  const form = {
    problem: chain.at(-1)?.problem ?? asWritten,
    functions,
    kkt,
    meanings: new Map(chain.flatMap(({ meanings = [] }) => [...meanings])),
    convexRows: new Set(chain.flatMap(({ convexRows = [] }) => [...convexRows])),
  };
  // Near an apex the gradients are noise, so the reduced costs are those that the cones gave.
  const costs = found.conic && found.point?.z;
  const point =
    found.point && settled({ ...form, point: found.point }, found.termination === 'stationary', found.basis, costs);
  const weights = found.certificate?.kind === 'farkas' ? found.certificate : undefined;
  const farkas = weights && !found.conic ? withPressure(weights, functions) : weights;
  const claimed = farkas ?? point;
  return restoreThrough(chain, {
    ...found,
    point,
    certificate: farkas,
    restated: claimed && { ...form, point: claimed },
  });
}
