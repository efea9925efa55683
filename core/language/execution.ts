import { InputError, isError } from '../base/diagnostic';
import type { Span } from '../base/source';
import type { InstanceOptions } from '../model/model';
import type { ScriptHost, SolveOutcome } from '../model/script-host';
import { compileAssignment } from './commands/assign';
import { compileCheck } from './commands/check';
import { type Action, compileControl } from './commands/control';
import { compileRead, OpenInputs, writeTable } from './commands/files';
import { compileFileName, Output } from './commands/output';
import { compilePrint } from './commands/print';
import { loadData, override, validateData } from './data/load';
import { entityOf, loadStatement } from './data/statements';
import { loadTable, readNamedFile } from './data/table';
import { compilerFor } from './evaluate/compile';
import { Environment } from './evaluate/environment';
import { Interpreter } from './evaluate/interpreter';
import type { Expansion } from './evaluate/results';
import { type RowStore } from './evaluate/stores/row';
import { textOfAtom } from './evaluate/values';
import { gatherColumnTerms } from './expand/column-terms';
import { type LiveEntry, makeLive } from './expand/live';
import { expand } from './expand/problem';
import { assignmentsIn } from './expand/roles';
import { fault } from './fault';
import type { Program } from './program';
import { type Entity, isKind, type Resolution } from './resolve/symbols';
import { entryName, parseEntryName } from './sets/names';
import type { Tuple } from './sets/set';
import { parse } from './syntax/parse';
import {
  type Branch,
  type DataReset,
  type DataStatement,
  type Declaration,
  isDeclaration,
  type Name,
  type OutputTable,
  type Solve,
  type Statement,
  type TableStatement,
} from './syntax/tree';
import { bareNamesOf } from './syntax/walk';

/** The script has reached `end`, `quit` or `exit`. */
class Ended extends Error {}

/** One run of a program's statements, in order. `solve` is one of them, and calls the host. */
export class Execution {
  interpreter: Interpreter;
  readonly output: Output;
  private readonly settings = new Map<string, string>();
  private readonly inputs: OpenInputs;
  private readonly environments = new Map<string, Environment>();
  /** As in AMPL, each is tested at every solve. */
  private checks: (() => undefined)[] = [];

  /** `live` entries are read as formulas. */
  constructor(
    private readonly program: Program,
    private readonly options: InstanceOptions,
    public host: ScriptHost,
    private readonly live: readonly LiveEntry[] = [],
  ) {
    this.output = new Output(host);
    this.inputs = new OpenInputs(program.reader);
    this.interpreter = this.interpreterFor(program.resolution);
    if (program.isScript) return;
    for (const statement of program.declarations) this.declare(statement);
    loadData(this.interpreter, program, program.data);
    makeLive(this.interpreter, live);
    // Faults in the data are better named before a command trips over them, unless a command may yet mend them.
    if (assignmentsIn(program.statements).length === 0) validateData(this.interpreter);
  }

  /** Throws `InputError`, `Stopped`, and whatever the host throws. */
  run(statements: readonly Statement[]): void {
    try {
      this.runEach(statements);
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
    } finally {
      for (const note of this.interpreter.notes.splice(0)) this.host.note(note);
    }
  }

  /** The current problem, with its data checked. */
  expansion(span: Span): Expansion {
    validateData(this.interpreter);
    for (const check of this.checks) check();
    return this.interpreter.results.expansion(span);
  }

  accept(outcome: SolveOutcome, expansion: Expansion): void {
    const { interpreter } = this;
    interpreter.results.accept(outcome, expansion, (entity) => interpreter.store(entity) as RowStore);
    interpreter.valuesChanged();
    interpreter.budget.renew();
    if (!this.program.isScript) this.checks = [];
  }

  private runEach(statements: readonly Statement[]): void {
    for (const statement of statements) this.compile(statement, false)();
  }

  private interpreterFor(resolution: Resolution): Interpreter {
    const expander = {
      problem: (self: Interpreter) => expand(self, this.program.trees[0].file),
      columnTerms: gatherColumnTerms,
    };
    const interpreter = new Interpreter(resolution, this.options, compilerFor, expander, this.settings);
    this.environments.clear();
    this.environments.set(interpreter.environment.name, interpreter.environment);
    this.checks = [];
    return interpreter;
  }

  private compile(statement: Statement, isNested: boolean): Action {
    const { interpreter, output, program } = this;
    switch (statement.kind) {
      case 'let':
      case 'fix':
      case 'unfix':
      case 'drop':
      case 'restore':
      case 'choose':
        return compileAssignment(interpreter, statement, isNested);
      case 'display':
      case 'print':
      case 'printf':
      case 'expand':
      case 'show':
        return compilePrint(interpreter, statement, output, program.isScript);
      case 'check': {
        const check = compileCheck(interpreter, statement);
        const isOfData = !isNested && !interpreter.results.outcome;
        return isOfData ? () => void this.checks.push(check) : check;
      }
      case 'read':
        return compileRead(interpreter, statement, this.inputs);
      case 'break':
      case 'continue':
        return () => statement;
      case 'for':
      case 'repeat':
      case 'branch':
        return compileControl(interpreter, statement, (inner) => this.compile(inner, true));
      case 'include':
        // At the top level, each statement is compiled only when its turn comes, since a `reset;` may come first.
        if (isNested) return this.compile(blockOf(this.includedBy(statement), statement.span), true);
    }
    return () => void this.perform(statement);
  }

