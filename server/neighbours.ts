import { readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { isSamePath } from '../runtime/paths';
import { type FileAccess, isPermitted, readPermitted } from '../runtime/reader';

const MOST_FILES = 200;
const MOST_BYTES = 2 ** 22;

/** The models, scripts and data files beside a model that hold a name, but are not among `edited`. */
export function neighboursNaming(name: string, model: string, edited: readonly string[], access: FileAccess): string[] {
  if (!isAbsolute(model) || (access.roots && !isPermitted(model, access.roots))) return [];
  const folder = dirname(model);
  const holdsName = (path: string): boolean => {
    try {
      return (
        statSync(path).size < MOST_BYTES &&
        readPermitted(path, access)
          .text.split(/[^\p{L}\p{N}_]+/u)
          .includes(name)
      );
    } catch {
      return false;
    }
  };
  const files = statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder) : [];
  return files
    .filter(
      (file) => /\.(dat|run|mod|saddle)$/i.test(file) && !edited.some((path) => isSamePath(path, join(folder, file))),
    )
    .slice(0, MOST_FILES)
    .filter((file) => holdsName(join(folder, file)));
}
