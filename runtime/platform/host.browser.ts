import { gunzipSync } from 'fflate';

declare global {
  /** The URL of dist/, with its last slash. The extension sets it, and each worker's stub. */
  var SADDLE_FOLDER: string;
}

export const HAS_DISK: boolean = false;
export const HIGHS_FINDS_ITSELF: boolean = false;

export function bundled(name: string): string {
  return SADDLE_FOLDER + name;
}

export function workerScript(): string {
  return bundled('web-worker.js');
}

/** Only workers call this, and they may block. */
export function readBundled(name: string): Uint8Array {
  const request = new XMLHttpRequest();
  request.open('GET', bundled(name), false);
  request.responseType = 'arraybuffer';
  request.send();
  if (request.status !== 200) throw new Error(`Saddle's file ${name} could not be loaded.`);
  return new Uint8Array(request.response);
}

/** Only a user's bundle has to wait for its files: see host.embedded.ts. */
export async function fetchBundled(..._names: string[]): Promise<void> {}

export function gunzip(bytes: Uint8Array, maxOutputLength: number): Uint8Array {
  // fflate allocates the size that the last four bytes state, and writes no more.
  const stated = new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  if (stated > maxOutputLength) throw Object.assign(new RangeError(), { code: 'ERR_BUFFER_TOO_LARGE' });
  return gunzipSync(bytes);
}
