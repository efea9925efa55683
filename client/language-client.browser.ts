import { type BaseLanguageClient, LanguageClient, type LanguageClientOptions } from 'vscode-languageclient/browser';
import { bundled } from '../runtime/platform/host.browser';
import { startWorker } from '../runtime/platform/threads.browser';

export function newClient(id: string, name: string, options: LanguageClientOptions): BaseLanguageClient {
  let worker: Worker | undefined;
  const start = async (): Promise<Worker> => {
    worker?.terminate();
    return (worker = startWorker(bundled('web-server.js')));
  };
  return new LanguageClient(id, name, start, options);
}
