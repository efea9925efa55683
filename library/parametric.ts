import type { Watch } from '../core/base/watch';
import type { MoveOptions, RangeOptions, SessionOptions, SweepOptions } from '../core/commands/parametric-options';
import type { SensitivityReport, SweepResult } from '../core/commands/parametric-results';
import type { SmoothResult, SolveResult } from '../core/commands/results';
import { optionsWith } from '../core/commands/study';
import { withFilesRead } from '../runtime/cases';
import { loadEnginesFor } from '../runtime/highs';
import { publicly } from './errors';
import { sourceOfObject, withCaseData } from './objects';
import { checkOptions } from './options';
import { heldBy } from './sources';
import type { CallOptions, Model, SessionCallOptions, SweepCallOptions, WithCases } from './types';

/** A model whose parameters move. Each solve starts from the last, with the same ordering, and runs on the caller's thread. */
export interface Session {
  solve(
    options?: MoveOptions & RangeOptions & Pick<SessionOptions, 'show'> & SessionCallOptions,
  ): Promise<SolveResult & Partial<SensitivityReport>>;
  smooth(options: MoveOptions & { tau: number | readonly number[] } & SessionCallOptions): Promise<SmoothResult>;
  /** Frees its memory at once. A later call starts from cold. */
  release(): void;
}

function watchFor(onProgress: CallOptions['onProgress']): Watch {
  return { check() {}, report: (progress) => onProgress?.(progress) };
}

/** The solution over a grid of parameters: what `saddle sweep --json` prints. Once the signal is aborted, it gives what is done, with the status `limit`. */
export function sweep(model: Model, options: WithCases<SweepOptions> & SweepCallOptions): Promise<SweepResult> {
  return publicly(async () => {
    checkOptions('sweep', options);
    const { signal, onProgress, onPart, ...own } = options;
    const { sources, loaded } = heldBy(model);
    signal?.throwIfAborted();
    const { sweepInParallel } = await import('../runtime/sweep');
    return sweepInParallel(
      loaded,
      withFilesRead<SweepOptions>(
        loaded,
        optionsWith(sources.studyFile, 'sweep', withCaseData<SweepOptions>(own)),
        sources.encoding,
      ),
      watchFor(onProgress),
      { onPart, signal: () => signal, yieldsAtOnce: signal !== undefined, access: { buffers: sources.named } },
    );
  });
}

/** For many solves of one model at changing parameters. */
export function session(model: Model, options: SessionOptions = {}): Promise<Session> {
  return publicly(async () => {
    checkOptions('session', options);
    const { sources, loaded } = heldBy(model);
    const [core, { smoothInSession, solveInSession }] = await Promise.all([
      import('../core/commands/session'),
      import('../core/commands/session-results'),
    ]);
    await loadEnginesFor(loaded, options);
    const asked = withFilesRead<SessionOptions>(
      loaded,
      optionsWith(sources.studyFile, 'solve', options),
      sources.encoding,
    );
    let own = new core.Session(loaded, asked);
    let newData = {};
    /** After an error the session keeps the data that it had. */
    const withData = ({ data }: SessionCallOptions): typeof own => {
      if (data === undefined) return own;
      // A copy, since the caller may go on changing its object.
      const copy: object = JSON.parse(sourceOfObject('data.json', data).text);
      const [all, names] = [{ ...newData, ...copy }, Object.keys(copy)];
      const kept = Object.entries(own.question.set ?? {}).filter(
        ([name]) => !names.includes(name.split('[')[0].trim()),
      );
      const next = new core.Session(loaded.withCase(sourceOfObject('data.json', all)), {
        ...asked,
        set: Object.fromEntries(kept),
      });
      own.release();
      newData = all;
      return (own = next);
    };
    return {
      solve: (given = {}) =>
        publicly(() => {
          checkOptions('session.solve', given);
          return solveInSession(
            withData(given),
            { ...given, show: given.show ?? asked.show },
            watchFor(given.onProgress),
          );
        }),
      smooth: (given) =>
        publicly(() => {
          checkOptions('session.smooth', given);
          return smoothInSession(withData(given), given, watchFor(given.onProgress));
        }),
      release: () => own.release(),
    } satisfies Session;
  });
}
