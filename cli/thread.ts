// A process cannot catch the exhaustion of its own heap, but it can catch a worker's. A worker takes a quarter as long
// to start as a small solve takes in all, so only a run that may need one gets one: see memory.ts.
import { runInNewContext } from 'node:vm';
import { Worker, parentPort, workerData } from 'node:worker_threads';
import { Stopped } from '../core/base/watch';

/** What the main thread tells the worker that does its run. */
interface Handover {
  /** Already spent. They count towards the time limit. */
  readonly seconds: number;
  /** Of the terminal that shows progress, or 0. */
  readonly columns: number;
}

/** Only the main thread can write to a terminal, or catch a signal. */
type Request = { readonly stream: 'stdout' | 'stderr'; readonly text: string } | 'catch Ctrl-C';

/** Only in the worker. */
export const handover: Handover | null = workerData;

/** Does the whole command in a worker, and gives its exit status. Rejects with the worker's error. */
export function runInWorker(columns: number): Promise<number> {
  const worker = new Worker(__filename, {
    argv: process.argv.slice(2),
    workerData: { seconds: process.uptime(), columns } satisfies Handover,
  });
  worker.on('message', (request: Request) => {
    if (request === 'catch Ctrl-C') onInterrupt(() => worker.postMessage(request));
    else writeToTerminal(request.stream, request.text);
  });
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
}

export function writeToTerminal(stream: 'stdout' | 'stderr', text: string): void {
  if (parentPort) parentPort.postMessage({ stream, text } satisfies Request);
  else process[stream].write(text);
}

/** For the first Ctrl-C. A second one ends the process. */
export function onInterrupt(listener: () => void): void {
  if (!parentPort) return void process.once('SIGINT', listener);
  parentPort.once('message', listener).unref();
  parentPort.postMessage('catch Ctrl-C' satisfies Request);
}

/** Ctrl-C ends this work at once, wherever it is, as a cancel would. Throws `Stopped`. */
export function interruptibly(work: () => void): void {
  try {
    runInNewContext('work()', { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED' ? new Stopped('cancel') : error;
  }
}
