import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import type { ParameterRange, RegionsOptions, SweepOptions } from '../commands/parametric-options';
import type { RegionsResult, SweepResult } from '../commands/parametric-results';
import { regions } from '../commands/regions';

/** The panel draws no more regions than this. */
const MOST_DRAWN = 3000;
/** Past this many values in all, only the objective and what is shown are sent. */
const MOST_SENT = 200_000;

/** Any sweep but one along ranges. */
export interface WhatIf extends Pick<SweepResult, 'points' | 'regions' | 'summary' | 'tornado' | 'message'> {
  readonly kind: 'whatIf';
  readonly objective: string;
  readonly isTradeOff: boolean;
  /** By parameter, the distribution that it was drawn from. */
  readonly sample?: SweepOptions['sample'];
}

export interface Regions extends Pick<RegionsResult, 'regions' | 'message'> {
  readonly kind: 'regions';
  readonly over: readonly ParameterRange[];
  readonly objective: string;
}

export function whatIfOf(
  objective: string,
  { pareto, sample }: SweepOptions,
  { points, summary, tornado, message }: SweepResult,
): WhatIf {
  const size = points.length * Object.keys(points.find(({ variables }) => variables)?.variables ?? {}).length;
  const kept = points.map((point) =>
    size > MOST_SENT ? { ...point, variables: undefined, duals: undefined } : { ...point },
  );
  return {
    kind: 'whatIf',
    objective: objective || 'Objective',
    isTradeOff: pareto !== undefined,
    sample,
    points: kept,
    summary,
    tornado,
    message,
  };
}

export function studyRegions(
  model: LoadedModel,
  objective: string,
  options: Partial<RegionsOptions>,
  watch: Watch,
): Regions {
  const over = [options.over ?? []].flat();
  const found = regions(model, { mostRegions: MOST_DRAWN, ...options, over }, watch);
  return { kind: 'regions', over, objective: objective || 'Objective', regions: found.regions, message: found.message };
}
