import { strFromU8 } from 'fflate';
import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Asked, FileAnswer, FileQuestion, ToServer } from '../server/protocol';
import { fetchFile, uriOf } from './inputs';
import { ignoreStoppedServer } from './language-inputs';

/** Gives the server the files that it cannot read from a disk, and tells it when they change. */
export function serveFiles(client: BaseLanguageClient): vscode.Disposable {
  /** The server's path for each URI. */
  const served = new Map<string, string>();
  const notice = (uri: vscode.Uri): void => {
    const path = served.get(uri.toString());
    if (path === undefined) return;
    const params: ToServer['saddle/fileChanged'] = { path };
    client.sendNotification('saddle/fileChanged', params).catch(ignoreStoppedServer);
  };
  let watcher: vscode.FileSystemWatcher | undefined;
  const answer = <Method extends keyof Asked>(
    method: Method,
    give: (uri: vscode.Uri, path: string) => Thenable<Asked[Method]>,
  ) =>
    client.onRequest(method as string, ({ model, path }: FileQuestion): Thenable<unknown> =>
      give(uriOf(path, vscode.Uri.parse(model)), path),
    );
  return vscode.Disposable.from(
    answer('saddle/readFile', async (uri, path): Promise<FileAnswer> => {
      served.set(uri.toString(), path);
      if (!watcher) {
        watcher = vscode.workspace.createFileSystemWatcher('**/*');
        for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) on(notice);
      }
      const found = await fetchFile(uri);
      return {
        uri: uri.toString(),
        ...(typeof found === 'object' ? { bytes: strFromU8(found, true) } : { cause: found }),
      };
    }),
    answer('saddle/listFolder', async (uri) => (await vscode.workspace.fs.readDirectory(uri)).map(([name]) => name)),
    // The watcher sees only the workspace.
    vscode.workspace.onDidSaveTextDocument(({ uri }) => notice(uri)),
    { dispose: () => watcher?.dispose() },
  );
}
