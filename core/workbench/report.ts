import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import { CommandContext, reportedDiagnostic } from '../commands/context';
import { asksForDecision } from '../commands/decisions/options';
import type { DecisionOptions } from '../commands/options';
import type { LoadedModel } from '../commands/load';
import { asksForSensitivity, type SweepOptions } from '../commands/parametric-options';
import type { ReportedDiagnostic } from '../commands/results';
import { posed, showing } from '../commands/script';
import { type AnswerOptions, onTopOf, parted, type Study } from '../commands/study';
import { type ReadStudyFile, studyFault } from '../commands/study-file';
import { hasOptimum, type Status } from '../solve/solution';
import { optionsOf, type Result, type Scenario, scenarioOf } from './answer';
import { checkDecision } from './decision';
import type { Geometry } from './geometry';
import { reasonForStop } from './smoothing';
import { isSmall, partsOf, type StudyResult } from './studies';
import { Workbench } from './workbench';

/** With ranges, lists, cases, draws, a trade-off or a tornado, it also holds that sweep. */
export interface ReportOptions
  extends
    AnswerOptions,
    DecisionOptions,
    Pick<SweepOptions, 'over' | 'cases' | 'sample' | 'draws' | 'pareto' | 'tornado' | 'breakpoints'> {
  /** Add the result of the model's `tune` statement. */
  tune?: boolean;
  /** Put the model, its data and the solver into the page, with sliders. */
  interactive?: boolean;
}

export interface ReportResult {
  /** `limit` also where only a study was cut short. */
  status: Status;
  html: string;
  /** An error among them is that of a study of the study file. The page says so in its place. */
  diagnostics: ReportedDiagnostic[];
}

/** One study of a list, worked out. */
export interface Section {
  readonly title?: string;
  /** What was asked, where it is known already and a live report may have to ask it again. */
  readonly study?: Study;
  /** Where the study asks another question than the report does, the answer to that. */
  readonly result?: Result;
  readonly parts: readonly StudyResult[];
  /** It decides first, and that is the report's own question, so it comes before the answer for the data as written. */
  readonly isMain?: boolean;
  /** Why parts are missing: the study is at fault, or else it has met a limit or needs an optimum. */
  readonly fault?: string;
  readonly shortfall?: string;
}

/** All that a report shows. */
export interface ReportContent {
  /** Of the model's file. */
  readonly name: string;
  readonly result: Result;
  /** Of a model with two variables, where nothing else was asked for. */
  readonly plane?: Geometry;
  readonly sections: readonly Section[];
}

export interface ReportPlan {
  readonly scenario: Scenario;
  /** In order: to be worked out, or already known. */
  readonly listed?: readonly (Study | Section)[];
}

/** On a larger model a sweep's breakpoints take many times as long as its points, so they are found only on request. */
function withoutExtras(study: Study, result: Result): Study {
  return study.command === 'sweep'
    ? { ...study, options: { ...study.options, breakpoints: study.options?.breakpoints ?? isSmall(result) } }
    : study;
}

/** Where a study is worked out: on a workbench of its own, to be released, if it asks another question. */
function placeOf(shared: Workbench, base: Scenario, asked: ReturnType<typeof parted>['asked']) {
  const { show, plot, confidence, timeLimit, ...question } = asked;
  const isAnew = Object.keys(question).length > 0;
  const isApart = isAnew || timeLimit !== undefined;
  const options = onTopOf(onTopOf(shared.settings, optionsOf(base)), asked);
  const workbench = isApart ? new Workbench(shared.model, options) : shared;
  const scenario = isApart ? scenarioOf(options) : onTopOf(base, asked);
  return { workbench, scenario, isAnew, isApart, hasChoices: !!(show ?? plot ?? confidence) };
}

/** Throws `InputError` for a picture, a table or a decision that a study cannot have. It solves nothing. */
function checkStudy(shared: Workbench, base: Scenario, study: Study, watch: Watch): void {
  if (study.command === 'tune' && !study.options?.over && !shared.model.tune)
    throw new InputError('The model has no tune statement. Add one, such as `tune over p, q maximize profit;`.');
  const { asked, own } = parted(study);
  // Only its names are checked here. A study that does not suit the model says so under its own title.
  const { spread, decideFirst }: DecisionOptions = (own.command === 'solve' && own.options) || {};
  const decision = (spread ?? decideFirst) !== undefined && { spread, decideFirst };
  if (!decision && !asked.show && !asked.plot) return;
  const { workbench, scenario, isApart } = placeOf(shared, base, asked);
  try {
    workbench.check(scenario, watch);
    if (decision) checkDecision(workbench.variant(scenario, watch).session, decision);
  } finally {
    if (isApart) workbench.release();
  }
}

function sectionOf(shared: Workbench, base: Scenario, study: Study, outer: Watch): Section {
  const { title, command } = study;
  const { asked, own } = parted(study);
  const { workbench, scenario, isAnew, isApart, hasChoices } = placeOf(shared, base, asked);
  const parts: StudyResult[] = [];
  let result: Result | undefined;
  let isShown = isAnew;
  try {
    const shortfall = reasonForStop(() => {
      workbench.check(scenario, outer);
      result = workbench.answer(scenario, outer);
      if (result.answer.faults?.length) throw new InputError(result.answer.faults[0]);
      const requests = partsOf(own);
      isShown ||= command === 'solve' && (requests.length === 0 || hasChoices);
      for (const request of requests) parts.push(workbench.study(scenario, withoutExtras(request, result), outer));
      outer.check();
    });
    return { title, result: isShown ? result : undefined, parts, shortfall };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lacksOptimum = command === 'solve' && result && !hasOptimum(result.answer);
    return { title, parts, [lacksOptimum ? 'shortfall' : 'fault']: error.message };
  } finally {
    if (isApart) workbench.release();
  }
}

