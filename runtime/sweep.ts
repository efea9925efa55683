import { Stopped, type Watch } from '../core/base/watch';
import type { LoadedModel } from '../core/commands/load';
import type { SweepPart, SweepResult } from '../core/commands/parametric-results';
import type { PlanOptions } from '../core/commands/sweep/plan';
import { checkedThreads, SweepRun } from '../core/commands/sweep/run';
import { type Finding, type Job, type Sweeper } from '../core/commands/sweep/sweeper';
import { loadEnginesFor } from './highs';
import { workerScript } from './platform/host';
import { coreCount } from './platform/threads';
import type { SweepSetup, SweepTasks } from './sweep-tasks';
import { TaskWorker } from './worker/task-worker';

/** Worker threads take over once the jobs that are left would take this long, beyond so many loads of the model. Each starts cold. */
const WORTH_THREADS_MS = 2000;
const RELOADS = 4;
/** How many blocks for each thread may wait for an earlier one. */
const BLOCKS_AHEAD = 4;
const POLL_MS = 50;
const GRACE_MS = 200;

export interface SweepHooks {
  /** Told before the first point. */
  onStart?(sweeper: Sweeper): void;
  onPart?(part: SweepPart): void;
  /** Asked once, when this thread is free to hear of a cancel. */
  signal?(): AbortSignal | undefined;
  /** Leave this thread free from the start. */
  readonly yieldsAtOnce?: boolean;
  readonly keepsPoints?: boolean;
  /** Leave out the breakpoints that have been put off. */
  readonly endsWithGrid?: boolean;
  readonly access?: SweepSetup['access'];
}

/** A sweep on every core. Its result is the same on any number of them. Throws `InputError`. */
export async function sweepInParallel(
  model: LoadedModel,
  options: PlanOptions,
  watch: Watch,
  hooks: SweepHooks = {},
): Promise<SweepResult> {
  await loadEnginesFor(model);
  const threads = checkedThreads(options.threads) ?? coreCount();
  const opened = performance.now() - 1000 * model.readSeconds;
  const run = new SweepRun(model, options, watch);
  try {
    const { sweeper, collector } = run.start(hooks.onPart, hooks.keepsPoints);
    hooks.onStart?.(sweeper);
    const loadMs = performance.now() - opened;
    const collect = (finding: Finding): void => collector.add(finding);
    for (const jobs of run.rounds()) {
      if (hooks.endsWithGrid && jobs[0]?.isForBreakpoints) break;
      const started = performance.now();
      let done = 0;
      for (; done < jobs.length && !hooks.yieldsAtOnce; done++) {
        const expected = ((performance.now() - started) / done) * (jobs.length - done);
        if (threads > 1 && jobs.length - done > 1 && expected > WORTH_THREADS_MS + RELOADS * loadMs) break;
        sweeper.work(jobs[done], collect);
      }
      if (done === jobs.length) continue;
      const { file, dataFiles, format } = model;
      const setup = { file, dataFiles, format, access: hooks.access, options: plainOptions(run.options) };
      await runInWorkers(
        setup,
        jobs.slice(done),
        Math.min(threads, jobs.length - done),
        collect,
        run.context.watch,
        hooks.signal?.(),
      );
    }
  } catch (error) {
    return run.finish(error);
  }
  return run.finish();
}

/** A worker has no clock of its own, and can be sent no function. */
function plainOptions(options: PlanOptions): PlanOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => name !== 'timeLimit' && typeof value !== 'function'),
  );
}

/** Passes findings on in the order of their blocks. */
class Sequencer {
  /** The block whose findings pass straight through. */
  open = 0;
  private readonly waiting = new Map<number, { findings: Finding[]; isDone: boolean }>();

  constructor(private readonly pass: (finding: Finding) => void) {}

  add(block: number, findings: readonly Finding[], isDone: boolean): void {
    const own = this.waiting.get(block) ?? { findings: [], isDone };
    own.findings.push(...findings);
    this.waiting.set(block, { findings: own.findings, isDone });
    for (let next = this.waiting.get(this.open); next; next = this.waiting.get(this.open)) {
      next.findings.splice(0).forEach(this.pass);
      if (!next.isDone) return;
      this.waiting.delete(this.open++);
    }
  }
}

async function runInWorkers(
  setup: SweepSetup,
  blocks: readonly Job[],
  threads: number,
  collect: (finding: Finding) => void,
  watch: Watch,
  outer?: AbortSignal,
): Promise<void> {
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
    const worker = new TaskWorker<SweepTasks>(workerScript(), { graceMs: GRACE_MS });
    // A signal warns of a leak at more than ten listeners.
    const own = AbortSignal.any([signal]);
    try {
      for (let given: SweepSetup | undefined = setup; next < blocks.length && !signal.aborted; given = undefined) {
        const k = next++;
        while (k - sequencer.open > BLOCKS_AHEAD * threads && !signal.aborted)
          await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        await worker.run(
          'block',
          { setup: given, job: blocks[k] },
          { signal: own, onPart: (findings) => sequencer.add(k, findings, false) },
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
  await Promise.all(Array.from({ length: threads }, work));
  clearInterval(timer);
  signal.throwIfAborted();
}
