import * as vscode from 'vscode';
import { isModel } from './inputs';
import { ModelPanel } from './model-panel';
import type { Services } from './model-session';
import type { Restored } from './protocol';
import { unpack } from './wire';

const VIEW_TYPE = 'saddle.workbench';

/** The open panels, one for each model. */
export class Panels implements vscode.Disposable {
  private readonly byModel = new Map<string, ModelPanel>();
  private wasBusy = false;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (view, state) => this.restore(view, unpack(state)),
  });

  constructor(private readonly services: Services) {}

  /** The model that a command means: the one it was given, that of the active panel or editor, or the only one in sight. */
  targetModel(given: unknown): vscode.Uri | undefined {
    const panels = [...this.byModel.values()];
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const shown = input instanceof vscode.TabInputText ? input.uri : vscode.window.activeTextEditor?.document.uri;
    const uri = given instanceof vscode.Uri ? given : (panels.find(({ view }) => view.active)?.session.uri ?? shown);
    if (uri)
      return isModel(uri) || this.byModel.has(uri.toString())
        ? uri
        : (this.services.language.modelFor(uri) ?? panels.find(({ session }) => session.reads(uri))?.session.uri);
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document.uri).filter(isModel);
    return visible.length === 1 ? visible[0] : undefined;
  }

  /** Brings a model's panel into view beside its editor. A new one has not solved yet. */
  show(uri: vscode.Uri, preserveFocus: boolean): ModelPanel {
    const open = this.byModel.get(uri.toString());
    if (open && !open.view.active) open.view.reveal(undefined, preserveFocus);
    if (open) return open;
    const active = vscode.window.tabGroups.activeTabGroup.viewColumn;
    const viewColumn =
      [...this.byModel.values()].map(({ view }) => view.viewColumn).find((column) => column && column !== active) ??
      vscode.ViewColumn.Beside;
    return this.adopt(
      vscode.window.createWebviewPanel(
        VIEW_TYPE,
        'Saddle',
        { viewColumn, preserveFocus },
        { retainContextWhenHidden: true },
      ),
      uri,
    );
  }

  isRelaxed(uri: vscode.Uri): boolean {
    return this.byModel.get(uri.toString())?.session.isRelaxed ?? false;
  }

  cancel(): void {
    for (const { session } of this.byModel.values()) session.cancel();
  }

  /** The panels themselves stay, for VS Code to bring back after a reload. */
  dispose(): void {
    this.serializer.dispose();
    for (const { session } of this.byModel.values()) session.dispose();
  }

  private async restore(view: vscode.WebviewPanel, restored: Restored | undefined): Promise<void> {
    if (!restored?.uri || this.byModel.has(restored.uri)) return void view.dispose();
    const uri = vscode.Uri.parse(restored.uri);
    // This brings back unsaved text too. A file that is no text, or is gone, is left for the solve to report.
    await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
    if (this.byModel.has(restored.uri)) view.dispose();
    else this.adopt(view, uri, restored).session.solve();
  }

  private adopt(view: vscode.WebviewPanel, uri: vscode.Uri, restored?: Restored): ModelPanel {
    const panel = new ModelPanel(view, uri, this.services, () => this.updateBusyContext(), restored);
    this.byModel.set(uri.toString(), panel);
    view.onDidDispose(() => this.byModel.delete(uri.toString()));
    return panel;
  }

  private updateBusyContext(): void {
    const isBusy = [...this.byModel.values()].some(({ session }) => session.isBusy);
    if (isBusy !== this.wasBusy) void vscode.commands.executeCommand('setContext', 'saddle.busy', isBusy);
    this.wasBusy = isBusy;
  }
}
