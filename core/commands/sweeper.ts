// The work of a sweep, block by block, in plain data that a worker can send.
import { Breakpoints } from '../analysis/sweep/breakpoints';
import type { SweepEvent } from '../analysis/sweep/event';
import { Explorer, type Visitor } from '../analysis/sweep/explorer';
import { Grid, type Places, valueOn } from '../analysis/sweep/grid';
import { type Line, lineOf, resolutionAt } from '../analysis/sweep/line';
import { type Activity, activityHeldBy } from '../analysis/sweep/region';
import type { Optimum } from '../analysis/sweep/segment';
import { type Choice, choiceOf, SwitchFinder } from '../analysis/sweep/switches';
import { activeNames } from '../analysis/sweep/wording';
import { InputError } from '../base/diagnostic';
import { SolverFailure } from '../engines/context';
import { penaltyNamed } from '../engines/smoothed/penalties';
import { evaluator } from '../model/evaluate';
import { heldAt } from '../model/held';
import { checkValue, LiveModel } from '../model/live';
import type { Instance } from '../model/model';
import { parameterValues, type Problem } from '../model/problem';
import { DEFAULT_GAP } from '../numeric/tolerances';
import { SolveSession } from '../solve/session';
import { Smoother } from '../solve/smoother';
import { hasOptimum, type Solution } from '../solve/solution';
import type { CommandContext } from './context';
import type { SweepOptions } from './parametric-options';
import type { SweepPoint } from './parametric-results';
import { checkedTaus } from './smooth';
import { solveSettingsOf } from './solve';

/** A block looks for breakpoints from this share of a grid step before its first point, where none is likely to lie exactly. */
const LEAD = 0.0137;
/** A breakpoint within this many times the resolution of an end of the sweep is that end. */
const AT_END = 100;

export interface Names {
  /** The defined variables come last. */
  readonly variables: readonly string[];
  readonly rows: readonly string[];
}

export interface RawPoint {
  readonly place: number;
  readonly status: SweepPoint['status'];
  readonly solution?: Optimum;
  /** These two are left out where they are those of the point before it in its block. */
  readonly names?: Names;
  readonly active?: readonly string[];
}

export type Finding = { readonly point: RawPoint } | { readonly event: SweepEvent };

/** Throws `InputError` and `Stopped`. */
export class Sweeper {
  readonly grid: Grid;
  readonly shard: Places;
  /** As results show them, in the order of the axes. */
  readonly parameterNames: readonly string[];
  readonly findsBreakpoints: boolean;
  /** Whether the model has the same variables and rows at every point. */
  private readonly keepsShape: boolean;
  private readonly tau?: number;
  private readonly gap: number;
  private readonly live: LiveModel;
  private readonly indices: readonly number[];
  private readonly solver: SolveSession;
  private readonly smoother: Smoother;
  private told: { problem?: Problem; instance?: Instance; activity?: Activity } = {};
  private defined: ReturnType<NonNullable<Instance['definedExpressions']>> = [];

  constructor(
    private readonly context: CommandContext,
    options: SweepOptions,
  ) {
    const { axes } = (this.grid = new Grid([options.over ?? []].flat()));
    this.shard = this.grid.shard(options.shard);
    if (Array.isArray(options.tau)) throw new InputError('A sweep takes one τ.');
    [this.tau] = checkedTaus(options.tau) ?? [];
    this.solver = new SolveSession(context.watch, solveSettingsOf(options));
    if (options.penalty && this.tau === undefined) throw new InputError('A penalty needs a τ. Give one with --tau.');
    this.smoother = new Smoother(context.watch, penaltyNamed(options.penalty));
    const live = axes.map(({ name }) => name);
    // A parameter that is swept needs no value of its own.
    const set = new Map([
      ...(context.instanceOptions.set ?? []),
      ...axes.map(({ name, from }) => [name, from] as const),
    ]);
    this.live = new LiveModel(
      context.model,
      { ...context.instanceOptions, set, live },
      instantiated(context, set, live),
    );
    this.indices = live.map((name) => this.live.indexOf(name));
    const parameters = this.indices.map((k, axis) => {
      if (k < 0)
        throw new InputError(
          `'${live[axis]}' has many entries. Sweep one of them, such as ${this.live.parameters.at(-1)?.name}.`,
        );
      if (this.indices.indexOf(k) !== axis) throw new InputError(`${live[axis]} is swept twice.`);
      for (const value of [axes[axis].to, valueOn(axes[axis], 1)]) checkValue(this.live.parameters[k], value);
      return this.live.parameters[k];
    });
    this.parameterNames = parameters.map(({ name }) => name);
    this.keepsShape = parameters.every(({ role }) => role !== 'structural');
    this.gap = options.gap ?? DEFAULT_GAP;
    this.findsBreakpoints =
      options.breakpoints !== false &&
      axes.length === 1 &&
      this.tau === undefined &&
      this.keepsShape &&
      !parameters[0].isWhole;
    // A cold start could land on another local optimum, and so make a jump that is not there.
    const { problem } = this.live.instance;
    if (this.findsBreakpoints && (problem.discrete || !this.solver.isConvex(problem))) this.grid.preferOneBlock();
  }

