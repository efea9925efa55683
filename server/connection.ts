import { type Connection, createConnection } from 'vscode-languageserver/node';

/** The extension speaks over Node's own channel, and every other editor on standard input and output. */
export function connect(): Connection {
  return process.argv.includes('--node-ipc') ? createConnection() : createConnection(process.stdin, process.stdout);
}
