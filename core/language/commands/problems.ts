import type { ScriptHost, SolveOutcome } from '../../model/script-host';
import type { Interpreter } from '../evaluate/interpreter';
import type { Expansion } from '../evaluate/results';
import { solverOptions } from '../evaluate/solver-options';
import { solvedForm } from '../expand/logic';
import { fault } from '../fault';
import { isKind } from '../resolve/symbols';
import type { Environ, ProblemChoice, ProblemReset, ProblemStatement, Reference, Solve } from '../syntax/tree';

// The commands that declare, choose and solve problems.

/** `solve NAME;` may also name an objective. */
export function chooseProblem(interpreter: Interpreter, { name, subscripts, span }: Reference): void {
  const { problems, resolution, compile } = interpreter;
  const tuple = compile.tuple(subscripts)();
  const statement = resolution.problems.get(name.text);
  const objective = statement ? undefined : interpreter.named(name.text);
  const loop = statement?.kind === 'problem' && statement.indexing && compile.loop(statement.indexing);
  if (loop && (tuple.length !== loop.cells.length || loop.bind(tuple)))
    throw fault('out-of-domain', `'${name.text}' has no problem with these subscripts.`, span);
  if (isKind(objective, 'objective')) problems.current.objective = { store: interpreter.store(objective), tuple };
  else problems.current = problems.named(name.text, tuple);
  interpreter.problemChanged();
}

export function performProblemCommand(
  interpreter: Interpreter,
  statement: ProblemStatement | ProblemChoice | ProblemReset | Environ,
  write: (text: string) => void,
): void {
  const { problems, compile } = interpreter;
  switch (statement.kind) {
    case 'problem':
      problems.declare(statement.name.text, statement.environ?.text);
      if (statement.indexing) return;
      problems.current = problems.named(statement.name.text, []);
      problems.current.reset(statement);
      break;
    case 'choose-problem':
      return statement.problem
        ? chooseProblem(interpreter, statement.problem)
        : write(`problem ${problems.current.name};\n`);
    case 'reset-problem': {
      const { name, subscripts = [] } = statement.problem ?? {};
      problems.named(name?.text ?? 'Current', compile.tuple(subscripts)()).reset();
      break;
    }
    case 'environ': {
      const settings = problems.settingsOf(statement.name.text);
      if (statement.source) settings.reset(problems.settingsOf(statement.source.text));
      else problems.current.settings = settings;
    }
  }
  interpreter.problemChanged();
}

/** Hands the current problem to the host, with what the script's options ask of a solver. */
export function requestSolve(
  interpreter: Interpreter,
  expansion: Expansion,
  host: ScriptHost,
  { span }: Solve,
): SolveOutcome {
  const { settings, environment } = interpreter;
  const [problem, { goals }] = [solvedForm(interpreter, expansion), expansion];
  const { gap, timeLimit, unsupported } = solverOptions(settings);
  if (unsupported) throw fault('unsupported', `Saddle does not support the solver's option '${unsupported}'.`, span);
  if (host.isExplicit && !/saddle/i.test(settings.get('solver') ?? '')) {
    const message = 'The script names another solver. Saddle solves its problems itself.';
    host.note({ severity: 'info', code: 'option-ignored', message, span: { file: span.file, start: 0, end: 0 } });
  }
  return host.solve({ problem, name: environment.name, goals, gap, timeLimit });
}
