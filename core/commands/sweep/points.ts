// Solves single points of a sweep, and gives each in plain data that a worker can send.
import { activeNames } from '../../analysis/sensitivity/wording';
import { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import { unless } from '../../base/work';
import { SolverFailure } from '../../engines/smoothed/failure';
import { penaltyNamed } from '../../engines/smoothed/penalties';
import { heldAt } from '../../model/discrete/held';
import { evaluator } from '../../model/expression/evaluate';
import type { Instance } from '../../model/model';
import { isLinear, parameterValues, type Problem } from '../../model/problem';
import { StartScatterer } from '../../solve/multistart';
import { type Line, lineOf } from '../../solve/path/line';
import { type Activity, activityHeldBy, type Optimum } from '../../solve/path/piece';
import { type Goal, goalsNamed, goalValues } from '../../solve/priorities';
import { Smoother } from '../../solve/smoother';
import { hasOptimum, type Solution } from '../../solve/solution';
import type { CommandContext } from '../context';
import type { SweepCase } from '../parametric-options';
import type { SweepPoint } from '../parametric-results';
import { questionOf, solveSettingsOf } from '../question';
import { QuestionSolver } from '../question-solver';
import { Shown, type ShownValue } from '../show';
import { checkedTaus } from '../smooth';
import { splitList } from '../split-list';
import { Valley } from '../valley';
import type { Plan, PlanOptions, Setting } from './plan';
import { GoalSolver } from './trade-off';
import { Variant } from './variant';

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
  readonly violations?: SweepPoint['violations'];
  /** These two are left out where they are those of the point before it in its block. */
  readonly names?: Names;
  readonly active?: readonly string[];
}

export interface Solved {
  readonly status: RawPoint['status'];
  /** Where it is not the problem that was given: crossed bounds are rows in a smoothed one. */
  readonly restated?: Problem;
  readonly point?: Optimum;
  readonly activity?: Activity;
  readonly violations?: RawPoint['violations'];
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
export class PointSolver {
  /** Whether points are kept whole, or only their objective and what is to be shown. */
  readonly keepsSolutions: boolean;
  readonly tau?: number;
  readonly solver: QuestionSolver;
  /** That of the last point. */
  variant: Variant;
  private readonly goalSolver: GoalSolver;
  private readonly smoother: Smoother;
  private line?: Line;
  private found?: { readonly valley?: Valley };
  private read?: Readings;
  private told: { problem?: Problem; instance?: Instance; activity?: Activity } = {};

  constructor(
    private readonly context: CommandContext,
    private readonly plan: Plan,
    private readonly options: PlanOptions,
  ) {
    if (Array.isArray(options.tau)) throw new InputError('A sweep takes one τ.');
    [this.tau] = checkedTaus(options.tau) ?? [];
    if (options.penalty && this.tau === undefined) throw new InputError('A penalty needs a τ. Give one with --tau.');
    if (options.soften && (options.pareto || this.tau !== undefined))
      throw new InputError('A trade-off and a smoothed solution have no softened form. Leave out --soften.');
    if (options.pareto && this.tau !== undefined)
      throw new InputError('A trade-off has no smoothed form. Leave out τ.');
    const newSolver = (): QuestionSolver => new QuestionSolver(context.watch, questionOf(options));
    this.solver = newSolver();
    this.goalSolver = new GoalSolver(newSolver);
    this.smoother = new Smoother(context.watch, penaltyNamed(options.penalty));
    this.keepsSolutions = !options.sample && !options.tornado;
    this.variant = this.variantFor(plan.at(0).case);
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

  /** The next point depends on none before it. */
  restart(): void {
    this.solver.forget();
    this.goalSolver.release();
    this.smoother.release();
    this.found?.valley?.restart();
    this.forgetNames();
  }

  /** The next point comes with its names, as one must that will not follow the last. */
  forgetNames(): void {
    this.told = {};
  }

  /** That of the answer, if the sweep could meet other local optima. The first call uses the solver. */
  get valley(): Valley | undefined {
    return (this.found ??= { valley: this.findValley() }).valley;
  }

  private findValley(): Valley | undefined {
    const { context, plan, options, variant, solver } = this;
    const { problem } = variant.instance;
    const isFixed = variant.parameters.every(({ role }) => role !== 'structural') && !problem.discrete;
    if (!isFixed || isLinear(problem) || options.pareto || options.scatter || options.stages) return undefined;
    const ends = [0, plan.grid.size - 1].map((place) => variant.checked(plan.at(place, variant.parameters).values));
    if (ends.every((values) => solver.isConvex(variant.at(values)))) return undefined;
    const own = unless(
      InputError,
      () => context.model.instantiate({ ...context.instanceOptions, live: plan.names }).problem,
    );
    // Without values of its own for what is swept, the model has no answer.
    if (!own) return undefined;
    solver.goals = this.readings.goals;
    return Valley.of(solver, variant.own ? own : variant.at(variant.indices.map((k) => own.parameters[k].value)));
  }

  private variantFor(own: SweepCase | undefined): Variant {
    return new Variant(this.context, this.plan, this.options, own?.data || own?.set ? own : undefined);
  }

  get readings(): Readings {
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

  enter(place: number): { setting: Setting; values: number[] } {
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

  lineOf(width: number): Line {
    return (this.line = lineOf(this.variant.indices[0], width, (value) => this.variant.at([value])));
  }

  /** Without a `valley`, it starts from where the solver stands. */
  at(place: number, known?: Solved, valley?: Valley): RawPoint {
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
      violations,
    } = known ?? this.solve(problem(), setting, valley);
    const head = { place, values, case: setting.case?.name, status };
    if (!point) return head;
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
    return {
      ...head,
      solution: {
        objective: point.objective,
        x: keepsSolutions ? x : none,
        duals: keepsSolutions ? point.duals : none,
      },
      shown: shown.items.length > 0 ? shown.valuesAt(problem(), point).flat() : undefined,
      objectives: goals.length > 0 ? goalValues(problem(), goals, point.x) : undefined,
      violations,
      names: isNewShape ? this.namesOf(restated) : undefined,
      active: isNewRegion ? activeNames(activity) : undefined,
    };
  }

  private solve(problem: Problem, { share, start }: Setting, valley?: Valley): Solved {
    const { readings, options, context } = this;
    this.solver.goals = readings.goals;
    if (this.tau !== undefined) return this.smoothed(problem, this.tau, valley);
    // With starts, each stage of the goal solver would try them all.
    const isStaged = share !== undefined || (readings.goals.length > 1 && !options.starts && !problem.soft);
    if (start === undefined && !isStaged) return this.solvedOf(problem, (valley ?? this.solver).solve(problem));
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
  solvedOf(problem: Problem, { status, point, decisions, softening }: Solution): Solved {
    if (status === 'softened') return { status, point, violations: Object.fromEntries(softening?.violations ?? []) };
    if (!hasOptimum({ status })) return { status };
    return {
      status,
      point,
      activity: this.keepsSolutions
        ? activityHeldBy(this.solver, decisions ? heldAt(problem, decisions) : problem)
        : undefined,
    };
  }

  private smoothed(problem: Problem, tau: number, valley?: Valley): Solved {
    try {
      if (valley?.returnsFor(problem) || this.solver.searches(problem)) this.smoother.release();
      const { problem: held, near } = this.solver.toSmooth(problem, valley && (() => valley.fromAnswer(problem)));
      const { problem: restated, point } = this.smoother.at(held, tau, near);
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
