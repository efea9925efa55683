import * as vscode from 'vscode';
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type BaseLanguageClient,
} from 'vscode-languageclient';
import type { ModelStatus } from '../core/service/status';
import { INPUT_LANGUAGE } from '../server/protocol';
import { modelFor } from './language-status';

/**
 * Sends the server the buffers that models read but that are not in one of our languages, such as a CSV table.
 * Selecting them in the language client would also offer our formatter and the rest on them.
 */
export class InputBuffers implements vscode.Disposable {
  private readonly sent = new Set<vscode.TextDocument>();
  /** Each is switched once, so that the user can switch it back. */
  private readonly adopted = new WeakSet<vscode.TextDocument>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(() => this.update()),
    vscode.workspace.onDidChangeTextDocument((event) => this.change(event)),
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
  );

  constructor(
    private readonly client: BaseLanguageClient,
    private readonly selector: vscode.DocumentSelector,
    private readonly statuses: ReadonlyMap<string, ModelStatus>,
  ) {}

  update(): void {
    for (const document of vscode.workspace.textDocuments) {
      if (
        this.sent.has(document) ||
        vscode.languages.match(this.selector, document) ||
        !modelFor(document.uri, this.statuses)
      )
        continue;
      this.open(document);
      if (document.languageId !== 'plaintext' || !/\.dat$/i.test(document.uri.path) || this.adopted.has(document))
        continue;
      this.adopted.add(document);
      void vscode.languages.setTextDocumentLanguage(document, 'saddle-data');
    }
  }

  /** Call when the server stops, so that the next one is sent the buffers again. */
  reset(): void {
    this.sent.clear();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private open(document: vscode.TextDocument): void {
    this.sent.add(document);
    const textDocument = {
      ...this.client.code2ProtocolConverter.asTextDocumentItem(document),
      languageId: INPUT_LANGUAGE,
    };
    this.client.sendNotification(DidOpenTextDocumentNotification.type, { textDocument }).catch(ignoreStoppedServer);
  }

  private change(event: vscode.TextDocumentChangeEvent): void {
    const { document, contentChanges } = event;
    if (!this.sent.has(document) || contentChanges.length === 0) return;
    const params = this.client.code2ProtocolConverter.asChangeTextDocumentParams(event, document.uri, document.version);
    this.client.sendNotification(DidChangeTextDocumentNotification.type, params).catch(ignoreStoppedServer);
  }

  private close(document: vscode.TextDocument): void {
    if (!this.sent.delete(document)) return;
    const params = this.client.code2ProtocolConverter.asCloseTextDocumentParams(document);
    this.client.sendNotification(DidCloseTextDocumentNotification.type, params).catch(ignoreStoppedServer);
  }
}

/** A stopped server has already been reported, and the restarted one is sent every document again. */
export function ignoreStoppedServer(): void {}
