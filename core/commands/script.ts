// A file with several solves is run through. The model that a question is about is then one of those solves.
import { type Diagnostic, InputError, isError } from '../base/diagnostic';
import type { Span } from '../base/source';
import { Stopped, UNWATCHED, type Watch } from '../base/watch';
import { nameIn } from '../language/computed';
import type { Instance, InstanceOptions, ScriptEnd } from '../model/model';
import type { SaddleModel } from '../language/read';
import { allStatements } from '../language/syntax/walk';
import type { Problem } from '../model/problem';
import type { Solution } from '../solve/solution';
import { asLoaded, extended, type LoadedModel } from './load';
import type { SolveOptions } from './options';
import type { Question } from './question';
import type { RunResult } from './results';
import { type RunHooks, runScript } from './run';
import { splitList } from './split-list';
import type { AnswerOptions } from './study';

/** The problems of the last solves are kept, up to this many coefficients in all. */
const MOST_KEPT = 2e7;

export interface Recording {
  readonly result: RunResult;
  readonly notes: readonly Diagnostic[];
  readonly solves: readonly ({ readonly problem: Problem; readonly solution: Solution } | undefined)[];
  /** Absent after a fault. */
  readonly end?: ScriptEnd;
}

export interface SolvedInstance extends Instance {
  /** The script's own solution of the problem, before any handle is set. */
  readonly solution?: Solution;
  /** Of the script's whole run. */
  readonly seconds?: number;
}

/** Throws `Stopped`. */
export function recordRun(script: LoadedModel, options: SolveOptions, watch: Watch, hooks?: RunHooks): Recording {
  const solves: Recording['solves'][number][] = [];
  const notes: Diagnostic[] = [];
  const sizeOf = (problem?: Problem): number =>
    problem ? problem.matrix.value.length + 4 * problem.variables.count : 0;
  let [size, first] = [0, 0];
  const onSolve: RunHooks['onSolve'] = (problem, solution) => {
    solves.push({ problem: { ...problem, start: solution.point?.x ?? problem.start }, solution });
    for (size += sizeOf(problem); size > MOST_KEPT && first < solves.length - 1; solves[first++] = undefined)
      size -= sizeOf(solves[first]?.problem);
  };
  let end: ScriptEnd | undefined;
  const result = runScript(script, options, watch, {
    ...hooks,
    onSolve,
    onNote: (note) => notes.push(note),
    onEnd: (own) => (end = own),
  });
  watch.check();
  if (result.status) throw new Stopped('time', result.message);
  return { result, notes, solves, end };
}

/** The first statement that writes a file. */
export function firstWriteIn(script: LoadedModel): Span | undefined {
  const { trees = [] }: Partial<SaddleModel> = script;
  return trees
    .flatMap(({ statements }) => [...allStatements(statements)])
    .find(
      ({ statement }) =>
        statement.kind === 'write-table' ||
        (statement.kind === 'table' && statement.direction === 'OUT') ||
        ('redirection' in statement && statement.redirection),
    )?.statement.span;
}

type Shows = Pick<AnswerOptions, 'show' | 'plot'>;

/** A model that is to show what it computes after its solve must be run through, as one with several solves is. */
export function showing(model: LoadedModel, { show, plot }: Shows): LoadedModel {
  const isLate = nameIn([show ?? [], plot ?? []].flat().join(), model.computedLate ?? []) !== undefined;
  return isLate ? extended(model, { solvesOften: true }) : model;
}

/**
 * The model that a question is about. A script's is run again for each new value of a parameter. `known` is a run
 * with the question's own values, whose output and faults the caller shows. Throws `InputError`.
 */
export function posed(model: LoadedModel, question: Question & Shows, known?: Recording): LoadedModel {
  if (known ? known.solves.length === 0 : !showing(model, question).solvesOften) return model;
  if (splitList(question.objective).length > 0)
    throw new InputError("A script with several solves chooses its own objectives, with 'objective NAME;'.");
  const span = firstWriteIn(model);
  const message = "No file is written, so those on disk may be older. 'saddle run' writes them.";
  const unwritten: Diagnostic[] = span ? [{ severity: 'warning', code: 'no-file-output', message, span }] : [];
  const keyOf = (set: InstanceOptions['set'] = new Map(), exact = false): string => JSON.stringify([[...set], exact]);
  let last = known && { key: keyOf(new Map(Object.entries(question.set ?? {}))), run: known };
  const instantiate = ({ set, live = [], relax, exact, watch = UNWATCHED }: InstanceOptions = {}): SolvedInstance => {
    const key = keyOf(set, exact);
    if (last?.key !== key) {
      const { tolerance, gap, interior, global, solver, fix, plan, soften } = question;
      const options = {
        set: Object.fromEntries(set ?? []),
        relax,
        tolerance,
        gap,
        interior,
        global,
        solver,
        fix,
        plan,
        soften,
      };
      const run = recordRun(model, options, watch, { exact });
      if (!known && run.notes.some(isError)) throw new InputError(run.notes);
      last = { key, run };
    }
    const { solves, notes, result, end } = last.run;
    if (solves.length === 0) return model.instantiate({ set, live, relax, exact, watch });
    if (!known && (question.solve ?? 0) > solves.length)
      throw new InputError(`The script makes ${solves.length} solves, so there is no solve ${question.solve}.`);
    const chosen = solves[Math.min(question.solve ?? Infinity, solves.length) - 1];
    if (!chosen) throw new InputError('Only the last solves of so long a script are kept. Choose a later one.');
    const described = live.length > 0 ? model.instantiate({ set, live, relax, watch }).problem.parameters : [];
    const parameters = described.map((each) => ({ ...each, role: 'structural' as const, isWhole: !!each.isWhole }));
    return {
      problem: { ...chosen.problem, parameters },
      ...(chosen === solves.at(-1) && end?.(chosen.problem)),
      solution: chosen.solution,
      seconds: result.seconds.solve,
      diagnostics: known ? [] : [...notes, ...unwritten],
      output: () => (known ? '' : result.output),
    };
  };
  const { mayBeDiscrete, hasChecks, hasWholeParameters, declaredParameters } = model;
  return asLoaded(
    { diagnostics: [], mayBeDiscrete, hasChecks, hasWholeParameters, declaredParameters, instantiate },
    model,
  );
}
