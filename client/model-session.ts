import * as vscode from 'vscode';
import { Stopped } from '../core/base/watch';
import { AS_WRITTEN, type Scenario } from '../core/commands/studies/answer';
import { Changes } from './changes';
import { gatherInputs, openDocument, pathOf, settingsOf } from './inputs';
import { faultsOf, Lane, type Turn, whenNoticeable } from './lane';
import type { Language } from './language';
import { ModelWorker, type Reading, withWorker } from './model-worker';
import { ProgressNotice } from './progress';
import type { Activity, Answered, LaneName, Restored, ToPanel, Wish } from './protocol';
import type { Part } from './worker/tasks';

export interface Services {
  readonly extension: vscode.Uri;
  readonly storage: vscode.Uri;
  readonly workerScript: string;
  readonly language: Language;
}

/** Long enough for the next keystroke to come first. */
const EDIT_DELAY_MS = 300;
let revisions = 0;

/** The computing behind one panel: it reads the model, and keeps its results in step with the panel's wishes. */
export class ModelSession implements vscode.Disposable {
  isRelaxed: boolean;
  private readonly lanes: Record<LaneName, Lane>;
  private readonly workers: Record<LaneName, ModelWorker>;
  private readonly changes = new Changes(() => this.noticeChange());
  private readonly listeners: vscode.Disposable;
  private reading!: Reading;
  private scenario: Scenario;
  private hasChanged = false;
  private editTimer?: NodeJS.Timeout;
  private shareSolution?: ReturnType<Language['expectSolution']>;
  /** For a page that loads late, or again. */
  private answered?: Answered;
  private readonly activities = new Map<LaneName, Activity>();

  constructor(
    readonly uri: vscode.Uri,
    private readonly services: Services,
    private readonly send: (message: ToPanel) => void,
    restored?: Restored,
  ) {
    this.lanes = { frame: this.newLane('frame'), job: this.newLane('job') };
    this.workers = { frame: new ModelWorker(services.workerScript), job: new ModelWorker(services.workerScript) };
    this.scenario = restored?.scenario ?? AS_WRITTEN;
    this.isRelaxed = restored?.isRelaxed ?? false;
    this.changes.follow([pathOf(uri)]);
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidChangeConfiguration((event) => this.noticeSettings(event)),
      services.language.onDidPickData((model) => model.toString() === uri.toString() && this.solve()),
    );
  }

  get label(): string {
    return vscode.workspace.asRelativePath(this.uri);
  }

  get isBusy(): boolean {
    return this.lanes.frame.isBusy || this.lanes.job.isBusy;
  }

  get isCurrent(): boolean {
    return !this.hasChanged && (this.lanes.frame.isBusy || this.activities.get('frame')?.state === 'idle');
  }

  reads(file: vscode.Uri): boolean {
    return this.changes.follows(file);
  }

  /** Reads the model afresh. Once relaxed, it stays so. */
  solve(relax = false): void {
    clearTimeout(this.editTimer);
    this.isRelaxed ||= relax;
    this.reading = this.read();
    this.hasChanged = false;
    const document = openDocument(this.uri);
    this.shareSolution = document && this.services.language.expectSolution(document);
    this.sendModel();
    this.submit('frame', { scenario: this.scenario });
  }

  submit(lane: LaneName, wish: Wish): void {
    if (lane === 'frame') this.scenario = wish.scenario;
    const { reading } = this;
    this.lanes[lane].submit((turn) => this.compute(lane, reading, wish, turn));
  }

  cancel(): void {
    clearTimeout(this.editTimer);
    this.lanes.frame.cancel();
    this.lanes.job.cancel();
  }

  /** Runs a short task on the files as they are now, without waiting behind a solve. */
  errand<Result>(task: (worker: ModelWorker, reading: Reading) => Promise<Result>): Promise<Result> {
    if (!this.hasChanged && !this.lanes.frame.isBusy) return task(this.workers.frame, this.reading);
    return withWorker(this.services.workerScript, (worker) => task(worker, this.read()));
  }

  /** Runs a task on the very result that the panel shows, or is about to: solved again, a model with several optima might give another. */
  onShown<Result>(task: (worker: ModelWorker, reading: Reading) => Promise<Result>): Promise<Result> {
    return task(this.workers.frame, this.reading);
  }

  replay(): void {
    this.sendModel();
    if (this.answered) this.send(this.answered);
    for (const [lane, activity] of this.activities) this.send({ kind: 'activity', lane, activity });
  }

  dispose(): void {
    this.cancel();
    this.changes.dispose();
    this.listeners.dispose();
    for (const worker of Object.values(this.workers)) void worker.dispose();
  }

  private read(): Reading {
    return {
      revision: ++revisions,
      inputs: gatherInputs(this.uri, this.services.language.pickedData(this.uri), this.isRelaxed),
    };
  }

  private newLane(lane: LaneName): Lane {
    const notice = new ProgressNotice(`Saddle: ${this.label}`, () => this.lanes[lane].cancel());
    const announce = whenNoticeable((activity) => {
      notice.follow(activity);
      this.send({ kind: 'activity', lane, activity });
    });
    return new Lane((activity) => {
      this.activities.set(lane, activity);
      announce(activity);
    });
  }

  private async compute(lane: LaneName, reading: Reading, wish: Wish, turn: Turn): Promise<Activity | undefined> {
    let isAnswered = lane === 'job';
    const onPart = (part: Part): void => {
      if (part.kind === 'files') this.changes.follow(part.paths);
      else if (part.kind === 'solved') void (reading === this.reading && this.shareSolution?.(part.solved));
      else if (part.kind === 'studying') isAnswered = true;
      else if (part.kind === 'answer' || !part.isPartial || !turn.isOvertaken()) this.forward(part);
    };
    try {
      await this.workers[lane].run(reading, lane, { wish }, { ...turn, onPart });
      return undefined;
    } catch (error) {
      if (!isAnswered || (error instanceof Stopped && error.reason === 'cancel')) throw error;
      return { state: 'failed', faults: faultsOf(error), study: wish.request?.kind };
    }
  }

  private forward(message: ToPanel): void {
    if (message.kind === 'answer') this.answered = { ...message, outline: message.outline ?? this.answered?.outline };
    this.send(message);
  }

  private noticeSettings(event: vscode.ConfigurationChangeEvent): void {
    if (['tolerance', 'tau', 'relax'].some((name) => event.affectsConfiguration(`saddle.${name}`, this.uri)))
      this.solve();
    else if (event.affectsConfiguration('saddle', this.uri)) this.sendModel();
  }

  private noticeChange(): void {
    if (settingsOf(this.uri).get('solveOnEdit')) {
      clearTimeout(this.editTimer);
      this.editTimer = setTimeout(() => this.solve(), EDIT_DELAY_MS);
    }
    if (this.hasChanged) return;
    this.hasChanged = true;
    this.sendModel();
  }

  private sendModel(): void {
    const { uri, label, reading, hasChanged, isRelaxed } = this;
    const solveOnEdit = settingsOf(uri).get('solveOnEdit') === true;
    this.send({
      kind: 'model',
      model: { uri: uri.toString(), label, revision: reading.revision, hasChanged, isRelaxed, solveOnEdit },
    });
  }
}
