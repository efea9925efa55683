import { existsSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Option } from 'commander';
import { InputError } from '../core/base/diagnostic';
import { writeAtomically } from '../runtime/write';
import { flag } from './flags';

export interface OutputFlags {
  output?: string;
  force?: boolean;
}

export function outputFlags(help = 'write to this file, not to standard output'): Option[] {
  return [flag('-o, --output <PATH>', help), flag('--force', 'overwrite that file if it exists')];
}

/** Call it before the work too, so that none is wasted. Throws `InputError`. */
export function refuseOverwriting({ output, force }: OutputFlags): void {
  if (output === undefined || force || !existsSync(output) || !statSync(output).isFile()) return;
  throw new InputError(`${output}: not written: the file exists. To overwrite it, add --force.`);
}

/** Writes the whole file or none of it, if one was asked for. */
export function writeOutput({ output, force }: OutputFlags, content: string | Uint8Array): void {
  if (output !== undefined)
    writeAtomically(output, /\.gz$/i.test(output) ? gzipSync(content) : content, { overwrite: force === true });
}
