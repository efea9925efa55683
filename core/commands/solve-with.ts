// `solve` and `smooth` with all their options. What a plain run does not need is loaded only on demand.
import { UNWATCHED, type Watch } from '../base/watch';
import type { LoadedModel } from './load';
import type { SmoothOptions, SolveOptions } from './options';
import {
  asksForSensitivity,
  type DigitsOptions,
  type RangeOptions,
  type SensitivityOptions,
} from './parametric-options';
import type { PreciseSmoothResult, PreciseSolveResult, SensitivityReport } from './parametric-results';
import type { SmoothResult, SolveResult } from './results';
import { solve } from './solve';

export type FullSolveOptions = SolveOptions & RangeOptions & Partial<DigitsOptions>;
export type FullSolveResult = (SolveResult | PreciseSolveResult) & Partial<SensitivityReport>;
export type FullSmoothOptions = SmoothOptions & SensitivityOptions & Partial<DigitsOptions>;

export async function solveWith(
  model: LoadedModel,
  options: FullSolveOptions = {},
  watch: Watch = UNWATCHED,
): Promise<FullSolveResult> {
  const { digits } = options;
  const precise =
    digits === undefined ? undefined : (await import('./digits')).solveToDigits(model, { ...options, digits }, watch);
  if (!asksForSensitivity(options)) return precise ?? solve(model, options, watch);
  const result = (await import('./sensitivity')).solveWithSensitivity(model, options, watch);
  const { sensitivities, unique, ranges } = result;
  return precise ? { ...precise, ...(sensitivities && { sensitivities, unique, ranges }) } : result;
}

export async function smoothWith(
  model: LoadedModel,
  options: FullSmoothOptions = {},
  watch: Watch = UNWATCHED,
): Promise<SmoothResult | PreciseSmoothResult> {
  const { digits } = options;
  if (digits !== undefined) return (await import('./digits')).smoothToDigits(model, { ...options, digits }, watch);
  return (await import('./smooth')).smooth(model, options, watch);
}
