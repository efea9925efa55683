import { type Diagnostic, formatDiagnostic, InputError } from '../base/diagnostic';
import { UNWATCHED, type Watch } from '../base/watch';
import { evaluator } from '../model/expression/evaluate';
import type { Expr } from '../model/expression/expression';
import type { Instance, InstanceOptions } from '../model/model';
import type { ScriptHost, SolveOutcome } from '../model/script-host';
import { computedLate, nameIn } from './computed';
import { exprOf } from './evaluate/values';
import { Execution } from './execution';
import { chooseLive, type LiveEntry, makeLive } from './expand/live';
import { solvedForm } from './expand/logic';
import { objectivesOf } from './expand/objective';
import { requirementsOf } from './expand/requirements';
import { assignmentsIn } from './expand/roles';
import { dataEntries, definedExpressions, preview } from './inspect';
import type { Program } from './program';
import { holdsSolve } from './schedule';
import { axesOf, indexedParameters, parseExpression, readExpression, readSeries } from './series';
import { entryName } from './sets/names';
import type { ObjectiveDeclaration, Statement } from './syntax/tree';

// A model as the commands see it: the problem at its first `solve`, and what it prints given a solution of that.

/** The run has come to a `solve` that it is not to carry out. */
class AtSolve extends Error {}

/** A run up to a `solve`, with what it has printed and noted. */
class PartialRun implements ScriptHost {
  readonly execution: Execution;
  readonly notes: Diagnostic[] = [];
  text = '';
  /** The answer to the next `solve`. Without one, the run stops there. */
  answer?: SolveOutcome;

  constructor(program: Program, options: InstanceOptions, live: readonly LiveEntry[]) {
    this.execution = new Execution(program, options, this, live);
  }

  solve(): SolveOutcome {
    const outcome = this.answer;
    this.answer = undefined;
    if (!outcome) throw new AtSolve();
    return outcome;
  }

  print(text: string): void {
    this.text += text;
  }

  note(diagnostic: Diagnostic): void {
    this.notes.push(diagnostic);
  }

  run(statements: readonly Statement[]): this {
    try {
      this.execution.run(statements);
    } catch (error) {
      if (!(error instanceof AtSolve)) throw error;
    }
    return this;
  }
}

export function instantiate(program: Program, options: InstanceOptions): Instance {
  const { statements, trees, resolution } = program;
  const at = statements.findIndex(holdsSolve);
  const head = statements.slice(0, at < 0 ? undefined : at + 1);
  let first = new PartialRun(program, options, []).run(statements);
  const goal =
    options.outerGoal === undefined ? undefined : parseExpression(first.execution.interpreter, options.outerGoal);
  const live = chooseLive(first.execution.interpreter, head, trees[0].statements.find(holdsSolve), goal);
  if (live.length > 0) {
    // Only now is it known which entries are live, so assignments that may have read them are made again.
    const readsLive = assignmentsIn(program.isScript ? trees.flatMap((tree) => tree.statements) : head).some(
      ({ statement }) => statement.value && statement.value.kind !== 'number',
    );
    if (readsLive) first = new PartialRun(program, options, live).run(statements);
    else makeLive(first.execution.interpreter, live);
  }

  const { execution, text: printed } = first;
  const { interpreter } = execution;
  const expansion = execution.expansion({ file: trees[0].file, start: 0, end: 0 });
  const report = statements.slice(at + 1);
  const isPlainReport =
    !program.isScript &&
    statements[at].kind === 'solve' &&
    !report.some((each) => resolution.effects.assigns.has(each) || holdsSolve(each));

  /** An error in the report must not cost the solution, so it becomes the report's last line. */
  const outputAt = (outcome: SolveOutcome, watch: Watch): string => {
    if (isPlainReport && report.length === 0) return printed;
    // A report that changes nothing can go on from the `solve`. Any other gets a run of its own.
    const run = isPlainReport ? first : new PartialRun(program, { ...options, watch }, []);
    try {
      if (isPlainReport) execution.accept(outcome, expansion);
      Object.assign(run, isPlainReport ? { text: printed } : { answer: outcome });
      return run.execution.interpreter.budget.aside(watch, () => run.run(isPlainReport ? report : statements).text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { text } = run;
      return `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${error.diagnostics.map(formatDiagnostic).join('\n')}\n`;
    }
  };

  const aside = <T>(action: () => T): T => interpreter.budget.aside(UNWATCHED, action);
  const defined = (): [string, Expr][] => aside(() => definedExpressions(interpreter));
  return {
    problem: { ...solvedForm(interpreter, expansion), parameters: live.map(({ description }) => description) },
    diagnostics: [
      ...new Map([...first.notes, ...expansion.notes].map((note) => [formatDiagnostic(note), note])).values(),
    ],
    goals: expansion.goals,
    output: (outcome, watch) => (outcome ? outputAt(outcome, watch ?? UNWATCHED) : printed),
    readExpression: (text) => aside(() => readExpression(interpreter, text)),
    requirements: () => aside(() => requirementsOf(interpreter, head, live)),
    readSeries(text) {
      const late = nameIn(text, computedLate(program));
      if (late) throw new InputError(`'${late}' is computed after the solve. To show it, run the model as a script.`);
      return aside(() => readSeries(interpreter, text));
    },
    axesOf: (name) => axesOf(interpreter, interpreter.resolution.entities.get(name)?.declaration.indexing),
    indexedParameters: () => indexedParameters(interpreter),
    objectives: () =>
      aside(() => [...objectivesOf(interpreter)]).map(({ store, tuple }) => ({
        name: entryName(store.entity.name.text, tuple),
        sense: (store.entity.declaration as ObjectiveDeclaration).sense,
        isDiscrete: !options.relax,
        root: () => aside(() => exprOf(store.body(tuple, store.entity.name.span))),
      })),
    definedValues({ x }) {
      const valueOf = evaluator(x, interpreter.parameterValues);
      return defined().map(([name, root]) => [name, valueOf(root)]);
    },
    definedExpressions: defined,
    dataEntries: () => dataEntries(interpreter, head),
    preview: (name, most) => aside(() => preview(interpreter, name, most)),
  };
}
