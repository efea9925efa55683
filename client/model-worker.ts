import { fetching } from '../runtime/fetched';
import { workerScript } from '../runtime/platform/host';
import { type RunOptions, TaskWorker } from '../runtime/worker/task-worker';
import type { InputOf, PartOf, ResultOf } from '../runtime/worker/messages';
import type { Inputs, PanelTasks } from './tasks';
import type { warmUpTasks } from './warm-up';

/** A model's inputs at one moment. */
export interface Snapshot {
  readonly revision: number;
  readonly inputs: Inputs;
  /** Adds a file to the inputs, where they do not come from a disk. */
  fetch(path: string): Promise<unknown>;
}

type Name = keyof PanelTasks;

let spare: { readonly worker: TaskWorker<PanelTasks & typeof warmUpTasks>; readonly stop: AbortController } | undefined;

/** Starts a thread and has its code compiled while nobody waits. The next task that needs a thread gets it. */
export function warmUpSpare(): void {
  const { worker, stop } = (spare = { worker: new TaskWorker(workerScript()), stop: new AbortController() });
  // A fault shows again in the user's own solve, which reports it.
  worker.run('warmUp', undefined, { signal: stop.signal }).catch(() => undefined);
}

function takeSpare(): TaskWorker<PanelTasks> | undefined {
  const taken = spare;
  spare = undefined;
  taken?.stop.abort();
  return taken?.worker;
}

/** A thread that keeps a model loaded between tasks. A snapshot's text is sent to it only once. */
export class ModelWorker {
  private worker?: TaskWorker<PanelTasks>;
  private loaded?: Snapshot;

  constructor(private readonly script = workerScript()) {}

  run<Task extends Name>(
    snapshot: Snapshot,
    name: Task,
    input: Omit<InputOf<PanelTasks[Task]>, 'snapshot'>,
    options?: RunOptions<PartOf<PanelTasks[Task]>>,
  ): Promise<ResultOf<PanelTasks[Task]>> {
    const { revision, inputs, fetch } = snapshot;
    const worker = (this.worker ??= takeSpare() ?? new TaskWorker(this.script));
    return fetching(fetch, async () => {
      // The running task may crash or be terminated, so a task queued behind it carries the text.
      const sent = this.loaded === snapshot && !worker.isBusy ? { revision } : { revision, inputs };
      // A task that fails may have lost its thread, and the model with it.
      this.loaded = undefined;
      const result = await worker.run(name, { ...input, snapshot: sent } as InputOf<PanelTasks[Task]>, options);
      this.loaded = snapshot;
      return result;
    });
  }

  async dispose(): Promise<void> {
    this.loaded = undefined;
    await this.worker?.dispose();
  }
}

/** Runs a single task on a thread of its own. */
export async function withWorker<Result>(use: (worker: ModelWorker) => Promise<Result>): Promise<Result> {
  const worker = new ModelWorker();
  try {
    return await use(worker);
  } finally {
    await worker.dispose();
  }
}
