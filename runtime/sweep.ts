import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Stopped, type Watch } from '../core/base/watch';
import { CommandContext } from '../core/commands/context';
import type { LoadedModel } from '../core/commands/load';
import type { SweepOptions } from '../core/commands/parametric-options';
import type { SweepPart, SweepResult } from '../core/commands/parametric-results';
import { checkedThreads, stoppedSweep, SweepCollector } from '../core/commands/sweep';
import { type Finding, Sweeper } from '../core/commands/sweeper';
import { loadEnginesFor } from './highs';
import type { SweepSetup, SweepTasks } from './sweep-worker';
import { TaskWorker } from './worker/task-worker';

/** A sweep that is less than half done after this long goes to worker threads, which take about half as long to start. */
const PATIENCE_MS = 600;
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
  readonly buffers?: SweepSetup['buffers'];
}

class HandOver extends Error {}

/** A sweep on every core. Its result is the same on any number of them. Throws `InputError`. */
export async function sweepInParallel(
  model: LoadedModel,
  options: SweepOptions,
  watch: Watch,
  hooks: SweepHooks = {},
): Promise<SweepResult> {
  await loadEnginesFor(model);
  const threads = checkedThreads(options.threads) ?? availableParallelism();
  let isSlow = (): boolean => false;
  const check = (): void => {
    watch.check();
    if (isSlow()) throw new HandOver();
  };
  const run = new CommandContext(model, options, { check, report: (progress) => watch.report(progress) });
  let sweeper: Sweeper | undefined;
  let collector: SweepCollector | undefined;
  try {
    sweeper = new Sweeper(run, options);
    hooks.onStart?.(sweeper);
    const own = (collector = new SweepCollector(run, sweeper, options, hooks.onPart, hooks.keepsPoints));
    const { first, end } = sweeper.shard;
    const due = performance.now() + PATIENCE_MS;
    isSlow = () =>
      hooks.yieldsAtOnce === true || (threads > 1 && performance.now() > due && own.done < (end - first) / 2);
    const left = runHere(sweeper, own);
    isSlow = () => false;
    if (left) {
      const { file, dataFiles, format } = model;
      const setup = { file, dataFiles, format, buffers: hooks.buffers, options: plainOptions(options) };
      await runInWorkers(
        setup,
        left,
        Math.min(threads, left.blocks.length),
        (finding) => own.add(finding),
        run.watch,
        hooks.signal?.(),
      );
    }
    return collector.result();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return collector?.result(error) ?? stoppedSweep(run, error);
  } finally {
    sweeper?.release();
  }
}

function plainOptions({
  over,
  set,
  relax,
  tau,
  penalty,
  shard,
  tolerance,
  gap,
  interior,
  breakpoints,
}: SweepOptions): SweepOptions {
  return { over, set, relax, tau, penalty, shard, tolerance, gap, interior, breakpoints };
}

/** The blocks still to do, and how many findings of the first have been collected. It gives the same ones again. */
interface Left {
  readonly blocks: readonly number[];
  readonly collected: number;
}

function runHere(sweeper: Sweeper, collector: SweepCollector): Left | undefined {
  const blocks = sweeper.grid.blocksOf(sweeper.shard);
  for (const [k, first] of blocks.entries()) {
    let collected = 0;
    try {
      sweeper.block(first, (finding) => {
        collector.add(finding);
        collected++;
      });
    } catch (error) {
      if (error instanceof HandOver) return { blocks: blocks.slice(k), collected };
      throw error;
    }
  }
  return undefined;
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
  { blocks, collected }: Left,
  threads: number,
  collect: (finding: Finding) => void,
  watch: Watch,
  outer?: AbortSignal,
): Promise<void> {
  let seen = 0;
  const sequencer = new Sequencer((finding) => seen++ >= collected && collect(finding));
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
    const worker = new TaskWorker<SweepTasks>(join(__dirname, 'sweep-worker.js'), { graceMs: GRACE_MS });
    // A signal warns of a leak at more than ten listeners.
    const own = AbortSignal.any([signal]);
    try {
      for (let given: SweepSetup | undefined = setup; next < blocks.length && !signal.aborted; given = undefined) {
        const k = next++;
        while (k - sequencer.open > BLOCKS_AHEAD * threads && !signal.aborted)
          await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        await worker.run(
          'block',
          { setup: given, first: blocks[k] },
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
