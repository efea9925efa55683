// What the questions about a decision add to a solve's result. It is public: add fields, and never rename one.
import type { Status } from '../../solve/solution';

type ByName<T = number> = Record<string, T>;

export interface Alternative {
  objective: number;
  variables: ByName;
  duals: ByName;
  /** `optimal` where no point that is as far from those before it is better. */
  status: Status;
  violations?: ByName;
  objectives?: ByName;
}

/** An end without a bound is infinite, which JSON gives as null. */
export interface Spread {
  low: number;
  high: number;
  /** Only where these ends are reached but not proved, so that the true ones may lie further out. */
  status?: 'local' | 'limit' | 'failed';
}

export interface Change {
  from: number;
  to: number;
}

export interface NearestPlan extends Alternative {
  /** From the plan's values. */
  changes: ByName<Change>;
}

export interface CasePoint extends Partial<Pick<Alternative, 'objective' | 'variables' | 'violations'>> {
  case: string;
  probability: number;
  parameters: ByName;
  status: Status;
  /** With `show`. */
  shown?: ByName<string | number | null>;
}

/** Each is 0 or more. An infinite one is null in JSON. */
export interface Worth {
  /** How much better the expected objective would be if each case were known before the decision. */
  perfectInformation?: number;
  /** How much worse it would be with the decision that is best for the average case. */
  stochasticSolution?: number;
  /** That decision. */
  averageDecision?: ByName;
  /** The cases that have no solution under it. */
  failsIn?: string[];
  /** Only where these rest on local optima. */
  status?: 'local';
}

export interface DecisionReport {
  /** With `alternatives`: the best first. */
  alternatives?: Alternative[];
  /** With `spread`: by item or entry. */
  spread?: ByName<Spread>;
  /** With `fix` or `plan`: how much worse the objective is than that of `free`. */
  regret?: number;
  /** The answer with nothing held. */
  free?: { status: Status; objective?: number };
  /** The variables that differ from that answer. */
  changes?: ByName<Change>;
  /** The constraints that the held values would break if nothing else changed. */
  forcedBy?: string[];
  /** For a plan that is infeasible: the least violations that it needs. */
  breaks?: ByName;
  /** And the best of the points with the least sum of changes to it. */
  nearest?: NearestPlan;
  /** With `decideFirst`: each case under the decision, or by itself where there is no decision. */
  points?: CasePoint[];
  worth?: Worth;
}