  /** Every name that a point can have. If the model changes its shape, that takes expanding it at each. */
  allNames(): Names {
    const [variables, rows] = [new Set<string>(), new Set<string>()];
    for (let place = 0, last: Instance | undefined; place < (this.keepsShape ? 1 : this.grid.size); place++) {
      const problem = this.problemAt(this.grid.valuesAt(place));
      if (this.live.instance === last) continue;
      const names = namesOf((last = this.live.instance), problem);
      for (const name of names.variables) variables.add(name);
      for (const name of names.rows) rows.add(name);
    }
    return { variables: [...variables], rows: [...rows] };
  }

  release(): void {
    this.solver.release();
    this.smoother.release();
  }

  /** Does the block that starts at a place. Its points come in the order of the grid, and only those of the shard. */
  block(first: number, emit: (finding: Finding) => void): void {
    const { grid, shard, solver } = this;
    const end = Math.min(first + grid.blockSize, grid.size);
    solver.forget();
    this.smoother.release();
    this.told = {};
    const [{ from, to }] = grid.axes;
    if (this.findsBreakpoints && from !== to)
      return this.live.instance.problem.discrete
        ? this.traceDecisions({ first, end }, emit)
        : this.trace({ first, end }, emit);
    for (let place = first; place < Math.min(end, shard.end); place++)
      this.visit(place, this.problemAt(grid.valuesAt(place)), emit);
  }

  private problemAt(values: readonly number[]): Problem {
    const all = parameterValues(this.live.instance.problem);
    this.indices.forEach((k, axis) => (all[k] = values[axis]));
    return this.live.at(all);
  }

  /** The grid first, so that a stop leaves a curve, and then the switches between its points. */
  private traceDecisions({ first, end }: Places, emit: (finding: Finding) => void): void {
    const { grid, shard, solver } = this;
    const [axis] = grid.axes;
    const line = lineOf(this.indices[0], Math.abs(axis.to - axis.from), (value) => this.problemAt([value]));
    const choices: Choice[] = [];
    for (let place = Math.max(0, first - 1, shard.first - 1); place < Math.min(end, shard.end); place++) {
      const problem = line.at(valueOn(axis, place));
      const solution = solver.solve(problem);
      if (solution.status === 'limit') this.context.watch.check();
      choices.push(choiceOf(valueOn(axis, place), problem, solution));
      if (place >= first) this.visit(place, problem, emit, this.solvedOf(problem, solution));
    }
    choices.sort((a, b) => a.at - b.at);
    const finder = new SwitchFinder(line, solver, this.gap, line.at(axis.from));
    try {
      let last = Math.min(axis.from, axis.to);
      for (let k = 1; k < choices.length; k++) {
        for (const event of finder.between(choices[k - 1], choices[k])) {
          if (event.at > last && event.at < Math.max(axis.from, axis.to)) emit({ event });
          last = Math.max(last, event.at);
        }
      }
    } finally {
      finder.release();
    }
  }

