import {
  type BaseLanguageClient,
  type LanguageClientOptions,
  LanguageClient,
  TransportKind,
} from 'vscode-languageclient/node';
import { bundled } from '../runtime/platform/host';

export function newClient(id: string, name: string, options: LanguageClientOptions): BaseLanguageClient {
  return new LanguageClient(id, name, { module: bundled('server.js'), transport: TransportKind.ipc }, options);
}
