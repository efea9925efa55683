import { appendFileSync, existsSync, lstatSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { SourceFile } from '../core/base/source';
import type { ScriptHost } from '../core/model/script-host';
import { causeOf } from './files';
import { isPermitted, pathBeside } from './reader';

/** Writes the files of a script, which must lie under its own folder, wherever links lead. */
export function scriptFileWriter(script: SourceFile): NonNullable<ScriptHost['writeFile']> {
  const folder = dirname(resolve(script.path));
  return (name, text, appends) => {
    const path = resolve(pathBeside(name, script));
    // A link to a file that is not there yet would pass for a plain name.
    const isDangling = !existsSync(path) && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    if (isDangling || !isPermitted(path, [folder]))
      throw new Error(`${name} is not written: a script writes only under its own folder.`);
    try {
      (appends ? appendFileSync : writeFileSync)(path, text);
    } catch (error) {
      throw new Error(`${name} is not written: ${causeOf(error)}.`, { cause: error });
    }
  };
}