  private trace({ first, end }: Places, emit: (finding: Finding) => void): void {
    const { grid, shard, solver } = this;
    const [axis] = grid.axes;
    const line: Line = lineOf(this.indices[0], Math.abs(axis.to - axis.from), (value) => this.problemAt([value]));
    const edges = (places: Places): number[] =>
      [places.first, places.end].map((place) => valueOn(axis, place - LEAD)).sort((a, b) => a - b);
    const [low, high] = edges({ first: 0, end: grid.size });
    const [ownLow, ownHigh] = edges(shard);
    const isOwn = (at: number): boolean =>
      at >= ownLow && at < ownHigh && Math.min(at - low, high - at) > AT_END * resolutionAt(line, at);
    // A falling sweep is explored upwards like any other, and its points are then given out backwards.
    const isFalling = axis.to < axis.from;
    const places = Array.from({ length: end - first }, (_, k) => (isFalling ? end - 1 - k : first + k));
    const stops = places.map((place) => valueOn(axis, place));
    const held: Finding[] = [];
    const keep = isFalling ? (finding: Finding): void => void held.push(finding) : emit;
    const breakpoints = new Breakpoints(
      line,
      (value) => explorer.sample(value).status,
      (event) => isOwn(event.at) && keep({ event }),
    );
    const stop: Visitor['stop'] = (k, known) => {
      if (isFalling) this.told = {};
      this.visit(
        places[k],
        line.at(stops[k]),
        keep,
        known && { status: 'optimal', point: known.optimum, activity: known.activity },
      );
    };
    const explorer = new Explorer(solver, line, { stops, stop, found: (stretch) => breakpoints.add(stretch) }, [
      low,
      high,
    ]);
    const [start, finish] = edges({ first, end });
    try {
      explorer.explore(start, finish);
    } finally {
      breakpoints.flush();
    }
    held.reverse().forEach(emit);
  }

  /** A point before the shard is solved too, so that the next one starts as it does in the whole sweep. */
  private visit(place: number, problem: Problem, emit: (finding: Finding) => void, known?: Solved): void {
    this.context.watch.check();
    const {
      status,
      shown = problem,
      point,
      activity,
    } = known ?? (this.tau === undefined ? this.exact(problem) : this.smoothed(problem, this.tau));
    if (place < this.shard.first || place >= this.shard.end) return;
    if (!point) return emit({ point: { place, status } });
    const {
      told,
      live: { instance },
    } = this;
    const isNewShape = told.instance !== instance || told.problem?.rows !== shown.rows;
    if (isNewShape) this.defined = instance.definedExpressions?.() ?? [];
    const isNewRegion = activity && (isNewShape || !told.activity || !haveSameNames(told.activity, activity));
    this.told = { problem: shown, instance, activity };
    const valueOf = evaluator(point.x, parameterValues(problem));
    const x =
      this.defined.length === 0
        ? point.x
        : Float64Array.from([...point.x, ...this.defined.map(([, root]) => valueOf(root))]);
    const solution = { objective: point.objective, x, duals: point.duals };
    emit({
      point: {
        place,
        status,
        solution,
        names: isNewShape ? namesOf(instance, shown) : undefined,
        active: isNewRegion ? activeNames(activity) : undefined,
      },
    });
  }

  private exact(problem: Problem): Solved {
    return this.solvedOf(problem, this.solver.solve(problem));
  }

  /** For the solution that the solver has just given. */
  private solvedOf(problem: Problem, { status, point, decisions }: Solution): Solved {
    if (!hasOptimum({ status })) return { status };
    return { status, point, activity: activityHeldBy(this.solver, decisions ? heldAt(problem, decisions) : problem) };
  }

  private smoothed(problem: Problem, tau: number): Solved {
    try {
      const { problem: shown, point } = this.smoother.at(problem, tau);
      return { status: 'smoothed', shown, point };
    } catch (error) {
      if (error instanceof SolverFailure) return { status: 'failed' };
      throw error;
    }
  }
}

interface Solved {
  readonly status: RawPoint['status'];
  /** Where it is not the problem that was given: crossed bounds are rows in a smoothed one. */
  readonly shown?: Problem;
  readonly point?: Optimum;
  readonly activity?: Activity;
}

function instantiated(
  context: CommandContext,
  set: ReadonlyMap<string, number | string>,
  live: readonly string[],
): Instance {
  context.instantiate({ set, live });
  return context.instance as Instance;
}

function haveSameNames(a: Activity, b: Activity): boolean {
  return (
    a === b ||
    (b.form.meanings.length === 0 &&
      a.touching.length === b.touching.length &&
      a.touching.every((bits, k) => bits === b.touching[k]))
  );
}

function namesOf(instance: Instance, { variables, rows }: Problem): Names {
  const own = Array.from({ length: variables.count }, (_, j) => variables.name(j));
  return {
    variables: [...own, ...(instance.definedExpressions?.() ?? []).map(([name]) => name)],
    rows: Array.from({ length: rows.count }, (_, i) => rows.name(i)),
  };
}
