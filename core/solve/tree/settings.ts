import type { Problem } from '../../model/problem';
import type { SolveSettings } from '../continuous';
import type { Solution } from '../solution';

export interface TreeSettings extends SolveSettings {
  readonly gap?: number;
  /** A point to try first, such as the last solution of a similar problem. */
  readonly seed?: Float64Array;
  readonly mostNodes?: number;
  /** Prove the optimum global, whether the problem is convex or not. */
  readonly global?: boolean;
  /** The outside program that proposes the answer, as the user has named it. */
  readonly solver?: string;
}

/** A session, for one continuous problem after another. */
export interface NodeSolver {
  solve(problem: Problem): Solution;
  isConvex(problem: Problem): boolean;
  release(): void;
}

export interface SearchSettings extends TreeSettings {
  openNodeSolver(): NodeSolver;
}
