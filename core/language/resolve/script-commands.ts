import { nearest } from '../../base/suggest';
import type { Command, Expression, Name, Reference } from '../syntax/tree';
import { isProblem } from './references';
import { removeEntities } from './removal';
import { type Scope } from './scope';
import { resolveData, resolveValue } from './shapes';
import { resolveTableAccess } from './tables';
import { isKind } from './symbols';

/** A bare word is the file's own name, unless it is an index or a parameter that holds text. */
export function resolveFileName(scope: Scope, file: Expression): void {
  const isBare = file.kind === 'reference' && file.subscripts.length === 0 && !file.name.text.startsWith('$');
  const symbol = isBare ? scope.find(file.name.text) : undefined;
  const holdsText = symbol?.kind === 'dummy' || (isKind(symbol, 'param') && symbol.declaration.symbolic);
  if (!isBare || holdsText) resolveValue(scope, file);
}

function resolveEnvironmentName(scope: Scope, name: Name | undefined): void {
  if (!name || isProblem(scope, name.text) || scope.found.environments.has(name.text)) return;
  const meant = nearest(name.text, [...scope.found.problems.keys(), ...scope.found.environments]);
  scope.misspelt(`There is no problem or environment '${name.text}'.`, name, meant);
}

function resolveProblemName(scope: Scope, { name, subscripts }: Reference): void {
  for (const subscript of subscripts) resolveData(scope, subscript, 'a subscript');
  if (isProblem(scope, name.text) || scope.find(name.text)?.kind === 'objective') return;
  scope.misspelt(`There is no problem '${name.text}'.`, name, nearest(name.text, scope.found.problems.keys()));
}

export function resolveScriptCommand(scope: Scope, command: Command): void {
  const { found } = scope;
  switch (command.kind) {
    case 'solve':
    case 'choose-problem':
    case 'reset-problem': {
      const { kind, problem } = command;
      if (!problem) return;
      const isNew = !isProblem(scope, problem.name.text) && !scope.find(problem.name.text);
      if (kind === 'choose-problem' && isNew && problem.subscripts.length === 0)
        found.problems.set(problem.name.text, command);
      return resolveProblemName(scope, problem);
    }
    case 'option':
      for (const { owner, name, values } of command.settings) {
        resolveEnvironmentName(scope, owner);
        for (const part of [name, ...values]) resolveValue(scope, part);
      }
      return;
    case 'environ':
      resolveEnvironmentName(scope, command.source);
      return void found.environments.add(command.name.text);
    case 'shell':
      return command.parts.forEach((part) => resolveFileName(scope, part));
    case 'close':
    case 'remove':
      return command.files.forEach((file) => resolveFileName(scope, file));
    case 'cd':
      return command.folder && resolveFileName(scope, command.folder);
    case 'quit':
      return void (command.status && resolveValue(scope, command.status));
    case 'suffix':
      return void found.suffixes.set(command.name.text, command);
    case 'delete':
    case 'purge': {
      const table = command.names.find(({ text }) => found.tables.has(text));
      if (table) return scope.error('unsupported', `Saddle does not support '${command.kind}' of a table.`, table.span);
      const names = command.names.filter(({ text }) => !found.problems.has(text));
      const entities = names
        .map((name) => scope.use(name))
        .filter((each) => each?.kind !== 'dummy' && each !== undefined);
      return removeEntities(scope, command, entities, command.span);
    }
    case 'read-table':
    case 'write-table':
      return resolveTableAccess(scope, command);
    case 'reset':
      if (found.entities.size === 0) return;
      scope.found = { ...found, entities: new Map(), problems: new Map(), environments: new Set(), tables: new Map() };
      found.resets.set(command, scope.found);
  }
}
