import { InputError } from '../base/diagnostic';
import { didYouMean, nearest } from '../base/suggest';
import { type Watch, withTimeLimit } from '../base/watch';
import type { Problem } from '../model/problem';
import { solveProblem } from '../solve/session';
import { hasOptimum } from '../solve/solution';
import { digitsOf } from '../commands/digits';
import type { LoadedModel } from '../commands/load';
import type { SessionOptions, SweepOptions } from '../commands/parametric-options';
import type { SweepPart, SweepResult } from '../commands/parametric-results';
import type { Answer } from '../commands/session';
import { instanceOptionsOf } from '../commands/context';
import { fittedAxes } from '../commands/sweep/axes';
import { onTopOf, type OptionsOf, type Study } from '../commands/study';
import { sweep } from '../commands/sweep/run';
import { type AnswerView, AS_WRITTEN, type Result, type Scenario } from './answer';
import { casesFor } from './case';
import { Choices } from './choices';
import { type Convergence, studyConvergence } from './convergence';
import { studyNearBest, studyTwoStages } from './decision';
import { studyDigits } from './digits';
import { exactAnswer } from './exact';
import { defaultAxes, type Geometry, studyGeometry } from './geometry';
import { studySensitivity } from './sensitivity';
import { smoothedPoints } from './smoothing';
import { kindOf, rangesOf, type StudyResult } from './studies';
import { SweepStudy } from '../commands/sweep/curves';
import { studyTune } from './tune';
import { type Variant, Variants } from './variants';
import { studyRegions, whatIfOf } from './what-if';

export interface WorkbenchSettings extends Omit<SessionOptions, 'live'> {
  /** In seconds, for each answer and each study. */
  readonly timeLimit?: number;
  /** For the convergence table. Without any, those that suit the model. */
  readonly taus?: readonly number[];
}

/** An index into the suitable values of τ: one small enough to show the least violation. */
const TAU_WITHOUT_OPTIMUM = 2;
/** Where the smoothed path is drawn, as multiples of the first suitable τ. It bends most a little above that. */
const PATH_TAUS = [1000, 200, 100, 50, 20, 10, 5, 2, 1, 0.3, 0.1, 0.01, 0.001];

/** One model, kept warm while its sliders move: its answers, and the studies of them. */
export class Workbench {
  private readonly variants: Variants;
  private readonly choices = new Choices();
  private solved?: { readonly variant: Variant; readonly answer: Answer; readonly view: AnswerView };
  private shown?: { readonly exact: AnswerView; readonly key: string; readonly result: Result };
  private plane?: { readonly key: string; readonly geometry: Geometry };

  constructor(
    readonly model: LoadedModel,
    readonly settings: WorkbenchSettings,
  ) {
    this.variants = new Variants(model, settings);
  }

  /** The last problem solved, for looking up names and source ranges. */
  problem(watch: Watch): Problem {
    return (this.solved?.variant ?? this.variants.of(AS_WRITTEN, watch)).problem;
  }

  /** The model in a scenario, expanded but not solved. Throws `InputError` and `Stopped`. */
  variant(scenario: Scenario, watch: Watch): Variant {
    return this.variants.of(scenario, this.limited(watch));
  }

  /** Throws `InputError` for a table or a picture that cannot be made, and solves nothing. Throws `Stopped`. */
  check(scenario: Scenario, watch: Watch): void {
    this.choices.check(this.variant(scenario, watch).instance, scenario);
  }

  /** The same object for the same scenario. Throws `InputError` and `Stopped`. */
  answer(scenario: Scenario, outer: Watch): Result {
    const watch = this.limited(outer);
    const variant = this.variants.of(scenario, watch);
    const exact = this.exact(variant, watch).view;
    const key = JSON.stringify([scenario.tau, scenario.show, scenario.grid, scenario.plot, scenario.confidence]);
    if (this.shown?.exact !== exact || this.shown.key !== key) {
      const answer = this.smoothed(variant, exact, scenario.tau, watch);
      this.shown = {
        exact,
        key,
        result: {
          outline: variant.outline,
          answer: { ...answer, ...this.choices.of(variant, scenario, answer, watch) },
        },
      };
    }
    return this.shown.result;
  }

  /** One of `partsOf` a study. A long one gives what it has so far to `onPart`. Throws `InputError` and `Stopped`. */
  study(scenario: Scenario, part: Study, outer: Watch, onPart?: (part: StudyResult) => void): StudyResult {
    const { model } = this;
    const watch = this.limited(outer);
    const variant = this.variants.of(scenario, watch);
    const { question } = variant.session;
    const { name } = variant.outline.objective;
    switch (part.command) {
      case 'geometry':
        return this.geometry(variant, this.answer(scenario, watch).answer, part.options ?? {}, watch);
      case 'smooth':
        return this.convergence(variant, this.exact(variant, watch).view, part.options ?? {}, watch);
      case 'solve': {
        const kind = kindOf(part);
        const { cases: given, ...own } = part.options ?? {};
        if (kind === 'twoStage') {
          const cases = given === undefined ? given : casesFor(model, [given].flat(), true);
          return studyTwoStages(model, onTopOf({ ...question, show: scenario.show }, { ...own, cases }), watch);
        }
        const { answer, view } = this.exact(variant, watch);
        if (kind === 'alternatives' || kind === 'spread') return studyNearBest(kind, answer, own, onPart);
        const movable = variant.parameters.filter(({ isWhole }) => !isWhole).map((each) => each.name);
        const { digits, wrt = movable, ranges } = part.options ?? {};
        if (digits === undefined) return studySensitivity(answer, { wrt, ranges });
        return studyDigits(name, hasOptimum(view) ? digitsOf(answer, digits) : { message: view.message });
      }
      case 'regions':
        return studyRegions(model, name, onTopOf(question, part.options ?? {}), watch);
      case 'tune': {
        const common = { ...question, starts: undefined, modelStarts: question.starts };
        return studyTune(model, onTopOf(common, part.options ?? {}), watch, onPart);
      }
      case 'sweep': {
        const study = this.beginSweep(scenario, part, watch, onPart);
        return study.finish(sweep(model, study.options, watch, study.add));
      }
    }
  }

