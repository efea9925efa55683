import { basename } from 'node:path';
import { Stopped } from '../core/base/watch';
import { columnOf, isModel, uriOf } from './inputs';
import { ModelPanel } from './model-panel';
import type { Services } from './model-session';
import { type Move, movedUri, onDidMove } from './moves';
import type { Restored } from './protocol';
import { readStudy } from './study-files';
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

  /** For a command that is run from elsewhere, such as the walkthrough. */
  private lastModel?: vscode.Uri;
  private readonly listeners = vscode.Disposable.from(
    onDidMove((move) => this.follow(move)),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (editor && isModel(editor.document.uri)) this.lastModel = editor.document.uri;
    }),
    // The next untitled file of that name is another model.
    vscode.workspace.onDidCloseTextDocument(
      ({ uri, isUntitled, isClosed }) => isUntitled && isClosed && this.byModel.get(uri.toString())?.view.dispose(),
    ),
  );

  constructor(private readonly services: Services) {}

  /** The file that a command means: the one it was given, or that of the active panel or editor. */
  targetFile(given: unknown): vscode.Uri | undefined {
    if (given instanceof vscode.Uri) return given;
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const shown = input instanceof vscode.TabInputText ? input.uri : vscode.window.activeTextEditor?.document.uri;
    return [...this.byModel.values()].find(({ view }) => view.active)?.session.uri ?? shown;
  }

  /** The model of that file. Without one: the only model in sight, or else the one that was used last. */
  targetModel(given: unknown): vscode.Uri | undefined {
    const panels = [...this.byModel.values()];
    const uri = this.targetFile(given);
    if (uri)
      return isModel(uri) || this.byModel.has(uri.toString())
        ? uri
        : (this.services.language.modelFor(uri) ?? panels.find(({ session }) => session.reads(uri))?.session.uri);
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document.uri).filter(isModel);
    const { lastModel } = this;
    return visible.length === 1 ? visible[0] : lastModel && columnOf(lastModel) ? lastModel : undefined;
  }

  /** Shows the panel of a study file's model, with the file's data, question and studies. */
  async openStudy(file: vscode.Uri): Promise<ModelPanel> {
    const study = await readStudy(file);
    const model = uriOf(study.model, file);
    const isOpen = this.byModel.has(model.toString());
    if (isOpen && !(await this.show(model, true).mayReplaceStudies())) throw new Stopped('cancel');
    const panel = this.show(model, true);
    try {
      await panel.openStudy(file, study);
    } catch (error) {
      if (!isOpen) panel.view.dispose();
      throw error;
    }
    return panel;
  }

  /** Brings a model's panel into view beside its editor. A new one has not solved yet. */
  show(uri: vscode.Uri, preserveFocus: boolean): ModelPanel {
    const open = this.byModel.get(uri.toString());
    if (open && !open.view.active) open.view.reveal(undefined, preserveFocus);
    if (open) return open;
    // The active column may be another than the model's, as the walkthrough's is.
    const own = columnOf(uri) ?? vscode.window.tabGroups.activeTabGroup.viewColumn;
    const viewColumn =
      [...this.byModel.values()].map(({ view }) => view.viewColumn).find((column) => column && column !== own) ??
      own + 1;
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
    view.onDidDispose(() => this.byModel.delete(panel.session.uri.toString()));
    return panel;
  }

  private follow(move: Move): void {
    for (const [key, panel] of [...this.byModel]) {
      const uri = movedUri(panel.session.uri, move);
      if (!uri) continue;
      this.byModel.get(uri.toString())?.view.dispose();
      this.byModel.delete(key);
      this.byModel.set(uri.toString(), panel);
      panel.session.uri = uri;
      panel.view.title = `Saddle: ${basename(uri.path)}`;
      panel.session.solve();
    }
  }

  private updateBusyContext(): void {
    const isBusy = [...this.byModel.values()].some(({ session }) => session.isBusy);
    if (isBusy !== this.wasBusy) void vscode.commands.executeCommand('setContext', 'saddle.busy', isBusy);
    this.wasBusy = isBusy;
  }
}
