import type { Parent, Script, Thread, ThreadListener } from './types';

/** Chromium allows a page about 120 WebAssembly memories. Each thread takes several, and two panels may sweep at once. */
const MOST_THREADS = 8;

export const coreCount = (): number => Math.min(navigator.hardwareConcurrency, MOST_THREADS);

/** A worker's script must have the page's origin, which the extension's files lack, so a stub loads it. */
export function startWorker(script: Script): Worker {
  const text =
    typeof script === 'string'
      ? `SADDLE_FOLDER = ${JSON.stringify(SADDLE_FOLDER)}; importScripts(${JSON.stringify(script)});`
      : script.source;
  return new Worker(URL.createObjectURL(new Blob([text], { type: 'text/javascript' })));
}

export function startThread(script: Script, { onMessage, onLost }: ThreadListener): Thread {
  const worker = startWorker(script);
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onLost(`The computation crashed: ${event.message}`);
  };
  return { post: (message) => worker.postMessage(message), setBusy() {}, end: async () => worker.terminate() };
}

export function parentThread(): Parent {
  return {
    post: (message) => postMessage(message),
    onMessage: (listener) => addEventListener('message', ({ data }) => listener(data as never)),
  };
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
