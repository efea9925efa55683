import * as vscode from 'vscode';
import { registerTools } from './assistant/tools';
import { registerCommands } from './commands';
import { type Language, startLanguage } from './language';
import { adoptFiles } from './languages';
import { warmUpSpare } from './model-worker';
import { Panels } from './panels';

let language: Language | undefined;

/** Lets the first check of a model finish. */
const WARM_UP_AFTER_MS = 2000;

function warmUpOnFirstModel(): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const consider = (editor = vscode.window.activeTextEditor): void => {
    if (editor?.document.languageId === 'saddle') timer ??= setTimeout(warmUpSpare, WARM_UP_AFTER_MS);
  };
  consider();
  return vscode.Disposable.from(vscode.window.onDidChangeActiveTextEditor(consider), {
    dispose: () => clearTimeout(timer),
  });
}

export function activate(context: vscode.ExtensionContext): void {
  language = startLanguage(context);
  const services = { extension: context.extensionUri, storage: context.globalStorageUri, language };
  const panels = new Panels(services);
  context.subscriptions.push(
    panels,
    adoptFiles(context),
    warmUpOnFirstModel(),
    ...registerCommands(panels, services),
    ...registerTools(language),
  );
}

export function deactivate(): Promise<void> | undefined {
  return language?.stop();
}
