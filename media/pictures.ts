// The user's choice of pictures, which the study file follows.
import type { Scenario } from '../core/workbench/answer';
import { send } from './host';
import { changeScenario } from './scenario';
import { current } from './state';

let isUnwritten = false;

export function plotsOf({ plot = [] }: Scenario): string[] {
  return [plot].flat();
}

export function choosePlots(plots: readonly string[]): void {
  isUnwritten = true;
  changeScenario({ plot: plots.length > 0 ? [...new Set(plots)] : undefined });
}

/** A choice goes into the study file only once it has been drawn, so that a slip of the keys does not spoil the file. */
export function noteAnswer(): void {
  const { scenario, result } = current();
  const plots = plotsOf(scenario);
  if (!isUnwritten || !result || plots.join(';') !== plotsOf(result.scenario).join(';')) return;
  if ((result.answer.charts?.length ?? 0) < plots.length) return;
  isUnwritten = false;
  send({ kind: 'pictures', plot: plots.length > 0 ? plots : undefined });
}
