import { dirname, isAbsolute, join } from 'node:path';
import { isSamePath } from '../runtime/paths';

const MOST_FILES = 200;

/** Either may fail. */
export interface Folder {
  list(path: string): Promise<string[]>;
  read(path: string): Promise<string>;
}

/** The models, scripts and data files beside a model that hold a name, but are not among `edited`. */
export async function neighboursNaming(
  name: string,
  model: string,
  edited: readonly string[],
  { list, read }: Folder,
): Promise<string[]> {
  const folder = dirname(model);
  const candidates = (isAbsolute(model) ? await list(folder).catch(() => []) : [])
    .filter(
      (file) => /\.(dat|run|mod|saddle)$/i.test(file) && !edited.some((path) => isSamePath(path, join(folder, file))),
    )
    .slice(0, MOST_FILES);
  const word = new RegExp(`(?<![\\p{L}\\p{N}_])${name}(?![\\p{L}\\p{N}_])`, 'u');
  const found: string[] = [];
  for (const file of candidates) if (word.test(await read(join(folder, file)).catch(() => ''))) found.push(file);
  return found;
}
