// The work of a sweep, block by block, in plain data that a worker can send.
import type { SweepEvent } from '../../analysis/sweep/event';
import { type Axis, type Places, valueOn } from '../../analysis/sweep/grid';
import { lineOf } from '../../analysis/sweep/line';
import { type Activity, activityHeldBy } from '../../analysis/sweep/region';
import type { Optimum } from '../../analysis/sweep/segment';
import { activeNames } from '../../analysis/sweep/wording';
import { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import { SolverFailure } from '../../engines/context';
import { penaltyNamed } from '../../engines/smoothed/penalties';
import { evaluator } from '../../model/evaluate';
import { heldAt } from '../../model/held';
import type { Instance } from '../../model/model';
import { parameterValues, type Problem } from '../../model/problem';
import { DEFAULT_GAP } from '../../numeric/tolerances';
import { StartScatterer } from '../../solve/multistart';
import { type Goal, goalsNamed, goalValues } from '../../solve/priorities';
import { SolveSession } from '../../solve/session';
import { Smoother } from '../../solve/smoother';
import { hasOptimum, type Solution } from '../../solve/solution';
import type { CommandContext } from '../context';
import type { SweepCase } from '../parametric-options';
import type { SweepPoint } from '../parametric-results';
import { Shown, type ShownValue, splitList } from '../show';
import { checkedTaus } from '../smooth';
import { solveSettingsOf } from '../solve';
import { Plan, type PlanOptions, type Setting } from './plan';
import { followPath, TooManyPivots, traceSwitches, type Tracing } from './tracing';
import { GoalSolver } from './trade-off';
import { Variant } from './variant';

/** Before the grid is done, the path may take pivots that add up to this many variables and rows. */
const SPARE_PIVOT_WORK = 30_000;

export interface Names {
  /** The defined variables come last. */
  readonly variables: readonly string[];
  readonly rows: readonly string[];
  readonly shown: readonly string[];
}

export interface RawPoint {
  readonly place: number;
  readonly values: readonly number[];
  readonly case?: string;
  readonly status: SweepPoint['status'];
  readonly solution?: Optimum;
  readonly shown?: readonly ShownValue[];
  readonly objectives?: readonly number[];
  /** These two are left out where they are those of the point before it in its block. */
  readonly names?: Names;
  readonly active?: readonly string[];
}

/** One block's points, or the breakpoints that it has put off. */
export interface Job {
  readonly first: number;
  readonly isForBreakpoints?: boolean;
}

export type Finding = { readonly point: RawPoint } | { readonly event: SweepEvent } | { readonly later: Job };

interface Solved {
  readonly status: RawPoint['status'];
  /** Where it is not the problem that was given: crossed bounds are rows in a smoothed one. */
  readonly restated?: Problem;
  readonly point?: Optimum;
  readonly activity?: Activity;
}

/** What is read once from each instance. */
interface Readings {
  readonly instance: Instance;
  readonly defined: ReturnType<NonNullable<Instance['definedExpressions']>>;
  readonly shown: Shown;
  readonly goals: readonly Goal[];
  scatterer?: StartScatterer;
}

/** Throws `InputError` and `Stopped`. */
export class Sweeper {
  readonly plan: Plan;
  readonly shard: Places;
  /** As results show them. */
  readonly parameterNames: readonly string[];
  readonly goalNames: readonly string[];
  readonly findsBreakpoints: boolean;
  /** Whether its points are kept whole, or only their objective and what is to be shown. */
  readonly keepsSolutions: boolean;
  private readonly tau?: number;
  private readonly solver: SolveSession;
  private readonly goalSolver: GoalSolver;
  private readonly smoother: Smoother;
  private variant: Variant;
  private line?: Tracing['line'];
  private read?: Readings;
  private told: { problem?: Problem; instance?: Instance; activity?: Activity } = {};

  constructor(
    private readonly context: CommandContext,
    private readonly options: PlanOptions,
  ) {
    const { grid, axis } = (this.plan = new Plan(options));
    this.shard = grid.shard(options.shard);
    if (Array.isArray(options.tau)) throw new InputError('A sweep takes one τ.');
    [this.tau] = checkedTaus(options.tau) ?? [];
    if (options.penalty && this.tau === undefined) throw new InputError('A penalty needs a τ. Give one with --tau.');
    this.goalNames = options.pareto?.objectives ?? splitList(options.objective);
    if (this.goalNames.length > 0 && this.tau !== undefined)
      throw new InputError('A smoothed sweep has only the objective of the model.');
    const newSolver = (): SolveSession => new SolveSession(context.watch, solveSettingsOf(options));
    this.solver = newSolver();
    this.goalSolver = new GoalSolver(newSolver);
    this.smoother = new Smoother(context.watch, penaltyNamed(options.penalty));
    this.keepsSolutions = !options.sample && !options.tornado;
    const { parameters, instance } = (this.variant = this.variantFor(this.plan.at(0).case));
    for (const place of [Math.min(1, grid.size - 1), grid.size - 1])
      this.variant.checked(this.plan.at(place, parameters).values);
    this.parameterNames = parameters.map(({ name }) => name);
    const { problem } = instance;
    const isConvex = (): boolean => !problem.discrete && this.solver.isConvex(problem);
    this.findsBreakpoints =
      options.breakpoints !== false &&
      axis !== undefined &&
      this.tau === undefined &&
      this.readings.goals.length === 0 &&
      parameters[0].role !== 'structural' &&
      !parameters[0].isWhole &&
      (!problem.startFormulas || isConvex());
    // A cold start could land on another local optimum, and so make a jump that is not there.
    if (this.findsBreakpoints && !isConvex()) grid.preferOneBlock();
  }

  get jobs(): Job[] {
    return this.plan.grid.blocksOf(this.shard).map((first) => ({ first }));
  }

  /** Every name that a point can have. If the model changes its shape, that takes expanding it at each. */
  allNames(): Names {
    const all = { variables: new Set<string>(), rows: new Set<string>(), shown: new Set<string>() };
    const keepsShape = !this.options.cases && this.variant.parameters.every(({ role }) => role !== 'structural');
    for (let place = 0, last: Instance | undefined; place < (keepsShape ? 1 : this.plan.grid.size); place++) {
      const { problem } = this.enter(place);
      if (this.variant.instance === last) continue;
      last = this.variant.instance;
      const names = this.namesOf(problem);
      for (const kind of ['variables', 'rows', 'shown'] as const) for (const name of names[kind]) all[kind].add(name);
    }
    return { variables: [...all.variables], rows: [...all.rows], shown: [...all.shown] };
  }

  release(): void {
    this.solver.release();
    this.goalSolver.release();
    this.smoother.release();
  }

  /** A block's points come in the order of the grid, and only those of the shard. */
  work({ first, isForBreakpoints }: Job, emit: (finding: Finding) => void): void {
    const {
      plan: { grid, axis },
      shard,
    } = this;
    const block = { first, end: Math.min(first + grid.blockSize, grid.size) };
    this.solver.forget();
    this.goalSolver.release();
    this.smoother.release();
    this.told = {};
    const places = indices(Math.min(block.end, shard.end) - first).map((k) => first + k);
    if (!this.findsBreakpoints || !axis || axis.from === axis.to) return this.visitAll(places, emit);
    const tracing = this.tracing(axis, block, (event) => emit({ event }));
    if (isForBreakpoints) return followPath(tracing);
    const { problem } = this.variant.instance;
    if (!problem.discrete && (!this.options.global || this.solver.isConvex(problem)))
      return this.trace(tracing, places, emit);
    traceSwitches(tracing, this.options.gap ?? DEFAULT_GAP, (place, solution) =>
      this.visit(place, emit, (own) => this.solvedOf(own, solution)),
    );
  }

  private variantFor(own: SweepCase | undefined): Variant {
    return new Variant(this.context, this.plan, this.goalNames.length > 0, own?.data || own?.set ? own : undefined);
  }

  private get readings(): Readings {
    const { instance } = this.variant;
    if (this.read?.instance === instance) return this.read;
    const shown = new Shown(instance, splitList(this.options.show));
    return (this.read = {
      instance,
      shown,
      defined: instance.definedExpressions?.() ?? [],
      goals: goalsNamed(instance, this.goalNames),
    });
  }

  private enter(place: number): { setting: Setting; values: number[]; problem: Problem } {
    const setting = this.plan.at(place, this.variant.parameters);
    const own = setting.case?.data || setting.case?.set ? setting.case : undefined;
    if (own?.name !== this.variant.own?.name) {
      this.variant = this.variantFor(own);
      this.goalSolver.release();
    }
    const values = this.variant.checked(setting.values);
    return { setting, values, problem: this.line?.at(values[0]) ?? this.variant.at(values) };
  }

  private tracing(axis: Axis, block: Places, report: Tracing['report']): Tracing {
    this.line = lineOf(this.variant.indices[0], Math.abs(axis.to - axis.from), (value) => this.variant.at([value]));
    return { solver: this.solver, line: this.line, axis, block, shard: this.shard, report };
  }

  /** Draws are solved in the order of their first parameter, so that each starts near the last. */
  private visitAll(places: readonly number[], emit: (finding: Finding) => void): void {
    if (!this.options.sample || this.options.cases) return places.forEach((place) => this.visit(place, emit));
    const { grid } = this.plan;
    const all = indices(Math.min(grid.blockSize, grid.size - places[0])).map((k) => places[0] + k);
    const keys = all.map((place) => this.plan.at(place, this.variant.parameters).values[0]);
    this.inOrder(emit, (keep) =>
      all.toSorted((a, b) => keys[a - all[0]] - keys[b - all[0]]).forEach((place) => this.visit(place, keep)),
    );
  }

  /** For points that are found out of order. */
  private inOrder(emit: (finding: Finding) => void, find: (keep: (finding: Finding) => void) => void): void {
    const points: RawPoint[] = [];
    find((finding) => {
      points.push((finding as { point: RawPoint }).point);
      this.told = {};
    });
    for (const point of points.sort((a, b) => a.place - b.place)) emit({ point });
  }

  /** The points and the breakpoints in one walk. If the path has many pivots, the points come first and the breakpoints later. */
  private trace(tracing: Tracing, places: readonly number[], emit: (finding: Finding) => void): void {
    const { axis, block } = tracing;
    const { variables, rows } = this.variant.instance.problem;
    const events: SweepEvent[] = [];
    const walk = (keep: (finding: Finding) => void): void => {
      const left = new Set(places);
      const visit: Parameters<typeof followPath>[1] = (place, known) => {
        this.visit(
          place,
          keep,
          known && (() => ({ status: 'optimal', point: known.optimum, activity: known.activity })),
        );
        left.delete(place);
      };
      try {
        followPath(
          { ...tracing, report: (event) => events.push(event) },
          visit,
          SPARE_PIVOT_WORK / (variables.count + rows.count),
        );
      } catch (error) {
        if (!(error instanceof TooManyPivots)) throw error;
        events.length = 0;
        for (const place of [...left].sort((a, b) => valueOn(axis, a) - valueOn(axis, b))) this.visit(place, keep);
        emit({ later: { first: block.first, isForBreakpoints: true } });
      }
    };
    try {
      if (axis.to < axis.from) this.inOrder(emit, walk);
      else walk(emit);
    } finally {
      events.forEach(tracing.report);
    }
  }

  /** A point before the shard is solved too, so that the next one starts as it does in the whole sweep. */
  private visit(place: number, emit: (finding: Finding) => void, known?: (problem: Problem) => Solved): void {
    this.context.watch.check();
    const { setting, values, problem } = this.enter(place);
    const { status, restated = problem, point, activity } = known?.(problem) ?? this.solve(problem, setting);
    if (place < this.shard.first || place >= this.shard.end) return;
    const head = { place, values, case: setting.case?.name, status };
    if (!point) return emit({ point: head });
    const { told, keepsSolutions } = this;
    const { instance, defined, shown, goals } = this.readings;
    const isNewShape = told.instance !== instance || told.problem?.rows !== restated.rows;
    const isNewRegion =
      keepsSolutions && activity && (isNewShape || !told.activity || !haveSameNames(told.activity, activity));
    this.told = { problem: restated, instance, activity };
    const valueOf = evaluator(point.x, parameterValues(problem));
    const x =
      defined.length === 0 ? point.x : Float64Array.from([...point.x, ...defined.map(([, root]) => valueOf(root))]);
    const none = new Float64Array();
    emit({
      point: {
        ...head,
        solution: {
          objective: point.objective,
          x: keepsSolutions ? x : none,
          duals: keepsSolutions ? point.duals : none,
        },
        shown: shown.items.length > 0 ? shown.valuesAt(problem, point).flat() : undefined,
        objectives: goals.length > 0 ? goalValues(problem, goals, point.x) : undefined,
        names: isNewShape ? this.namesOf(restated) : undefined,
        active: isNewRegion ? activeNames(activity) : undefined,
      },
    });
  }

  private solve(problem: Problem, { share, start }: Setting): Solved {
    const { readings, options, context } = this;
    if (this.tau !== undefined) return this.smoothed(problem, this.tau);
    if (start === undefined && readings.goals.length === 0) return this.solvedOf(problem, this.solver.solve(problem));
    const { status, point } =
      start === undefined
        ? this.goalSolver.solve(problem, readings.goals, share)
        : (readings.scatterer ??= new StartScatterer(problem, options.seed ?? 1, {
            ...solveSettingsOf(options),
            watch: context.watch,
          })).solve(start);
    return { status, point: hasOptimum({ status }) ? point : undefined };
  }

  /** For the solution that the solver has just given. */
  private solvedOf(problem: Problem, { status, point, decisions }: Solution): Solved {
    if (!hasOptimum({ status })) return { status };
    return {
      status,
      point,
      activity: this.keepsSolutions
        ? activityHeldBy(this.solver, decisions ? heldAt(problem, decisions) : problem)
        : undefined,
    };
  }

  private smoothed(problem: Problem, tau: number): Solved {
    try {
      const { problem: restated, point } = this.smoother.at(problem, tau);
      return { status: 'smoothed', restated, point };
    } catch (error) {
      if (error instanceof SolverFailure) return { status: 'failed' };
      throw error;
    }
  }

  private namesOf({ variables, rows }: Problem): Names {
    const { defined, shown } = this.readings;
    if (!this.keepsSolutions) return { variables: [], rows: [], shown: shown.labels };
    return {
      variables: [...indices(variables.count).map((j) => variables.name(j)), ...defined.map(([name]) => name)],
      rows: indices(rows.count).map((i) => rows.name(i)),
      shown: shown.labels,
    };
  }
}

function haveSameNames(a: Activity, b: Activity): boolean {
  return (
    a === b ||
    (b.form.meanings.length === 0 &&
      a.touching.length === b.touching.length &&
      a.touching.every((bits, k) => bits === b.touching[k]))
  );
}
