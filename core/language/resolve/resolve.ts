import {
  type Assignment,
  type Command,
  type DataStatement,
  type Declaration,
  type Expression,
  isDeclaration,
  type Loop,
  type Name,
  type Print,
  type Repeat,
  type Statement,
} from '../syntax/tree';
import type { Diagnostic } from '../../base/diagnostic';
import { nearest } from '../../base/suggest';
import type { SyntaxTree } from '../syntax/parse';
import { predefinedNamed } from './builtins';
import { resolveDeclaration } from './declarations';
import { shapeOf } from './expressions';
import { resolveIndexing } from './indexing';
import { resolveRepeatedItem } from './logic';
import { noteSuffixSet, resolveReference } from './references';
import { Scope } from './scope';
import { resolveFileName, resolveScriptCommand } from './script-commands';
import { commonDimension, resolveCondition, resolveExpression, resolveSet, resolveValue } from './shapes';
import { aKind, type Entity, KIND_NAMES, type Resolution } from './symbols';
import { resolveTable } from './tables';

const TARGETS: Record<Assignment['kind'], readonly Entity['kind'][]> = {
  let: ['param', 'var', 'set', 'constraint'],
  fix: ['var'],
  unfix: ['var'],
  drop: ['constraint', 'objective'],
  restore: ['constraint', 'objective'],
  choose: ['objective'],
};

/** What a script changes in the rules. */
export interface ResolveOptions {
  /** The trees of the files that statements name. Each is resolved in its statement's place. */
  readonly included?: ReadonlyMap<Statement, SyntaxTree>;
  /** In a script, declarations and data may stand anywhere. */
  readonly isScript?: boolean;
}

/** Finds what each name means, in a model's tree and then in those of its data files. Never throws. */
export function resolve(trees: readonly SyntaxTree[], options: ResolveOptions = {}): Resolution {
  const found: Resolution = {
    entities: new Map(),
    declared: new Map(),
    removed: new Map(),
    problems: new Map(),
    environments: new Set(),
    tables: new Map(),
    resets: new Map(),
    placeholders: new Map(),
    suffixes: new Map(),
    dummies: [],
    occurrences: [],
    symbols: new Map(),
    shapes: new Map(),
    generators: new Map(),
    draws: new Map(),
    effects: { assigns: new Set(), readsResults: new Set(), needsAmpl: new Set() },
    discrete: new Set(),
    diagnostics: [],
  };
  const declarations = new Map<string, Declaration>();
  for (const each of trees.flatMap(({ statements }) => statements).reverse())
    if (isDeclaration(each)) declarations.set(each.name.text, each);
  const scope = new Scope(
    found,
    shapeOf,
    declarations,
    new Set(trees.flatMap(({ refusedNames }) => [...refusedNames])),
  );
  const included = new Set(options.included?.values());
  const broken = new Set(trees.flatMap((tree) => [...tree.broken]));
  for (const tree of trees)
    if (!included.has(tree)) new StatementResolver(scope, broken, options).resolveAll(tree.statements);
  return found;
}

/** Resolves an outer objective against a model, and returns its errors. */
export function resolveGoal(model: Resolution, goal: Expression): Diagnostic[] {
  const scope = new Scope({ ...model, dummies: [], occurrences: [], diagnostics: [] }, shapeOf);
  scope.variables = 'unknown';
  resolveValue(scope, goal);
  return scope.found.diagnostics;
}

class StatementResolver {
  private afterSolve = false;
  private blockDepth = 0;
  private readonly loops: (string | undefined)[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly broken: ReadonlySet<Statement>,
    private readonly options: ResolveOptions,
  ) {}

