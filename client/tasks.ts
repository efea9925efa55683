import { InputError, isError } from '../core/base/diagnostic';
import type { Dialect } from '../core/base/source';
import { textOf } from '../core/base/source';
import type { Watch } from '../core/base/watch';
import { placeOf } from '../core/commands/context';
import { exportModel } from '../core/commands/export';
import { type Format, formatOf, loadModel } from '../core/commands/load';
import type { ExportFormat } from '../core/commands/options';
import { firstWriteIn } from '../core/commands/script';
import { reportContent } from '../core/workbench/report';
import type { Place } from '../core/commands/results';
import type { Entity, Result, Scenario } from '../core/workbench/answer';
import { bestSoFar } from '../core/workbench/best-so-far';
import { posedIn } from '../core/workbench/case';
import { openedScenario, savedQuestion } from '../core/workbench/saved-question';
import type { Study, StudyFile } from '../core/commands/study';
import { RecordedScript, type ScriptRecord } from '../core/workbench/script';
import { editFor, type Sources, spanOf } from '../core/workbench/source';
import type { StudyResult } from '../core/workbench/studies';
import { Workbench, type WorkbenchSettings } from '../core/workbench/workbench';
import { isScriptPath } from '../core/language/dialect';
import { reportHtml, type ReportRequest } from '../core/report/document';
import { reportWorkbook } from '../core/report/workbook';
import { dataFilesFor } from '../core/service/data-files';
import { type SolutionSummary, summariseSolution } from '../core/service/solution';
import { loadEnginesFor } from '../runtime/highs';
import { liveOf } from '../runtime/live-report';
import { type FileAccess, pathBeside, readPermitted } from '../runtime/reader';
import { ScriptFiles } from '../runtime/script-files';
import { sweepInParallel } from '../runtime/sweep';
import type { TaskContext } from '../runtime/worker/messages';
import { changeTo } from './answers';
import { type Digest, digestOf } from './digest';
import type { AnswerMessage, PanelRequest, StudyMessage } from './protocol';

export interface Inputs {
  readonly path: string;
  /** By default, from the path or the text. */
  readonly format?: Format;
  readonly dialect?: Dialect;
  /** The data files that the user has picked. */
  readonly picked?: readonly string[];
  readonly access: FileAccess;
  readonly settings: WorkbenchSettings;
  /** Run it as a script, whatever its name. */
  readonly isScript?: boolean;
}

interface WithSnapshot {
  /** Without inputs, the worker holds this revision already. */
  readonly snapshot: { readonly revision: number; readonly inputs?: Inputs };
}

export interface Replacement {
  readonly place: Place;
  readonly before: string;
  readonly after: string;
}

export type Part =
  | AnswerMessage
  | StudyMessage
  /** The best point of a running search, to be shown if no answer follows. */
  | (Omit<AnswerMessage, 'kind'> & { readonly kind: 'best' })
  | { readonly kind: 'files'; readonly files: ReadonlyMap<string, Digest> }
  /** The optimum of the model as written, for the editor's hints. */
  | { readonly kind: 'solved'; readonly solved?: SolutionSummary }
  /** The solve is done, so a later error belongs to the study. */
  | { readonly kind: 'studying' };

interface Loaded extends Sources {
  readonly revision: number;
  readonly access: FileAccess;
  readonly inputs: Inputs;
  /** For a script, that of one of its solves. */
  workbench: Workbench;
  /** Stands for the solve, the case and the options that the workbench was opened with. */
  key?: string;
  script?: { readonly run: RecordedScript; readonly record: ScriptRecord };
  /** What the panel has been sent. */
  sent?: Result;
}

let loaded: Loaded | undefined;
/** What it was read from. Tables join them as it is expanded, and cases as they are studied. */
let files = new Map<string, Digest>();

