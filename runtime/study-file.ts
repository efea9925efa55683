import { resolve } from 'node:path';
import { InputError } from '../core/base/diagnostic';
import type { SourceFile } from '../core/base/source';
import { withPaths } from '../core/commands/study';
import { type ReadStudyFile, readStudyFile, studyFault } from '../core/commands/study-file';
import { pathBeside } from './reader';

/** A study file with its model and data, which `read` gives. Throws `InputError`. */
export function openStudyFile(
  source: SourceFile,
  read: (path: string) => SourceFile,
): { studyFile: ReadStudyFile; files: SourceFile[] } {
  const own = readStudyFile(source);
  const readNamed = (path: string, ...place: (string | number)[]): SourceFile => {
    try {
      return read(pathBeside(path, source));
    } catch (error) {
      throw error instanceof InputError ? new InputError([studyFault(source, place, error.message)]) : error;
    }
  };
  const files = [readNamed(own.model, 'model'), ...(own.data ?? []).map((path, k) => readNamed(path, 'data', k))];
  if (own.case !== undefined) files.push({ ...readNamed(own.case, 'case'), isCase: true });
  return { studyFile: withPaths(own, (path) => resolve(pathBeside(path, source))), files };
}
