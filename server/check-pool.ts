import { workerScript } from '../runtime/platform/host';
import { TaskWorker } from '../runtime/worker/task-worker';
import type { CheckInput, CheckPart, CheckTasks } from './tasks';

/** With two threads, a new check need not wait for a cancelled one to stop. */
const THREADS = 2;
/** By default each thread would keep 48 MB for new objects, for as long as the editor is open. */
const SMALL_HEAP = { maxYoungGenerationSizeMb: 6 };

interface Job {
  readonly input: CheckInput;
  readonly signal: AbortSignal;
  onPart(part: CheckPart): void;
  resolve(): void;
  reject(error: unknown): void;
}

interface Thread {
  readonly worker: TaskWorker<CheckTasks>;
  running?: { readonly job: Job; readonly stop: AbortController; readonly since: number };
}

/** The threads that check models. When all are busy, a new check preempts the oldest, which is queued again. */
export class CheckPool {
  private readonly threads: Thread[];
  private waiting: Job[] = [];

  constructor(script = workerScript()) {
    this.threads = Array.from({ length: THREADS }, () => ({
      worker: new TaskWorker<CheckTasks>(script, { resourceLimits: SMALL_HEAP }),
    }));
  }

  /** Once `signal` is aborted, no more parts come and the promise resolves. */
  run(input: CheckInput, signal: AbortSignal, onPart: (part: CheckPart) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const job = { input, signal, onPart, resolve, reject };
      signal.addEventListener('abort', () => this.cancel(job), { once: true });
      this.waiting.push(job);
      const busy = this.threads.flatMap(({ running }) => (running && !running.stop.signal.aborted ? [running] : []));
      if (busy.length === THREADS) busy.reduce((a, b) => (a.since <= b.since ? a : b)).stop.abort();
      this.startWaiting();
    });
  }

  async dispose(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.dispose()));
  }

  private cancel(job: Job): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    this.threads.find(({ running }) => running?.job === job)?.running?.stop.abort();
    job.resolve();
  }

  private startWaiting(): void {
    for (const thread of this.threads) {
      const job = thread.running ? undefined : this.waiting.pop();
      if (job) void this.runOn(thread, job);
    }
  }

  private async runOn(thread: Thread, job: Job): Promise<void> {
    const stop = new AbortController();
    thread.running = { job, stop, since: performance.now() };
    try {
      await thread.worker.run('check', job.input, {
        signal: stop.signal,
        onPart: (part) => stop.signal.aborted || job.onPart(part),
      });
      if (!stop.signal.aborted) job.resolve();
    } catch (error) {
      if (!stop.signal.aborted) job.reject(error);
    }
    if (stop.signal.aborted && !job.signal.aborted) this.waiting.unshift(job);
    thread.running = undefined;
    this.startWaiting();
  }
}
