import {
  BrowserMessageReader,
  BrowserMessageWriter,
  type Connection,
  createConnection,
} from 'vscode-languageserver/browser';

export function connect(): Connection {
  const port = self as unknown as Worker;
  return createConnection(new BrowserMessageReader(port), new BrowserMessageWriter(port));
}
