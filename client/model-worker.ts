import { type RunOptions, TaskWorker } from '../runtime/worker/task-worker';
import type { InputOf, PartOf, ResultOf } from '../runtime/worker/messages';
import type { Inputs, PanelTasks } from './worker/tasks';

/** A model's inputs at one moment. */
export interface Snapshot {
  readonly revision: number;
  readonly inputs: Inputs;
}

type Name = keyof PanelTasks;

/** A thread that keeps a model loaded between tasks. A snapshot's text is sent to it only once. */
export class ModelWorker {
  private readonly worker: TaskWorker<PanelTasks>;
  private loaded?: Snapshot;

  constructor(script: string) {
    this.worker = new TaskWorker(script);
  }

  async run<Task extends Name>(
    snapshot: Snapshot,
    name: Task,
    input: Omit<InputOf<PanelTasks[Task]>, 'snapshot'>,
    options?: RunOptions<PartOf<PanelTasks[Task]>>,
  ): Promise<ResultOf<PanelTasks[Task]>> {
    // The running task may crash or be terminated, so a task queued behind it carries the text.
    const sent = this.loaded === snapshot && !this.worker.isBusy ? { revision: snapshot.revision } : snapshot;
    // A task that fails may have lost its thread, and the model with it.
    this.loaded = undefined;
    const result = await this.worker.run(name, { ...input, snapshot: sent } as InputOf<PanelTasks[Task]>, options);
    this.loaded = snapshot;
    return result;
  }

  dispose(): Promise<void> {
    this.loaded = undefined;
    return this.worker.dispose();
  }
}

/** Runs a single task on a thread of its own. */
export async function withWorker<Result>(
  script: string,
  use: (worker: ModelWorker) => Promise<Result>,
): Promise<Result> {
  const worker = new ModelWorker(script);
  try {
    return await use(worker);
  } finally {
    await worker.dispose();
  }
}
