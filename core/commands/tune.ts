import { UNDECIDED, type Uniqueness } from '../solve/sensitivity/uniqueness';
import { Grid, valueOn } from './sweep/grid';
import { beyondBox, narrowToLimits } from '../analysis/tune/allowed';
import { type ExactTrial, FORBIDDEN, Outer, type OuterProblem } from '../analysis/tune/outer';
import { obstacleToProof, type Proof, proveBest } from '../analysis/tune/proof';
import { Tuner } from '../analysis/tune/search';
import { InputError } from '../base/diagnostic';
import { limitOf, Stopped, UNWATCHED, type Watch, withTimeLimit } from '../base/watch';
import { clamp } from '../linalg/vector';
import type { Expr } from '../model/expression/expression';
import { isHandleName } from '../model/parameters/handles';
import { checkEnd, LiveModel } from '../model/parameters/live';
import type { Instance, Requirement } from '../model/model';
import { type LiveParameter, parameterValues, type Problem } from '../model/problem';
import { hasOptimum, type Solution } from '../solve/solution';
import { CommandContext } from './context';
import { readGoal } from './goal';
import type { LoadedModel } from './load';
import { byName } from './names';
import type { SweepAxis, TuneOptions } from './parametric-options';
import type { TuneResult } from './parametric-results';
import type { ByName } from './results';
import { isEntryOf } from './sensitivity';
import { type Question, questionOf, solveSettingsOf } from './question';
import { QuestionSolver } from './question-solver';
import { posed } from './script';
import { solveResult } from './solve';
import { claimOf, refusal } from './tune-proof';
import { Valley } from './valley';

const USUAL_STARTS = 6;
/** Before a proof they need only give it a good first point. */
const STARTS_BEFORE_PROOF = 2;
const MOST_STARTS = 1000;
/** A bound that the model declares as strict is left by this share of the range. */
const STRICT_BOUND_OFFSET = 1e-9;
const TIED = 'At these parameters the model has other solutions, for which the tune’s goal may be worse.';

/** `starts` counts the searches, so the question's own go by another name. */
export type TuneCommandOptions = TuneOptions & Omit<Question, 'starts'> & { modelStarts?: number };

interface Goal {
  readonly sense?: 'minimize' | 'maximize';
  readonly text?: string;
}

function goalOf({ tune: stated }: LoadedModel, { maximize, minimize }: TuneOptions): Goal {
  if (maximize !== undefined && minimize !== undefined)
    throw new InputError('Give an expression to maximize or one to minimize, not both.');
  const text = maximize ?? minimize;
  if (text !== undefined && typeof text !== 'string')
    throw new InputError('The goal of a tune must be the text of an expression.');
  return text === undefined ? (stated?.goal ?? {}) : { sense: maximize === undefined ? 'minimize' : 'maximize', text };
}

/** The outer problem of a model. Throws `InputError`. */
class Tuning implements OuterProblem {
  readonly live: LiveModel;
  readonly solver: QuestionSolver;
  readonly indices: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly requirements: Requirement[];
  readonly sign: 1 | -1;
  readonly goal: TuneResult['goal'];
  private readonly text?: string;
  private readonly valley?: Valley;
  private read?: { instance: Instance; goal: Expr };

  constructor(context: CommandContext, options: TuneCommandOptions) {
    this.solver = new QuestionSolver(context.watch, questionOf({ ...options, starts: options.modelStarts }));
    const given = [options.over ?? []].flat();
    const over = given.length > 0 ? given : (context.model.tune?.over ?? []);
    if (over.length === 0)
      throw new InputError(
        'Name the parameters to tune with --over, or state them in the model, as in: tune over p, q;',
      );
    const { sense, text } = goalOf(context.model, options);
    // A goal with a handle is not in the language.
    const usesHandle = over.some((name) => isHandleName(name) && text?.includes(name.slice(name.lastIndexOf('.'))));
    const asked = { live: over, outerGoal: usesHandle ? undefined : text };
    const { objective, parameters } = context.instantiate(asked);
    this.live = new LiveModel(context.model, { ...context.instanceOptions, ...asked }, context.instance);
    this.indices = [...parameters.keys()];
    // The declared limits at the present values say nothing of other values, where one limits another.
    const stated = this.live.instance.requirements?.();
    this.lower = parameters.map(({ lower }) => (stated ? -Infinity : lower));
    this.upper = parameters.map(({ upper }) => (stated ? Infinity : upper));
    narrowToLimits(this, stated ?? []);
    const declared = parameters.map((each, k) => ({ ...each, lower: this.lower[k], upper: this.upper[k] }));
    for (const [name, range] of Object.entries(options.bounds ?? {})) this.narrow(declared, name, range);
    narrowToLimits(this, stated ?? []);
    this.requirements = beyondBox(stated ?? []);
    parameters.forEach(({ name, role, isWhole }, k) => {
      if (isWhole) throw new InputError(`${name} must be a whole number, so it cannot be tuned. Sweep it instead.`);
      if (role === 'structural')
        throw new InputError(`${name} shapes a set or steers a script, so it cannot be tuned. Sweep it instead.`);
      if (!Number.isFinite(this.upper[k] - this.lower[k]))
        throw new InputError(
          `To tune ${name}, declare a lower and an upper bound for it, or give them as in --over ${name}=0:10.`,
        );
    });
    this.text = text;
    this.goal = { sense: sense ?? objective.sense, expression: text ?? objective.name };
    this.sign = this.goal.sense === 'minimize' ? 1 : -1;
    const { problem } = this.at(parameters.map(({ value }, k) => (Number.isFinite(value) ? value : this.present[k])));
    if (!problem.discrete && !this.solver.isConvex(problem)) this.valley = Valley.of(this.solver, problem);
  }

