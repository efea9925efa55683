import { type Connection, TextDocumentSyncKind, type TextDocumentSyncOptions } from 'vscode-languageserver';
import { featuresFor, serveFeatures } from './features';
import type { StartOptions, ToServer } from './protocol';
import { field } from './settings';
import { Workspace } from './workspace';

export function serve(connection: Connection): void {
  const workspace = new Workspace(connection);
  const on = <Method extends keyof ToServer>(method: Method, handle: (params: ToServer[Method]) => void): unknown =>
    connection.onNotification(method, handle);

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    workspace.start(capabilities, (initializationOptions ?? {}) as StartOptions);
    const textDocumentSync: TextDocumentSyncOptions = { openClose: true, change: TextDocumentSyncKind.Incremental };
    const codeLensProvider = workspace.extension && {};
    return {
      serverInfo: { name: 'saddle' },
      capabilities: { textDocumentSync, codeLensProvider, ...featuresFor(workspace.supports) },
    };
  });
  connection.onShutdown(() => workspace.stop());
  connection.onDidChangeConfiguration(({ settings }) => workspace.configure(field(settings, 'saddle')));
  connection.onDidOpenTextDocument(({ textDocument }) => workspace.open(textDocument));
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    workspace.change(uri, contentChanges, version),
  );
  connection.onDidCloseTextDocument(({ textDocument }) => workspace.close(textDocument.uri));
  on('saddle/fileChanged', ({ path }) => workspace.fetchedFileChanged(path));
  on('saddle/pickData', ({ uri, paths }) => workspace.pickData(uri, paths));
  on('saddle/solveStarted', ({ uri, id }) => workspace.models.get(uri)?.expectSolution(id));
  on('saddle/solved', ({ uri, id, solution }) => workspace.models.get(uri)?.acceptSolution(id, solution));
  serveFeatures(connection, workspace);
  connection.listen();
}
