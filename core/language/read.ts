import { InputError, isError } from '../base/diagnostic';
import { type FileReader, type SourceFile, textOf } from '../base/source';
import type { Model } from '../model/model';
import { computedLate, scriptEnd } from './computed';
import { namedEntry } from './data/load';
import { Execution } from './execution';
import { fault } from './fault';
import { instantiate } from './instance';
import { type Program, readProgram } from './program';
import { parseEntryName } from './sets/names';
import type { Statement } from './syntax/tree';
import { allStatements } from './syntax/walk';

export type SaddleModel = Model & Pick<Program, 'trees' | 'resolution'>;

const NO_FILES: FileReader = (path) => {
  throw new Error(`${path} cannot be read, because this model was given as text, without a folder.`);
};

function isRestriction(statement: Statement): boolean {
  if (statement.kind !== 'param') return statement.kind === 'check';
  return /<(?!=)|>(?!=)|!=|\bin\b/.test(textOf(statement.span).replace(/\{[^}]*\}|#.*|:=[^,;]*/g, ''));
}

/** Reads a model in Saddle's language, which is that of AMPL and MathProg, with its data files. */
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
    mayBeDiscrete: resolution.discrete.size > 0,
    hasChecks: trees.some(({ statements }) =>
      [...allStatements(statements)].some(({ statement }) => isRestriction(statement)),
    ),
    computedLate: computedLate(program),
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
    run(host, options = {}) {
      const script = program.isScript ? program : readProgram(model, dataFiles, reader, true);
      if (script.diagnostics.some(isError)) throw new InputError(script.diagnostics);
      script.diagnostics.forEach((diagnostic) => host.note(diagnostic));
      const names = new Set(
        [script.resolution, ...script.resolution.resets.values()].flatMap(({ entities }) => [...entities.keys()]),
      );
      for (const written of options.set?.keys() ?? [])
        if (!names.has(parseEntryName(written)?.name ?? '')) namedEntry(script.resolution, written);
      const execution = new Execution(script, options, host);
      execution.run(script.statements);
      return scriptEnd(execution.interpreter);
    },
  };
}
