// What every command does first and last.
import { InputError, type Diagnostic } from '../base/diagnostic';
import { withoutRepeats } from '../base/repeats';
import { positionAt, type Span } from '../base/source';
import { withTimeLimit, type Watch } from '../base/watch';
import type { Instance, InstanceOptions } from '../model/model';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import type { SolveOutcome } from '../model/script-host';
import { hasPriorities } from '../solve/priorities';
import type { LoadedModel } from './load';
import { namedPoint } from './names';
import type { ModelOptions } from './options';
import type { Question } from './question';
import { splitList } from './split-list';
import type { NamedPoint, Place, ReportedDiagnostic, RunRecord } from './results';

/** One command's work on one model. Its clock starts when it is made. */
export class CommandContext {
  /** It also stops at the time limit. */
  readonly watch: Watch;
  /** For a command that instantiates the model by itself. */
  readonly instanceOptions: InstanceOptions;
  instance?: Instance;
  private readonly started = performance.now();
  private instantiateSeconds = 0;

  /** Throws `InputError`. */
  constructor(
    readonly model: LoadedModel,
    { timeLimit, ...question }: ModelOptions & Question,
    watch: Watch,
  ) {
    if (timeLimit !== undefined && !(typeof timeLimit === 'number' && timeLimit >= 0)) {
      throw new InputError(`The time limit must be a number of seconds, 0 or more; not ${timeLimit}.`);
    }
    this.watch = withTimeLimit(watch, timeLimit);
    this.instanceOptions = instanceOptionsOf(question, this.watch);
  }

  /** Throws `InputError` and `Stopped`. */
  instantiate(options?: InstanceOptions, model = this.model): Problem {
    this.instance = this.reading(() => model.instantiate({ ...this.instanceOptions, ...options }));
    return this.instance.problem;
  }

  /** Does work whose time counts as that of reading the model. */
  reading<Result>(work: () => Result): Result {
    const started = performance.now();
    try {
      this.watch.report({ stage: 'reading' });
      return work();
    } finally {
      this.instantiateSeconds += (performance.now() - started) / 1000;
    }
  }

  /** For work that would heed only the first of a model's priorities. `what` is in the plural. Throws `InputError`. */
  requireOneObjective(what: string): void {
    if (!this.instance || !hasPriorities(this.instance)) return;
    throw new InputError(
      `${what} are for one objective, and this model has several by priority. Choose one, with 'objective NAME;' in the model or the option objective.`,
    );
  }

  /** A point in the user's names, with the defined variables after the others. */
  named(problem: Problem, point: Pick<Point, 'objective' | 'x' | 'duals'>): NamedPoint {
    const named = namedPoint(problem, point);
    for (const [name, value] of this.instance?.definedValues?.(point) ?? []) {
      Object.defineProperty(named.variables, name, {
        value: value + 0,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    return named;
  }

  /** Those of reading the model, then the command's own. */
  diagnostics(own: readonly Diagnostic[] = []): ReportedDiagnostic[] {
    return withoutRepeats([...this.model.diagnostics, ...(this.instance?.diagnostics ?? []), ...own]).map(
      reportedDiagnostic,
    );
  }

  /** The fields that end every result. Given a solution, the model also prints what follows its `solve`. */
  record(outcome?: SolveOutcome, diagnostics: readonly Diagnostic[] = []): RunRecord {
    return {
      output: this.instance?.output(outcome, outcome && this.watch) ?? '',
      diagnostics: this.diagnostics(diagnostics),
      seconds: this.seconds,
    };
  }

  get seconds(): RunRecord['seconds'] {
    const solve = (performance.now() - this.started) / 1000 - this.instantiateSeconds;
    return { read: this.model.readSeconds + this.instantiateSeconds, solve };
  }
}

/** Throws `InputError`. */
export function instanceOptionsOf(
  { set, relax, objective, noWorseThan, fix, plan, soften = [] }: Question,
  watch: Watch,
): InstanceOptions {
  const values = new Map<string, number | string>(set instanceof Map ? set : Object.entries(set ?? {}));
  for (const [name, value] of values) {
    const isValue = typeof value === 'string' || (typeof value === 'number' && !Number.isNaN(value));
    if (!isValue) throw new InputError(`The value of ${name} must be a number or a string, not ${String(value)}.`);
  }
  return {
    set: values,
    relax,
    objective: splitList(objective),
    noWorseThan,
    fix,
    plan,
    soften: [soften].flat(),
    watch,
  };
}

export function placeOf({ file, start, end }: Span): Place {
  const last = positionAt(file, end);
  return { file: file.path, ...positionAt(file, start), endLine: last.line, endColumn: last.column };
}

export function reportedDiagnostic({ severity, code, message, span }: Diagnostic): ReportedDiagnostic {
  return { severity, code, message, ...placeOf(span) };
}
