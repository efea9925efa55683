import { InputError, isError } from '../core/base/diagnostic';
import { type Progress, Stopped } from '../core/base/watch';
import { placeOf } from '../core/commands/context';
import type { Activity, Fault } from './protocol';

export interface WorkContext {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
  /** Newer work is waiting. */
  isSuperseded(): boolean;
}

/** Resolves with the activity to report afterwards. The default is idle. */
type Work = (context: WorkContext) => Promise<Activity | undefined>;

/** Superseded work may run this long in all. If it were cancelled at once, a steady drag would show no result. */
const SUPERSEDED_RUN_MS = 150;
const MOST_FAULTS = 20;

export function faultsOf(error: unknown): Fault[] {
  const located = error instanceof InputError ? error.diagnostics.filter(isError).slice(0, MOST_FAULTS) : [];
  if (located.length === 0) return [{ message: error instanceof Error ? error.message : String(error) }];
  return located.map(({ message, code, span }) => ({ message, code, place: placeOf(span) }));
}

/** Runs one piece of work at a time, and keeps only the newest that waits, so results arrive in order. */
export class WorkQueue {
  private running?: { readonly controller: AbortController; readonly started: number; deadline?: NodeJS.Timeout };
  private waiting?: Work;

  constructor(private readonly onActivity: (activity: Activity) => void) {}

  get isBusy(): boolean {
    return this.waiting !== undefined || this.running?.controller.signal.aborted === false;
  }

  submit(work: Work): void {
    const wasBusy = this.isBusy;
    this.waiting = work;
    if (!wasBusy) this.onActivity({ state: 'busy' });
    const { running } = this;
    if (running)
      running.deadline ??= setTimeout(
        () => running.controller.abort(),
        running.started + SUPERSEDED_RUN_MS - performance.now(),
      );
    else void this.drain();
  }

  /** Reports the cancellation at once, without waiting for the worker to stop. */
  cancel(): void {
    if (!this.isBusy) return;
    this.waiting = undefined;
    this.running?.controller.abort();
    this.onActivity({ state: 'cancelled' });
  }

  private async drain(): Promise<void> {
    for (let work = this.waiting; work; work = this.waiting) {
      this.waiting = undefined;
      const controller = new AbortController();
      const { signal } = controller;
      this.running = { controller, started: performance.now() };
      const onProgress = (progress: Progress): void =>
        signal.aborted ? undefined : this.onActivity({ state: 'busy', progress });
      const outcome = await work({ signal, onProgress, isSuperseded: () => this.waiting !== undefined }).catch(
        (error: unknown): Activity =>
          error instanceof Stopped && error.reason === 'cancel'
            ? { state: 'cancelled' }
            : { state: 'failed', faults: faultsOf(error) },
      );
      clearTimeout(this.running.deadline);
      this.running = undefined;
      if (!this.waiting && !signal.aborted) this.onActivity(outcome ?? { state: 'idle' });
    }
  }
}

/** Shorter work is not reported as busy, so that each step of a drag costs one message. */
const BUSY_DELAY_MS = 120;

/** Passes on only the changes of activity that a user could notice. */
export function debounceActivity(listener: (activity: Activity) => void): (activity: Activity) => void {
  let reported: Activity['state'] | undefined;
  let timer: NodeJS.Timeout | undefined;
  let latest: Activity;
  const report = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (reported !== 'idle' || latest.state !== 'idle') listener(latest);
    reported = latest.state;
  };
  return (activity) => {
    latest = activity;
    if (activity.state === 'busy' && reported === 'idle') timer ??= setTimeout(report, BUSY_DELAY_MS);
    else report();
  };
}
