// Where files are not on a disk, the editor gives them, and only asynchronously. The core reads synchronously,
// so work that meets a file for the first time is abandoned, and starts again once the file is here.
import { InputError, Unfetched, UnreadableFile } from '../core/base/diagnostic';
import type { SourceFile } from '../core/base/source';
import { sourceFromBytes } from './files';

/** A file's bytes, or why it cannot be read, or `undefined` if it is not there. */
export type Fetched = Uint8Array | string | undefined;

export function readFetched(path: string, files: ReadonlyMap<string, Fetched>): SourceFile {
  if (!files.has(path)) throw new Unfetched(path);
  const found = files.get(path);
  if (found === undefined) throw new InputError(`${path}: cannot be read: there is no such file or folder.`);
  if (typeof found === 'string') throw new UnreadableFile(`${path}: cannot be read: ${found}.`);
  return sourceFromBytes(path, found);
}

/** Repeats `work` until it lacks no file. `fetch` must add the file to those that `work` reads. */
export async function fetching<Result>(
  fetch: (path: string) => Promise<unknown>,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Unfetched)) throw error;
      await fetch(error.path);
    }
  }
}
