import type { SweepCase } from '../core/commands/parametric-options';
import type { Progress } from '../core/base/watch';
import type { SweepPart } from '../core/commands/parametric-results';
import type { ReportedDiagnostic } from '../core/commands/results';

/** A model that has been read. No call changes it. */
export interface Model {
  readonly format: 'saddle' | 'mps' | 'lp' | 'nl';
  readonly diagnostics: readonly ReportedDiagnostic[];
}

/** By name, the data of sets and parameters, as a JSON data file holds them. */
export type Data = object;

/** Its cases may be the names of files, and a case's data may be an object. */
export type WithCases<Options> = Omit<Options, 'cases'> & {
  cases?: string | readonly (string | (Omit<SweepCase, 'data'> & { data?: Data }))[];
};

export interface LoadOptions {
  /** By default that of `path`, or else `saddle`. */
  format?: Model['format'];
  /** Objects, or the text or bytes of data files. */
  data?: string | Uint8Array | Data | readonly (string | Uint8Array | Data)[];
  /** The name in messages, and the place beside which the model's tables are read. Without it, the model reads no file. */
  path?: string;
  /** Of bytes, and of the files that the model names, such as `windows-1250`. By default it is guessed. */
  encoding?: string;
  /** Whose meaning holds where the two languages differ. By default that of a file at `path`, or else MathProg's. */
  dialect?: 'ampl' | 'mathprog';
}

export interface CallOptions {
  /** With a signal the call runs in a worker thread, and rejects with the signal's reason once it is aborted. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface SweepCallOptions extends CallOptions {
  /** Told of each point, region and breakpoint as it is found, in the order of the grid. */
  onPart?(part: SweepPart): void;
}

export interface SessionCallOptions extends Pick<CallOptions, 'onProgress'> {
  /** New data for these names, in place of all that they had. They last, as the values of `set` do. */
  data?: Data;
}
