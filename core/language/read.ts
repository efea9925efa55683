import { InputError, isError } from '../base/diagnostic';
import { textOf, type FileReader, type SourceFile } from '../base/source';
import type { Model } from '../model/model';
import { fault } from './fault';
import { instantiate } from './instance';
import { readProgram, type Program } from './program';

export type SaddleModel = Model & Pick<Program, 'trees' | 'resolution'>;

const NO_FILES: FileReader = (path) => {
  throw new Error(`${path} cannot be read, because this model was given as text, without a folder.`);
};

/** Reads a model in Saddle's language, which is the continuous part of AMPL and MathProg, with its data files. */
export function readSaddleModel(
  model: SourceFile,
  dataFiles: readonly SourceFile[] = [],
  reader: FileReader = NO_FILES,
): SaddleModel {
  const program = readProgram(model, dataFiles, reader);
  const { trees, resolution, diagnostics, tune } = program;
  return {
    trees,
    resolution,
    diagnostics,
    tune: tune && {
      over: tune.over.map(({ span }) => textOf(span)),
      goal: tune.goal && { sense: tune.goal.sense, text: textOf(tune.goal.body.span) },
    },
    instantiate(options = {}) {
      if (diagnostics.some(isError)) throw new InputError(diagnostics);
      if (trees[0].statements.length === 0)
        throw fault('empty-model', 'This file holds no model.', { file: model, start: 0, end: 0 });
      return instantiate(program, options);
    },
  };
}
