import { existsSync, statSync } from 'node:fs';
import type { Option } from 'commander';
import { Gzip } from 'fflate';
import { InputError } from '../core/base/diagnostic';
import { chunksOfContent, type Content, writeAtomically } from '../runtime/write';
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
export function writeOutput({ output, force }: OutputFlags, content: Content): void {
  if (output !== undefined)
    writeAtomically(output, /\.gz$/i.test(output) ? gzipped(content) : content, { overwrite: force === true });
}

/** Node's own gzip takes chunks only asynchronously. */
function* gzipped(content: Content): Generator<Uint8Array> {
  const packed: Uint8Array[] = [];
  const gzip = new Gzip({ mtime: 0 }, (bytes) => packed.push(bytes));
  for (const chunk of chunksOfContent(content)) {
    gzip.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    yield* packed.splice(0);
  }
  gzip.push(new Uint8Array(0), true);
  yield* packed;
}
