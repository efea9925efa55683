// A sweep's jobs on the host's threads: how they are handed out, and what a thread does with one.
import type { SourceFile } from '../core/base/source';
import type { Watch } from '../core/base/watch';
import { CommandContext } from '../core/commands/context';
import { type Format, type LoadedModel, loadModel } from '../core/commands/load';
import type { SweepPart, SweepResult } from '../core/commands/parametric-results';
import type { PlanOptions } from '../core/commands/sweep/plan';
import { checkedThreads, SweepRun, sweptModel } from '../core/commands/sweep/run';
import { type Finding, type Job, Sweeper } from '../core/commands/sweep/sweeper';
import { loadEnginesFor } from './highs';
import { coreCount } from './platform/threads';
import { type FileAccess, fileReader } from './reader';
import type { TaskContext } from './worker/messages';
import { runOnThreads } from './worker/pool';

/** Worker threads take over once the jobs that are left would take this long, beyond so many loads of the model. Each starts cold. */
const WORTH_THREADS_MS = 2000;
const RELOADS = 4;
/** Findings are sent together, at least this often. */
const BATCH_MS = 20;

interface SweepSetup {
  readonly file: SourceFile;
  readonly dataFiles: readonly SourceFile[];
  readonly format: Format;
  readonly access?: FileAccess;
  readonly options: PlanOptions;
}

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
  readonly access?: FileAccess;
}

/** A sweep on every core. Its result is the same on any number of them. Throws `InputError`. */
export async function sweepInParallel(
  model: LoadedModel,
  options: PlanOptions,
  watch: Watch,
  hooks: SweepHooks = {},
): Promise<SweepResult> {
  await loadEnginesFor(model, options);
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
      await runOnThreads<typeof sweepTasks, Finding>(
        {
          count: jobs.length - done,
          run: (worker, { index, isFirstOnThread }, context) =>
            worker.run('block', { setup: isFirstOnThread ? setup : undefined, job: jobs[done + index] }, context),
          collect,
        },
        threads,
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

/** The sweep that this thread serves, if it is one of the pool's. */
let sweeper: Sweeper | undefined;
let current: Watch;

export const sweepTasks = {
  /** A thread serves one sweep, and only its first task has the setup. */
  async block(
    { setup, job }: { setup?: SweepSetup; job: Job },
    { watch, emit }: TaskContext<Finding[]>,
  ): Promise<void> {
    const batch: Finding[] = [];
    let sent = performance.now();
    const send = (): void => {
      if (batch.length > 0) emit(batch.splice(0));
      sent = performance.now();
    };
    current = {
      check() {
        watch.check();
        if (performance.now() - sent > BATCH_MS) send();
      },
      report() {},
    };
    if (setup) {
      const model = loadModel(setup.file, setup.dataFiles, fileReader(setup.access), setup.format);
      await loadEnginesFor(model, setup.options);
      sweeper = new Sweeper(
        new CommandContext(sweptModel(model, setup.options), setup.options, {
          check: () => current.check(),
          report() {},
        }),
        setup.options,
      );
    }
    try {
      sweeper?.work(job, (finding) => batch.push(finding));
    } finally {
      send();
    }
  },
};
