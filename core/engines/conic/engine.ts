import { functionsAtApex } from '../../certificate/cone-residuals';
import { nearestOrigin } from '../../certificate/farkas';
import { type Proposal, proposalOfRays } from '../../certificate/proposal';
import { matrixOf } from '../../linalg/sparse';
import { withoutObjective } from '../../model/extend';
import type { PrimalDual } from '../../model/point';
import { type ConicProblem, isConic } from '../../model/program/cones';
import type { SolveContext } from '../context';
import type { Engine } from '../engine';
import { type Finding, Interior } from './interior';
import { Reduction } from './reduction';

function iterateOn(problem: ConicProblem, context: SolveContext): Finding {
  return new Interior(new Reduction(problem), context).solve();
}

function rowsOf(problem: ConicProblem): ConicProblem {
  const n = problem.variables.count;
  return { ...problem, ...withoutObjective(problem), hessian: matrixOf(n, n, [], [], []) };
}

function solve(problem: ConicProblem, context: SolveContext): Proposal<PrimalDual> {
  const { ray, ...found } = iterateOn(problem, context);
  // A ray needs a feasible point to start from.
  const { optimum, farkas } = ray ? iterateOn(rowsOf(problem), context.auxiliary()) : found;
  if (optimum) return ray ? proposalOfRays(optimum.x, [ray]) : { termination: 'stationary', point: optimum };
  if (!farkas) return { termination: 'stalled', point: context.best };
  const x = nearestOrigin(problem);
  return { termination: 'infeasible', certificate: { kind: 'farkas', x, y: farkas, z: new Float64Array(x.length) } };
}

/** A primal-dual method on the homogeneous embedding, for a problem that has been read as cones. */
export const CONIC_ENGINE: Engine = {
  name: 'interior-conic',
  open: (problem) =>
    isConic(problem)
      ? { functions: functionsAtApex(problem), solve: (context) => solve(problem, context), release() {} }
      : undefined,
};