  resolveAll(statements: readonly Statement[]): void {
    const { scope } = this;
    const { muted } = scope;
    for (const statement of statements) {
      scope.muted = muted || this.broken.has(statement);
      if (this.blockDepth === 0) scope.statement = statement;
      const isInput = statement.kind === 'table' && statement.direction !== 'OUT';
      const isDefinition = isDeclaration(statement) || isInput || ['data', 'data-file'].includes(statement.kind);
      const isTopLevelOnly = this.options.isScript
        ? ['tune', 'reset'].includes(statement.kind)
        : isDefinition || ['tune', 'end'].includes(statement.kind);
      const removes = statement.kind === 'delete' || statement.kind === 'purge' || 'replaces' in statement;
      if (removes && !this.options.isScript)
        scope.error('misplaced', 'Only a script can remove a declaration. Run this file as one.', statement.span);
      else if ((isTopLevelOnly || removes) && this.blockDepth > 0) {
        const advice = statement.kind === 'reset' ? " To read other data, write 'reset data;'." : '';
        scope.error('misplaced', `This statement cannot stand inside a loop or an 'if'.${advice}`, statement.span);
      }
      scope.nested(() => {
        if (isDeclaration(statement)) resolveDeclaration(scope, statement, this.afterSolve, this.options.isScript);
        else if (statement.kind === 'data') this.resolveDataStatement(statement);
        else this.resolveCommand(statement);
      });
    }
    scope.muted = muted;
  }

  private resolveCommand(command: Command): void {
    const { scope } = this;
    scope.variables = 'number';
    if ('indexing' in command && command.indexing) resolveIndexing(scope, command.indexing, command.span, 'loop');
    if ('redirection' in command && command.redirection) resolveFileName(scope, command.redirection.file);
    switch (command.kind) {
      case 'let':
      case 'fix':
      case 'unfix':
      case 'drop':
      case 'restore':
      case 'choose':
        return this.resolveAssignment(command);
      case 'check':
        return resolveCondition(scope, command.condition);
      case 'display':
      case 'print':
      case 'printf':
      case 'expand':
      case 'show':
        return this.resolvePrint(command);
      case 'for':
        return this.resolveLoop(command);
      case 'repeat':
        return this.resolveRepeat(command);
      case 'branch':
        resolveCondition(scope, command.condition);
        return this.resolveBlock([...command.then, ...command.otherwise]);
      case 'table':
        return resolveTable(scope, command, (name, kinds) => this.resolveReceiver(name, kinds));
      case 'tune':
        for (const target of command.over) this.resolveTarget(target, ['param'], true);
        scope.variables = 'unknown';
        return void (command.goal && resolveValue(scope, command.goal.body));
      case 'break':
      case 'continue': {
        const { kind, label, span } = command;
        if (label ? this.loops.includes(label) : this.loops.length > 0) return;
        return scope.error('misplaced', `'${kind}' belongs inside a loop${label ? ` named ${label}` : ''}.`, span);
      }
      case 'include':
      case 'data-file':
        if (command.kind === 'data-file' && command.computed) resolveValue(scope, command.computed);
        return this.resolveAll(this.options.included?.get(command)?.statements ?? []);
      case 'problem':
        scope.found.problems.set(command.name.text, command);
        if (command.environ) scope.found.environments.add(command.environ.text);
        for (const { indexing, target } of command.items) {
          scope.nested(() => {
            if (indexing) resolveIndexing(scope, indexing, command.span, 'loop');
            this.resolveTarget(target, ['var', 'constraint', 'objective'], true);
          });
        }
        return scope.note('assigns');
      case 'read':
        for (const arg of command.args) {
          resolveRepeatedItem(scope, arg, (target) => {
            if (target.kind === 'reference') this.resolveTarget(target, ['param', 'var'], false);
            else scope.error('wrong-type', 'Expected a parameter to read into.', target.span);
          });
        }
        resolveFileName(scope, command.file);
        return scope.note('assigns');
      case 'reset-data':
      case 'update-data':
        // A name with a formula may be reset, to draw its random numbers again.
        for (const name of command.names)
          if (scope.use(name)) this.expectKind(name, ['set', 'param', 'var', 'constraint']);
        return;
      default:
        if (command.kind === 'solve') this.afterSolve = true;
        if (command.kind === 'reset' && this.options.isScript) this.afterSolve = false;
        if (command.kind !== 'reset' || this.options.isScript) resolveScriptCommand(scope, command);
        else if (scope.found.entities.size > 0)
          scope.error('misplaced', "'reset;' would forget the model. Run this file as a script.", command.span);
    }
  }

  private resolveRepeat(command: Repeat): void {
    const { scope } = this;
    const { isInRepeat } = scope;
    scope.isInRepeat = true;
    if (command.before) resolveCondition(scope, command.before.condition);
    this.resolveLoop(command);
    scope.variables = 'number';
    if (command.after) resolveCondition(scope, command.after.condition);
    scope.isInRepeat = isInRepeat;
  }