  /** The parameters' values in the model, brought within the bounds. */
  get present(): number[] {
    return this.live.parameters.map(({ value }, k) => clamp(value, this.lower[k], this.upper[k]));
  }

  at(values: readonly number[]): ReturnType<OuterProblem['at']> {
    const problem = this.live.at(values);
    const { instance } = this.live;
    this.solver.goals = instance.goals ?? [];
    if (this.read?.instance !== instance) this.read = { instance, goal: readGoal(instance, this.text) };
    return { problem, goal: this.read.goal };
  }

  solve(problem: Problem): Solution | undefined {
    return this.valley?.solve(problem);
  }

  named(values: readonly number[]): ByName {
    return byName({ count: values.length, name: (k) => this.live.parameters[k].name }, (k) => values[k] + 0);
  }

  private narrow(parameters: readonly LiveParameter[], name: string, [from, to]: readonly [number, number]): void {
    const own = this.live.indexOf(name);
    const entries = own >= 0 ? [own] : this.indices.filter((k) => isEntryOf(parameters[k].name, name));
    if (entries.length === 0) throw new InputError(`${name} has bounds for the search, but is not tuned.`);
    for (const k of entries) {
      for (const end of [from, to]) checkEnd(parameters[k], end);
      [this.lower[k], this.upper[k]] = [Math.min(from, to), Math.max(from, to)];
    }
  }
}

