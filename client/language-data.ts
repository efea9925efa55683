import { isStudyPath } from '../core/commands/study';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { uriOf } from './inputs';
import { type Move, movedUri } from './moves';

type Picks = Record<string, readonly string[]>;
type Choice = vscode.QuickPickItem & { readonly paths?: () => Promise<string[] | undefined> };

const PICKS_KEY = 'saddle.dataPicks';
/** The most files that the quick pick lists. "Browse…" reaches the rest. */
const MOST_LISTED = 200;
/** Every `.mod` file but `go.mod`. A glob has no "not", so it lists the names of one letter, of two, and of more. */
const MOD_BUT_GO = '{?,[!g]?,?[!o],???*}.mod';

/** The data files that the user has picked for each model. They last as long as the workspace. */
export class DataPicks implements vscode.Disposable {
  private readonly picked = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidPick = this.picked.event;

  constructor(private readonly state: vscode.Memento) {}

  all(): Picks {
    return this.state.get<Picks>(PICKS_KEY, {});
  }

  of(model: vscode.Uri): string[] | undefined {
    return this.all()[model.toString()]?.slice();
  }

  async choose(model: vscode.Uri): Promise<void> {
    const title = `Data for ${basename(model.path)}`;
    const choice = await vscode.window.showQuickPick(this.choices(model), { title, matchOnDescription: true });
    const paths = await choice?.paths?.();
    if (!choice || (choice.paths && !paths)) return;
    await this.pick(model, paths);
  }

  async pick(model: vscode.Uri, paths: readonly string[] | undefined): Promise<void> {
    const saving = this.set(model, paths);
    this.picked.fire(model);
    await saving;
  }

  /** The choice goes with a model, and a chosen file stays chosen under its new name. */
  follow(move: Move): void {
    for (const [key, paths] of Object.entries(this.all())) {
      const model = vscode.Uri.parse(key);
      const moved = paths.map(
        (path) => (move.keepsOld ? undefined : movedUri(uriOf(path, model), move)?.fsPath) ?? path,
      );
      const target = movedUri(model, move);
      if (target && !move.keepsOld) void this.set(model, undefined);
      if (target || moved.some((path, k) => path !== paths[k])) void this.pick(target ?? model, moved);
    }
  }

  /** The next untitled file to get this one's name is another model. */
  async forget(model: vscode.Uri): Promise<void> {
    if (this.of(model)) await this.set(model, undefined);
  }

  dispose(): void {
    this.picked.dispose();
  }

  private async set(model: vscode.Uri, paths: readonly string[] | undefined): Promise<void> {
    const others = Object.entries(this.all()).filter(([uri]) => uri !== model.toString());
    await this.state.update(PICKS_KEY, Object.fromEntries(paths ? [...others, [model.toString(), paths]] : others));
  }

  private async choices(model: vscode.Uri): Promise<Choice[]> {
    const current = this.of(model);
    const mark = (chosen: boolean): string | undefined => (chosen ? 'In use' : undefined);
    const files = (await dataFilesNear(model)).map((path) => ({
      label: basename(path),
      description: vscode.workspace.asRelativePath(uriOf(path, model)),
      detail: mark(current?.includes(path) ?? false),
      paths: async () => [path],
    }));
    return [
      ...files,
      { label: '', kind: vscode.QuickPickItemKind.Separator },
      { label: 'Browse…', description: 'one file or several', paths: () => browse(model) },
      {
        label: 'Automatic',
        description: 'the model’s own data, or the .dat file of the same name',
        detail: mark(!current),
      },
      { label: 'No data file', detail: mark(current?.length === 0), paths: async () => [] },
    ];
  }
}

/** Those beside the model first, then the rest of the workspace's. */
async function dataFilesNear(model: vscode.Uri): Promise<string[]> {
  const patterns =
    model.scheme === 'untitled'
      ? ['**/*.dat']
      : [new vscode.RelativePattern(vscode.Uri.joinPath(model, '..'), '*.{dat,json}'), '**/*.dat'];
  const found = await Promise.all(
    patterns.map((pattern) => vscode.workspace.findFiles(pattern, undefined, MOST_LISTED)),
  );
  const paths = found.flatMap((uris) => uris.map((uri) => uri.fsPath).sort());
  return [...new Set(paths)].filter((path) => !isStudyPath(path));
}

async function browse(model: vscode.Uri): Promise<string[] | undefined> {
  const uris = await vscode.window.showOpenDialog({
    canSelectMany: true,
    defaultUri: model.scheme === 'untitled' ? undefined : vscode.Uri.joinPath(model, '..'),
    filters: { 'Data files': ['dat', 'json'], 'All files': ['*'] },
  });
  return uris?.map((uri) => uri.fsPath);
}

/** `.mod` and `.dat` belong to other languages too, so they become ours only on request, and only in this workspace. */
export async function associateFiles(): Promise<void> {
  if (!vscode.workspace.workspaceFolders?.length) {
    void vscode.window.showInformationMessage('Open a folder first, or use Change Language Mode for this one file.');
    return;
  }
  const files = vscode.workspace.getConfiguration('files');
  const present = files.inspect<Record<string, string>>('associations')?.workspaceValue;
  const associations = { ...present, [MOD_BUT_GO]: 'saddle', '*.dat': 'saddle-data' };
  await files.update('associations', associations, vscode.ConfigurationTarget.Workspace);
}
