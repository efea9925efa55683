import { verify } from '../certificate/verify';
import { SolveContext } from '../engines/context';
import type { SimplexSession } from '../engines/simplex/engine';
import type { PrimalDual } from '../model/point';
import { isLinear, type Problem } from '../model/problem';
import { proveConvex } from '../structure/convexity/prove';
import type { ProvedConvex } from '../structure/convexity/proved';
import type { SolveSession } from './session';
import type { Solution } from './solution';
import { acceptedSolution } from './status/continuous';

type Settings = Pick<SolveSession, 'tolerance' | 'watch'>;

/** Gives an LP's optimum at a point of the simplex method, if the checker accepts that. It has no reduced costs, and is not rounded. */
export function vertexChecker({
  tolerance,
  watch,
}: Settings): (problem: Problem, point?: PrimalDual) => Solution | undefined {
  let convex: ProvedConvex | undefined;
  return (problem, point) => {
    if (!point || !isLinear(problem)) return undefined;
    const proposal = { termination: 'stationary', point: { ...point, z: new Float64Array(point.x.length) } } as const;
    const verdict = verify(problem, proposal, { convex: (convex ??= proveConvex(problem, watch)), tolerance, watch });
    return verdict.kind === 'accepted'
      ? { ...acceptedSolution(problem, { proposal, verdict }), iterations: [] }
      : undefined;
  };
}

/** As the session's `solve`, for many like LPs of which only the objective is wanted. Each goes on from the last basis, at half the cost. */
export function byKeptBasis(session: SolveSession): (problem: Problem) => Solution {
  const check = vertexChecker(session);
  let basis: SimplexSession | undefined;
  return (problem) => {
    const isPlain = isLinear(problem) && !problem.discrete;
    const found =
      isPlain && basis?.update(problem) ? basis.solve(new SolveContext(session.tolerance, session.watch)) : undefined;
    const checked = check(problem, found?.point);
    if (checked) return checked;
    const solution = session.solve(problem);
    basis = isPlain ? session.takeBasis() : undefined;
    return solution;
  };
}
