import type { ModelOptions } from '../core/commands/options';
import { optionsWith } from '../core/commands/study';
import { withFilesRead } from '../runtime/cases';
import { loadEnginesFor } from '../runtime/highs';
import { fetchBundled, workerScript } from '../runtime/platform/host';
import { TaskWorker } from '../runtime/worker/task-worker';
import { publicly } from './errors';
import { withCaseData } from './objects';
import { checkOptions } from './options';
import { heldBy } from './sources';
import { COMMANDS, type Commands } from './tasks';
import type { CallOptions, Model, WithCases } from './types';
import type { Call, LibraryTasks } from './worker';

type OptionsOf<Name extends keyof Commands> = Parameters<Commands[Name]>[1];
type ResultOf<Name extends keyof Commands> = Awaited<ReturnType<Commands[Name]>>;

/** The caller has given up, so there is little to gain from waiting. */
const GRACE_MS = 200;

/** One idle worker is kept, since starting one takes longer than a small solve. */
const spares: TaskWorker<LibraryTasks>[] = [];

/** Runs a command. A signal could not be aborted while this thread computes, so a call that has one goes to a worker. */
export function call<Name extends keyof Commands>(
  name: Name,
  model: Model,
  given: WithCases<OptionsOf<Name>> & CallOptions,
): Promise<ResultOf<Name>> {
  const result = publicly<unknown>(async () => {
    checkOptions(name, given);
    const { signal, onProgress, ...own } = given;
    const { sources, loaded } = heldBy(model);
    const options = withFilesRead(
      loaded,
      optionsWith(sources.studyFile, name, withCaseData<ModelOptions>(own as ModelOptions)),
      sources.encoding,
    );
    await fetchBundled(
      ...(signal ? ['worker.js'] : []),
      ...(loaded.mayBeDiscrete ? ['highs.wasm'] : []),
      ...('interactive' in options && options.interactive ? ['live-page.js', 'live-page.sha256', 'web-worker.js'] : []),
    );
    if (signal) return inWorker({ name, sources, options }, signal, onProgress);
    await loadEnginesFor(loaded, options as object);
    return COMMANDS[name](loaded, options as never, { check() {}, report: (progress) => onProgress?.(progress) });
  });
  return result as Promise<ResultOf<Name>>;
}

/** As a sweep does, these studies give what is done. */
function hasKeptWork(result: unknown): boolean {
  return ['alternatives', 'spread', 'points'].some((field) => field in Object(result));
}

async function inWorker(request: Call, signal: AbortSignal, onProgress: CallOptions['onProgress']): Promise<unknown> {
  signal.throwIfAborted();
  const script = workerScript('library-worker.js');
  if (spares.at(0)?.script !== script) void spares.pop()?.dispose();
  const worker = spares.pop() ?? new TaskWorker<LibraryTasks>(script, { graceMs: GRACE_MS });
  const [outcome] = await Promise.allSettled([worker.run('call', request, { signal, onProgress })]);
  if (spares.length === 0) spares.push(worker);
  else void worker.dispose();
  if (outcome.status === 'fulfilled' && hasKeptWork(outcome.value)) return outcome.value;
  signal.throwIfAborted();
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
