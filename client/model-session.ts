import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Stopped } from '../core/base/watch';
import { AS_WRITTEN, type Result, type Scenario } from '../core/workbench/answer';
import type { StudyFile } from '../core/commands/study';
import { isScriptPath } from '../core/language/dialect';
import { changeTo, resultAfter } from './answers';
import { InputWatcher } from './input-watcher';
import { openDocument, settingsOf, takeSnapshot } from './inputs';
import type { Language } from './language';
import { ModelWorker, type Snapshot, withWorker } from './model-worker';
import { ProgressNotice } from './progress';
import { kindOf } from '../core/workbench/studies';
import type { Activity, Origin, PanelRequest, QueueName, Restored, ToPanel } from './protocol';
import { debounceActivity, faultsOf, type WorkContext, WorkQueue } from './work-queue';
import type { Part } from './tasks';

export interface Services {
  readonly extension: vscode.Uri;
  readonly storage: vscode.Uri;
  readonly language: Language;
}

/** With "solve on edit", the pause in typing after which a solve starts. */
const EDIT_DELAY_MS = 300;

/** The computing behind one panel: it reads the model, and answers the panel's requests. */
export class ModelSession implements vscode.Disposable {
  isRelaxed: boolean;
  /** As `ModelInfo` has it. */
  studyFile?: string;
  private isScript: boolean;
  private readonly queues: Record<QueueName, WorkQueue>;
  private readonly workers = { foreground: new ModelWorker(), background: new ModelWorker() };
  private readonly changes = new InputWatcher(() => this.onInputChange());
  private readonly listeners: vscode.Disposable;
  private snapshot!: Snapshot;
  private scenario: Scenario;
  /** As the panel was last told. */
  private hasChanged = false;
  /** The user has run it as a script, so solving it again writes its files again. */
  private hasRun = false;
  /** The last solve was stopped for newer work, and not by the user. */
  private wasSuperseded = false;
  private studyBeside?: string;
  private editTimer?: NodeJS.Timeout;
  private shareSolution?: ReturnType<Language['expectSolution']>;
  /** For a page that loads late, or again. */
  private answered?: Result & Origin;
  /** The worker's last result, on which its next is built. It may be a search's best point that was never shown. */
  private received?: Result;
  private readonly activities = new Map<QueueName, Activity>();