function load({ snapshot: { revision, inputs } }: WithSnapshot): Loaded {
  const hasNewFiles = inputs && inputs.access.fetched?.size !== loaded?.access.fetched?.size;
  if (loaded?.revision === revision && !hasNewFiles) return loaded;
  if (!inputs) throw new Error('The worker does not hold this model.');
  loaded?.workbench.release();
  loaded = undefined;
  files = new Map();
  const read = (path: string) => {
    try {
      const file = readPermitted(path, inputs.access);
      if (!files.has(path)) files.set(path, digestOf(file.text));
      return file;
    } catch (error) {
      // Also a file that is not there: the model changes when it comes.
      if (error instanceof InputError && !files.has(path)) files.set(path, null);
      throw error;
    }
  };
  const reader: Sources['reader'] = (path, namedIn) => read(pathBeside(path, namedIn));
  const file = { ...read(inputs.path), dialect: inputs.dialect };
  const format = inputs.format ?? formatOf(file);
  const model = loadModel(file, format === 'saddle' ? dataFilesFor(file, inputs.picked, reader) : [], reader, format);
  return (loaded = {
    revision,
    model,
    reader,
    inputs,
    access: inputs.access,
    relax: inputs.settings.relax,
    workbench: new Workbench(model, inputs.settings),
  });
}

/** It writes files only where that is the user's own request, and else says so. */
function runScript(
  { model, inputs }: Loaded,
  settings: WorkbenchSettings,
  watch: Watch,
  isAskedFor: boolean,
): Loaded['script'] {
  const mayWrite = !inputs.access.roots && !inputs.access.fetched;
  if (model.diagnostics.some(isError) && isScriptPath(inputs.path)) throw new InputError(model.diagnostics);
  const writer = isAskedFor && mayWrite ? new ScriptFiles(model.file) : undefined;
  const run = new RecordedScript(model, settings, watch, writer);
  if (writer || !firstWriteIn(model)) return { run, record: run.record };
  const remedy = mayWrite
    ? 'Saddle: Run Script writes them.'
    : 'None are written in an untrusted or virtual workspace.';
  const note = `This run has not written the script's files, so those on disk may be older. ${remedy}`;
  return { run, record: { ...run.record, message: [run.record.message ?? [], note].flat().join(' ') } };
}

/** With a workbench for the scenario. A script is run the first time that it is needed, and again with other options. */
async function prepared(input: WithSnapshot, scenario: Scenario, watch: Watch, writesFiles = false): Promise<Loaded> {
  const held = load(input);
  const { inputs } = held;
  await loadEnginesFor(held.model, inputs.settings);
  const { set, tolerance, gap, interior, timeLimit } = scenario;
  const posing = JSON.stringify([scenario.case, set, tolerance, gap, interior, timeLimit]);
  const key = `${posing} ${inputs.isScript ? scenario.solve : ''}`;
  if (held.key === key) return held;
  const { model, settings } = posedIn(held.model, inputs.settings, scenario);
  if (inputs.isScript && !held.key?.startsWith(posing))
    held.script = runScript({ ...held, model }, settings, watch, writesFiles);
  held.workbench.release();
  held.workbench = new Workbench(held.script?.run.modelOf(scenario.solve) ?? model, settings);
  held.key = key;
  return held;
}

/** Tells the host of the files that were read, also after a fault, which a change to one of them may end. */
async function tellingFiles<Value>({ emit }: TaskContext<Part>, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } finally {
    emit({ kind: 'files', files });
  }
}

function scriptIn({ script }: Loaded, { solve }: Scenario): Result['answer']['script'] {
  return script && { ...script.record, shown: solve && solve - 1 };
}

function isStopped(watch: Watch): boolean {
  try {
    watch.check();
    return false;
  } catch {
    return true;
  }
}

async function sweepOnAllCores(
  { workbench, access, script }: Loaded,
  scenario: Scenario,
  request: Study<'sweep'>,
  outer: Watch,
  onPart: (part: StudyResult) => void,
): Promise<StudyResult> {
  const watch = workbench.limited(outer);
  // The other threads know nothing of a script's solves.
  const threads = script ? 1 : undefined;
  const { options, add, finish } = workbench.beginSweep(scenario, request, watch, onPart);
  const hooks = { onPart: add, keepsPoints: !add, access };
  return finish(await sweepInParallel(workbench.model, { ...options, threads }, watch, hooks));
}

async function runStudy(
  model: Loaded,
  { scenario }: PanelRequest,
  request: Study,
  { watch, emit }: TaskContext<Part>,
): Promise<void> {
  const { workbench, revision } = model;
  const started = performance.now();
  const send = (study: StudyResult, isPartial = true): void =>
    emit({
      kind: 'study',
      revision,
      scenario,
      request,
      study,
      seconds: (performance.now() - started) / 1000,
      isPartial,
    });
  emit({ kind: 'studying' });
  const study =
    request.command === 'sweep'
      ? await sweepOnAllCores(model, scenario, request, watch, send)
      : workbench.study(scenario, request, watch, send);
  send(study, isStopped(watch));
}

