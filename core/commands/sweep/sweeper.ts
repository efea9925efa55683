// The way through a sweep, block by block: along a path where there is one, and else point by point.
import { indices } from '../../base/sequences';
import { DEFAULT_GAP } from '../../numeric/tolerances';
import { TooManyPivots } from '../../solve/path/continuation';
import type { CommandContext } from '../context';
import type { SweepEvent } from './breakpoints/event';
import type { Stop } from './breakpoints/explorer';
import { followPath, followStops, staysConvex, traceSwitches, type Tracing, type Walk } from './breakpoints/tracing';
import type { Valley } from '../valley';
import { type Places, valueOn } from './grid';
import { Plan, type PlanOptions } from './plan';
import { PointSolver, type RawPoint, type Solved } from './points';

/** Before the grid is done, the path may take pivots that add up to this many variables and rows. */
const SPARE_PIVOT_WORK = 30_000;

/** One block's points, or the breakpoints that it has put off. */
export interface Job {
  readonly first: number;
  readonly isForBreakpoints?: boolean;
}

export type Finding =
  | { readonly point: RawPoint }
  | { readonly event: SweepEvent }
  | { readonly later: Job }
  /** Once for each block, when its breakpoints are done: whether it is proved that none is missing. */
  | { readonly isComplete: boolean };

/** Throws `InputError` and `Stopped`. */
export class Sweeper {
  readonly plan: Plan;
  readonly shard: Places;
  readonly points: PointSolver;
  /** As results show them. */
  readonly parameterNames: readonly string[];
  readonly goalNames: readonly string[];
  readonly findsBreakpoints: boolean;
  /** Whether its one parameter moves the solution of an LP or QP, which can then be followed by pivots. */
  private readonly isStraight: boolean;

  constructor(
    context: CommandContext,
    private readonly options: PlanOptions,
  ) {
    const { grid, axis } = (this.plan = new Plan(options));
    this.shard = grid.shard(options.shard);
    const { variant, solver, tau, readings } = (this.points = new PointSolver(context, this.plan, options));
    const { parameters, instance } = variant;
    this.goalNames = readings.goals.map(({ name }) => name);
    for (const place of [Math.min(1, grid.size - 1), grid.size - 1])
      variant.checked(this.plan.at(place, parameters).values);
    this.parameterNames = parameters.map(({ name }) => name);
    const { problem } = instance;
    // Violations come before the objective, as an earlier goal does.
    const isOrdered = readings.goals.length > 1 || problem.soft !== undefined;
    const isConvex = (): boolean => !problem.discrete && solver.isConvex(problem);
    this.findsBreakpoints =
      options.breakpoints !== false &&
      axis !== undefined &&
      tau === undefined &&
      !isOrdered &&
      (options.optimum ?? 1) === 1 &&
      parameters[0].role !== 'structural' &&
      !parameters[0].isWhole &&
      (!problem.startFormulas || isConvex());
    this.isStraight =
      parameters.length === 1 &&
      parameters[0].role === 'numeric' &&
      !parameters[0].isWhole &&
      !options.cases &&
      !options.interior &&
      tau === undefined &&
      !isOrdered &&
      problem.nonlinear.size === 0 &&
      (problem.objective.nonlinear?.degree ?? 0) <= 2 &&
      problem.links.every(({ target }) => target !== 'matrix') &&
      isConvex();
    // A cold start costs more than a straight path does. It could also land on another local optimum, and so make a jump that is not there.
    if (this.isStraight || (this.findsBreakpoints && !isConvex())) grid.preferOneBlock();
  }

  get jobs(): Job[] {
    return this.plan.grid.blocksOf(this.shard).map((first) => ({ first }));
  }