/** The best trial whose values pass the model's own checks, with the instance at them. */
function bestAllowed(
  tuning: Tuning,
  outer: Outer,
  ranked: readonly ExactTrial[],
): { trial: ExactTrial; instance: Instance } | undefined {
  const allowed = (trial: ExactTrial): ReturnType<typeof bestAllowed> => {
    try {
      return trial.merit < Infinity
        ? { trial, instance: tuning.live.instantiateAt(trial.values, UNWATCHED) }
        : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  for (const trial of ranked) {
    const inside = trial.u.map((value) => clamp(value, STRICT_BOUND_OFFSET, 1 - STRICT_BOUND_OFFSET));
    const found =
      allowed(trial) ?? (inside.some((value, k) => value !== trial.u[k]) ? allowed(outer.exact(inside)) : undefined);
    if (found) return found;
  }
  return undefined;
}

function hasTies({ variables, duals }: Uniqueness, goal: string): boolean {
  return variables === false || (duals === false && goal.includes('.dual'));
}

function obstacleOf(tuning: Tuning, outer: Outer): string | undefined {
  return tuning.solver.goals.length > 1 ? 'the model has several objectives' : obstacleToProof(outer, tuning.present);
}

/** The smoothed search gives the first point. It leaves half of a time limit to the proof. Throws `Stopped`. */
function searchAndProve(tuning: Tuning, tuner: Tuner, options: TuneCommandOptions): Proof {
  const { outer } = tuner;
  const { watch } = outer;
  outer.solver.watch = withTimeLimit(watch, options.timeLimit && options.timeLimit / 2);
  stopOf(() => tuner.run(tuning.present));
  watch.check();
  return proveBest(outer, tuning.present, tuner.ranked.at(0), solveSettingsOf(options), watch);
}

/** Throws `InputError`. After a stop, the result has the status `limit`, and the best parameters so far. */
export function tune(model: LoadedModel, options: TuneCommandOptions = {}, watch: Watch = UNWATCHED): TuneResult {
  const { starts } = options;
  if (starts !== undefined && !(Number.isInteger(starts) && starts >= 1 && starts <= MOST_STARTS))
    throw new InputError(`The number of starts must be a whole number from 1 to ${MOST_STARTS}; not ${starts}.`);
  const context = new CommandContext(posed(model, options), options, watch);
  const { sense = 'minimize', text } = goalOf(model, options);
  let outer: Outer | undefined;
  try {
    const tuning = new Tuning(context, options);
    outer = new Outer(tuning, tuning.solver);
    const obstacle = options.global ? obstacleOf(tuning, outer) : undefined;
    const proves = options.global && !obstacle;
    const tuner = new Tuner(outer, starts ?? (proves ? STARTS_BEFORE_PROOF : USUAL_STARTS));
    const proof: Partial<Proof> = {};
    const stop = stopOf(() =>
      proves ? Object.assign(proof, searchAndProve(tuning, tuner, options)) : tuner.run(tuning.present),
    );
    outer.solver.watch = UNWATCHED;
    const searches = tuner.searches.map(({ steps, status }) => ({
      status,
      steps: steps.map(({ values, value, tau }) => ({ parameters: tuning.named(values), value, tau })),
    }));
    const ranked = [proof.trial ?? [], tuner.ranked].flat().sort((a, b) => a.merit - b.merit);
    const best = bestAllowed(tuning, outer, ranked);
    const claim = obstacle ? refusal(obstacle) : options.global ? claimOf(proof, best?.trial, tuning.sign) : {};
    const common = { ...claim, goal: tuning.goal, searches };
    if (!best) {
      const failure = withoutOptimum(context, tuning, tuner.lastFailure, stop);
      return { ...failure, ...common, message: (obstacle ? undefined : claim.message) ?? failure.message };
    }
    const { trial, instance } = best;
    context.instance = instance;
    const solved = solveResult(context, instance.problem, { ...trial.solution, message: undefined });
    const isTied = text !== undefined && hasTies(solved.unique, text);
    const notes = [
      claim.message ?? [],
      stop ? `${stop.message} These are the best parameters so far.` : [],
      isTied && !stop && claim.reason !== 'runaway' ? TIED : [],
    ].flat();
    return {
      parameters: tuning.named(trial.values),
      value: trial.value + 0,
      ...solved,
      ...common,
      ...(notes.length > 0 && { message: notes.join(' ') }),
      ...(stop && { status: 'limit', reason: stop.limit }),
    };
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return {
      ...limitOf(error),
      iterations: 0,
      history: [],
      attempts: [],
      unique: UNDECIDED,
      goal: { sense, expression: text ?? '' },
      searches: [],
      ...context.record(),
    };
  } finally {
    outer?.release();
  }
}

function stopOf(action: () => void): Stopped | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Stopped) return error;
    throw error;
  }
}

function withoutOptimum(
  context: CommandContext,
  tuning: Tuning,
  last: ExactTrial | undefined,
  stop: Stopped | undefined,
): Omit<TuneResult, 'goal' | 'searches'> {
  const common = { iterations: 0, history: [], attempts: [], unique: UNDECIDED, ...context.record() };
  if (stop || !last || last.solution.message === FORBIDDEN)
    return { status: 'failed', message: FORBIDDEN, ...(stop && limitOf(stop)), ...common };
  const { status } = last.solution;
  if (hasOptimum(last.solution))
    return {
      status: 'failed',
      message: 'The tune’s goal has no value at any of the parameters that were tried.',
      ...common,
    };
  const message =
    'No parameters were found at which the model has an optimum. The status is that at the last ones tried.';
  return { parameters: tuning.named(last.values), status, message, ...common };
}

/** The outer objective of the exact model over a grid, in its order; null where there is none. Other parameters keep their values. */
export function landscape(
  model: LoadedModel,
  options: TuneCommandOptions,
  axes: readonly SweepAxis[],
  watch: Watch = UNWATCHED,
): (number | null)[] {
  const context = new CommandContext(posed(model, options), options, watch);
  const tuning = new Tuning(context, options);
  const grid = new Grid(axes.map(({ count }) => count));
  const indices = axes.map(({ name }) => tuning.live.indexOf(name));
  if (indices.includes(-1))
    throw new InputError(`${axes[indices.indexOf(-1)].name} is not one of the tuned parameters.`);
  const outer = new Outer(tuning, tuning.solver);
  const values = [...parameterValues(tuning.live.instance.problem)];
  try {
    return Array.from({ length: grid.size }, (_, place) => {
      context.watch.check();
      context.watch.report({ stage: 'surveying', done: place, total: grid.size });
      grid.stepsAt(place).forEach((step, axis) => (values[indices[axis]] = valueOn(axes[axis], step)));
      const { merit, value } = outer.exact(outer.placeOf(values), values);
      return merit < Infinity ? value : null;
    });
  } finally {
    outer.release();
  }
}
