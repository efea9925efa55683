import type * as vscode from 'vscode';
import { registerCommands } from './commands';
import { type Language, startLanguage } from './language';
import { adoptFiles } from './languages';
import { Panels } from './panels';

let language: Language | undefined;

export function activate(context: vscode.ExtensionContext): void {
  language = startLanguage(context);
  const services = { extension: context.extensionUri, storage: context.globalStorageUri, language };
  const panels = new Panels(services);
  context.subscriptions.push(panels, adoptFiles(context), ...registerCommands(panels, services));
}

export function deactivate(): Promise<void> | undefined {
  return language?.stop();
}
