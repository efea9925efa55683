// The work of a sweep, block by block, in plain data that a worker can send.
import type { SweepEvent } from './breakpoints/event';
import { type Places, valueOn } from './grid';
import { SolverFailure } from '../../engines/smoothed/failure';
import { TooManyPivots } from '../../solve/path/continuation';
import { lineOf } from '../../solve/path/line';
import { type Activity, activityHeldBy, type Optimum } from '../../solve/path/piece';
import { activeNames } from '../../analysis/sensitivity/wording';
import { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import { penaltyNamed } from '../../engines/smoothed/penalties';
import { evaluator } from '../../model/expression/evaluate';
import { heldAt } from '../../model/discrete/held';
import type { Instance } from '../../model/model';
import { parameterValues, type Problem } from '../../model/problem';
import { DEFAULT_GAP } from '../../numeric/tolerances';
import { StartScatterer } from '../../solve/multistart';
import { type Goal, goalsNamed, goalValues } from '../../solve/priorities';
import { Smoother } from '../../solve/smoother';
import { hasOptimum, type Solution } from '../../solve/solution';
import type { CommandContext } from '../context';
import type { SweepCase } from '../parametric-options';
import type { SweepPoint } from '../parametric-results';
import { Shown, type ShownValue } from '../show';
import { splitList } from '../split-list';
import { checkedTaus } from '../smooth';
import { questionOf, solveSettingsOf } from '../question';
import { QuestionSolver } from '../question-solver';
import { Plan, type PlanOptions, type Setting } from './plan';
import {
  followPath,
  followStops,
  staysConvex,
  type Stop,
  type Walk,
  traceSwitches,
  type Tracing,
} from './breakpoints/tracing';
import { GoalSolver } from './trade-off';
import { Variant } from './variant';

/** Before the grid is done, the path may take pivots that add up to this many variables and rows. */
const SPARE_PIVOT_WORK = 30_000;

export interface Names {
  /** The defined variables come last. */
  readonly variables: readonly string[];
  /** Their values follow those of `variables`. */
  readonly hidden?: readonly string[];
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

export type Finding =
  | { readonly point: RawPoint }
  | { readonly event: SweepEvent }
  | { readonly later: Job }
  /** Once for each block, when its breakpoints are done: whether it is proved that none is missing. */
  | { readonly isComplete: boolean };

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
  /** Whether its one parameter moves the solution of an LP or QP, which can then be followed by pivots. */
  private readonly isStraight: boolean;
  private readonly tau?: number;
  private readonly solver: QuestionSolver;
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
    if (options.pareto && this.tau !== undefined)
      throw new InputError('A trade-off has no smoothed form. Leave out τ.');
    const newSolver = (): QuestionSolver => new QuestionSolver(context.watch, questionOf(options));
    this.solver = newSolver();
    this.goalSolver = new GoalSolver(newSolver);
    this.smoother = new Smoother(context.watch, penaltyNamed(options.penalty));
    this.keepsSolutions = !options.sample && !options.tornado;
    const { parameters, instance } = (this.variant = this.variantFor(this.plan.at(0).case));
    this.goalNames = this.readings.goals.map(({ name }) => name);
    for (const place of [Math.min(1, grid.size - 1), grid.size - 1])
      this.variant.checked(this.plan.at(place, parameters).values);
    this.parameterNames = parameters.map(({ name }) => name);
    const { problem } = instance;
    const isOrdered = this.readings.goals.length > 1;
    const isConvex = (): boolean => !problem.discrete && this.solver.isConvex(problem);
    this.findsBreakpoints =
      options.breakpoints !== false &&
      axis !== undefined &&
      this.tau === undefined &&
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
      this.tau === undefined &&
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

  /** Every name that a point can have. If the model changes its shape, that takes expanding it at each. */
  allNames(): Names {
    const all = { variables: new Set<string>(), rows: new Set<string>(), shown: new Set<string>() };
    const keepsShape = !this.options.cases && this.variant.parameters.every(({ role }) => role !== 'structural');
    for (let place = 0, last: Instance | undefined; place < (keepsShape ? 1 : this.plan.grid.size); place++) {
      const problem = this.problemAt(this.enter(place).values);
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
      options,
      solver,
    } = this;
    const block = { first, end: Math.min(first + grid.blockSize, grid.size) };
    solver.forget();
    this.goalSolver.release();
    this.smoother.release();
    this.told = {};
    const places = indices(block.end - first).map((k) => first + k);
    if (this.findsBreakpoints && axis && axis.from !== axis.to) {
      const line = this.lineOf(Math.abs(axis.to - axis.from));
      const tracing: Tracing = { solver, line, axis, block, shard, report: (event) => emit({ event }) };
      const { problem } = this.variant.instance;
      if (isForBreakpoints) return emit({ isComplete: followPath(tracing) });
      if (!problem.discrete && (!(options.global || options.starts) || staysConvex(tracing)))
        return this.trace(tracing, places, emit);
      const isComplete = traceSwitches(tracing, options.gap ?? DEFAULT_GAP, (place, solution) =>
        this.visit(place, emit, this.solvedOf(line.at(valueOn(axis, place)), solution)),
      );
      return emit({ isComplete });
    }
    if (this.findsBreakpoints) emit({ isComplete: true });
    if (!this.isStraight && (!options.sample || options.cases))
      return places.filter((place) => place < shard.end).forEach((place) => this.visit(place, emit));
    const stops = this.stopsOf(places);
    const width = stops[stops.length - 1].value - stops[0].value;
    this.walk(stops, emit, (walk) => {
      if (this.isStraight && width > 0 && width < Infinity) followStops(solver, this.lineOf(width), walk);
    });
  }

  private variantFor(own: SweepCase | undefined): Variant {
    return new Variant(this.context, this.plan, this.options, own?.data || own?.set ? own : undefined);
  }

  private get readings(): Readings {
    const { instance } = this.variant;
    if (this.read?.instance === instance) return this.read;
    const shown = new Shown(instance, splitList(this.options.show));
    return (this.read = {
      instance,
      shown,
      defined: instance.definedExpressions?.() ?? [],
      goals: goalsNamed(instance, this.options.pareto?.objectives ?? splitList(this.options.objective)),
    });
  }

  private enter(place: number): { setting: Setting; values: number[] } {
    const setting = this.plan.at(place, this.variant.parameters);
    const own = setting.case?.data || setting.case?.set ? setting.case : undefined;
    if (own?.name !== this.variant.own?.name) {
      this.variant = this.variantFor(own);
      this.goalSolver.release();
    }
    return { setting, values: this.variant.checked(setting.values) };
  }

  private problemAt(values: readonly number[]): Problem {
    return this.line?.at(values[0]) ?? this.variant.at(values);
  }

  private lineOf(width: number): Tracing['line'] {
    return (this.line = lineOf(this.variant.indices[0], width, (value) => this.variant.at([value])));
  }

  /** In the order of their first parameter, so that each starts near the last. */
  private stopsOf(places: readonly number[]): Stop[] {
    return places.map((place) => ({ place, value: this.enter(place).values[0] })).sort((a, b) => a.value - b.value);
  }

  /** Visits the stops along a path, and the rest one by one if that has too many pivots. Says whether it had. */
  private walk(stops: readonly Stop[], emit: (finding: Finding) => void, follow: (walk: Walk) => void): boolean {
    const { variables, rows } = this.variant.instance.problem;
    const isInOrder = stops.every(({ place }, k) => place === stops[0].place + k);
    const held: RawPoint[] = [];
    const keep = (finding: { point: RawPoint }): void => {
      if (isInOrder) return emit(finding);
      held.push(finding.point);
      this.told = {};
    };
    let [next, isCutShort] = [0, false];
    const visit: Walk['visit'] = (place, known) => {
      this.visit(place, keep, known);
      next++;
    };
    try {
      const until = this.isStraight ? undefined : this.options.gridFirstFrom;
      follow({ stops, visit, sparePivots: SPARE_PIVOT_WORK / (variables.count + rows.count), until });
    } catch (error) {
      if (!(error instanceof TooManyPivots)) throw error;
      isCutShort = true;
    }
    for (const { place } of stops.slice(next)) this.visit(place, keep);
    for (const point of held.sort((a, b) => a.place - b.place)) emit({ point });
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
  private visit(place: number, emit: (finding: { point: RawPoint }) => void, known?: Solved): void {
    this.context.watch.check();
    const { setting, values } = this.enter(place);
    let own: Problem | undefined;
    // A point that a formula gives may need no problem.
    const problem = (): Problem => (own ??= this.problemAt(values));
    if (this.variant.parameters.some(({ role }) => role !== 'numeric')) problem();
    const {
      status,
      restated = this.variant.instance.problem,
      point,
      activity,
    } = known ?? this.solve(problem(), setting);
    if (place < this.shard.first || place >= this.shard.end) return;
    const head = { place, values, case: setting.case?.name, status };
    if (!point) return emit({ point: head });
    const { told, keepsSolutions } = this;
    const { instance, defined, shown, goals } = this.readings;
    const isNewShape = told.instance !== instance || told.problem?.rows !== restated.rows;
    const isNewRegion =
      keepsSolutions && activity && (isNewShape || !told.activity || !haveSameNames(told.activity, activity));
    this.told = { problem: restated, instance, activity };
    const valueOf = defined.length > 0 && evaluator(point.x, parameterValues(problem()));
    const { declared = point.x.length } = restated.variables;
    const x = valueOf
      ? Float64Array.from([
          ...point.x.slice(0, declared),
          ...defined.map(([, root]) => valueOf(root)),
          ...point.x.slice(declared),
        ])
      : point.x;
    const none = new Float64Array();
    emit({
      point: {
        ...head,
        solution: {
          objective: point.objective,
          x: keepsSolutions ? x : none,
          duals: keepsSolutions ? point.duals : none,
        },
        shown: shown.items.length > 0 ? shown.valuesAt(problem(), point).flat() : undefined,
        objectives: goals.length > 0 ? goalValues(problem(), goals, point.x) : undefined,
        names: isNewShape ? this.namesOf(restated) : undefined,
        active: isNewRegion ? activeNames(activity) : undefined,
      },
    });
  }

  private solve(problem: Problem, { share, start }: Setting): Solved {
    const { readings, options, context } = this;
    this.solver.goals = readings.goals;
    if (this.tau !== undefined) return this.smoothed(problem, this.tau);
    // With starts, each stage of the goal solver would try them all.
    const isStaged = share !== undefined || (readings.goals.length > 1 && !options.starts);
    if (start === undefined && !isStaged) return this.solvedOf(problem, this.solver.solve(problem));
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
      if (this.solver.searches(problem)) this.smoother.release();
      const { problem: restated, point } = this.smoother.at(this.solver.toSmooth(problem), tau);
      return { status: 'smoothed', restated, point };
    } catch (error) {
      if (error instanceof SolverFailure) return { status: 'failed' };
      throw error;
    }
  }

  private namesOf({ variables, rows }: Problem): Names {
    const { defined, shown } = this.readings;
    if (!this.keepsSolutions) return { variables: [], rows: [], shown: shown.labels };
    const names = indices(variables.count).map((j) => variables.name(j));
    const hidden = names.splice(variables.declared ?? names.length);
    return {
      variables: [...names, ...defined.map(([name]) => name)],
      hidden,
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
