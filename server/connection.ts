import { setFlagsFromString } from 'node:v8';
import { type Connection, createConnection } from 'vscode-languageserver/node';

// On a machine with much memory V8 lets garbage grow to four times the live heap, which a server never gives back.
setFlagsFromString('--heap-growing-percent=30');

/** The extension speaks over Node's own channel, and every other editor on standard input and output. */
export function connect(): Connection {
  return process.argv.includes('--node-ipc') ? createConnection() : createConnection(process.stdin, process.stdout);
}