  private includedBy(statement: Statement): readonly Statement[] {
    return (this.program.included.get(statement)?.statements ?? []).filter(({ kind }) => kind !== 'end');
  }

  private perform(statement: Statement): void {
    const { interpreter, program } = this;
    const { compile, resolution } = interpreter;
    if (isDeclaration(statement)) return this.declare(statement);
    switch (statement.kind) {
      case 'solve':
        return this.solve(statement);
      case 'include':
        return this.runEach(this.includedBy(statement));
      case 'data-file':
        return statement.computed
          ? this.runDataFile(textOfAtom(compile.atom(statement.computed)()), statement.span)
          : this.runEach(this.includedBy(statement));
      case 'data':
      case 'table':
        return program.waitingTables.has(statement) ? undefined : this.load(statement);
      case 'output-table':
        return program.waitingTables.has(statement) ? undefined : this.writeTable(statement);
      case 'read-table':
      case 'write-table': {
        const table = resolution.tables.get(statement.name.text);
        if (table?.kind === 'output-table' && statement.kind === 'write-table') this.writeTable(table);
        if (table?.kind === 'table' && statement.kind === 'read-table' && program.isScript) this.load(table, true);
        return;
      }
      case 'reset-data':
      case 'update-data':
        return this.resetData(statement);
      case 'reset':
        for (const note of interpreter.notes.splice(0)) this.host.note(note);
        if (resolution.resets.has(statement))
          this.interpreter = this.interpreterFor(resolution.resets.get(statement) as Resolution);
        return;
      case 'problem':
        return statement.indexing ? undefined : this.choose(statement.name, []);
      case 'choose-problem':
        return this.choose(statement.problem.name, compile.tuple(statement.problem.subscripts)());
      case 'option':
        for (const { name, value } of statement.settings) this.settings.set(name, textOfAtom(compile.atom(value)()));
        return interpreter.problemChanged();
      case 'close': {
        const path = statement.file && compileFileName(interpreter, statement.file)();
        this.inputs.close(path);
        return this.output.close(path);
      }
      case 'end':
        if (program.isScript) throw new Ended();
    }
  }

  private declare({ name }: Declaration): void {
    const { interpreter } = this;
    const entity = interpreter.resolution.entities.get(name.text) as Entity;
    interpreter.declare(entity);
    if (!this.program.isScript) return;
    for (const [written, value] of this.options.set ?? [])
      if (parseEntryName(written)?.name === name.text) override(interpreter, written, value);
    if (this.live.some((entry) => entry.entity === entity)) makeLive(interpreter, this.live, entity);
  }

  private load(statement: DataStatement | TableStatement, replaces = false): void {
    const { interpreter } = this;
    const entities = bareNamesOf(statement).map((name) => entityOf(interpreter, name));
    if (replaces) for (const entity of entities) interpreter.updatable.add(entity);
    if (statement.kind === 'data') loadStatement(interpreter, statement, () => false);
    else loadTable(interpreter, statement, this.program.reader);
    for (const entity of entities) interpreter.changed(entity);
  }

  private runDataFile(path: string, span: Span): void {
    const { statements, diagnostics } = parse(readNamedFile(this.program.reader, path, span), 'data');
    if (diagnostics.some(isError)) throw new InputError(diagnostics);
    const other = statements.find(({ kind }) => !['data', 'data-section', 'end'].includes(kind));
    if (other) throw fault('misplaced', 'A file whose name is worked out may hold only data.', other.span);
    for (const statement of statements) if (statement.kind === 'data') this.load(statement);
  }

  private resetData({ kind, names }: DataReset): void {
    const { interpreter } = this;
    for (const entity of names.length > 0 ? names.map((name) => entityOf(interpreter, name)) : interpreter.entities) {
      if (kind === 'update-data') interpreter.updatable.add(entity);
      else interpreter.store(entity).clear();
      interpreter.changed(entity);
    }
  }

  private writeTable(table: OutputTable): void {
    if (this.host.writeFile) writeTable(this.interpreter, table, this.output);
  }

  private choose(name: Name, tuple: Tuple): void {
    const { interpreter } = this;
    const statement = interpreter.resolution.problems.get(name.text);
    const key = entryName(name.text, tuple);
    const objective = interpreter.resolution.entities.get(name.text);
    if (!statement && isKind(objective, 'objective'))
      interpreter.environment.objective = { store: interpreter.row(objective), tuple };
    else
      interpreter.environment =
        this.environments.get(key) ?? new Environment(interpreter, key, statement && { statement, tuple });
    this.environments.set(interpreter.environment.name, interpreter.environment);
    interpreter.problemChanged();
  }

  private solve({ problem, span }: Solve): void {
    const { interpreter } = this;
    if (problem) this.choose(problem.name, interpreter.compile.tuple(problem.subscripts)());
    // The last solve has moved the starts.
    if (interpreter.results.outcome) interpreter.problemChanged();
    const expansion = this.expansion(span);
    for (const note of [...interpreter.notes.splice(0), ...expansion.notes]) this.host.note(note);
    const outcome = this.host.solve(expansion.problem, interpreter.environment.name, this.settings);
    this.accept(outcome, expansion);
  }
}

function blockOf(statements: readonly Statement[], span: Span): Branch {
  return {
    kind: 'branch',
    span,
    condition: { kind: 'number', span, value: 1, text: '1' },
    then: statements,
    otherwise: [],
  };
}
