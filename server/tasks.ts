import type { FileReader, SourceFile } from '../core/base/source';
import { checkInStages, type CheckProgress, type CheckRequest } from '../core/service/check';
import { loadEnginesFor } from '../runtime/highs';
import { type FileAccess, fileReader, pathBeside } from '../runtime/reader';
import type { TaskContext } from '../runtime/worker/messages';
import { type LocatedDiagnostic, locateDiagnostics } from './diagnostics';

export interface CheckInput extends CheckRequest {
  readonly access: FileAccess;
}

/** Each part replaces the one before. */
export interface CheckPart extends Omit<CheckProgress, 'diagnostics'> {
  readonly diagnostics: readonly LocatedDiagnostic[];
  readonly inputs: readonly string[];
}

export const checkTasks = {
  async check(input: CheckInput, { watch, emit }: TaskContext<CheckPart>): Promise<void> {
    const inputs = new Set<string>();
    for (const { diagnostics, ...rest } of checkInStages(input, recordingReader(input.access, inputs), watch)) {
      emit({ ...rest, diagnostics: locateDiagnostics(diagnostics), inputs: [...inputs] });
      await loadEnginesFor({ mayBeDiscrete: rest.isDiscrete === true });
    }
  },
};

export type CheckTasks = typeof checkTasks;

function recordingReader(access: FileAccess, paths: Set<string>): FileReader {
  const read = fileReader(access);
  return (path, namedIn): SourceFile => {
    // A missing file is watched too, in case it turns up; but not where it may be one that we must not look at.
    if (!access.roots) paths.add(pathBeside(path, namedIn));
    const file = read(path, namedIn);
    paths.add(file.path);
    return file;
  };
}
