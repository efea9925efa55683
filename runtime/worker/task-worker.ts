import { Stopped, type Progress } from '../../core/base/watch';
import { startThread } from '../platform/threads';
import type { Script, Thread, ThreadOptions } from '../platform/types';
import { errorOf, type InputOf, type PartOf, type Reply, type Request, type ResultOf, type Tasks } from './messages';

/** How long a cancelled task may take to stop by itself. Ending its thread is the last resort, because that loses its warm starts. */
const DEFAULT_GRACE_MS = 1000;

export interface TaskWorkerOptions extends ThreadOptions {
  readonly graceMs?: number;
}

export interface RunOptions<Part = never> {
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onPart?(part: Part): void;
}

/** A worker's thread died under a task. The next task gets a fresh one. */
export class WorkerCrash extends Error {
  override readonly name = 'WorkerCrash';
}

/** A page that is not isolated has no shared memory. A cancelled task then runs until it ends or its thread is ended. */
function newFlag(): Int32Array {
  return new Int32Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(Int32Array.BYTES_PER_ELEMENT));
}

interface Job {
  readonly request: Request;
  readonly options: RunOptions<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  deadline?: NodeJS.Timeout;
}

/** A thread that runs the tasks of a script's `serveTasks`, one at a time. It starts on demand, and when idle does not keep Node alive. */
export class TaskWorker<T extends Tasks<T>> {
  private thread?: Thread;
  private running?: Job;
  private waiting: Job[] = [];

  constructor(
    readonly script: Script,
    private readonly options: TaskWorkerOptions = {},
  ) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /**
   * Rejects with what the task throws (`InputError` and `Stopped` keep their class), or with `WorkerCrash`.
   * A cancelled task may still resolve, with what it has done so far; otherwise it rejects with `Stopped`.
   */
  async run<Name extends keyof T & string>(
    name: Name,
    input: InputOf<T[Name]>,
    options: RunOptions<PartOf<T[Name]>> = {},
  ): Promise<ResultOf<T[Name]>> {
    const { signal } = options;
    if (signal?.aborted) throw new Stopped('cancel');
    const request = { name, input, cancelled: newFlag() };
    let job: Job;
    const cancel = (): void => this.cancel(job);
    signal?.addEventListener('abort', cancel, { once: true });
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.push((job = { request, options, resolve, reject }));
        this.startNext();
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Cancels every task and ends the thread. A later `run` starts another. */
  async dispose(): Promise<void> {
    for (const job of this.waiting.splice(0)) job.reject(new Stopped('cancel'));
    await this.endThread(new Stopped('cancel'));
  }

  private startNext(): void {
    if (this.running) return;
    const job = (this.running = this.waiting.shift());
    if (!job) return this.thread?.setBusy(false);
    try {
      this.thread ??= this.startThread();
      this.thread.setBusy(true);
      this.thread.post(job.request);
    } catch (error) {
      this.takeRunning()?.reject(error);
    }
  }

  private startThread(): Thread {
    const onMessage = (reply: unknown): unknown => this.thread === thread && this.receive(reply as Reply);
    const onLost = (cause: string): unknown => this.thread === thread && this.endThread(new WorkerCrash(cause));
    const thread: Thread = startThread(this.script, { onMessage, onLost }, this.options);
    return thread;
  }

  private receive(reply: Reply): void {
    try {
      switch (reply.kind) {
        case 'progress':
          return this.running?.options.onProgress?.(reply.progress);
        case 'part':
          return this.running?.options.onPart?.(reply.part);
        case 'result':
          return this.takeRunning()?.resolve(reply.result);
        case 'fault':
          return this.takeRunning()?.reject(errorOf(reply.fault));
      }
    } catch (error) {
      // The caller's own callback threw: that ends its task, as it would on one thread.
      this.running?.reject(error);
      if (this.running) this.cancel(this.running);
    }
  }

  private cancel(job: Job): void {
    if (job === this.running) {
      Atomics.store(job.request.cancelled, 0, 1);
      job.deadline ??= setTimeout(
        () => void this.endThread(new Stopped('cancel')),
        this.options.graceMs ?? DEFAULT_GRACE_MS,
      );
    } else {
      this.waiting = this.waiting.filter((other) => other !== job);
      job.reject(new Stopped('cancel'));
    }
  }

  private async endThread(reason: Error): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    this.takeRunning()?.reject(reason);
    await thread?.end();
  }

  /** Removes the running job, and starts the next. */
  private takeRunning(): Job | undefined {
    const job = this.running;
    clearTimeout(job?.deadline);
    this.running = undefined;
    this.startNext();
    return job;
  }
}
