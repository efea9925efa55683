import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Where there is none, every file is fetched through the editor, and `node:fs` is never called. */
export const HAS_DISK: boolean = true;

/** The address of a file in dist/. */
export function bundled(name: string): string {
  return join(__dirname, name);
}

export function workerScript(): string {
  return bundled('worker.js');
}

export function readBundled(name: string): Uint8Array {
  return readFileSync(bundled(name));
}

/** HiGHS finds its WebAssembly beside its script. */
export const HIGHS_OPTIONS = {};

export function gunzip(bytes: Uint8Array, maxOutputLength: number): Uint8Array {
  return gunzipSync(bytes, { maxOutputLength, chunkSize: 2 ** 16 });
}