  private resolveLoop({ label, body }: Loop | Repeat): void {
    this.loops.push(label);
    this.resolveBlock(body);
    this.loops.pop();
  }

  private resolveBlock(statements: readonly Statement[]): void {
    this.blockDepth++;
    this.resolveAll(statements);
    this.blockDepth--;
  }

  private resolvePrint({ kind, args }: Print): void {
    for (const arg of args) {
      if (kind === 'printf' && arg === args[0]) resolveValue(this.scope, arg);
      else if (kind === 'show' && arg.kind === 'reference' && !this.scope.find(arg.name.text)) continue;
      else if (kind !== 'print' && kind !== 'printf' && arg.kind === 'reference')
        this.scope.found.shapes.set(arg, resolveReference(this.scope, arg, true));
      else resolveExpression(this.scope, arg);
    }
  }

  private resolveAssignment({ kind, target, value }: Assignment): void {
    const { scope } = this;
    scope.note('assigns');
    const entity = this.resolveTarget(
      target,
      target.suffix ? ['var', 'constraint', 'objective'] : TARGETS[kind],
      !value && kind !== 'choose',
    );
    if (entity && value && !target.suffix) this.refuseComputed(entity, target.name);
    else if (entity?.isDefined && kind === 'fix')
      scope.error('wrong-type', `'${target.name.text}' is a defined variable, so it cannot be fixed.`, target.span);
    if (!value) return;
    if (!entity) resolveExpression(scope, value);
    else if (entity.kind === 'set') commonDimension(scope, entity.dimension, resolveSet(scope, value), value.span);
    else resolveValue(scope, value);
  }

  private resolveTarget(
    target: Assignment['target'],
    kinds: readonly Entity['kind'][],
    whole: boolean,
  ): Entity | undefined {
    const { scope } = this;
    if (resolveReference(scope, target, whole).kind === 'unknown') return undefined;
    if (target.suffix) noteSuffixSet(scope, target.suffix);
    // `_var[j]` and its kin stand for entries that are known only when the command runs.
    const numbered = scope.find(target.name.text) ? undefined : predefinedNamed(target.name.text)?.kind;
    return numbered && kinds.includes(numbered) ? undefined : this.expectKind(target.name, kinds);
  }

  private resolveDataStatement({ keyword, names, keySet }: DataStatement): void {
    if (keySet) this.resolveReceiver(keySet, ['set']);
    const valued = ['param', 'var', 'constraint'] as const;
    const kinds = keyword === 'json' ? (['set', ...valued] as const) : keyword === 'set' ? [keyword] : valued;
    for (const name of names) this.resolveReceiver(name, kinds);
  }

  private resolveReceiver(name: Name, kinds: readonly Entity['kind'][]): void {
    const { scope } = this;
    if (name.text === '') return;
    if (!scope.find(name.text)) {
      if (scope.isQuiet) return;
      const meant = nearest(name.text, scope.found.entities.keys());
      return scope.misspelt(`Here are data for '${name.text}', which the model does not declare.`, name, meant);
    }
    scope.use(name);
    const entity = this.expectKind(name, kinds);
    if (entity) this.refuseComputed(entity, name);
  }

  private expectKind({ text, span }: Name, kinds: readonly Entity['kind'][]): Entity | undefined {
    const symbol = this.scope.find(text);
    if (symbol && symbol.kind !== 'dummy' && kinds.includes(symbol.kind)) return symbol;
    const wanted = kinds
      .slice(0, 2)
      .map((kind) => KIND_NAMES[kind])
      .join(' or ');
    return void this.scope.error(
      'wrong-type',
      `Expected the name of a ${wanted}, but '${text}' is ${symbol ? aKind(symbol.kind) : 'predefined'}.`,
      span,
    );
  }

  private refuseComputed({ declaration }: Entity, { text, span }: Name): void {
    if ((declaration.kind !== 'set' && declaration.kind !== 'param') || !declaration.formula) return;
    const message = `'${text}' already has its value from its declaration. Write 'default' there in place of ':=' to let it change.`;
    this.scope.error('duplicate-value', message, span, {
      related: [{ span: declaration.formula.span, message: 'This is its value.' }],
    });
  }
}
