import * as vscode from 'vscode';
import { activate as activateAnywhere } from './extension';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): void {
  globalThis.SADDLE_FOLDER = `${vscode.Uri.joinPath(context.extensionUri, 'dist').toString(true)}/`;
  activateAnywhere(context);
}
