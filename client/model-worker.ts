import { type RunOptions, TaskWorker } from '../runtime/worker/task-worker';
import type { InputOf, PartOf, ResultOf } from '../runtime/worker/messages';
import type { Inputs, PanelTasks } from './worker/tasks';

/** A model's inputs at one moment. */
export interface Reading {
  readonly revision: number;
  readonly inputs: Inputs;
}

type Name = keyof PanelTasks;

/** A thread that keeps a model warm. It is sent the model's text only when it does not hold it. */
export class ModelWorker {
  private readonly worker: TaskWorker<PanelTasks>;
  private held?: Reading;

  constructor(script: string) {
    this.worker = new TaskWorker(script);
  }

  async run<Task extends Name>(
    reading: Reading,
    name: Task,
    input: Omit<InputOf<PanelTasks[Task]>, 'reading'>,
    options?: RunOptions<PartOf<PanelTasks[Task]>>,
  ): Promise<ResultOf<PanelTasks[Task]>> {
    // A task that waits behind another cannot count on that one's thread.
    const sent = this.held === reading && !this.worker.isBusy ? { revision: reading.revision } : reading;
    // A task that fails may have lost its thread, and the model with it.
    this.held = undefined;
    const result = await this.worker.run(name, { ...input, reading: sent } as InputOf<PanelTasks[Task]>, options);
    this.held = reading;
    return result;
  }

  dispose(): Promise<void> {
    this.held = undefined;
    return this.worker.dispose();
  }
}

/** For a single task that must wait for no other. */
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
