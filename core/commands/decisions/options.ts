import type { DecisionOptions } from '../options';
import type { SweepOptions } from '../parametric-options';
import type { SolveResult } from '../results';
import type { DecisionReport } from './results';

/** The part of a solve's result that is about a decision. */
export type Decided = DecisionReport &
  Pick<SolveResult, 'status' | 'message' | 'objective' | 'variables' | 'violations'>;

export type DecideOptions = DecisionOptions & Pick<SweepOptions, 'cases' | 'sample' | 'draws'>;

export function asksForDecision(options: DecideOptions): boolean {
  const { alternatives, apart, within, spread, decideFirst, cases, sample, draws } = options;
  return [alternatives, apart, within, spread, decideFirst, cases, sample, draws].some((each) => each !== undefined);
}
