import type { Watch } from '../base/watch';
import { functionsOf } from '../certificate/measure';
import { verify } from '../certificate/verify';
import type { PrimalDual } from '../model/point';
import type { Problem } from '../model/problem';
import { epigraphs } from '../reformulate/smooth-form';
import { proveConvex } from '../structure/convexity/prove';
import { restored } from './restore';
import type { Solution } from './solution';
import { acceptedSolution } from './status/continuous';

/** The solution at a point of the smooth form, if the checker accepts it as it is. Among tied optima a solve might move on. */
export function solutionAt(problem: Problem, point: PrimalDual, tolerance: number, watch: Watch): Solution | undefined {
  const form = epigraphs(problem);
  const functions = functionsOf(form?.problem ?? problem);
  const proposal = restored(problem, form ? [form] : [], { functions }, { termination: 'stationary', point });
  const verdict = verify(problem, proposal, { convex: proveConvex(problem, watch), tolerance, watch });
  return verdict.kind === 'accepted'
    ? { ...acceptedSolution(problem, { proposal, verdict }), iterations: [] }
    : undefined;
}
