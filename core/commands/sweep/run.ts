import { InputError } from '../../base/diagnostic';
import { limitOf, Stopped, UNWATCHED, type Watch } from '../../base/watch';
import { CommandContext } from '../context';
import { twoStageModel } from '../decisions/two-stage-model';
import type { LoadedModel } from '../load';
import type { SweepPart, SweepResult } from '../parametric-results';
import { posed } from '../script';
import { fittedAxes } from './axes';
import { SweepCollector } from './collector';
import type { PlanOptions } from './plan';
import { type Job, Sweeper } from './sweeper';
import { tornadoCases } from './tornado';

/** A curved path gives the grid and its breakpoints in one walk, but slowly. It may use this share of a time limit. */
const PATH_SHARE = 0.1;

/** Runs a sweep, on whatever threads the host has. */
export type SweepRunner = (
  model: LoadedModel,
  options: PlanOptions,
  watch: Watch,
) => SweepResult | Promise<SweepResult>;

export function checkedThreads(threads: number | undefined): number | undefined {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return threads;
  throw new InputError(`The number of threads must be a whole number, 1 or more; not ${threads}.`);
}

/** Throws `InputError`. */
export function sweptModel(model: LoadedModel, options: PlanOptions): LoadedModel {
  return options.stages ? twoStageModel(model, { ...options, ...options.stages }) : posed(model, options);
}

/** One sweep from its options to its result, whoever does its jobs. */
export class SweepRun {
  readonly context: CommandContext;
  private parts?: { readonly sweeper: Sweeper; readonly collector: SweepCollector };

  constructor(
    model: LoadedModel,
    public options: PlanOptions,
    watch: Watch,
  ) {
    const { decideFirst, cases, sample, draws, ...others } = options;
    if (decideFirst !== undefined && !options.over && !options.pareto)
      throw new InputError('A sweep decides first at each value of --over. To decide once, use solve.');
    if (decideFirst !== undefined) this.options = { ...others, stages: { decideFirst, cases, sample, draws } };
    this.context = new CommandContext(sweptModel(model, this.options), this.options, watch);
  }

  /** Throws `InputError` and `Stopped`. */
  start(onPart?: (part: SweepPart) => void, keepsPoints?: boolean): { sweeper: Sweeper; collector: SweepCollector } {
    const { context } = this;
    const tornado = this.options.tornado ? tornadoCases(context, this.options) : undefined;
    const over = fittedAxes(context.model, context.instanceOptions, [this.options.over ?? []].flat());
    const { deadline } = context.watch;
    const gridFirstFrom = deadline && Date.now() + PATH_SHARE * (deadline - performance.now());
    const options = (this.options = { ...this.options, over, gridFirstFrom, ...(tornado && { cases: tornado.cases }) });
    const sweeper = new Sweeper(context, options);
    return (this.parts = {
      sweeper,
      collector: new SweepCollector(context, sweeper, { ...options, onPart, keepsPoints, bars: tornado?.bars }),
    });
  }

  /** The jobs, and then those that they have put off. Each list must be done before the next is asked for. */
  *rounds(): Generator<readonly Job[]> {
    yield this.parts?.sweeper.jobs ?? [];
    yield this.parts?.collector.later ?? [];
  }

  /** After a stop, what was done. Any other error is thrown on. */
  finish(error?: unknown): SweepResult {
    this.parts?.sweeper.points.release();
    if (error !== undefined && !(error instanceof Stopped)) throw error;
    return (
      this.parts?.collector.result(error) ?? { ...(error && limitOf(error)), points: [], ...this.context.record() }
    );
  }
}

/** On this thread alone. Throws `InputError`. After a stop, the result has the status `limit`, and what was done. */
export function sweep(
  model: LoadedModel,
  options: PlanOptions,
  watch: Watch = UNWATCHED,
  onPart?: (part: SweepPart) => void,
): SweepResult {
  const run = new SweepRun(model, options, watch);
  try {
    const { sweeper, collector } = run.start(onPart);
    for (const jobs of run.rounds()) for (const job of jobs) sweeper.work(job, (finding) => collector.add(finding));
  } catch (error) {
    return run.finish(error);
  }
  return run.finish();
}