export const tasks = {
  /** The answer first, so that a slow study does not hold it up. */
  async foreground(input: WithSnapshot & { panelRequest: PanelRequest }, context: TaskContext<Part>): Promise<void> {
    const { watch, emit } = context;
    const { scenario, request } = input.panelRequest;
    const { model, variant } = await tellingFiles(context, async () => {
      const own = await prepared(input, scenario, watch, input.panelRequest.writesFiles);
      return { model: own, variant: own.workbench.variant(scenario, watch) };
    });
    const send = (kind: 'answer' | 'best', result: Result): boolean => {
      const { answer, ...change } = changeTo(result, model.sent);
      emit({
        kind,
        revision: model.revision,
        scenario,
        ...change,
        answer: { ...answer, script: scriptIn(model, scenario) },
      });
      model.sent = result;
      return !change.kept.includes('point');
    };
    const started = performance.now();
    const found = (x: Float64Array): unknown =>
      x.length >= variant.problem.variables.count &&
      send('best', bestSoFar(variant, x, (performance.now() - started) / 1000));
    if (input.panelRequest.resumes) model.workbench.forgetCancelled();
    const result = model.workbench.answer(scenario, { ...watch, found });
    const { moves, tau, noWorseThan, set, fix, plan } = scenario;
    const isAsWritten =
      moves.length === 0 && [tau, scenario.case, noWorseThan, set, fix, plan].every((each) => each === undefined);
    if (result !== model.sent && send('answer', result) && isAsWritten)
      emit({ kind: 'solved', solved: summariseSolution(result) });
    if (request) await runStudy(model, input.panelRequest, request, context);
  },

  async background(input: WithSnapshot & { panelRequest: PanelRequest }, context: TaskContext<Part>): Promise<void> {
    const { scenario, request } = input.panelRequest;
    if (request)
      await tellingFiles(context, async () =>
        runStudy(await prepared(input, scenario, context.watch), input.panelRequest, request, context),
      );
  },

  locate(input: WithSnapshot & { entity: Entity; name: string }, { watch }: TaskContext): Place {
    const model = load(input);
    return placeOf(spanOf(model, model.workbench.problem(watch), input.entity, input.name, watch));
  },

  replacement(input: WithSnapshot & { name: string; value: number }, { watch }: TaskContext): Replacement {
    const { span, text } = editFor(load(input), input.name, input.value, watch);
    return { place: placeOf(span), before: textOf(span), after: text };
  },

  async report(input: WithSnapshot & ReportRequest, { watch }: TaskContext): Promise<string | Uint8Array> {
    const held = await prepared(input, input.scenario, watch);
    const { workbench, inputs } = held;
    const isLive = input.form === 'live';
    if (isLive && inputs.isScript)
      throw new InputError('A live report holds a model, not a script. Export it from the model.');
    const live = isLive ? liveOf(workbench.model, workbench.settings, input) : undefined;
    const { result, ...rest } = reportContent(workbench, input, watch);
    const content = {
      ...rest,
      result: { ...result, answer: { ...result.answer, script: scriptIn(held, input.scenario) } },
    };
    return input.form === 'workbook' ? reportWorkbook(content, input) : reportHtml(content, input, live);
  },

  /** What a study file must hold to ask the same question. */
  question(input: WithSnapshot & { scenario: Scenario }): Pick<StudyFile, 'model' | 'data' | 'case' | 'options'> {
    const { model, inputs } = load(input);
    const data = model.dataFiles.map(({ path }) => path);
    return { model: inputs.path, data, ...savedQuestion(model, inputs.settings, input.scenario) };
  },

  scenario(input: WithSnapshot & Pick<StudyFile, 'case' | 'options'>, { watch }: TaskContext): Scenario {
    return openedScenario(load(input).model, input, watch);
  },

  export(input: WithSnapshot & { to: ExportFormat }, { watch }: TaskContext): string {
    const { model, relax } = load(input);
    return exportModel(model, { to: input.to, relax }, watch).text;
  },
};

export type PanelTasks = typeof tasks;
