// For the library in a user's bundle, which has no dist/ beside it: each file is a module that holds it, gzipped.
import { gunzipSync, strFromU8, strToU8 } from 'fflate';
import { EMBEDDED } from './embedded-files';
import type { Script } from './types';

export { gunzip, HAS_DISK } from './host';
export const HIGHS_FINDS_ITSELF: boolean = false;

declare const SADDLE_FILES: Record<string, string> | undefined;

/** In base 64. A worker has those that were fetched when it was started. */
const fetched: Record<string, string> = typeof SADDLE_FILES === 'undefined' ? {} : SADDLE_FILES;
let script: Script | undefined;

export async function fetchBundled(...names: string[]): Promise<void> {
  for (const name of names.filter((each) => !fetched[each])) {
    fetched[name] = (await EMBEDDED[name]()).default;
    script = undefined;
  }
}

export function readBundled(name: string): Uint8Array {
  return gunzipSync(strToU8(atob(fetched[name]), true));
}

/** Here the library's worker does every job. It is the same object until more files are fetched. */
export function workerScript(): Script {
  return (script ??= {
    source: `var SADDLE_FILES = ${JSON.stringify(fetched)};\n${strFromU8(readBundled('worker.js'))}`,
  });
}
