import { resolve } from 'node:path';
import { InputError } from '../core/base/diagnostic';
import type { SourceFile } from '../core/base/source';
import type { ModelOptions } from '../core/commands/options';
import type { Study, WithCaseFiles } from '../core/commands/study';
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
  const located = <Named>(named: Named): Named | string =>
    typeof named === 'string' ? resolve(pathBeside(named, source)) : named;
  const withPaths = <Options extends WithCaseFiles<ModelOptions>>(options?: Options): Options | undefined =>
    options && {
      ...options,
      ...(options.plan !== undefined && { plan: located(options.plan) }),
      ...(options.cases !== undefined && { cases: [options.cases].flat().map(located) }),
    };
  const studies = own.studies?.map(
    (study) => ({ ...study, options: withPaths(study.options as ModelOptions) }) as Study,
  );
  return { studyFile: { ...own, options: withPaths(own.options), studies }, files };
}
