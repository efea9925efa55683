import { InputError, isError } from '../core/base/diagnostic';
import { type Progress, Stopped } from '../core/base/watch';
import { placeOf } from '../core/commands/context';
import type { Activity, Fault } from './protocol';

export interface Turn {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
  /** Newer work is waiting. */
  isOvertaken(): boolean;
}

/** Resolves with how things stand after it, if not idle. */
type Work = (turn: Turn) => Promise<Activity | undefined>;

/** Work that a newer piece has overtaken may run this long in all. Were it cancelled at once, a steady drag would show nothing. */
const PATIENCE_MS = 150;
const MOST_FAULTS = 20;

export function faultsOf(error: unknown): Fault[] {
  const located = error instanceof InputError ? error.diagnostics.filter(isError).slice(0, MOST_FAULTS) : [];
  if (located.length === 0) return [{ message: error instanceof Error ? error.message : String(error) }];
  return located.map(({ message, code, span }) => ({ message, code, place: placeOf(span) }));
}

/** Runs one piece of work at a time, and of those that wait only the newest. So results come in order. */
export class Lane {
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
        running.started + PATIENCE_MS - performance.now(),
      );
    else void this.drain();
  }

  /** It is over for the user at once, however long the worker takes to notice. */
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
      const outcome = await work({ signal, onProgress, isOvertaken: () => this.waiting !== undefined }).catch(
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

/** Work that is over sooner than this is never announced, so that a frame of a drag costs one message. */
const NOTICEABLE_MS = 120;

/** Passes on only the changes of activity that a user could notice. */
export function whenNoticeable(listener: (activity: Activity) => void): (activity: Activity) => void {
  let told: Activity['state'] | undefined;
  let timer: NodeJS.Timeout | undefined;
  let latest: Activity;
  const tell = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (told !== 'idle' || latest.state !== 'idle') listener(latest);
    told = latest.state;
  };
  return (activity) => {
    latest = activity;
    if (activity.state === 'busy' && told === 'idle') timer ??= setTimeout(tell, NOTICEABLE_MS);
    else tell();
  };
}
