import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/base/diagnostic';
import { causeOf } from './files';

/** Writes the whole file or none of it. Throws `InputError`, also where the file exists and may not be overwritten. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { overwrite }: { overwrite: boolean },
): void {
  const existing = existsSync(path) ? statSync(path) : undefined;
  if (existing?.isFile() && !overwrite) throw new InputError(`${path}: not written: the file exists.`);
  try {
    // A pipe or a device is written to, never replaced.
    if (existing && !existing.isFile()) writeFileSync(path, content);
    else replace(existing ? realpathSync(path) : path, content, existing?.mode);
  } catch (error) {
    throw new InputError(`${path}: not written: ${causeOf(error)}.`);
  }
}

function replace(path: string, content: string | Uint8Array, mode?: number): void {
  const scratch = join(dirname(path), `.${basename(path)}.${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(scratch, content, { flag: 'wx', flush: true });
    if (mode !== undefined) chmodSync(scratch, mode);
    renameSync(scratch, path);
  } finally {
    if (existsSync(scratch)) rmSync(scratch);
  }
}