  constructor(
    public uri: vscode.Uri,
    private readonly services: Services,
    private readonly send: (message: ToPanel) => void,
    restored?: Restored,
  ) {
    this.queues = { foreground: this.newQueue('foreground'), background: this.newQueue('background') };
    this.scenario = restored?.scenario ?? AS_WRITTEN;
    this.isScript = isScriptPath(uri.path);
    this.isRelaxed = restored?.isRelaxed ?? false;
    this.studyFile = restored?.studyFile;
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidChangeConfiguration((event) => this.onSettingsChange(event)),
      services.language.onDidPickData((model) => model.toString() === this.uri.toString() && this.solve()),
    );
  }

  get label(): string {
    return vscode.workspace.asRelativePath(this.uri);
  }

  get isBusy(): boolean {
    return this.queues.foreground.isBusy || this.queues.background.isBusy;
  }

  get isOutdated(): boolean {
    return this.hasChanged;
  }

  get isCurrent(): boolean {
    return !this.hasChanged && (this.queues.foreground.isBusy || this.activities.get('foreground')?.state === 'idle');
  }

  reads(file: vscode.Uri): boolean {
    return this.changes.follows(file);
  }

  /** Reads the model afresh. Once relaxed, it stays so until `unrelax`. */
  solve(relax = false, writesFiles = false): void {
    clearTimeout(this.editTimer);
    this.isRelaxed ||= relax;
    this.snapshot = this.read();
    this.hasChanged = false;
    this.changes.restart(this.uri);
    const document = openDocument(this.uri);
    this.shareSolution = document && this.services.language.expectSolution(document);
    this.sendModel();
    this.submit('foreground', { scenario: this.scenario, writesFiles });
  }

  unrelax(): void {
    this.isRelaxed = false;
    this.solve();
  }

  runScript(): void {
    this.isScript = this.hasRun = true;
    this.solveAgain();
  }

  /** At the user's own request, as opposed to after an edit. */
  solveAgain(): void {
    this.solve(false, this.hasRun);
  }

  /** Takes the data and the options of a study file, and gives the scenario that stands for them. */
  async pose({ data, case: own, options = {} }: Omit<StudyFile, 'version'>): Promise<Scenario> {
    this.isRelaxed = options.relax ?? false;
    const snapshot = takeSnapshot(this.uri, { picked: data, isScript: this.isScript }, this.isRelaxed);
    this.scenario = await withWorker((worker) => worker.run(snapshot, 'scenario', { case: own, options }));
    await this.services.language.pickData(this.uri, data);
    return this.scenario;
  }

  offerStudy(file: vscode.Uri | undefined): void {
    this.studyBeside = file && basename(file.path);
    this.sendModel();
  }

  submit(queue: QueueName, panelRequest: PanelRequest): void {
    if (queue === 'foreground') this.scenario = panelRequest.scenario;
    const { snapshot } = this;
    this.queues[queue].submit((context) => this.compute(queue, snapshot, panelRequest, context));
  }

  cancel(): void {
    clearTimeout(this.editTimer);
    this.queues.foreground.cancel();
    this.queues.background.cancel();
  }

  /** Runs a short task on the files as they are now, without waiting behind a solve. */
  runOnCurrentFiles<Result>(task: (worker: ModelWorker, snapshot: Snapshot) => Promise<Result>): Promise<Result> {
    if (!this.hasChanged && !this.queues.foreground.isBusy) return task(this.workers.foreground, this.snapshot);
    return withWorker((worker) => task(worker, this.read()));
  }

  /** Runs a task on the result that the panel shows. A new solve might find another of several optima. */
  runOnShownResult<Result>(task: (worker: ModelWorker, snapshot: Snapshot) => Promise<Result>): Promise<Result> {
    return task(this.workers.foreground, this.snapshot);
  }

  replay(): void {
    this.sendModel();
    if (this.answered) this.send({ kind: 'answer', ...this.answered, kept: [] });
    for (const [queue, activity] of this.activities) this.send({ kind: 'activity', queue, activity });
  }

  dispose(): void {
    this.cancel();
    this.changes.dispose();
    this.listeners.dispose();
    for (const worker of Object.values(this.workers)) void worker.dispose();
  }

  private read(): Snapshot {
    const picked = this.services.language.pickedData(this.uri);
    return takeSnapshot(this.uri, { picked, isScript: this.isScript }, this.isRelaxed);
  }

  private newQueue(queue: QueueName): WorkQueue {
    const notice = new ProgressNotice(`Saddle: ${this.label}`, () => this.queues[queue].cancel());
    const announce = debounceActivity((activity) => {
      notice.follow(activity);
      this.send({ kind: 'activity', queue, activity });
    });
    return new WorkQueue((activity) => {
      this.activities.set(queue, activity);
      announce(activity);
    });
  }

  private async compute(
    queue: QueueName,
    snapshot: Snapshot,
    panelRequest: PanelRequest,
    context: WorkContext,
  ): Promise<Activity | undefined> {
    let isAnswered = queue === 'background';
    let best: (Result & Origin) | undefined;
    const onPart = (part: Part): void => {
      if (part.kind === 'files') void (snapshot === this.snapshot && this.changes.add(part.files));
      else if (part.kind === 'solved') void (snapshot === this.snapshot && this.shareSolution?.(part.solved));
      else if (part.kind === 'studying') isAnswered = true;
      else if (part.kind === 'study') void ((!part.isPartial || !context.isSuperseded()) && this.send(part));
      else {
        this.received = resultAfter(part, this.received);
        const result = this.received && { ...this.received, revision: part.revision, scenario: part.scenario };
        best = part.kind === 'best' ? result : undefined;
        if (result && !best) this.show(result);
      }
    };
    const resumes = queue === 'foreground' && this.wasSuperseded;
    try {
      await this.workers[queue].run(
        snapshot,
        queue,
        { panelRequest: { ...panelRequest, resumes } },
        { ...context, onPart },
      );
      return undefined;
    } catch (error) {
      if (best && !context.isSuperseded()) this.show(best);
      if (!isAnswered || (error instanceof Stopped && error.reason === 'cancel')) throw error;
      return { state: 'failed', faults: faultsOf(error), study: panelRequest.request && kindOf(panelRequest.request) };
    } finally {
      if (queue === 'foreground') this.wasSuperseded = context.signal.aborted && context.isSuperseded();
    }
  }

  private show(result: Result & Origin): void {
    const { revision, scenario } = result;
    this.send({ kind: 'answer', revision, scenario, ...changeTo(result, this.answered) });
    this.answered = result;
  }

  private onSettingsChange(event: vscode.ConfigurationChangeEvent): void {
    if (
      ['tolerance', 'tau', 'relax', 'gap', 'interior', 'solver', 'dialect'].some((name) =>
        event.affectsConfiguration(`saddle.${name}`, this.uri),
      )
    )
      this.solve();
    else if (event.affectsConfiguration('saddle', this.uri)) this.sendModel();
  }

  private onInputChange(): void {
    const { isOutdated } = this.changes;
    clearTimeout(this.editTimer);
    if (isOutdated && settingsOf(this.uri).get('solveOnEdit'))
      this.editTimer = setTimeout(() => this.solve(), EDIT_DELAY_MS);
    if (this.hasChanged === isOutdated) return;
    this.hasChanged = isOutdated;
    this.sendModel();
  }

  private sendModel(): void {
    const { uri, label, snapshot, hasChanged, isRelaxed, studyBeside, studyFile } = this;
    if (!snapshot) return;
    const solveOnEdit = settingsOf(uri).get('solveOnEdit') === true;
    this.send({
      kind: 'model',
      model: {
        uri: uri.toString(),
        label,
        revision: snapshot.revision,
        hasChanged,
        isRelaxed,
        isAlwaysRelaxed: settingsOf(uri).get('relax') === true,
        solveOnEdit,
        studyBeside,
        studyFile,
      },
    });
  }
}
