import { basename, dirname, isAbsolute, join } from 'node:path';
import { isSamePath } from '../runtime/paths';
import { openDocument, pathOf, uriOf } from './inputs';
import * as vscode from 'vscode';

/** Tells of any change to the files that a model was read from, in an editor or on disk. */
export class InputWatcher implements vscode.Disposable {
  private paths = new Set<string>();
  private watchers: vscode.Disposable[] = [];
  private readonly listener = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && this.follows(document.uri) && this.onChange(),
    ),
    // The next untitled file to get this one's name is another model.
    vscode.workspace.onDidCloseTextDocument(
      ({ uri, isUntitled }) => isUntitled && this.follows(uri) && this.onChange(),
    ),
  );

  constructor(private readonly onChange: () => void) {}

  /** Git's copy of a file has the same path, but is another file. */
  follows(uri: vscode.Uri): boolean {
    return uri.scheme !== 'git' && [...this.paths].some((path) => isSamePath(path, pathOf(uri)));
  }

  follow(paths: readonly string[], model: vscode.Uri): void {
    if (paths.length === this.paths.size && paths.every((path) => this.paths.has(path))) return;
    this.paths = new Set(paths);
    for (const watcher of this.watchers) watcher.dispose();
    const folders = [...new Set(paths.map((path) => dirname(path)))].filter(isAbsolute);
    this.watchers = folders
      .filter((folder) => vscode.workspace.isTrusted || vscode.workspace.getWorkspaceFolder(uriOf(folder, model)))
      .map((folder) => {
        const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(uriOf(folder, model), '*'));
        // An open document speaks for itself, and saving it changes nothing.
        const notice = (uri: vscode.Uri, isMoved = false): void => {
          if (
            paths.some((path) => isSamePath(path, join(folder, basename(uri.fsPath)))) &&
            (isMoved || !openDocument(uri))
          )
            this.onChange();
        };
        return vscode.Disposable.from(
          watcher,
          watcher.onDidChange((uri) => notice(uri)),
          watcher.onDidCreate((uri) => notice(uri, true)),
          watcher.onDidDelete((uri) => notice(uri, true)),
        );
      });
  }

  dispose(): void {
    for (const watcher of this.watchers) watcher.dispose();
    this.listener.dispose();
  }
}
