import type { ModelStatus } from '../core/service/status';
import type { SolutionSummary } from '../core/service/solution';

// Our extensions to the Language Server Protocol. Other editors need none of them.

export interface StartOptions {
  /** The `saddle` section of the settings. */
  readonly settings?: unknown;
  /** Only the extension sets this. It turns on `saddle/status` and the Solve code lens. */
  readonly extension?: {
    /** In an untrusted workspace, its folders: no file outside them is read. */
    readonly roots?: readonly string[];
    /** The workspace is not on a disk that the server can read. */
    readonly isVirtual?: boolean;
    /** By the URI of a model, the paths of the data files that the user has picked for it. */
    readonly picks: Readonly<Record<string, readonly string[]>>;
  };
}

/** The language of a buffer that is sent only because a model reads it, such as a CSV file. */
export const INPUT_LANGUAGE = 'saddle-input';

export interface ToClient {
  /** Without a status once the model is closed. */
  'saddle/status': { readonly uri: string; readonly status?: ModelStatus };
}

/** A path as the model of that URI knows it. */
export interface FileQuestion {
  readonly model: string;
  readonly path: string;
}

/** With neither `bytes` nor `cause`, there is no such file. */
export interface FileAnswer {
  readonly uri: string;
  /** One character for each. */
  readonly bytes?: string;
  readonly cause?: string;
}

/** What the extension answers to a `FileQuestion`. */
export interface Asked {
  'saddle/readFile': FileAnswer;
  'saddle/listFolder': string[];
}

export interface ToServer {
  /** For a file that the server has asked for. */
  'saddle/fileChanged': { readonly path: string };
  'saddle/pickData': { readonly uri: string; readonly paths?: readonly string[] };
  'saddle/solveStarted': { readonly uri: string; readonly id: number };
  /** Ignored if the model or its data has changed since the `solveStarted` of the same `id`. */
  'saddle/solved': { readonly uri: string; readonly id: number; readonly solution?: SolutionSummary };
}
