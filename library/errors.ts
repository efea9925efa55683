import * as core from '../core/base/diagnostic';
import type { ReportedDiagnostic } from '../core/commands/results';
import { reportedDiagnostic } from '../core/commands/context';

/** The model, its data or the options are at fault. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Empty where the fault has no place in a file, as with an unknown name in `set`. */
  readonly diagnostics: readonly ReportedDiagnostic[];

  constructor(message: string, diagnostics: readonly ReportedDiagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

/**
 * Runs `work`, and gives its `InputError` the public form, which holds lines and columns and none of the files' text.
 * @internal
 */
export async function publicly<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof core.InputError
      ? new InputError(error.message, error.diagnostics.map(reportedDiagnostic))
      : error;
  }
}
