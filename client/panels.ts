import { basename } from 'node:path';
import { isModel, openDocument } from './inputs';
import { ModelPanel } from './model-panel';
import type { Services } from './model-session';
import type { Restored } from './protocol';
import { unpack } from './wire';
import * as vscode from 'vscode';

const VIEW_TYPE = 'saddle.workbench';

/** The open panels, one for each model. */
export class Panels implements vscode.Disposable {
  private readonly byModel = new Map<string, ModelPanel>();
  private wasBusy = false;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (view, state) => this.restore(view, unpack(state)),
  });

  /** An untitled model is emptied before it closes, so its text is kept, to find the file that it was saved as. */
  private readonly untitledTexts = new Map<string, string>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(({ files }) =>
      files.forEach(({ oldUri, newUri }) => this.follow(oldUri, newUri)),
    ),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.noteText(document)),
    vscode.workspace.onDidCloseTextDocument(
      (document) => document.isUntitled && document.isClosed && this.untitledClosed(document.uri),
    ),
  );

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
    this.listeners.dispose();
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
    this.noteText(openDocument(uri));
    view.onDidDispose(() => this.byModel.delete(panel.session.uri.toString()));
    return panel;
  }

  private noteText(document: vscode.TextDocument | undefined): void {
    const text = document?.isUntitled && this.byModel.has(document.uri.toString()) && document.getText();
    if (text) this.untitledTexts.set(document.uri.toString(), text);
  }

  /** Its panel goes with it, since the next untitled file of that name is another model. */
  private untitledClosed(uri: vscode.Uri): void {
    const text = this.untitledTexts.get(uri.toString())?.replace(/\s/g, '');
    this.untitledTexts.delete(uri.toString());
    const saved =
      text &&
      vscode.workspace.textDocuments.findLast((each) => !each.isUntitled && each.getText().replace(/\s/g, '') === text);
    if (saved) this.follow(uri, saved.uri);
    else this.byModel.get(uri.toString())?.view.dispose();
  }

  /** For a file, or a folder with models in it, that has a new name. */
  private follow(from: vscode.Uri, to: vscode.Uri): void {
    for (const [key, { session, view }] of [...this.byModel]) {
      if (key !== from.toString() && !key.startsWith(`${from.toString()}/`)) continue;
      const uri = to.with({ path: to.path + session.uri.path.slice(from.path.length) });
      const panel = this.byModel.get(key) as ModelPanel;
      this.byModel.get(uri.toString())?.view.dispose();
      this.byModel.delete(key);
      this.byModel.set(uri.toString(), panel);
      session.uri = uri;
      view.title = `Saddle: ${basename(uri.path)}`;
      session.solve();
    }
  }

  private updateBusyContext(): void {
    const isBusy = [...this.byModel.values()].some(({ session }) => session.isBusy);
    if (isBusy !== this.wasBusy) void vscode.commands.executeCommand('setContext', 'saddle.busy', isBusy);
    this.wasBusy = isBusy;
  }
}
