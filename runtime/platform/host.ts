import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Script } from './types';

/** Where there is none, every file is fetched through the editor, and `node:fs` is never called. */
export const HAS_DISK: boolean = true;

/** Its WebAssembly lies beside its script, in dist/ and in its own package. */
export const HIGHS_FINDS_ITSELF: boolean = true;

/** The address of a file in dist/. */
export function bundled(name: string): string {
  return join(__dirname, name);
}

/** By default, the one that the editor and the command line share. */
export function workerScript(name = 'worker.js'): Script {
  return bundled(name);
}

/** Only a user's bundle has to wait for its files: see host.embedded.ts. */
export async function fetchBundled(..._names: string[]): Promise<void> {}

export function readBundled(name: string): Uint8Array {
  return readFileSync(bundled(name));
}

export function gunzip(bytes: Uint8Array, maxOutputLength: number): Uint8Array {
  return gunzipSync(bytes, { maxOutputLength, chunkSize: 2 ** 16 });
}
