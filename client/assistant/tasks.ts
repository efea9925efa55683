import { InputError } from '../../core/base/diagnostic';
import { check } from '../../core/commands/check';
import { reportedDiagnostic } from '../../core/commands/context';
import { formatOf, loadModel } from '../../core/commands/load';
import type { StudyOptions } from '../../core/commands/options';
import type { SolveResult } from '../../core/commands/results';
import { solveWith } from '../../core/commands/solve-with';
import { dataFilesFor } from '../../core/service/data-files';
import { loadEnginesFor } from '../../runtime/highs';
import { fileReader, readPermitted } from '../../runtime/reader';
import type { TaskContext } from '../../runtime/worker/messages';
import type { Inputs } from '../tasks';
import { briefCheck, briefDiagnostics, briefSolution, briefText } from './brief';

export interface AssistantRequest {
  readonly command: 'check' | 'solve';
  readonly inputs: Inputs;
  readonly options: StudyOptions;
}

export const assistantTasks = {
  /** A fault of the model is an answer too. Neither command is given a way to write. */
  async assist({ command, inputs, options }: AssistantRequest, { watch }: TaskContext): Promise<string> {
    const { path, dialect, picked, access } = inputs;
    try {
      const file = { ...readPermitted(path, access), dialect };
      const [reader, format = formatOf(file)] = [fileReader(access), inputs.format];
      const model = loadModel(file, format === 'saddle' ? dataFilesFor(file, picked, reader) : [], reader, format);
      await loadEnginesFor(model);
      if (command === 'check') return briefText(briefCheck(check(model, options, watch)));
      return briefText(briefSolution((await solveWith(model, options, watch)) as SolveResult));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return briefText({ error: briefDiagnostics(error.diagnostics.map(reportedDiagnostic)) ?? error.message });
    }
  },
};
