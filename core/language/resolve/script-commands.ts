import { nearest } from '../../base/suggest';
import type { Command, Expression, Reference } from '../syntax/tree';
import { resolveReference } from './references';
import { type Scope } from './scope';
import { resolveData, resolveValue } from './shapes';

/** A bare word that names nothing is the file's own name. */
export function resolveFileName(scope: Scope, file: Expression): void {
  if (file.kind !== 'reference' || scope.find(file.name.text)) resolveValue(scope, file);
}

function resolveProblemName(scope: Scope, { name, subscripts }: Reference): void {
  for (const subscript of subscripts) resolveData(scope, subscript, 'a subscript');
  if (name.text === 'Initial' || scope.found.problems.has(name.text) || scope.find(name.text)?.kind === 'objective')
    return;
  scope.misspelt(
    'unknown-name',
    `There is no problem '${name.text}'.`,
    name,
    nearest(name.text, scope.found.problems.keys()),
  );
}

export function resolveScriptCommand(scope: Scope, command: Command): void {
  const { found } = scope;
  switch (command.kind) {
    case 'solve':
    case 'choose-problem':
      return command.problem && resolveProblemName(scope, command.problem);
    case 'option':
      return command.settings.forEach(({ value }) => resolveValue(scope, value));
    case 'close':
      return command.file && resolveFileName(scope, command.file);
    case 'suffix':
      return void found.suffixes.add(command.name.text);
    case 'output-table':
      found.tables.set(command.name.text, command);
      for (const arg of command.args) resolveValue(scope, arg);
      for (const { value } of command.columns) {
        if (value.kind === 'reference') resolveReference(scope, value, true);
        else resolveValue(scope, value);
      }
      return;
    case 'read-table':
    case 'write-table': {
      const { name } = command;
      if (command.kind === 'write-table') scope.note('readsResults');
      return void (
        found.tables.has(name.text) ||
        scope.misspelt(
          'unknown-name',
          `There is no table '${name.text}'.`,
          name,
          nearest(name.text, found.tables.keys()),
        )
      );
    }
    case 'reset':
      if (found.entities.size === 0) return;
      scope.found = { ...found, entities: new Map(), problems: new Map(), tables: new Map() };
      found.resets.set(command, scope.found);
  }
}
