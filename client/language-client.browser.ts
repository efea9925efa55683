import {
  type BaseLanguageClient,
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type LanguageClientOptions,
  type Message,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import { bundled } from '../runtime/platform/host.browser';
import { startWorker } from '../runtime/platform/threads.browser';

/** The editor's settings are proxies, which JSON can hold and `postMessage` cannot. */
class JsonWriter extends BrowserMessageWriter {
  override write(message: Message): Promise<void> {
    return super.write(JSON.parse(JSON.stringify(message)) as Message);
  }
}

export function newClient(id: string, name: string, options: LanguageClientOptions): BaseLanguageClient {
  let worker: Worker | undefined;
  const start = async (): Promise<MessageTransports> => {
    worker?.terminate();
    worker = startWorker(bundled('web-server.js'));
    // The extension host wraps `Worker`, so the client would not recognise one.
    return { reader: new BrowserMessageReader(worker), writer: new JsonWriter(worker) };
  };
  return new LanguageClient(id, name, start, options);
}
