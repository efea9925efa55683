import type { DecisionOptions } from '../options';
import type { SweepOptions } from '../parametric-options';

export type DecideOptions = DecisionOptions & Pick<SweepOptions, 'cases' | 'sample' | 'draws'>;

export function asksForDecision(options: DecideOptions): boolean {
  const { alternatives, apart, within, spread, decideFirst, cases, sample, draws } = options;
  return [alternatives, apart, within, spread, decideFirst, cases, sample, draws].some((each) => each !== undefined);
}
