import { type Diagnostic, formatDiagnostic, InputError, isError } from '../base/diagnostic';
import { limitOf, silenced, Stopped, UNWATCHED, type Watch, withTimeLimit } from '../base/watch';
import { withoutRepeats } from '../base/repeats';
import { listed } from '../base/wording';
import { withoutUnusedIntegers } from '../model/discrete/integer-use';
import type { ScriptEnd } from '../model/model';
import { sharingPatterns } from '../model/parameters/parameters';
import type { Problem } from '../model/problem';
import type { ScriptHost, SolveOutcome, SolveRequest } from '../model/script-host';
import type { Solution } from '../solve/solution';
import { stoppedSolution } from '../solve/status/continuous';
import { CommandContext, reportedDiagnostic } from './context';
import { withAsked } from './decisions/asked';
import type { LoadedModel } from './load';
import type { SolveOptions } from './options';
import { outcomeOf } from './outcome';
import { QuestionSolver } from './question-solver';
import type { RunResult, ScriptSolve } from './results';
import { solveSettingsOf } from './question';

/** What `run` needs from its caller besides the model. */
export interface RunHooks {
  /** As `ScriptHost.files`. Without it, what a script writes to files is printed. */
  readonly files?: ScriptHost['files'];
  /** As `ScriptHost.variables`. */
  readonly variables?: ScriptHost['variables'];
  /** As `InstanceOptions.exact`. */
  readonly exact?: boolean;
  onNote?(diagnostic: Diagnostic): void;
  /** Told of the output as it comes. */
  onOutput?(text: string): void;
  onEnd?(end: ScriptEnd): void;
  /** Told of each solve, with the problem that it was of. */
  onSolve?(problem: Problem, solution: Solution): void;
}

/** A start this near the last solution, relatively, is that solution as the script has rounded it. */
const SAME_START = 1e-5;

/** Whether the script has moved the variables away from a solution that is only local, as a multistart does. */
function isStartedElsewhere({ start, lower, upper }: Problem, { status, point }: Solution): boolean {
  if (status === 'optimal' || !point) return false;
  const isMoved = (x: number, j: number): boolean => Math.abs(x - point.x[j]) > SAME_START * (1 + Math.abs(x));
  return start.some((x, j) => lower[j] < upper[j] && isMoved(x, j));
}

/** The solver of one named problem, with its last solve. `key` stands for its settings. */
interface Solver {
  readonly key: string;
  readonly solver: QuestionSolver;
  last?: Problem;
  solution?: Solution;
}

class ScriptRun implements ScriptHost {
  output = '';
  readonly solves: ScriptSolve[] = [];
  readonly notes = new Map<string, Diagnostic>();
  readonly files?: ScriptHost['files'];
  readonly variables?: ScriptHost['variables'];
  readonly isExplicit = true;
  /** The names to hold or soften that no problem so far has had. */
  unknown?: ReadonlyMap<string, InputError>;
  /** For each named problem, so that each starts from its own last solution. */
  private readonly solvers = new Map<string, Solver>();

  constructor(
    private readonly context: CommandContext,
    private readonly options: SolveOptions,
    private readonly hooks: RunHooks,
  ) {
    this.files = hooks.files;
    this.variables = hooks.variables;
  }

  print(text: string): void {
    this.output += text;
    this.hooks.onOutput?.(text);
  }

  note(diagnostic: Diagnostic): void {
    this.notes.set(formatDiagnostic(diagnostic), diagnostic);
  }

  solve({ problem: expanded, name, goals, gap, timeLimit }: SolveRequest): SolveOutcome {
    const { context } = this;
    const started = performance.now();
    const settings = solveSettingsOf({ ...this.options, gap: this.options.gap ?? gap });
    const key = JSON.stringify(settings);
    const before = this.solvers.get(name);
    if (before?.key !== key) before?.solver.release();
    const own = before?.key === key ? before : { key, solver: new QuestionSolver(context.watch, settings) };
    this.solvers.set(name, own);
    const problem = (own.last = sharingPatterns(withoutUnusedIntegers(this.asked(expanded)), own.last));
    own.solver.watch = silenced(withTimeLimit(context.watch, timeLimit));
    if (own.solution && isStartedElsewhere(problem, own.solution)) own.solver.forget();
    context.watch.report({ stage: 'solving', done: this.solves.length, detail: `solve ${this.solves.length + 1}` });

    let solution: Solution;
    try {
      own.solver.goals = goals ?? [];
      solution = own.solver.solve(problem);
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      solution = stoppedSolution(error);
    }
    own.solution = solution;
    const outcome = outcomeOf(problem, solution, (performance.now() - started) / 1000, context.watch);
    const { status } = solution;
    this.solves.push({
      problem: name,
      status,
      objective: (status === 'unbounded' ? null : outcome.point?.objective) ?? null,
    });
    this.hooks.onSolve?.(problem, solution);
    context.watch.check();
    return outcome;
  }

  /** With what the question holds and softens, as far as this problem has it. */
  private asked(problem: Problem): Problem {
    const { model, instanceOptions } = this.context;
    const before = this.unknown;
    const unknown = (this.unknown = new Map());
    return withAsked(model, { problem }, instanceOptions, (fault, name) => {
      if (!before || before.has(name)) unknown.set(name, fault);
    }).problem;
  }

  /** Old files are replaced only by a run that has come to its end. */
  finishFiles(hasEnded: boolean): void {
    const { files } = this;
    if (!files || files.waiting.length === 0) return;
    const span = { file: this.context.model.file, start: 0, end: 0 };
    if (!hasEnded) {
      const message = `The run did not come to its end, so it has not changed ${listed(files.waiting)}.`;
      return this.note({ severity: 'warning', code: 'no-file-output', message, span });
    }
    try {
      files.commit();
    } catch (error) {
      this.note({ severity: 'error', code: 'unwritable-file', message: (error as Error).message, span });
    }
  }

  release(): void {
    for (const { solver } of this.solvers.values()) solver.release();
  }
}

/** Runs a script. A fault on the way ends it, and is among the diagnostics, after the output so far. Throws `InputError` for any other. */
export function runScript(
  model: LoadedModel,
  options: SolveOptions = {},
  watch: Watch = UNWATCHED,
  hooks: RunHooks = {},
): RunResult {
  if (!model.run)
    throw new InputError(`${model.file.path}: an ${model.format.toUpperCase()} file is no script. Use solve.`);
  const context = new CommandContext(model, options, watch);
  const run = new ScriptRun(context, options, hooks);
  let stop: Stopped | undefined;
  try {
    const end = model.run(run, { ...context.instanceOptions, exact: hooks.exact });
    for (const fault of run.unknown?.values() ?? []) throw fault;
    hooks.onEnd?.(end);
  } catch (error) {
    if (error instanceof Stopped) stop = error;
    else if (error instanceof InputError && error.diagnostics.length > 0)
      error.diagnostics.forEach((each) => run.note(each));
    else throw error;
  } finally {
    run.release();
  }
  run.finishFiles(stop === undefined && ![...run.notes.values()].some(isError));
  const { output, solves, notes } = run;
  for (const note of notes.values()) hooks.onNote?.(note);
  return {
    ...(stop && limitOf(stop)),
    output,
    solves,
    diagnostics: withoutRepeats([...notes.values()]).map(reportedDiagnostic),
    seconds: context.record().seconds,
  };
}
