// Runs a list of jobs on several threads, and passes on what they emit in the order of the list.
import { Stopped, type Watch } from '../../core/base/watch';
import { fetchBundled, workerScript } from '../platform/host';
import type { Tasks } from './messages';
import { TaskWorker } from './task-worker';

/** How many jobs for each thread may wait for an earlier one. */
const JOBS_AHEAD = 4;
const POLL_MS = 50;
const GRACE_MS = 200;

class Sequencer<Part> {
  /** The job whose parts pass straight through. */
  open = 0;
  private readonly waiting = new Map<number, { parts: Part[]; isDone: boolean }>();

  constructor(private readonly pass: (part: Part) => void) {}

  add(job: number, added: readonly Part[], isDone: boolean): void {
    const { parts = [] } = this.waiting.get(job) ?? {};
    parts.push(...added);
    this.waiting.set(job, { parts, isDone });
    for (let next = this.waiting.get(this.open); next; next = this.waiting.get(this.open)) {
      next.parts.splice(0).forEach(this.pass);
      if (!next.isDone) return;
      this.waiting.delete(this.open++);
    }
  }
}

export interface PoolWork<Own extends Tasks<Own>, Part> {
  readonly count: number;
  run(
    worker: TaskWorker<Own>,
    job: { readonly index: number; readonly isFirstOnThread: boolean },
    context: { signal: AbortSignal; onPart(parts: readonly Part[]): void },
  ): Promise<unknown>;
  collect(part: Part): void;
}

/** Throws what a job throws, and `Stopped`. */
export async function runOnThreads<Own extends Tasks<Own>, Part>(
  { count, run, collect }: PoolWork<Own, Part>,
  threads: number,
  watch: Watch,
  outer?: AbortSignal,
): Promise<void> {
  await fetchBundled('worker.js');
  const sequencer = new Sequencer(collect);
  const controller = new AbortController();
  const { signal } = controller;
  const poll = (): void => {
    try {
      if (outer?.aborted) throw new Stopped('cancel');
      watch.check();
    } catch (error) {
      controller.abort(error);
    }
  };
  let next = 0;
  const work = async (): Promise<void> => {
    const worker = new TaskWorker<Own>(workerScript(), { graceMs: GRACE_MS });
    // A signal warns of a leak at more than ten listeners.
    const own = AbortSignal.any([signal]);
    try {
      for (let isFirstOnThread = true; next < count && !signal.aborted; isFirstOnThread = false) {
        const k = next++;
        while (k - sequencer.open > JOBS_AHEAD * threads && !signal.aborted)
          await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        await run(
          worker,
          { index: k, isFirstOnThread },
          { signal: own, onPart: (parts) => sequencer.add(k, parts, false) },
        );
        sequencer.add(k, [], true);
      }
    } catch (error) {
      controller.abort(error);
    } finally {
      await worker.dispose();
    }
  };
  const timer = setInterval(poll, POLL_MS);
  poll();
  await Promise.all(Array.from({ length: Math.min(threads, count) }, work));
  clearInterval(timer);
  signal.throwIfAborted();
}
