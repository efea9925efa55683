// What a live report carries, and what its page and its worker say to each other.
import type { SourceFile } from '../base/source';
import type { Format } from '../commands/load';
import type { Study } from '../commands/study';
import type { Move, ParameterState, Scenario } from '../workbench/answer';
import type { WorkbenchSettings } from '../workbench/workbench';

export interface LiveModel {
  readonly file: SourceFile;
  readonly dataFiles: readonly SourceFile[];
  /** The files that those name, by the name that is written there. */
  readonly named: readonly (readonly [name: string, file: SourceFile])[];
  readonly format: Format;
  readonly settings: WorkbenchSettings;
  readonly scenario: Scenario;
  /** For each study of the report, the study if it follows the sliders. */
  readonly following: readonly (Study | null)[];
}

/** The page holds it as JSON, gzipped, in base 64. */
export interface LivePayload {
  readonly model: LiveModel;
  readonly worker: string;
  /** HiGHS's WebAssembly in base 64, for a model with integers. */
  readonly highs?: string;
}

export interface LiveRequest {
  /** Only in the first. */
  readonly setup?: Omit<LivePayload, 'worker'>;
  readonly moves: readonly Move[];
}

export interface LiveAnswer {
  /** HTML, by the id of its element. */
  readonly parts?: Readonly<Record<string, string>>;
  readonly parameters?: readonly ParameterState[];
  readonly fault?: string;
}

export const LIVE_NOTICE = 'This file holds the model and all its data. Whoever gets it can read them.';

/** The name by which the worker's script knows that it serves a report. */
export const LIVE_WORKER = 'live report';
