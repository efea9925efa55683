import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/base/diagnostic';
import { causeOf } from './files';

/** Whole, or in chunks that are made as they are written. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

export function chunksOfContent(content: Content): Iterable<string | Uint8Array> {
  return typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
}

/** Writes the whole file or none of it. Throws `InputError`, also where the file exists and may not be overwritten. */
export function writeAtomically(path: string, content: Content, { overwrite }: { overwrite: boolean }): void {
  const existing = existsSync(path) ? statSync(path) : undefined;
  if (existing?.isFile() && !overwrite) throw new InputError(`${path}: not written: the file exists.`);
  // A pipe or a device is written to, never replaced.
  if (existing && !existing.isFile()) explained(path, () => writeContent(path, content, 'w'));
  else replaceFiles([[path, content]]);
}

/** A new file, for which the flag is `wx`, is on the disk when this returns. */
export function writeContent(path: string, content: Content, flag: 'w' | 'wx'): void {
  const descriptor = openSync(path, flag);
  try {
    for (const chunk of chunksOfContent(content)) writeFileSync(descriptor, chunk);
    if (flag === 'wx') fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function explained(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    // Any other error comes from the making of the content.
    if (!(error instanceof Error && 'code' in error)) throw error;
    throw new InputError(`${path}: not written: ${causeOf(error)}.`);
  }
}

/** No file changes until all the new ones are on the disk. Throws `InputError`. */
export function replaceFiles(files: readonly (readonly [path: string, content: Content])[]): void {
  const moves = files.map(([path, content]) => {
    const target = existsSync(path) ? realpathSync(path) : path;
    const scratch = join(dirname(target), `.${basename(target)}.${Math.random().toString(36).slice(2)}.tmp`);
    return { path, content, target, scratch };
  });
  try {
    for (const { path, content, target, scratch } of moves)
      explained(path, () => {
        writeContent(scratch, content, 'wx');
        if (existsSync(target)) chmodSync(scratch, statSync(target).mode);
      });
    for (const { path, target, scratch } of moves) explained(path, () => renameSync(scratch, target));
  } finally {
    for (const { scratch } of moves) if (existsSync(scratch)) rmSync(scratch);
  }
}
