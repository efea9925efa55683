import type { Diagnostic } from '../base/diagnostic';
import type { SourceFile } from '../base/source';

/** Past this many errors a file is not what it claims to be, and more would only bury the first. */
const MAX_ERRORS = 20;
/** A machine-written file can earn the same warning on every line. */
const MAX_WARNINGS_OF_A_KIND = 5;

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The diagnostics of one reading of one file. */
export class Notes {
  readonly diagnostics: Diagnostic[] = [];
  errorCount = 0;
  private readonly warningCounts = new Map<string, number>();

  constructor(readonly file: SourceFile) {}

  /** Reading should stop. */
  get isFull(): boolean {
    return this.errorCount >= MAX_ERRORS;
  }

  error(code: string, message: string, { start, end }: Range): void {
    if (this.isFull) return;
    this.errorCount++;
    this.diagnostics.push({ severity: 'error', code, message, span: { file: this.file, start, end } });
  }

  /** Whether another warning of this kind would be listed, for a caller whose message is costly. */
  wants(code: string): boolean {
    return (this.warningCounts.get(code) ?? 0) < MAX_WARNINGS_OF_A_KIND;
  }

  warn(code: string, message: string, { start, end }: Range): void {
    const count = (this.warningCounts.get(code) ?? 0) + 1;
    this.warningCounts.set(code, count);
    if (count > MAX_WARNINGS_OF_A_KIND) return;
    const ending = count === MAX_WARNINGS_OF_A_KIND ? ' Any more of this kind are not listed.' : '';
    this.diagnostics.push({
      severity: 'warning',
      code,
      message: message + ending,
      span: { file: this.file, start, end },
    });
  }
}
