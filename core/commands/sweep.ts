import { InputError } from '../base/diagnostic';
import { Stopped, UNWATCHED, type Watch } from '../base/watch';
import { hasOptimum, type Status } from '../solve/solution';
import type { LoadedModel } from './load';
import { byName } from './names';
import type { SweepOptions } from './parametric-options';
import type { SweepEvent, SweepPart, SweepPoint, SweepRegion, SweepResult } from './parametric-results';
import type { ByName } from './results';
import { CommandContext } from './context';
import { Sweeper, type Finding, type RawPoint } from './sweeper';

const MOST_IN_LABEL = 12;

function labelOf(status: Status, active: readonly string[]): string {
  if (!hasOptimum({ status })) return status;
  const more = active.length > MOST_IN_LABEL ? ` and ${active.length - MOST_IN_LABEL} more` : '';
  return `${active.slice(0, MOST_IN_LABEL).join(', ') || 'nothing active'}${more}${status === 'local' ? ' (local)' : ''}`;
}

function named(names: readonly string[], values: ArrayLike<number>): ByName {
  return byName({ count: names.length, name: (k) => names[k] }, (k) => values[k] + 0);
}

/** Names one vector after another. Copying the last object and mending it is many times quicker than filling a new one. */
class Namer {
  private last?: { values: Float64Array; object: ByName };

  constructor(private readonly names: readonly string[]) {}

  name(values: Float64Array): ByName {
    const { names, last } = this;
    // Fields that began as no numbers share their values with the copies, which otherwise each box their own.
    const object =
      last?.object ?? ({ ...byName<unknown>({ count: names.length, name: (k) => names[k] }, () => null) } as ByName);
    for (let k = 0; k < values.length; k++) if (values[k] !== last?.values[k]) object[names[k]] = values[k] + 0;
    this.last = { values, object };
    return { ...object };
  }
}

/** Takes a sweep's findings in the order of the grid, gives them names, and makes the result. */
export class SweepCollector {
  private readonly points: SweepPoint[] = [];
  private readonly regions: SweepRegion[] = [];
  private readonly events: SweepEvent[] = [];
  private readonly regionByKey = new Map<string, number>();
  private namers = { variables: new Namer([]), duals: new Namer([]) };
  private active: readonly string[] = [];
  private lastRegion?: { status: Status; active: readonly string[]; region: number };
  done = 0;

  /** Without `keepsPoints`, they only pass through `onPart`, so that a sweep of any size fits in memory. */
  constructor(
    private readonly context: CommandContext,
    private readonly sweeper: Sweeper,
    private readonly options: SweepOptions,
    private readonly onPart?: (part: SweepPart) => void,
    private readonly keepsPoints = true,
  ) {}

  add(finding: Finding): void {
    if ('event' in finding) {
      this.events.push(finding.event);
      return this.onPart?.({ points: [], regions: [], events: [finding.event] });
    }
    const known = this.regions.length;
    const point = this.pointOf(finding.point);
    if (this.keepsPoints) this.points.push(point);
    this.onPart?.({ points: [point], regions: this.regions.slice(known), events: [] });
    const { first, end } = this.sweeper.shard;
    this.context.watch.report({ stage: 'sweeping', done: ++this.done, total: end - first });
  }

  /** After a stop, what was done. */
  result(stop?: Stopped): SweepResult {
    const {
      points,
      regions,
      options: { tau },
    } = this;
    const events = this.events.toSorted((a, b) => a.at - b.at);
    return {
      ...(stop && {
        status: 'limit',
        message: `${stop.message} ${this.done} of ${this.sweeper.shard.end - this.sweeper.shard.first} points were done.`,
      }),
      points,
      ...(tau === undefined ? { regions } : { tau }),
      ...(this.sweeper.findsBreakpoints && { breakpoints: events.map(({ at }) => at), events }),
      ...this.context.record(),
    };
  }

  private pointOf({ place, status, solution, names, active }: RawPoint): SweepPoint {
    const { grid, parameterNames } = this.sweeper;
    if (names) this.namers = { variables: new Namer(names.variables), duals: new Namer(names.rows) };
    if (active) this.active = active;
    return {
      parameters: named(parameterNames, grid.valuesAt(place)),
      status,
      ...(this.options.tau === undefined && { region: this.regionOf(status as Status) }),
      ...(solution && {
        objective: solution.objective + 0,
        variables: this.namers.variables.name(solution.x),
        duals: this.namers.duals.name(solution.duals),
      }),
    };
  }

  private regionOf(status: Status): number {
    const { lastRegion: last, active } = this;
    if (last?.status === status && last.active === active) return last.region;
    const names = hasOptimum({ status }) ? active : [];
    const key = [status, ...names].join('\n');
    const region =
      this.regionByKey.get(key) ?? this.regions.push({ label: labelOf(status, names), status, active: [...names] }) - 1;
    this.regionByKey.set(key, region);
    this.lastRegion = { status, active, region };
    return region;
  }
}

export function checkedThreads(threads: number | undefined): number | undefined {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return threads;
  throw new InputError(`The number of threads must be a whole number, 1 or more; not ${threads}.`);
}

/** What a sweep gives if it is stopped before its first point. */
export function stoppedSweep(context: CommandContext, stop: Stopped): SweepResult {
  return { status: 'limit', message: stop.message, points: [], ...context.record() };
}

/** On this thread alone. Throws `InputError`. After a stop, the result has the status `limit`, and what was done. */
export function sweep(
  model: LoadedModel,
  options: SweepOptions,
  watch: Watch = UNWATCHED,
  onPart?: (part: SweepPart) => void,
): SweepResult {
  const context = new CommandContext(model, options, watch);
  let sweeper: Sweeper | undefined;
  let collector: SweepCollector | undefined;
  try {
    sweeper = new Sweeper(context, options);
    const own = (collector = new SweepCollector(context, sweeper, options, onPart));
    for (const first of sweeper.grid.blocksOf(sweeper.shard)) sweeper.block(first, (finding) => own.add(finding));
    return collector.result();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return collector?.result(error) ?? stoppedSweep(context, error);
  } finally {
    sweeper?.release();
  }
}
