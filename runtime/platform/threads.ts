import { availableParallelism } from 'node:os';
import { parentPort, Worker } from 'node:worker_threads';
import type { Parent, Script, Thread, ThreadListener, ThreadOptions } from './types';

/** The editor's extension host is Chromium's too, and allows about 120 WebAssembly memories. Each thread takes several. */
const MOST_THREADS_IN_EDITOR = 8;

export const coreCount = (): number =>
  Math.min(availableParallelism(), process.versions.electron ? MOST_THREADS_IN_EDITOR : Infinity);

export function startThread(script: Script, { onMessage, onLost }: ThreadListener, options: ThreadOptions): Thread {
  const isPath = typeof script === 'string';
  // The parent's flags, such as --input-type, need not suit a worker's script.
  const worker = new Worker(isPath ? script : script.source, {
    resourceLimits: options.resourceLimits,
    execArgv: [],
    eval: !isPath,
  });
  worker.on('message', onMessage);
  worker.on('error', ({ code, message }: NodeJS.ErrnoException) =>
    onLost(
      code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? 'The computation ran out of memory.'
        : `The computation crashed: ${message}`,
    ),
  );
  worker.on('exit', (code) => onLost(`The computation's thread ended unexpectedly, with code ${code}.`));
  return {
    post: (message) => worker.postMessage(message),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    end: () => worker.terminate(),
  };
}

export function parentThread(): Parent {
  const port = parentPort;
  if (!port) throw new Error('This script runs only in a worker thread.');
  return {
    post: (message) => port.postMessage(message),
    onMessage: (listener) => port.on('message', listener as (message: unknown) => void),
  };
}

/** Resolves after the messages that are already waiting. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
