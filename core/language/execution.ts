import { InputError, isError } from '../base/diagnostic';
import type { Span } from '../base/source';
import { unless } from '../base/work';
import type { InstanceOptions } from '../model/model';
import type { ScriptHost, SolveOutcome } from '../model/script-host';
import { compileAssignment } from './commands/assign';
import { compileCheck } from './commands/check';
import { type Action, compileControl } from './commands/control';
import { compileRead, OpenInputs } from './commands/files';
import { compileOption } from './commands/option';
import { Output } from './commands/output';
import { compilePrint } from './commands/print';
import { chooseProblem, performProblemCommand, requestSolve } from './commands/problems';
import { compileFileName, compileWriter } from './commands/redirection';
import { RunFiles } from './commands/run-files';
import { SkippedEffects } from './commands/skipped-effects';
import { writeTable } from './commands/write-table';
import { loadData, override, validateData } from './data/load';
import { setSuffix } from './data/receivers';
import { entityOf, loadStatement } from './data/statements';
import { loadTable, readNamedFile } from './data/table';
import { eachTable } from './data/table-columns';
import { compilerFor } from './evaluate/compile';
import { Interpreter } from './evaluate/interpreter';
import { messageOf } from './evaluate/predefined';
import type { Expansion } from './evaluate/results';
import { RunState } from './evaluate/run-state';
import { Settings } from './evaluate/settings';
import { type RowStore } from './evaluate/stores/row';
import { textOfAtom } from './evaluate/values';
import { gatherColumnTerms } from './expand/column-terms';
import { type LiveEntry, makeLive } from './expand/live';
import { forEachEntry } from './expand/numbers';
import { expand } from './expand/problem';
import { assignmentsIn } from './expand/roles';
import { expandOwnRows } from './expand/rows';
import { fault, reasonOf } from './fault';
import { Folders } from './folders';
import type { Program } from './program';
import { type Entity, type Resolution } from './resolve/symbols';
import { parseEntryName } from './sets/names';
import { memberAt } from './sets/set';
import { parse } from './syntax/parse';
import {
  type Check,
  type DataReset,
  type DataStatement,
  type Declaration,
  type Include,
  isDeclaration,
  type Reference,
  type Solve,
  type Statement,
  type TableStatement,
} from './syntax/tree';
import { bareNamesOf, blockOf } from './syntax/walk';

/** The script has reached `end`, `quit` or `exit`. */
class Ended extends Error {}

/** One run of a program's statements, in order. `solve` is one of them, and calls the host. */
export class Execution {
  interpreter: Interpreter;
  readonly output: Output;
  private readonly state: RunState;
  private readonly inputs: OpenInputs;
  private readonly files?: RunFiles;
  private readonly skipped = new SkippedEffects();
  /** As in AMPL, each is tested at every solve. */
  private checks: (() => undefined)[] = [];
  /** Those that came after the last solve, and so are tested when the script ends. */
  private lateChecks: (() => undefined)[] = [];

  /** `live` entries are read as formulas. */
  constructor(
    private readonly program: Program,
    private readonly options: InstanceOptions,
    public host: ScriptHost,
    private readonly live: readonly LiveEntry[] = [],
  ) {
    this.files = host.files && new RunFiles(host.files, program, this.skipped);
    this.output = new Output(host, this.files);
    const reader = this.files?.watching(program.reader) ?? program.reader;
    const folders = new Folders(
      (path, namedIn) => {
        this.skipped.reading(path);
        return reader(path, namedIn);
      },
      program.trees[0].file,
      program.dialect,
    );
    this.state = new RunState(program.dialect, folders, host.files !== undefined);
    this.inputs = new OpenInputs(this.state.folders.read);
    const settings = new Settings(host.variables && new Map(Object.entries(host.variables)));
    this.interpreter = this.interpreterFor(program.resolution, settings);
    if (program.isScript) return;
    for (const statement of program.declarations) this.declare(statement);
    loadData(this.interpreter, { trees: program.trees, reader: this.state.folders.read }, program.data);
    makeLive(this.interpreter, live);
    // Faults in the data are better named before a command trips over them, unless a command may yet mend them.
    if (assignmentsIn(program.statements).length === 0) validateData(this.interpreter);
  }

  /** Throws `InputError`, `Stopped`, and whatever the host throws. */
  run(statements: readonly Statement[]): void {
    try {
      unless(Ended, () => {
        this.runEach(statements);
        for (const check of this.lateChecks) check();
      });
    } finally {
      for (const note of this.interpreter.notes.splice(0)) this.host.note(note);
    }
  }

  /** The current problem, with its data checked. */
  expansion(span: Span): Expansion {
    validateData(this.interpreter);
    this.testChecks();
    this.giveDeclaredSuffixes();
    return this.interpreter.results.expansion(span);
  }

  accept(outcome: SolveOutcome, expansion: Expansion): void {
    const { interpreter } = this;
    interpreter.results.accept(outcome, expansion, (entity) => interpreter.store(entity) as RowStore);
    this.state.solveSeconds += outcome.seconds;
    interpreter.valuesChanged();
    interpreter.budget.renew();
    if (!this.program.isScript) this.checks = [];
  }

