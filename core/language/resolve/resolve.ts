import type { Diagnostic } from '../../base/diagnostic';
import { nearest } from '../../base/suggest';
import type { SyntaxTree } from '../syntax/parse';
import {
  isDeclaration,
  type Assignment,
  type Command,
  type DataStatement,
  type Declaration,
  type Expression,
  type Name,
  type Print,
  type Statement,
} from '../syntax/tree';
import { resolveDeclaration } from './declarations';
import { shapeOf } from './expressions';
import { resolveIndexing } from './indexing';
import { resolveReference } from './references';
import { Scope } from './scope';
import { commonDimension, resolveCondition, resolveExpression, resolveSet, resolveValue } from './shapes';
import { aKind, KIND_NAMES, type Entity, type Resolution } from './symbols';

const TARGETS: Record<Assignment['kind'], readonly Entity['kind'][]> = {
  let: ['param', 'var', 'set', 'constraint'],
  fix: ['var'],
  unfix: ['var'],
  drop: ['constraint', 'objective'],
  restore: ['constraint', 'objective'],
  choose: ['objective'],
};

/** Finds what each name means, in a model's tree and then in those of its data files. Never throws. */
export function resolve(trees: readonly SyntaxTree[]): Resolution {
  const found: Resolution = {
    entities: new Map(),
    dummies: [],
    occurrences: [],
    symbols: new Map(),
    shapes: new Map(),
    generators: new Map(),
    draws: new Map(),
    effects: { assigns: new Set(), readsResults: new Set() },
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
  for (const tree of trees) new StatementResolver(scope, tree).resolveAll(tree.statements);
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
  private loopDepth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly tree: SyntaxTree,
  ) {}

  resolveAll(statements: readonly Statement[]): void {
    const { scope } = this;
    const { muted } = scope;
    for (const statement of statements) {
      scope.muted = muted || this.tree.broken.has(statement);
      if (this.blockDepth === 0) scope.statement = statement;
      const isTopLevelOnly =
        isDeclaration(statement) || ['data', 'data-file', 'table', 'tune', 'end'].includes(statement.kind);
      if (isTopLevelOnly && this.blockDepth > 0)
        scope.error('misplaced', "This statement cannot stand inside a 'for' or an 'if'.", statement.span);
      scope.nested(() => {
        if (isDeclaration(statement)) resolveDeclaration(scope, statement, this.afterSolve);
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
        return this.resolvePrint(command);
      case 'for':
        this.loopDepth++;
        this.resolveBlock(command.body);
        this.loopDepth--;
        return;
      case 'branch':
        resolveCondition(scope, command.condition);
        return this.resolveBlock([...command.then, ...command.otherwise]);
      case 'table':
        for (const arg of command.args) resolveValue(scope, arg);
        if (command.keySet) this.resolveReceiver(command.keySet, ['set']);
        return command.columns.forEach(({ name }) => this.resolveReceiver(name, ['param', 'var']));
      case 'tune':
        for (const target of command.over) this.resolveTarget(target, ['param'], true);
        scope.variables = 'unknown';
        return void (command.goal && resolveValue(scope, command.goal.body));
      case 'solve':
        this.afterSolve = true;
        if (this.blockDepth === 0) return;
        return scope.error(
          'unsupported',
          "Saddle does not support 'solve' inside a 'for' or an 'if'. To solve many times, sweep a parameter.",
          command.span,
        );
      case 'break':
      case 'continue':
        if (this.loopDepth === 0) scope.error('misplaced', `'${command.kind}' belongs inside a 'for'.`, command.span);
    }
  }

  private resolveBlock(statements: readonly Statement[]): void {
    this.blockDepth++;
    this.resolveAll(statements);
    this.blockDepth--;
  }

  private resolvePrint({ kind, args }: Print): void {
    for (const arg of args) {
      if (kind === 'printf' && arg === args[0]) resolveValue(this.scope, arg);
      else if (kind === 'display' && arg.kind === 'reference')
        this.scope.found.shapes.set(arg, resolveReference(this.scope, arg, true));
      else resolveExpression(this.scope, arg);
    }
  }

  private resolveAssignment({ kind, target, value }: Assignment): void {
    const { scope } = this;
    scope.note('assigns');
    const entity = this.resolveTarget(target, TARGETS[kind], !value && kind !== 'choose');
    if (entity && value) this.refuseComputed(entity, target.name);
    else if (entity?.isDefined)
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
    if (target.suffix)
      scope.error('unsupported', `Saddle does not support changing a suffix ('.${target.suffix.text}').`, target.span);
    return this.expectKind(target.name, kinds);
  }

  private resolveDataStatement({ keyword, names, keySet }: DataStatement): void {
    if (keySet) this.resolveReceiver(keySet, ['set']);
    for (const name of names) this.resolveReceiver(name, keyword === 'set' ? ['set'] : ['param', 'var', 'constraint']);
  }

  private resolveReceiver(name: Name, kinds: readonly Entity['kind'][]): void {
    const { scope } = this;
    if (name.text === '') return;
    if (!scope.find(name.text)) {
      if (scope.isQuiet) return;
      const meant = nearest(name.text, scope.found.entities.keys());
      return scope.misspelt(
        'unknown-name',
        `Here are data for '${name.text}', which the model does not declare.`,
        name,
        meant,
      );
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
