import { InputError, Unfetched, UnreadableFile } from '../base/diagnostic';
import type { FileReader, SourceFile } from '../base/source';
import { parse } from '../language/syntax/parse';

/**
 * A model's data files in the editor: those that the user has picked, or else the `.dat` file of the same name,
 * unless the model has data of its own. Throws `InputError` if one cannot be read.
 */
export function dataFilesFor(
  model: SourceFile,
  picked: readonly string[] | undefined,
  reader: FileReader,
): SourceFile[] {
  if (picked) return picked.map((path) => readPicked(path, model, reader));
  const name = /([^\\/]+)\.(?:saddle|mod)(?:\.gz)?$/i.exec(model.path)?.[1];
  if (name === undefined || hasOwnData(model)) return [];
  try {
    return [reader(`${name}.dat`, model)];
  } catch (error) {
    if (error instanceof UnreadableFile || error instanceof Unfetched) throw error;
    // Most models have none.
    return [];
  }
}

function readPicked(path: string, model: SourceFile, reader: FileReader): SourceFile {
  try {
    return reader(path, model);
  } catch (error) {
    if (error instanceof Unfetched) throw error;
    throw new InputError(`${(error as Error).message} Choose another data file.`);
  }
}

function hasOwnData(model: SourceFile): boolean {
  return (
    /\bdata\b/.test(model.text) && parse(model).statements.some(({ kind }) => kind === 'data' || kind === 'data-file')
  );
}