/** The picture of a model that has two variables. That of a fit is its curve. */
function planeOf(workbench: Workbench, scenario: Scenario, result: Result, watch: Watch): Geometry | undefined {
  const { outline, answer } = result;
  if (outline.variables.length !== 2 || !isSmall(result) || !answer.point || answer.fit) return undefined;
  let plane: StudyResult | undefined;
  reasonForStop(() => (plane = workbench.study(scenario, { command: 'geometry' }, watch)));
  return plane?.kind === 'geometry' ? plane : undefined;
}

/** The answer, and then each study in its turn. */
export function reportContent(
  workbench: Workbench,
  { scenario, listed = [] }: ReportPlan,
  watch: Watch,
): ReportContent {
  const result = workbench.answer(scenario, watch);
  const sections = listed.map((each) => ('parts' in each ? each : sectionOf(workbench, scenario, each, watch)));
  const isPlain = sections.length === 0 && !scenario.plot?.length && !scenario.show?.length;
  const plane = isPlain ? planeOf(workbench, scenario, result, watch) : undefined;
  return { name: workbench.model.file.path.split(/[\\/]/).pop() ?? '', result, plane, sections };
}

/** What the report's heading is about: its answer, or else the decision that it was asked to make first. */
export function headingOf({ result, sections }: ReportContent): Result {
  const main = sections.find(({ isMain }) => isMain)?.parts[0];
  if (main?.kind !== 'twoStage') return result;
  const { status, objective, evidence, conflict = [], seconds } = main;
  const { outline, answer } = result;
  const none = new Float64Array(0);
  const point = { x: none, rowValues: none, duals: none, reducedCosts: none, objective: objective ?? NaN };
  return {
    outline: { ...outline, objective: { ...outline.objective, name: `expected ${outline.objective.name}` } },
    answer: {
      ...answer,
      ...{ status, evidence, conflict, seconds: seconds?.solve ?? answer.seconds },
      ...{ message: undefined, tau: undefined, search: undefined },
      point: objective === undefined || status === 'infeasible' || status === 'unbounded' ? undefined : point,
    },
  };
}

/** The studies that a report's own options ask for. */
export function studiesIn(options: ReportOptions): Study[] {
  const { over, cases, sample, draws, seed, pareto, tornado, breakpoints, tune, sensitivity, wrt, ranges, digits } =
    options;
  const { alternatives, apart, within, spread, decideFirst } = options;
  const unknown = { cases, sample, draws, seed, decideFirst };
  const isDecided = decideFirst !== undefined;
  const isSwept = [[over ?? []].flat()[0], pareto, tornado, ...(isDecided ? [] : [cases, sample, draws])].some(
    (each) => each !== undefined,
  );
  const decision = { alternatives, apart, within, spread, ...(isDecided && unknown) };
  const studies: (Study | false | undefined)[] = [
    asksForDecision(decision) && { command: 'solve', options: decision },
    isSwept && { command: 'sweep', options: { over, ...unknown, pareto, tornado, breakpoints } },
    tune && { command: 'tune' },
    asksForSensitivity(options) && { command: 'solve', options: { sensitivity, wrt, ranges } },
    digits !== undefined && { command: 'solve', options: { digits } },
  ];
  return studies.filter((study) => !!study);
}

/** `saddle report`. Throws `InputError`, and `Stopped` if the time is up before the model has been read. */
export function report(
  model: LoadedModel,
  { studyFile: file, ...options }: ReportOptions & { studyFile?: ReadStudyFile },
  outer: Watch,
): Omit<ReportResult, 'html'> & { content: ReportContent } {
  const context = new CommandContext(posed(model, options), options, outer);
  const { set, relax, tolerance, gap, interior, solver } = options;
  const workbench = new Workbench(showing(model, options), { set, relax, tolerance, gap, interior, solver });
  try {
    const scenario = scenarioOf(options);
    workbench.check(scenario, context.watch);
    const asked = studiesIn(options);
    for (const study of asked) checkStudy(workbench, scenario, study, context.watch);
    file?.studies?.forEach((study, k) => {
      try {
        checkStudy(workbench, scenario, study, context.watch);
      } catch (error) {
        throw error instanceof InputError
          ? new InputError([studyFault(file.source, ['studies', k], error.message)])
          : error;
      }
    });
    const { answer } = workbench.answer(scenario, context.watch);
    if (answer.faults?.length) throw new InputError(answer.faults[0]);
    const own = asked.map((study) => {
      const section = sectionOf(workbench, scenario, study, context.watch);
      if (section.fault) throw new InputError(section.fault);
      return { ...section, isMain: section.parts[0]?.kind === 'twoStage' };
    });
    const listed = [...(file?.studies ?? []), ...own];
    const content = reportContent(workbench, { scenario, listed }, context.watch);
    const faults = content.sections.flatMap(({ fault }, k) =>
      fault && file ? reportedDiagnostic(studyFault(file.source, ['studies', k], fault)) : [],
    );
    const isCutShort = reasonForStop(() => context.watch.check());
    return {
      status: isCutShort ? 'limit' : headingOf(content).answer.status,
      content,
      diagnostics: [...context.diagnostics(), ...faults],
    };
  } finally {
    workbench.release();
  }
}
