// The public library: only what docs/library.md shows. Everything here is kept for good.
import type { DecideOptions } from '../core/commands/decisions/options';
import type {
  ExportOptions,
  ModelOptions,
  SmoothOptions,
  SolveOptions as RunOptions,
  StudyOptions,
} from '../core/commands/options';
import type {
  DigitsOptions,
  RangeOptions,
  RegionsOptions,
  SensitivityOptions,
  TuneOptions,
} from '../core/commands/parametric-options';
import type {
  PreciseSmoothResult,
  PreciseSolveResult,
  RegionsResult,
  SensitivityReport,
  TuneResult,
} from '../core/commands/parametric-results';
import type { ReportOptions, ReportResult } from '../core/workbench/report';
import type {
  CheckResult,
  ExportResult,
  RunResult,
  SmoothResult,
  SolveResult as PlainResult,
} from '../core/commands/results';
import { call } from './call';
import type { CallOptions, Model, WithCases } from './types';

export type { Progress } from '../core/base/watch';
export type { SweepResult } from '../core/commands/parametric-results';
export type { CheckResult, ExportResult, Model, RegionsResult, ReportResult, RunResult, SmoothResult, TuneResult };
export { InputError } from './errors';
export { load, loadFiles } from './load';
export { rows } from './objects';
export { session, sweep, type Session } from './parametric';

export type SolveOptions = StudyOptions & RangeOptions & WithCases<DecideOptions> & CallOptions;
export type SolveResult = PlainResult & Partial<SensitivityReport>;

/** The optimum, or why there is none: what `saddle solve --json` prints. With `digits`, its numbers are decimal strings. */
export function solve(
  model: Model,
  options: SolveOptions & DigitsOptions,
): Promise<PreciseSolveResult & Partial<SensitivityReport>>;
export function solve(model: Model, options?: SolveOptions): Promise<SolveResult>;
export function solve(model: Model, options: SolveOptions = {}): Promise<SolveResult | PreciseSolveResult> {
  return call('solve', model, options);
}

/** Runs a script: what `saddle run --json` prints. With `writesFiles` it may write under its own folder; otherwise that text is in `output`. */
export function run(
  model: Model,
  options: RunOptions & { writesFiles?: boolean } & CallOptions = {},
): Promise<RunResult> {
  return call('run', model, options);
}

/** The smoothed solution at each τ: what `saddle smooth --json` prints. */
export function smooth(
  model: Model,
  options: SmoothOptions & SensitivityOptions & DigitsOptions & CallOptions,
): Promise<PreciseSmoothResult>;
export function smooth(model: Model, options?: SmoothOptions & SensitivityOptions & CallOptions): Promise<SmoothResult>;
export function smooth(
  model: Model,
  options: SmoothOptions & CallOptions = {},
): Promise<SmoothResult | PreciseSmoothResult> {
  return call('smooth', model, options);
}

/** The best parameters found, and the solution at them: what `saddle tune --json` prints. */
export function tune(model: Model, options: TuneOptions & CallOptions = {}): Promise<TuneResult> {
  return call('tune', model, options);
}

/** The solution of an LP or QP as exact formulas in its parameters: what `saddle regions --json` prints. */
export function regions(model: Model, options: RegionsOptions & CallOptions): Promise<RegionsResult> {
  return call('regions', model, options);
}

/** Whether the model is convex and feasible, and why not: what `saddle check --json` prints. */
export function check(model: Model, options: ModelOptions & CallOptions = {}): Promise<CheckResult> {
  return call('check', model, options);
}

/** The solution, with its tables and charts, as one HTML page: what `saddle report` writes. */
export function report(model: Model, options: WithCases<ReportOptions> & CallOptions = {}): Promise<ReportResult> {
  return call('report', model, options);
}

/** The model in another format, as `saddle export` writes it. */
export function exportModel(model: Model, options: ExportOptions & CallOptions): Promise<ExportResult> {
  return call('exportModel', model, options);
}
