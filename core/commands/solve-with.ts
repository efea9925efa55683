// `solve` and `smooth` with all their options. What a plain run does not need is loaded only on demand.
import { InputError } from '../base/diagnostic';
import { UNWATCHED, type Watch } from '../base/watch';
import type { LoadedModel } from './load';
import type { SmoothOptions, StudyOptions } from './options';
import {
  asksForSensitivity,
  type DigitsOptions,
  type RangeOptions,
  type SensitivityOptions,
} from './parametric-options';
import type { PreciseSmoothResult, PreciseSolveResult, SensitivityReport } from './parametric-results';
import type { SmoothResult, SolveResult } from './results';
import { solve } from './solve';
import type { SweepRunner } from './sweep/run';

export type FullSolveOptions = StudyOptions & RangeOptions & Partial<DigitsOptions>;
export type FullSolveResult = (SolveResult | PreciseSolveResult) & Partial<SensitivityReport>;
export type FullSmoothOptions = SmoothOptions & SensitivityOptions & Partial<DigitsOptions>;

export async function solveWith(
  model: LoadedModel,
  options: FullSolveOptions = {},
  watch: Watch = UNWATCHED,
  runSweep: SweepRunner = async (...args) => (await import('./sweep/run')).sweep(...args),
): Promise<FullSolveResult> {
  const { digits, show, objective, confidence, starts } = options;
  if ([show, objective, confidence, starts].some((option) => option !== undefined)) {
    if (digits !== undefined || (asksForSensitivity(options) && (objective ?? starts) !== undefined))
      throw new InputError('Digits and sensitivities are those of a plain solve. Ask for them in a run of their own.');
    const study = await (await import('./solve-study')).solveStudy(model, options, watch, runSweep);
    if (!asksForSensitivity(options)) return study;
    const { sensitivities, unique, ranges } = (await import('./sensitivity')).solveWithSensitivity(
      model,
      options,
      watch,
    );
    return { ...study, ...(sensitivities && { sensitivities, unique, ranges }) };
  }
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
