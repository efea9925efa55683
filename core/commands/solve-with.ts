// `solve` and `smooth` with all their options. What a plain run does not need is loaded only on demand.
import { InputError } from '../base/diagnostic';
import { UNWATCHED, type Watch } from '../base/watch';
import type { Addition } from './addition';
import { asksForDecision, type DecideOptions } from './decisions/options';
import type { LoadedModel } from './load';
import type { SmoothOptions, StudyOptions } from './options';
import type { DigitsOptions, RangeOptions, SensitivityOptions } from './parametric-options';
import type { PreciseSmoothResult, PreciseSolveResult, SensitivityReport } from './parametric-results';
import { questionOf } from './question';
import type { SmoothResult, SolveResult } from './results';
import { prepareSolve } from './solve';
import type { SweepRunner } from './sweep/run';

export type FullSolveOptions = StudyOptions & RangeOptions & Partial<DigitsOptions> & DecideOptions;
export type FullSolveResult = (SolveResult | PreciseSolveResult) & Partial<SensitivityReport>;
export type FullSmoothOptions = SmoothOptions & SensitivityOptions & Partial<DigitsOptions>;

async function confidenceAddition(level: number): Promise<Addition> {
  if (!(level > 0 && level < 1))
    throw new InputError(`The confidence must lie between 0 and 1, such as 0.95; not ${level}.`);
  const { confidenceAt, requireSquares } = await import('../analysis/statistics/confidence');
  return {
    check: ({ problem }) => void requireSquares(problem),
    suits: 'optimum',
    add: ({ session, problem, solution: { point } }, keep) =>
      point && keep(confidenceAt(problem, point, level, session.watch)),
  };
}

/** `interruptibly` runs the studies that keep what they have done, for a caller that cancels from outside the watch. */
export async function solveWith(
  model: LoadedModel,
  options: FullSolveOptions = {},
  watch: Watch = UNWATCHED,
  runSweep: SweepRunner = async (...args) => (await import('./sweep/run')).sweep(...args),
  interruptibly = (work: () => void): void => work(),
): Promise<FullSolveResult> {
  const { digits, confidence, starts, threads, timeLimit } = options;
  const precise = digits === undefined ? undefined : await import('./digits');
  const decided = asksForDecision(options) ? (await import('./decisions/decide')).decided(model, options) : undefined;
  const finish = prepareSolve(decided?.model ?? model, decided?.options ?? options, watch, [
    ...(decided?.additions ?? []).map((own): Addition => ({
      ...own,
      add: (...args) => interruptibly(() => own.add(...args)),
    })),
    ...(confidence === undefined ? [] : [await confidenceAddition(confidence)]),
    ...(precise && digits !== undefined ? [precise.digitsAddition(digits)] : []),
  ]);
  const each = { ...questionOf(options), starts: undefined, global: undefined, scatter: starts, threads, timeLimit };
  const result = finish(starts && !options.decideFirst ? await runSweep(model, each, watch) : undefined);
  return precise ? precise.withoutFloats(result) : result;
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
