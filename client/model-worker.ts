import { fetching } from '../runtime/fetched';
import { workerScript } from '../runtime/platform/host';
import { type RunOptions, TaskWorker } from '../runtime/worker/task-worker';
import type { InputOf, PartOf, ResultOf } from '../runtime/worker/messages';
import type { Inputs, PanelTasks } from './tasks';

/** A model's inputs at one moment. */
export interface Snapshot {
  readonly revision: number;
  readonly inputs: Inputs;
  /** Adds a file to the inputs, where they do not come from a disk. */
  fetch(path: string): Promise<unknown>;
}

type Name = keyof PanelTasks;

/** A thread that keeps a model loaded between tasks. A snapshot's text is sent to it only once. */
export class ModelWorker {
  private readonly worker: TaskWorker<PanelTasks>;
  private loaded?: Snapshot;

  constructor(script = workerScript()) {
    this.worker = new TaskWorker(script);
  }

  run<Task extends Name>(
    snapshot: Snapshot,
    name: Task,
    input: Omit<InputOf<PanelTasks[Task]>, 'snapshot'>,
    options?: RunOptions<PartOf<PanelTasks[Task]>>,
  ): Promise<ResultOf<PanelTasks[Task]>> {
    const { revision, inputs, fetch } = snapshot;
    return fetching(fetch, async () => {
      // The running task may crash or be terminated, so a task queued behind it carries the text.
      const sent = this.loaded === snapshot && !this.worker.isBusy ? { revision } : { revision, inputs };
      // A task that fails may have lost its thread, and the model with it.
      this.loaded = undefined;
      const result = await this.worker.run(name, { ...input, snapshot: sent } as InputOf<PanelTasks[Task]>, options);
      this.loaded = snapshot;
      return result;
    });
  }

  dispose(): Promise<void> {
    this.loaded = undefined;
    return this.worker.dispose();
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
