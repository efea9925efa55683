import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type MessageConnection,
  type Position,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import type { ModelStatus } from '../../core/service/status';
import type { StartOptions } from '../../server/protocol';

const PATIENCE_MS = 60_000;

/** Plays an editor's part: it runs `saddle lsp` on a new folder, and keeps what the server last said of each file. */
export class Editor {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'saddle lsp ')));
  readonly process: ChildProcessWithoutNullStreams = spawn(process.execPath, ['dist/cli.js', 'lsp']);
  readonly connection: MessageConnection;
  private readonly texts = new Map<string, { text: string; version: number }>();
  private readonly published = new Map<string, Diagnostic[]>();
  private readonly statuses = new Map<string, ModelStatus | undefined>();
  private readonly news = new EventEmitter();

  constructor(files: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.process.stderr.pipe(process.stderr);
    this.connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
      this.hear(this.published, uri, diagnostics),
    );
    this.connection.onNotification('saddle/status', ({ uri, status }) => this.hear(this.statuses, uri, status));
    this.connection.listen();
  }

  async start(initializationOptions?: StartOptions): Promise<InitializeResult> {
    const result = await this.connection.sendRequest<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri: null,
      capabilities: {},
      initializationOptions,
    });
    await this.connection.sendNotification('initialized', {});
    return result;
  }

  /** Returns the server's exit status. */
  async stop(): Promise<number> {
    const exited = once(this.process, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    const [status] = await exited;
    this.connection.dispose();
    fs.rmSync(this.folder, { recursive: true });
    return status;
  }

  path(name: string): string {
    return path.join(this.folder, name);
  }

  uri(name: string): string {
    return name.startsWith('untitled:') ? name : pathToFileURL(this.path(name)).href;
  }

  write(name: string, text: string): void {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  open(name: string, text = fs.readFileSync(this.path(name), 'utf8'), languageId = 'saddle'): void {
    this.texts.set(name, { text, version: 1 });
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uri(name), languageId, version: 1, text } });
  }

  close(name: string): void {
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Replaces the first `before`, and forgets what was said of the file until now. */
  edit(name: string, before: string, after: string): void {
    const range = { start: this.position(name, before), end: this.position(name, before, before.length) };
    const { text, version } = this.opened(name);
    this.texts.set(name, { text: text.replace(before, () => after), version: version + 1 });
    this.published.delete(this.uri(name));
    this.statuses.delete(this.uri(name));
    this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version: version + 1 },
      contentChanges: [{ range, text: after }],
    });
  }

  /** Of the first `text` in an open file, plus `shift` characters. */
  position(name: string, text: string, shift = 0): Position {
    const whole = this.opened(name).text;
    if (!whole.includes(text)) throw new Error(`${name} does not hold ${text}`);
    const lines = whole.slice(0, whole.indexOf(text) + shift).split('\n');
    return { line: lines.length - 1, character: lines[lines.length - 1].length };
  }

  request<Result>(method: string, name: string, params: object = {}): Promise<Result> {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** Waits until a file has exactly these codes. */
  diagnostics(name: string, ...codes: string[]): Promise<Diagnostic[]> {
    const isWanted = (found: Diagnostic[]): boolean =>
      String([...new Set(found.map(({ code }) => code))].sort()) === String(codes.toSorted());
    return this.until(this.published, name, isWanted);
  }

  /** Waits until a file has this code, among any others. */
  diagnosticsWith(name: string, code: string): Promise<Diagnostic[]> {
    return this.until(this.published, name, (found) => found.some((each) => each.code === code));
  }

  /** Waits until a file has an error. */
  errors(name: string): Promise<Diagnostic[]> {
    return this.until(this.published, name, (found) => found.some(({ severity }) => severity === 1));
  }

  /** By default, waits until the check is over. */
  status(name: string, isWanted = (status: ModelStatus): boolean => !status.busy): Promise<ModelStatus> {
    return this.until(this.statuses, name, isWanted);
  }

  private async until<Said>(
    said: Map<string, Said | undefined>,
    name: string,
    isWanted: (value: Said) => boolean,
  ): Promise<Said> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    for (;;) {
      const value = said.get(this.uri(name));
      if (value && isWanted(value)) return value;
      if (signal.aborted) throw new Error(`Waited in vain on ${name}. The server last said: ${JSON.stringify(value)}`);
      await once(this.news, 'news', { signal }).catch(() => {});
    }
  }

  private hear<Said>(said: Map<string, Said>, uri: string, value: Said): void {
    said.set(uri, value);
    this.news.emit('news');
  }

  private opened(name: string): { text: string; version: number } {
    const found = this.texts.get(name);
    if (!found) throw new Error(`${name} is not open`);
    return found;
  }
}