  private testChecks(): void {
    this.lateChecks = [];
    for (const check of this.checks) check();
  }

  /** Gives each entry that has no value yet that of its declaration's `suffix` phrase. */
  private giveDeclaredSuffixes(): void {
    const { interpreter } = this;
    for (const entity of interpreter.entities) {
      for (const { name, value } of entity.declaration.suffixes ?? []) {
        const [atom, { members }] = [interpreter.compile.atom(value), interpreter.store(entity).domain];
        forEachEntry(interpreter, entity, members, (position) => {
          const tuple = memberAt(members, position);
          if (interpreter.suffixValues.get(`${entity.name.text}.${name.text}`)?.get(tuple) !== undefined) return;
          setSuffix(interpreter, entity, name.text, tuple, atom());
          interpreter.problemChanged();
        });
      }
    }
  }

  private runEach(statements: readonly Statement[]): void {
    for (const statement of statements) this.compile(statement, false)();
  }

  private interpreterFor(resolution: Resolution, settings: Settings): Interpreter {
    const expander = {
      problem: (self: Interpreter) => expand(self, this.program.trees[0].file),
      columnTerms: gatherColumnTerms,
      rows: expandOwnRows,
    };
    [this.checks, this.lateChecks] = [[], []];
    return new Interpreter(resolution, this.options, compilerFor, expander, this.state, settings);
  }

  /** In AMPL a check is a declaration. In MathProg one that follows the solve is part of the report. */
  private compileCheck(statement: Check, isNested: boolean): Action {
    const check = compileCheck(this.interpreter, statement);
    const isLate = this.interpreter.results.outcome !== undefined;
    if (isNested || (isLate && !(this.program.isScript && this.state.isAmpl))) return check;
    return () => {
      this.checks.push(check);
      if (isLate) this.lateChecks.push(check);
      return undefined;
    };
  }

  private writerOf(statement: Parameters<typeof compileWriter>[2]): (text: string) => void {
    return compileWriter(this.interpreter, this.output, statement);
  }

