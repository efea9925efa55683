import type { Watch } from '../base/watch';
import type { Problem } from '../model/problem';
import type { Solution } from './solution';
import type { ProvedConvex } from '../structure/convexity/proved';
import { solveProblem } from './solve';
import { proveConvex } from '../structure/convexity/prove';

/** As `saddle solve` does it: with the proofs of convexity that decide its status, its iterations, and its best point at a time limit. */
export function solveCold(problem: Problem, tolerance: number | undefined, watch: Watch): Solution {
  const prove = (each: Problem): ProvedConvex => proveConvex(each, watch);
  return solveProblem(problem, { convex: prove(problem), prove, tolerance, watch });
}
