import type { SparseMatrix } from '../../linalg/sparse';
import type { Problem } from '../problem';
import { linearProgramOf } from './extract-program';
import type { QuadraticProgram } from './quadratic-program';

/**
 * Consecutive rows whose values, each with its offset, must lie in a cone:
 *
 *     second-order   (t, u…)      ‖u‖ ≤ t
 *     exponential    (u, v, t)    u·log(u/v) ≤ t
 *     power          (t, u, v)    |t| ≤ u^exponent·v^(1 − exponent)
 */
export interface Cone {
  readonly kind: 'second-order' | 'exponential' | 'power';
  readonly first: number;
  readonly size: number;
  readonly exponent: number;
}

/** Linear rows, then the rows of the cones, which have no sides. The objective is minimised, and has no formula. */
export interface ConicProblem extends Problem {
  readonly cones: readonly Cone[];
  /** By row; 0 outside the cones. */
  readonly offsets: Float64Array;
  /** The lower triangle of H, where the objective has the term x·H·x/2 too. */
  readonly hessian: SparseMatrix;
  /** Variables that the cones allow to be 0, where the source divides by them. */
  readonly divisors: readonly number[];
  /** What it was read from. Its variables and rows come first here. */
  readonly source: Problem;
}

/** All but the cones. */
export function programBesideCones(problem: ConicProblem): QuadraticProgram {
  return { ...linearProgramOf(problem), hessian: problem.hessian };
}

export function isConic(problem: Problem): problem is ConicProblem {
  return 'cones' in problem;
}

/** The Euclidean norm of some consecutive entries. */
export function normOver(vector: Float64Array, from: number, to: number): number {
  let squares = 0;
  for (let i = from; i < to; i++) squares += vector[i] * vector[i];
  return Math.sqrt(squares);
}

/** Whether multipliers lie in the dual cone, once those that must be positive have grown by the share `leeway`. */
export function isInDualCone({ kind, first, size, exponent }: Cone, z: Float64Array, leeway: number): boolean {
  const grown = 1 + leeway;
  if (kind === 'second-order') return normOver(z, first + 1, first + size) <= grown * z[first];
  const [c, u, v] = [z[first], z[first + 1], z[first + 2]];
  if (!(u >= 0 && v >= 0)) return false;
  if (kind === 'power')
    return Math.abs(c) <= grown * (u / exponent) ** exponent * (v / (1 - exponent)) ** (1 - exponent);
  return c + leeway * (Math.abs(c) + v) + (v === 0 ? 0 : v * (1 + Math.log(u / v))) >= 0;
}
