import type { Watch } from '../core/base/watch';
import type { MoveOptions, RangeOptions, SessionOptions, SweepOptions } from '../core/commands/parametric-options';
import type { SensitivityReport, SweepPart, SweepResult } from '../core/commands/parametric-results';
import type { SmoothResult, SolveResult } from '../core/commands/results';
import { optionsWith, type WithCaseFiles } from '../core/commands/study';
import { withFilesRead } from '../runtime/cases';
import { loadEnginesFor } from '../runtime/highs';
import { publicly } from './errors';
import { heldBy } from './sources';
import type { CallOptions, Model } from './types';

export interface SweepCallOptions extends CallOptions {
  /** Told of each point, region and breakpoint as it is found, in the order of the grid. */
  onPart?(part: SweepPart): void;
}

/** A model whose parameters move. Each solve starts from the last, with the same ordering, and runs on the caller's thread. */
export interface Session {
  solve(
    options?: MoveOptions & RangeOptions & Pick<CallOptions, 'onProgress'>,
  ): Promise<SolveResult & Partial<SensitivityReport>>;
  smooth(
    options: MoveOptions & { tau: number | readonly number[] } & Pick<CallOptions, 'onProgress'>,
  ): Promise<SmoothResult>;
  /** Frees its memory at once. A later call starts from cold. */
  release(): void;
}

function watchFor(onProgress: CallOptions['onProgress']): Watch {
  return { check() {}, report: (progress) => onProgress?.(progress) };
}

/** The solution over a grid of parameters: what `saddle sweep --json` prints. Once the signal is aborted, it gives what is done, with the status `limit`. */
export function sweep(model: Model, options: WithCaseFiles<SweepOptions> & SweepCallOptions): Promise<SweepResult> {
  return publicly(async () => {
    const { signal, onProgress, onPart, ...own } = options;
    const { sources, loaded } = heldBy(model);
    signal?.throwIfAborted();
    const { sweepInParallel } = await import('../runtime/sweep');
    return sweepInParallel(
      loaded,
      withFilesRead<SweepOptions>(loaded, optionsWith(sources.studyFile, 'sweep', own), sources.encoding),
      watchFor(onProgress),
      { onPart, signal: () => signal, yieldsAtOnce: signal !== undefined, access: { buffers: sources.named } },
    );
  });
}

/** For many solves of one model at changing parameters. */
export function session(model: Model, options: SessionOptions = {}): Promise<Session> {
  return publicly(async () => {
    const { sources, loaded } = heldBy(model);
    const [core, { smoothInSession, solveInSession }] = await Promise.all([
      import('../core/commands/session'),
      import('../core/commands/session-results'),
    ]);
    await loadEnginesFor(loaded);
    const own = new core.Session(
      loaded,
      withFilesRead<SessionOptions>(loaded, optionsWith(sources.studyFile, 'solve', options), sources.encoding),
    );
    return {
      solve: (given = {}) => publicly(() => solveInSession(own, given, watchFor(given.onProgress))),
      smooth: (given) => publicly(() => smoothInSession(own, given, watchFor(given.onProgress))),
      release: () => own.release(),
    } satisfies Session;
  });
}