  /** For a caller that runs the sweep itself, on more threads. One with `add` needs no points in its result. */
  beginSweep(
    scenario: Scenario,
    { options: own = {} }: Study<'sweep'>,
    watch: Watch,
    onPart?: (part: StudyResult) => void,
  ): { options: SweepOptions; add?(part: SweepPart): void; finish(result: SweepResult): StudyResult } {
    const { session, outline } = this.variants.of(scenario, watch);
    const { model } = this;
    const { question } = session;
    const cases = own.cases === undefined ? undefined : casesFor(model, [own.cases].flat());
    const options = onTopOf(question, { ...own, cases });
    const ranges = rangesOf(own);
    if (!ranges)
      return {
        options: { ...options, show: scenario.show, breakpoints: false },
        finish: (result) => whatIfOf(outline.objective.name, options, result),
      };
    const over = fittedAxes(session.model, instanceOptionsOf(question, watch), ranges);
    const curves = new SweepStudy({ ...options, over }, { model, outline, watch, onPart });
    return { options: curves.options, add: (part) => curves.add(part), finish: (result) => curves.finish(result) };
  }

  limited(watch: Watch): Watch {
    return withTimeLimit(watch, this.settings.timeLimit);
  }

  /** An answer that was cancelled is kept, for its best point. After this it is sought again. */
  forgetCancelled(): void {
    if (this.solved?.answer.solution.reason === 'cancel') this.solved = undefined;
  }

  /** Frees the factorisations. */
  release(): void {
    this.variants.release();
  }

  private exact(variant: Variant, watch: Watch): NonNullable<Workbench['solved']> {
    if (this.solved?.variant !== variant) this.solved = { variant, ...exactAnswer(variant, watch) };
    return this.solved;
  }

  /** A model with no solution still has a smoothed one, which shows what is violated or grows. */
  private smoothed(variant: Variant, exact: AnswerView, asked: number | undefined, watch: Watch): AnswerView {
    const isUnsolvable = exact.status === 'infeasible' || exact.status === 'unbounded';
    const tau = asked ?? (isUnsolvable ? variant.outline.taus[TAU_WITHOUT_OPTIMUM] : undefined);
    if (tau === undefined) return exact;
    const {
      points: [point],
      message,
    } = smoothedPoints(variant.session, [tau], watch);
    if (point) return { ...exact, point, tau };
    return {
      ...exact,
      point: isUnsolvable ? undefined : exact.point,
      message: [exact.message, message].filter(Boolean).join(' '),
    };
  }

  private geometry(
    variant: Variant,
    answer: AnswerView,
    { axes: given, zoom = 0 }: OptionsOf<'geometry'>,
    watch: Watch,
  ): Geometry {
    const { problem, outline } = variant;
    const { point } = answer;
    if (!point || problem.variables.count < 2)
      throw new InputError('A plane needs two variables, and a point to be drawn around.');
    const unknown = given?.find((name) => problem.variables.find(name) < 0);
    if (unknown !== undefined)
      throw new InputError(`There is no variable '${unknown}'.${didYouMean(nearest(unknown, outline.variables))}`);
    const [across, up] = (given ?? this.plane?.geometry.axes ?? ['', '']).map((name) => problem.variables.find(name));
    const axes = across >= 0 && up >= 0 && across !== up ? ([across, up] as const) : defaultAxes(problem, point.x);
    const taus = PATH_TAUS.map((factor) => factor * outline.taus[0]);
    const { points } = smoothedPoints(
      variant.session,
      taus.filter((tau) => hasOptimum(answer) || tau >= (answer.tau ?? 0)),
      watch,
    );
    const key = JSON.stringify([axes, zoom]);
    const window = this.plane?.key === key ? this.plane.geometry.window : undefined;
    this.plane = {
      key,
      geometry: studyGeometry(
        { problem, answer: { ...answer, point }, axes, zoom, path: points.map(({ x }) => x), window },
        watch,
      ),
    };
    return this.plane.geometry;
  }

  private convergence(variant: Variant, exact: AnswerView, options: OptionsOf<'smooth'>, watch: Watch): Convergence {
    const { tolerance } = this.settings;
    const taus = options.tau === undefined ? this.settings.taus : [options.tau].flat();
    const isWarm = exact.history.length === 0 && hasOptimum(exact) && !variant.problem.discrete;
    const study = studyConvergence(
      variant,
      taus?.length ? taus : variant.outline.taus,
      options,
      hasOptimum(exact) ? exact.point : undefined,
      watch,
    );
    return isWarm ? { ...study, history: solveProblem(variant.problem, { tolerance, watch }).iterations } : study;
  }
}
