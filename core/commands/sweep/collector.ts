import { limitOf, type Stopped } from '../../base/watch';
import { hasOptimum, type Status } from '../../solve/solution';
import { type CommandContext } from '../context';
import { byName } from '../names';
import type { SweepOptions } from '../parametric-options';
import type { SweepEvent, SweepPart, SweepPoint, SweepRegion, SweepResult } from '../parametric-results';
import type { ByName } from '../results';
import { DrawColumns } from './draws';
import type { Names, RawPoint } from './points';
import type { Finding, Job, Sweeper } from './sweeper';
import { type PlannedBar, tornadoOf } from './tornado';

const MOST_IN_LABEL = 12;

function labelOf(status: Status, active: readonly string[]): string {
  if (!hasOptimum({ status })) return status;
  const more = active.length > MOST_IN_LABEL ? ` and ${active.length - MOST_IN_LABEL} more` : '';
  return `${active.slice(0, MOST_IN_LABEL).join(', ') || 'nothing active'}${more}${status === 'local' ? ' (local)' : ''}`;
}

function named(names: readonly string[], values: ArrayLike<number>, hidden: readonly string[] = []): ByName {
  const name = (k: number): string => names[k] ?? hidden[k - names.length];
  return byName({ count: names.length + hidden.length, declared: names.length, name }, (k) => values[k] + 0);
}

/** A field that is named only when it is read: a name for each value costs more than finding the value did. */
function nameLazily(
  point: SweepPoint,
  field: 'variables' | 'duals',
  names: readonly string[],
  values: Float64Array,
  hidden?: readonly string[],
): void {
  const settle = (value: ByName): ByName => {
    Object.defineProperty(point, field, { value, enumerable: true, writable: true, configurable: true });
    return value;
  };
  Object.defineProperty(point, field, {
    get: () => settle(named(names, values, hidden)),
    set: settle,
    enumerable: true,
    configurable: true,
  });
}

export interface CollectorOptions extends SweepOptions {
  onPart?(part: SweepPart): void;
  /** If false, points only pass through `onPart`, so that a sweep of any size fits in memory. */
  readonly keepsPoints?: boolean;
  readonly bars?: readonly PlannedBar[];
}

/** Takes a sweep's findings in the order of the grid, gives them names, and makes the result. */
export class SweepCollector {
  readonly later: Job[] = [];
  done = 0;
  private completeBlocks = 0;
  private readonly points: SweepPoint[] = [];
  private readonly regions: SweepRegion[] = [];
  private readonly events: SweepEvent[] = [];
  private readonly regionByKey = new Map<string, number>();
  private readonly draws?: DrawColumns;
  private names: Names = { variables: [], rows: [], shown: [] };
  private active: readonly string[] = [];
  private lastRegion?: { status: Status; active: readonly string[]; region: number };

  constructor(
    private readonly context: CommandContext,
    private readonly sweeper: Sweeper,
    private readonly options: CollectorOptions,
  ) {
    if (options.sample) this.draws = new DrawColumns(sweeper.parameterNames);
  }

  add(finding: Finding): void {
    const { onPart, keepsPoints = true, bars } = this.options;
    if ('later' in finding) return void this.later.push(finding.later);
    if ('isComplete' in finding) return void (this.completeBlocks += Number(finding.isComplete));
    if ('event' in finding) {
      this.events.push(finding.event);
      return onPart?.({ points: [], regions: [], events: [finding.event] });
    }
    const known = this.regions.length;
    const point = this.pointOf(finding.point);
    if (keepsPoints || bars) this.points.push(point);
    this.draws?.add(point);
    onPart?.({ points: [point], regions: this.regions.slice(known), events: [] });
    const { first, end } = this.sweeper.shard;
    this.context.watch.report({ stage: 'sweeping', done: ++this.done, total: end - first });
  }

  /** After a stop, what was done. */
  result(stop?: Stopped): SweepResult {
    const {
      points,
      regions,
      done,
      draws,
      options: { tau, bars, shard },
    } = this;
    const events = this.events.toSorted((a, b) => a.at - b.at);
    const count = this.sweeper.shard.end - this.sweeper.shard.first;
    const reached =
      done === count && this.sweeper.findsBreakpoints
        ? 'All the points were done, but not all the breakpoints.'
        : `${done} of ${count} points were done.`;
    const record = this.context.record();
    return {
      ...(stop && { ...limitOf(stop), message: `${stop.message} ${reached}` }),
      points,
      ...(tau !== undefined && { tau }),
      ...(this.hasRegions && { regions }),
      ...(this.sweeper.findsBreakpoints && {
        breakpoints: events.map(({ at }) => at),
        events,
        complete: !stop && this.completeBlocks === this.sweeper.jobs.length,
      }),
      ...(draws && { summary: draws.summary() }),
      ...(bars && !shard && { tornado: tornadoOf(bars, points) }),
      ...record,
      diagnostics: record.diagnostics.filter(({ code }) => code !== 'several-objectives' || !this.options.pareto),
    };
  }

  private get hasRegions(): boolean {
    return this.options.tau === undefined && this.sweeper.points.keepsSolutions && this.sweeper.goalNames.length < 2;
  }

  private pointOf({
    values,
    case: label,
    status,
    solution,
    shown,
    objectives,
    violations,
    names,
    active,
  }: RawPoint): SweepPoint {
    const { parameterNames, goalNames, points } = this.sweeper;
    if (names) this.names = names;
    if (active) this.active = active;
    const point: SweepPoint = {
      ...(label !== undefined && { case: label }),
      parameters: this.options.bars ? {} : named(parameterNames, values),
      status,
      ...(this.hasRegions && { region: this.regionOf(status as Status) }),
      ...(solution && { objective: solution.objective + 0 }),
      ...(objectives && { objectives: named(goalNames, objectives) }),
      ...(violations && { violations }),
      ...(shown && { shown: byName({ count: shown.length, name: (k) => this.names.shown[k] }, (k) => shown[k]) }),
    };
    if (solution && points.keepsSolutions) {
      nameLazily(point, 'variables', this.names.variables, solution.x, this.names.hidden);
      nameLazily(point, 'duals', this.names.rows, solution.duals);
    }
    return point;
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