  /** A block's points come in the order of the grid, and only those of the shard. */
  work({ first, isForBreakpoints }: Job, emit: (finding: Finding) => void): void {
    const {
      plan: { grid, axis },
      shard,
      options,
      points,
    } = this;
    const { solver, valley } = points;
    const block = { first, end: Math.min(first + grid.blockSize, grid.size) };
    points.restart();
    const places = indices(block.end - first).map((k) => first + k);
    if (this.findsBreakpoints && axis && axis.from !== axis.to) {
      const line = points.lineOf(Math.abs(axis.to - axis.from));
      const tracing: Tracing = { solver, line, axis, block, shard, valley, report: (event) => emit({ event }) };
      const { problem } = points.variant.instance;
      if (isForBreakpoints) return emit({ isComplete: followPath(tracing) });
      if (!problem.discrete && (!(options.global || options.starts) || staysConvex(tracing)))
        return this.trace(tracing, places, emit);
      const isComplete = traceSwitches(tracing, options.gap ?? DEFAULT_GAP, (place, solution) =>
        this.visit(place, emit, points.solvedOf(line.at(valueOn(axis, place)), solution)),
      );
      return emit({ isComplete });
    }
    if (this.findsBreakpoints) emit({ isComplete: true });
    const isAlongOne = this.isStraight || (valley && this.parameterNames.length === 1);
    if (options.cases || !(isAlongOne || options.sample))
      return places.filter((place) => place < shard.end).forEach((place) => this.visit(place, emit, undefined, valley));
    const stops = this.stopsOf(places);
    const width = stops[stops.length - 1].value - stops[0].value;
    this.walk(stops, emit, (walk) => {
      if (this.isStraight && width > 0 && width < Infinity) followStops(solver, points.lineOf(width), walk);
    });
  }

  /** In the order of their first parameter, so that each starts near the last. */
  private stopsOf(places: readonly number[]): Stop[] {
    return places
      .map((place) => ({ place, value: this.points.enter(place).values[0] }))
      .sort((a, b) => a.value - b.value);
  }

  /** Visits the stops along a path, and the rest one by one if that has too many pivots. Says whether it had. */
  private walk(stops: readonly Stop[], emit: (finding: Finding) => void, follow: (walk: Walk) => void): boolean {
    const { points, options, shard } = this;
    const { valley } = points;
    const { variables, rows } = points.variant.instance.problem;
    const left = new Set(stops.map(({ place }) => place));
    const held = new Map<number, RawPoint>();
    let next = Math.max(shard.first, Math.min(...left));
    const keep = ({ point }: { point: RawPoint }): void => {
      held.set(point.place, point);
      const isNext = point.place === next;
      for (let own = held.get(next); own; own = held.get(next)) {
        held.delete(next++);
        emit({ point: own });
      }
      if (!isNext || next !== point.place + 1) points.forgetNames();
    };
    const visit = (place: number, known?: Solved, from?: Valley): void => {
      left.delete(place);
      if (place !== next) points.forgetNames();
      this.visit(place, keep, known, from);
    };
    let isCutShort = false;
    try {
      try {
        const until = this.isStraight ? undefined : options.gridFirstFrom;
        follow({ stops, visit, sparePivots: SPARE_PIVOT_WORK / (variables.count + rows.count), until });
      } catch (error) {
        if (!(error instanceof TooManyPivots)) throw error;
        isCutShort = true;
      }
      const rest = stops.filter(({ place }) => left.has(place));
      const home = valley?.values[points.variant.indices[0]] ?? -Infinity;
      const outwards = [
        ...rest.filter(({ value }) => value < home).reverse(),
        ...rest.filter(({ value }) => value >= home),
      ];
      for (const { place } of outwards) visit(place, undefined, valley);
    } finally {
      // After a stop these have gaps before them. Draws that were chosen by their values would bias a summary.
      if (!options.sample) for (const [, point] of [...held].sort(([a], [b]) => a - b)) emit({ point });
    }
    return isCutShort;
  }

  /** The points and the breakpoints in one walk, or else the points first and the breakpoints later. */
  private trace(tracing: Tracing, places: readonly number[], emit: (finding: Finding) => void): void {
    const events: SweepEvent[] = [];
    try {
      const follow = (walk: Walk): void =>
        emit({ isComplete: followPath({ ...tracing, report: (event) => events.push(event) }, walk) });
      if (!this.walk(this.stopsOf(places), emit, follow)) return;
      events.length = 0;
      emit({ later: { first: tracing.block.first, isForBreakpoints: true } });
    } finally {
      events.forEach(tracing.report);
    }
  }

  /** A point before the shard is solved too, so that the next one starts as it does in the whole sweep. */
  private visit(place: number, emit: (finding: { point: RawPoint }) => void, known?: Solved, valley?: Valley): void {
    const point = this.points.at(place, known, valley);
    if (place >= this.shard.first && place < this.shard.end) emit({ point });
    else this.points.forgetNames();
  }
}
