import { setImmediate, setTimeout } from 'node:timers/promises';
import { firstErrors } from '../core/service/document';
import type { Facts } from '../core/service/facts';
import type { Solved } from '../core/service/solution';
import type { ModelStatus } from '../core/service/status';
import type { Buffer } from './buffers';
import type { Checkers } from './checkers';
import { type Finding, toFindings } from './finding';
import type { Settings } from './settings';
import { Watcher } from './watcher';
import type { CheckInput, CheckPart } from './worker';

/** After an edit, the warnings stay up this long. A small model is checked sooner, so its squiggles do not flicker. */
const HOLD_MS = 120;

export interface Host {
  readonly checkers: Checkers;
  inputFor(model: OpenModel): CheckInput;
  publish(model: OpenModel, findings: readonly Finding[]): void;
  statusChanged(model: OpenModel): void;
  solutionChanged(): void;
  diskChanged(model: OpenModel, path: string): void;
}

/** A model that is open in the editor: its check in progress, and what is known of it. */
export class OpenModel {
  status: ModelStatus = { busy: true, errors: 0, inputs: [], dataFiles: [] };
  /** Until it has been read once, the lists of files in its status are empty. */
  knowsInputs = false;
  facts?: Facts;
  solved?: Solved;
  private expectedSolve?: number;
  private checking?: AbortController;
  private shown: readonly Finding[] = [];
  private hadFirstErrors = false;
  private readonly watcher = new Watcher((path) => this.host.diskChanged(this, path));

  constructor(
    readonly buffer: Buffer,
    public settings: Settings,
    private readonly host: Host,
  ) {}

  /** The model or its data is no longer what it was. */
  changed(): void {
    this.expectedSolve = undefined;
    this.facts &&= { ...this.facts, isStale: true };
    if (this.solved) this.showSolution(undefined);
    this.check();
  }

  expectSolution(id: number): void {
    this.expectedSolve = id;
  }

  acceptSolution(id: number, solved: Solved | undefined): void {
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
    let latest: readonly Finding[] = [];
    let isHeld = true;
    const release = (): void => {
      isHeld = false;
      if (!signal.aborted && latest !== this.shown && latest.length + this.shown.length > 0) this.show(latest);
    };
    // Edits that are already on their way come first, and cancel this.
    await setTimeout(0);
    if (signal.aborted) return;
    void setTimeout(HOLD_MS).then(release);
    try {
      const { document } = this.buffer;
      latest = toFindings(document ? firstErrors(document) : []);
      const errors = countErrors(latest);
      if (errors > 0 || this.hadFirstErrors) release();
      this.hadFirstErrors = errors > 0;
      this.setStatus({ busy: true, errors, inputs: this.status.inputs, dataFiles: this.status.dataFiles });
      // By then the thread of the cancelled check has usually reported back, and its code is the warmer.
      await setImmediate();
      if (signal.aborted) return;
      await this.host.checkers.run(this.host.inputFor(this), signal, (part) => {
        latest = part.findings;
        this.absorb(part);
        if (!isHeld) release();
      });
    } catch (error) {
      latest = [...latest, failure(this.buffer.path, error as Error)];
    }
    if (signal.aborted) return;
    this.show(latest);
    this.setStatus({ ...this.status, busy: false });
  }

  private absorb({ findings, facts, ...status }: CheckPart): void {
    this.knowsInputs = true;
    this.facts = facts ?? this.facts;
    this.watcher.watch(status.inputs);
    this.setStatus({ ...status, busy: true, errors: countErrors(findings) });
  }

  private show(findings: readonly Finding[]): void {
    this.shown = findings;
    this.host.publish(this, findings);
  }

  private setStatus(status: ModelStatus): void {
    this.status = status;
    this.host.statusChanged(this);
  }

  private showSolution(solved: Solved | undefined): void {
    this.solved = solved;
    this.host.solutionChanged();
  }
}

function countErrors(findings: readonly Finding[]): number {
  return findings.filter(({ severity }) => severity === 'error').length;
}

function failure(path: string, { message }: Error): Finding {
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
