import { InputError } from '../base/diagnostic';
import { forwarding, silenced, UNWATCHED, type Watch } from '../base/watch';
import { penaltyNamed } from '../engines/smoothed/penalties';
import type { Penalty } from '../engines/smoothed/penalty';
import { evaluator } from '../model/expression/evaluate';
import type { Instance, InstanceOptions } from '../model/model';
import { isHandleName } from '../model/parameters/handles';
import { checkValue, LiveModel } from '../model/parameters/live';
import type { Point } from '../model/point';
import { parameterValues, type Problem } from '../model/problem';
import type { SolveOutcome } from '../model/script-host';
import { type Smoothed, Smoother } from '../solve/smoother';
import type { Solution } from '../solve/solution';
import { instanceOptionsOf } from './context';
import type { LoadedModel } from './load';
import type { SessionOptions } from './parametric-options';
import { nearOf, type Question, questionOf } from './question';
import { type FoundOptimum, QuestionSolver, type Scattered, type ToSmooth } from './question-solver';
import { posed, type SolvedInstance } from './script';

/** What a question comes to. Every study starts from one. */
export interface Answer {
  /** It stands at this answer until it is moved. */
  readonly session: Session;
  readonly problem: Problem;
  readonly solution: Solution;
  /** After several starts: the distinct optima, the best first. */
  readonly optima?: readonly FoundOptimum[];
}

/**
 * The one way from a question to its answer. The question's values may move, and each answer then starts from the
 * last. Its methods throw `InputError` and `Stopped`.
 */
export class Session {
  readonly model: LoadedModel;
  readonly solver: QuestionSolver;
  problem: Problem;
  live: LiveModel;
  options: InstanceOptions;
  private last?: Answer;
  private beside?: QuestionSolver;
  /** Whether the solver stands at the last answer. Putting it there is left until it is needed. */
  private isWarm = false;
  private smoothable?: ToSmooth & { readonly of: Problem };
  private readonly forwarded = forwarding(() => this.watch);
  private readonly smoothers = new Map<Penalty, Smoother>();

  /** `watch` may be replaced between calls. */
  constructor(
    model: LoadedModel,
    { live = [], liveScalars = true, ...options }: SessionOptions & Pick<InstanceOptions, 'liveScalars'> = {},
    public watch: Watch = UNWATCHED,
  ) {
    const question = questionOf(options);
    this.model = posed(model, question);
    this.solver = new QuestionSolver(this.forwarded, question);
    this.options = { ...instanceOptionsOf(question, this.forwarded), live, liveScalars };
    this.live = new LiveModel(this.model, this.options);
    this.problem = this.live.instance.problem;
  }

  /** It has the present values of the structural parameters, but not always those of the others. */
  get instance(): SolvedInstance {
    return this.live.instance;
  }

  /** With the present values, and the local optimum that they have led to. */
  get question(): Question {
    const moved = this.problem.parameters.filter(({ value }, k) => value !== this.live.parameters[k].value);
    const set = [...(this.options.set ?? []), ...moved.map(({ name, value }) => [name, value] as const)];
    const { question } = this.solver;
    const near = this.last?.problem === this.problem ? nearOf(this.last.solution) : question.near;
    return { ...question, set: Object.fromEntries(set), near };
  }

  /** Gives some parameters new values. The others keep theirs. After an error, all do. */
  move(changes: Readonly<Record<string, number>>): Problem {
    const names = Object.keys(changes);
    if (names.length === 0) return this.problem;
    this.makeLive(names);
    const values = parameterValues(this.problem);
    for (const name of names) {
      const k = this.live.indexOf(name);
      if (k < 0) throw new InputError(`'${name}' has many entries. Name one of them.`);
      checkValue(this.problem.parameters[k], changes[name]);
      values[k] = changes[name];
    }
    return (this.problem = this.live.at(values));
  }

  /** At the present values. `scattered` is what a caller with more threads has found from the question's starts. */
  answer(scattered?: Scattered): Answer {
    const { problem, solver, last, instance } = this;
    if (last?.problem === problem && last.solution.status !== 'limit') return last;
    const { global, starts } = solver.question;
    solver.goals = instance.goals ?? [];
    const isAsRun = problem === instance.problem && ![...(this.options.set?.keys() ?? [])].some(isHandleName);
    const known = isAsRun && !global && !starts ? instance.solution : undefined;
    if (known || starts || !last) {
      const found = known ? { solution: known } : solver.fromCold(problem, scattered);
      this.isWarm = false;
      return (this.last = { session: this, problem, ...found });
    }
    if (!this.isWarm && !problem.discrete) solver.hold(last.problem, last.solution);
    this.isWarm = true;
    return (this.last = { session: this, problem, solution: solver.solve(problem) });
  }

  /** The solution of another problem under the same question. Each starts from the last such one. */
  solveBeside(problem: Problem): Solution {
    const beside = (this.beside ??= new QuestionSolver(silenced(this.forwarded), this.solver.question));
    beside.goals = this.solver.goals;
    return beside.solve(problem);
  }

  /** The smoothed solution at the present values. Throws `SolverFailure`. */
  smoothed(tau: number, penalty = penaltyNamed()): Smoothed {
    const { problem, solver } = this;
    const smoother = this.smoothers.get(penalty) ?? new Smoother(this.forwarded, penalty);
    this.smoothers.set(penalty, smoother);
    if (this.smoothable?.of !== problem) {
      this.smoothable = { of: problem, ...solver.toSmooth(problem, () => this.answer().solution) };
      // An answer that is there to be compared with may have changed its valley.
      if (this.smoothable.near && (this.last?.problem === problem || solver.searches(problem)))
        for (const each of this.smoothers.values()) each.release();
    }
    return smoother.at(this.smoothable.problem, tau, this.smoothable.near);
  }

  /** An instance at the present values. Unless they are the first ones, the model is expanded again for it. */
  presentInstance(): Instance {
    return this.live.instantiateAt(parameterValues(this.problem));
  }

  /** What the model prints at the present values. It is expanded again only if it prints something. */
  output(outcome?: SolveOutcome): string {
    const { instance, forwarded } = this;
    const text = instance.output(outcome, forwarded);
    const present = text === '' ? instance : this.presentInstance();
    return present === instance ? text : present.output(outcome, forwarded);
  }

  /** The defined variables at the present values. */
  definedValues({ x }: Pick<Point, 'x'>): [name: string, value: number][] {
    const valueOf = evaluator(x, parameterValues(this.problem));
    return (this.instance.definedExpressions?.() ?? []).map(([name, root]) => [name, valueOf(root)]);
  }

  release(): void {
    this.solver.release();
    this.beside?.release();
    for (const smoother of this.smoothers.values()) smoother.release();
    this.last = undefined;
  }

  /** The numbers stay as they are, and so does the answer. */
  makeLive(names: readonly string[]): void {
    const missing = names.filter((name) => this.live.indexOf(name) < 0 && !this.options.live?.includes(name));
    if (missing.length === 0) return;
    const set = new Map(Object.entries(this.question.set ?? {}));
    const options = { ...this.options, set, live: [...(this.options.live ?? []), ...missing] };
    this.live = new LiveModel(this.model, options);
    this.options = options;
    const { problem } = this.live.instance;
    if (this.last?.problem === this.problem) this.last = { ...this.last, problem };
    this.problem = problem;
  }
}
