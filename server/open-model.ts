import { syntaxAndNameErrors } from '../core/service/document';
import type { Facts } from '../core/service/facts';
import type { SolutionSummary } from '../core/service/solution';
import type { ModelStatus } from '../core/service/status';
import { fetching } from '../runtime/fetched';
import { nextTurn } from '../runtime/platform/threads';
import type { OpenFile } from './open-files';
import type { CheckPool } from './check-pool';
import { type LocatedDiagnostic, locateDiagnostics } from './diagnostics';
import type { Settings } from './settings';
import { Watcher } from './watcher';
import type { CheckInput, CheckPart } from './tasks';

/** Old warnings stay this long after an edit. A small model's check ends sooner, so they do not flicker. */
const HOLD_MS = 120;

const delay = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

export interface Host {
  readonly checkPool: CheckPool;
  inputFor(model: OpenModel): CheckInput;
  isOnDisk(uri: string): boolean;
  fetch(model: OpenModel, path: string): Promise<void>;
  publish(model: OpenModel, diagnostics: readonly LocatedDiagnostic[]): void;
  statusChanged(model: OpenModel): void;
  solutionChanged(): void;
  diskChanged(model: OpenModel, path: string): void;
}

/** A model that is open in the editor, with its running check and its last results. */
export class OpenModel {
  status: ModelStatus = { busy: true, errors: 0, inputs: [], dataFiles: [] };
  /** False until the first check has listed the model's files in `status`. */
  knowsInputs = false;
  facts?: Facts;
  solved?: SolutionSummary;
  private expectedSolve?: number;
  private checking?: AbortController;
  private shown: readonly LocatedDiagnostic[] = [];
  private hadSyntaxErrors = false;
  private readonly watcher = new Watcher((path) => this.host.diskChanged(this, path));

  constructor(
    readonly openFile: OpenFile,
    public settings: Settings,
    private readonly host: Host,
  ) {}

  /** Call when the model or its data has changed. */
  changed(): void {
    this.expectedSolve = undefined;
    this.openFile.forgetNames();
    this.facts &&= { ...this.facts, isStale: true };
    if (this.solved) this.showSolution(undefined);
    this.check();
  }

  expectSolution(id: number): void {
    this.expectedSolve = id;
  }

  acceptSolution(id: number, solved: SolutionSummary | undefined): void {
    if (id === this.expectedSolve) this.showSolution(solved);
  }

  /** Cancels the check in progress. */
  check(): void {
    this.checking?.abort();
    this.checking = new AbortController();
    void this.runCheck(this.checking.signal);
  }

  dispose(): void {
    this.checking?.abort();
    this.watcher.watch([]);
  }

  private async runCheck(signal: AbortSignal): Promise<void> {
    let latest: readonly LocatedDiagnostic[] = [];
    let isHeld = true;
    const release = (): void => {
      isHeld = false;
      if (!signal.aborted && latest !== this.shown && latest.length + this.shown.length > 0) this.show(latest);
    };
    // Yield, so that edits that are already queued cancel this check before it starts.
    await delay(0);
    if (signal.aborted) return;
    void delay(HOLD_MS).then(release);
    const runStages = async (): Promise<void> => {
      if (signal.aborted) return;
      const { document } = this.openFile;
      latest = locateDiagnostics(document ? syntaxAndNameErrors(document) : []);
      const errors = countErrors(latest);
      if (errors > 0 || this.hadSyntaxErrors) release();
      this.hadSyntaxErrors = errors > 0;
      this.setStatus({ busy: true, errors, inputs: this.status.inputs, dataFiles: this.status.dataFiles });
      // Yield again, so that the cancelled check's thread, whose code is already compiled, is free for this one.
      await nextTurn();
      if (signal.aborted) return;
      await this.host.checkPool.run(this.host.inputFor(this), signal, (part) => {
        latest = part.diagnostics;
        this.applyPart(part);
        if (!isHeld) release();
      });
    };
    try {
      await fetching((path) => this.host.fetch(this, path), runStages);
    } catch (error) {
      latest = [...latest, failure(this.openFile.path, error as Error)];
    }
    if (signal.aborted) return;
    this.show(latest);
    this.setStatus({ ...this.status, busy: false });
  }

  private applyPart({ diagnostics, facts, ...status }: CheckPart): void {
    this.knowsInputs = true;
    this.facts = facts ?? this.facts;
    if (this.host.isOnDisk(this.openFile.uri)) this.watcher.watch(status.inputs);
    this.setStatus({ ...status, busy: true, errors: countErrors(diagnostics) });
  }

  private show(diagnostics: readonly LocatedDiagnostic[]): void {
    this.shown = diagnostics;
    this.host.publish(this, diagnostics);
  }

  private setStatus(status: ModelStatus): void {
    this.status = status;
    this.host.statusChanged(this);
  }

  private showSolution(solved: SolutionSummary | undefined): void {
    this.solved = solved;
    this.host.solutionChanged();
  }
}

function countErrors(diagnostics: readonly LocatedDiagnostic[]): number {
  return diagnostics.filter(({ severity }) => severity === 'error').length;
}

function failure(path: string, { message }: Error): LocatedDiagnostic {
  const start = { line: 0, character: 0 };
  const text = `The model was not fully checked. ${message}`;
  return {
    path,
    range: { start, end: start },
    severity: 'warning',
    code: 'check-failed',
    message: text,
    related: [],
    fixes: [],
  };
}
