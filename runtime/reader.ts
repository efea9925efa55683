import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../core/base/diagnostic';
import type { FileReader, SourceFile } from '../core/base/source';
import { type Fetched, readFetched } from './fetched';
import { readSource } from './files';
import { isSamePath } from './paths';

/** Plain data, so that it can cross to a worker. */
export interface FileAccess {
  /** Texts that stand in for the files on disk, such as an editor's unsaved ones, by path. */
  readonly buffers?: ReadonlyMap<string, string>;
  /** If given, only files inside these folders are read from disk, wherever links lead. */
  readonly roots?: readonly string[];
  /** If given, files come from here and never from the disk. */
  readonly fetched?: ReadonlyMap<string, Fetched>;
  /** Of every file, in place of a guess. */
  readonly encoding?: string;
}

/** Reads the files that a model names. */
export function fileReader(access: FileAccess = {}): FileReader {
  return (path, namedIn) => readPermitted(pathBeside(path, namedIn), access);
}

/** Throws `InputError`. */
export function readPermitted(path: string, { buffers, roots, fetched, encoding }: FileAccess): SourceFile {
  for (const [bufferPath, text] of buffers ?? []) if (isSamePath(bufferPath, path)) return { path: bufferPath, text };
  if (roots && !(fetched ? roots.some((root) => isInside(path, root)) : isPermitted(path, roots)))
    throw new InputError(
      `${path}: cannot be read: it is outside this workspace. Saddle reads no further for an assistant, or where a workspace is not trusted.`,
    );
  return fetched ? readFetched(path, fetched) : readSource(path, encoding);
}

/** Where a file that a model names lies: beside the model, unless its path is absolute. Either kind of slash will do. */
export function pathBeside(path: string, namedIn: SourceFile): string {
  const portable = path.replaceAll('\\', '/');
  return isAbsolute(portable) ? portable : join(dirname(namedIn.path), portable);
}

export function isPermitted(path: string, roots: readonly string[]): boolean {
  // The path as written is judged first, so that a network share is not so much as looked up.
  const isWrittenInside = roots.some((root) => isInside(path, root) || isInside(path, realPath(root)));
  return isWrittenInside && roots.some((root) => isInside(realPath(path), realPath(root)));
}

function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** With links followed as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const whole = resolve(path);
    const parent = dirname(whole);
    return parent === whole ? whole : join(realPath(parent), relative(parent, whole));
  }
}
