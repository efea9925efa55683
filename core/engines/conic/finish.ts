// An interior point within 1e-8 of the optimal value may be 1e-4 from the optimum, along a curved face of a cone.
import { advance, maxNorm } from '../../linalg/vector';
import type { Embedding, Iterate } from './embedding';
import { SETTINGS } from './settings';
import { divided } from './standard-form';

const optimumOf = (point: Iterate): Iterate => ({ ...divided(point, point.tau), tau: 1, kappa: 0 });

/**
 * Extrapolates to μ = 0: Newton's method on the equations, among the pairs on the boundary with s·z = 0. Its one matrix
 * is that of a point on the central path, which has the faces' own curvature. Undefined if it does not converge.
 */
export function finish(embedding: Embedding): Iterate | undefined {
  const { system, families, dualResidual, primalResidual } = embedding;
  const { mostSteps, reduction, roundingLevel } = SETTINGS.finish;
  const mu = embedding.mu / embedding.point.tau ** 2;
  const centred = optimumOf(embedding.point);
  for (const family of families) {
    family.settle(centred, mu);
    family.scale(centred, system.scaling);
  }
  if (!system.factorise(mu)) return undefined;

  const point = optimumOf(embedding.point);
  const dz = new Float64Array(point.z.length);
  const solution = new Float64Array(system.size);
  let best: { point: Iterate; error: number } | undefined;
  for (let steps = 0; steps <= mostSteps; steps++) {
    for (const family of families) family.settle(point, 0);
    embedding.measure(point);
    const error = Math.max(maxNorm(primalResidual), maxNorm(dualResidual));
    const gains = error < reduction * (best?.error ?? Infinity);
    // One more step is taken at rounding level, since a solution at the origin has digits below that.
    const wasRounding = best !== undefined && best.error <= roundingLevel;
    if (error <= Math.max(best?.error ?? Infinity, roundingLevel)) best = { point: optimumOf(point), error };
    if (wasRounding || (!gains && steps > 1 && !(error <= roundingLevel))) break;
    solution.fill(0).set(dualResidual);
    system.scaleRows(primalResidual, solution);
    system.solve(solution);
    system.multipliersOf(solution, dz);
    advance(point.x, point.x, -1, solution.subarray(0, point.x.length));
    advance(point.z, point.z, -1, dz);
    embedding.setSlacks(point);
  }
  return best?.point;
}