  private compile(statement: Statement, isNested: boolean): Action {
    const { interpreter, program } = this;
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
        return compilePrint(interpreter, statement, this.writerOf(statement), program.isScript);
      case 'option':
        return compileOption(interpreter, statement, this.writerOf(statement), this.host);
      case 'check':
        return this.compileCheck(statement, isNested);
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
        if (isNested && program.included.has(statement)) {
          const block = this.compile(blockOf(this.includedBy(statement), statement.span), true);
          return () => {
            this.requireCurrent(statement);
            return block();
          };
        }
    }
    return () => void this.perform(statement);
  }

  private includedBy(statement: Statement): readonly Statement[] {
    return (this.program.included.get(statement)?.statements ?? []).filter(({ kind }) => kind !== 'end');
  }

  /** False for a data file that was missing when the script was read, or that the run has written since. */
  private hasReadAhead(statement: Statement): boolean {
    const tree = this.program.included.get(statement);
    return tree !== undefined && (this.files?.claimSource(tree.file) ?? true);
  }

  /** For a file that was read before the run began. */
  private requireCurrent({ path, span }: Pick<Include, 'path' | 'span'>): void {
    try {
      this.skipped.reading(this.state.folders.pathOf(path));
    } catch (error) {
      throw fault('unreadable-file', reasonOf(error), span);
    }
  }

  private perform(statement: Statement): void {
    const { interpreter, program } = this;
    const { compile, resolution } = interpreter;
    if (isDeclaration(statement)) return this.declare(statement);
    switch (statement.kind) {
      case 'solve':
        return this.solve(statement);
      case 'include':
      case 'data-file':
        if (statement.kind === 'data-file' && statement.computed)
          return this.runDataFile(textOfAtom(compile.atom(statement.computed)(), true), statement.span);
        if (program.isScript) this.requireCurrent(statement);
        return !program.isScript || this.hasReadAhead(statement)
          ? this.runEach(this.includedBy(statement))
          : this.runDataFile(statement.path, statement.span);
      case 'data':
        return this.load(statement);
      case 'table':
        if (!program.directTables.has(statement)) return;
        return statement.direction === 'IN' ? this.readTable(statement) : this.writeTable(statement);
      case 'read-table':
      case 'write-table': {
        const table = resolution.tables.get(statement.table.name.text) as TableStatement;
        const isRead = statement.kind === 'read-table';
        if (isRead && program.data.includes(table)) return;
        const access = (): void =>
          isRead ? this.readTable(table, statement.table) : this.writeTable(table, statement.table);
        return statement.indexing ? compile.loop(statement.indexing).eachListed(access) : access();
      }
      case 'reset-data':
      case 'update-data':
        return this.resetData(statement);
      case 'reset':
        for (const note of interpreter.notes.splice(0)) this.host.note(note);
        this.close();
        if (resolution.resets.has(statement))
          this.interpreter = this.interpreterFor(resolution.resets.get(statement) as Resolution, interpreter.settings);
        return;
      case 'reset-options':
        interpreter.settings.reset();
        return interpreter.problemChanged();
      case 'reset-suffix':
        for (const key of interpreter.suffixValues.keys())
          if (statement.names.some(({ text }) => key.endsWith(`.${text}`))) interpreter.suffixValues.delete(key);
        return interpreter.problemChanged();
      case 'delete':
      case 'purge':
        return resolution.removed.get(statement)?.forEach((entity) => interpreter.remove(entity));
      case 'problem':
      case 'choose-problem':
      case 'reset-problem':
      case 'environ':
        return performProblemCommand(interpreter, statement, this.writerOf(statement));
      case 'check-all':
        return this.testChecks();
      case 'cd':
        if (statement.folder) return this.state.folders.change(compileFileName(interpreter, statement.folder)());
        return this.writerOf(statement)(`${this.state.folders.working || '.'}\n`);
      case 'close':
        if (statement.files.length === 0) return this.close();
        return statement.files.forEach((file) => this.close(compileFileName(interpreter, file)()));
      case 'remove':
        for (const file of statement.files) {
          const name = compileFileName(interpreter, file)();
          this.close(name);
          this.skipped.remove(this.state.folders.pathOf(name));
        }
        return;
      case 'shell': {
        const command = statement.parts.map((part) => compileFileName(interpreter, part)()).join(' ');
        return this.skipped.shell(command, (name) => this.state.folders.pathOf(name));
      }
      case 'quit': {
        const status = statement.status ? compile.number(statement.status)() : 0;
        if (status !== 0) throw fault('script-exit', `The script exits with the status ${status}.`, statement.span);
        throw new Ended();
      }
      case 'end':
        if (program.isScript) throw new Ended();
    }
  }

  /** All files, if none is named. */
  private close(name?: string): void {
    this.inputs.close(name);
    this.output.close(name && this.state.folders.pathOf(name));
  }

  private declare(declaration: Declaration): void {
    const { interpreter } = this;
    const { declared, removed } = interpreter.resolution;
    const entity = declared.get(declaration) as Entity;
    for (const earlier of removed.get(declaration) ?? []) interpreter.remove(earlier);
    interpreter.declare(entity);
    if (!this.program.isScript) return;
    for (const [written, value] of this.options.set ?? [])
      if (parseEntryName(written)?.name === entity.name.text) override(interpreter, written, value);
    if (this.live.some((entry) => entry.entity === entity)) makeLive(interpreter, this.live, entity);
  }

  private load(statement: DataStatement): void {
    const { interpreter } = this;
    loadStatement(interpreter, statement, () => false);
    for (const name of bareNamesOf(statement)) interpreter.changed(entityOf(interpreter, name));
  }

  /** What `read table` reads replaces older data. */
  private readTable(table: TableStatement, named?: Reference): void {
    const { interpreter } = this;
    eachTable(interpreter, table, named, () => {
      const input = loadTable(interpreter, table, this.state.folders.read, { replaces: named !== undefined });
      this.files?.noteTable(input);
    });
  }

  private runDataFile(path: string, span: Span): void {
    const { statements, diagnostics } = parse(
      readNamedFile(this.state.folders.read, path, span),
      'data',
      this.state.dialect,
    );
    if (diagnostics.some(isError)) throw new InputError(diagnostics);
    const other = statements.find(({ kind }) => !['data', 'data-section', 'end'].includes(kind));
    if (other) throw fault('misplaced', 'A file that only the run can find or make may hold only data.', other.span);
    for (const statement of statements) if (statement.kind === 'data') this.load(statement);
  }

  private resetData({ kind, names }: DataReset): void {
    const { interpreter } = this;
    for (const entity of names.length > 0 ? names.map((name) => entityOf(interpreter, name)) : interpreter.entities) {
      if (kind === 'update-data') interpreter.updatable.add(entity);
      else {
        interpreter.store(entity).clear();
        this.state.draws.forget(entity);
      }
      interpreter.changed(entity);
    }
  }

  private writeTable(table: TableStatement, named?: Reference): void {
    const { interpreter, files } = this;
    if (files) eachTable(interpreter, table, named, () => writeTable(interpreter, table, files));
  }

  private solve(statement: Solve): void {
    const { interpreter, host } = this;
    if (statement.problem) chooseProblem(interpreter, statement.problem);
    // The last solve has moved the starts.
    if (interpreter.results.outcome) interpreter.problemChanged();
    const expansion = this.expansion(statement.span);
    for (const note of [...interpreter.notes.splice(0), ...expansion.notes]) host.note(note);
    const outcome = requestSolve(interpreter, expansion, host, statement);
    this.accept(outcome, expansion);
    const { settings } = interpreter;
    if (host.isExplicit && settings.isOn('solver_msg')) this.writerOf(statement)(`${messageOf(outcome, settings)}\n`);
  }
}
