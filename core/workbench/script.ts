// A script's run, with each of its solves as a model of its own.
import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import type { SolveOptions } from '../commands/options';
import type { ScriptSolve } from '../commands/results';
import type { RunHooks } from '../commands/run';
import { posed, type Recording, recordRun } from '../commands/script';

export interface ScriptRecord {
  readonly solves: readonly ScriptSolve[];
  readonly output: string;
  /** Why it ended early, and which files it has left as they were. */
  readonly message?: string;
}

export class RecordedScript {
  readonly record: ScriptRecord;
  private readonly run: Recording;

  /** Throws `InputError` if it fails before its first solve. */
  constructor(
    private readonly script: LoadedModel,
    private readonly options: SolveOptions,
    watch: Watch,
    files?: RunHooks['files'],
  ) {
    this.run = recordRun(script, options, watch, { files });
    const { solves, output, message, diagnostics } = this.run.result;
    const fault = diagnostics.find(({ severity }) => severity === 'error');
    const cause = fault
      ? `${fault.file.split(/[\\/]/).pop()}:${fault.line}:${fault.column}: ${fault.message}`
      : message;
    const unwritten = diagnostics.filter(({ code }) => code === 'no-file-output').map((each) => each.message);
    this.record = { solves, output, message: [cause ?? [], unwritten].flat().join(' ') || undefined };
  }

  /** By default the last solve. A script that solves nothing stands for the model that it has read. */
  modelOf(solve?: number): LoadedModel {
    return posed(this.script, { ...this.options, solve }, this.run);
  }
}
