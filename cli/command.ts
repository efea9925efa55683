import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { InputError } from '../core/base/diagnostic';
import { chunksOf } from '../core/base/pieces';
import { type Dialect, DIALECTS, type FileReader, type SourceFile } from '../core/base/source';
import type { Watch } from '../core/base/watch';
import { type Format, type LoadedModel, loadModel } from '../core/commands/load';
import type { ModelOptions } from '../core/commands/options';
import type { ReportedDiagnostic } from '../core/commands/results';
import { splitList } from '../core/commands/split-list';
import { isStudyInPlaceOfModel, optionsWith, type StudyFile } from '../core/commands/study';
import { isScriptPath } from '../core/language/dialect';
import { readSource } from '../runtime/files';
import { loadEnginesFor } from '../runtime/highs';
import { fileReader, pathBeside } from '../runtime/reader';
import { aNumber, assignments, flag } from './flags';
import { jsonPieces } from './json';
import { MemoryGuard } from './memory';
import { clearProgress, print, printable, progressWatch, tell } from './terminal';
import { handover } from './thread';

export interface CommonFlags extends ModelOptions {
  json?: boolean;
  format?: Format;
  encoding?: string;
  dialect?: Dialect;
}

interface Result {
  readonly diagnostics: readonly ReportedDiagnostic[];
}

/** Whole, or in chunks of whole lines. */
type Text = string | Iterable<string>;

export interface ModelCommand<Options, R extends Result> {
  readonly name: string;
  readonly summary: string;
  /** What follows `saddle` in each. */
  readonly examples: readonly string[];
  /** Beyond those that every command takes. */
  readonly flags?: readonly Option[];
  /** Whatever `solve` does not need belongs behind an `import()`, to keep the start quick. */
  run(model: LoadedModel, options: Options & CommonFlags, watch: Watch): R | Promise<R>;
  /** For people. The result's diagnostics have gone to standard error. */
  show(result: R, options: Options & CommonFlags): Text | Promise<Text>;
  exitStatus(result: R): number;
}

/** A command that reads a model. */
export function modelCommand<Options, R extends Result>(spec: ModelCommand<Options, R>): Command {
  const command = new Command(spec.name)
    .description(spec.summary)
    .argument(
      '<FILE...>',
      'a model (.saddle, .mod, .lp, .mps, .qps or .nl, also as .gz), or a study file (.study.json), then any data files (.dat)',
    )
    .addHelpText('after', examplesHelp(spec.examples));
  for (const option of [...(spec.flags ?? []), ...commonFlags()]) command.addOption(option);
  return command.action(async (paths: string[], flags: Options & CommonFlags) => {
    const guard = new MemoryGuard(paths[0]);
    const { model, studyFile } = await loadPaths(paths, guard, flags);
    const named = optionsWith(studyFile, spec.name, flags);
    const options =
      'plan' in named || 'cases' in named
        ? (await import('../runtime/cases')).withFilesRead<typeof named>(model, named, flags.encoding)
        : named;
    if (handover && options.timeLimit && options.timeLimit > 0)
      options.timeLimit = Math.max(0, options.timeLimit - handover.seconds);
    await loadEnginesFor(options.relax ? { mayBeDiscrete: false } : model, { ...options, keepsInterrupt: true });
    const result = await spec.run(model, options, guard.guardWatch(progressWatch()));
    clearProgress();
    result.diagnostics.forEach(tellDiagnostic);
    if (options.json) for (const chunk of chunksOf(jsonPieces(result))) print(chunk);
    else {
      const text = await spec.show(result, options);
      for (const chunk of typeof text === 'string' ? [text] : text) print(printable(chunk));
    }
    process.exitCode = spec.exitStatus(result);
  });
}

export function examplesHelp(examples: readonly string[]): string {
  return `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  saddle ${example}`).join('\n')}`;
}

export function tellDiagnostic({ file, line, column, severity, message }: ReportedDiagnostic): void {
  tell(`${file}:${line}:${column}: ${severity === 'error' ? '' : `${severity}: `}${message}`);
}

function commonFlags(): Option[] {
  return [
    flag(
      '--set <NAME=VALUE>',
      'give a parameter, or x.cost, x.lb, x.ub or row.rhs, another value; repeatable',
      assignments,
    ),
    flag('--fix <NAME=VALUE>', 'hold a variable at a value; repeatable', (text, before?: Record<string, string>) =>
      splitList(text).reduce((all, each) => assignments(each, all), before ?? {}),
    ),
    flag(
      '--plan <FILE>',
      "hold the variables of a table with the columns 'name' and 'value', or one that --output wrote",
    ),
    flag('--relax', 'treat integer variables as continuous'),
    flag('--time-limit <SECONDS>', 'stop after this long', aNumber),
    new Option('--format <FORMAT>', "the model's format, where its extension does not say").choices([
      'saddle',
      'mps',
      'lp',
      'nl',
    ]),
    new Option(
      '--dialect <NAME>',
      'whose meaning holds where the two languages differ, if the file does not show it',
    ).choices(DIALECTS),
    flag('--encoding <NAME>', "the files' encoding, such as windows-1250, where the guess is wrong"),
    flag('--json', 'print the result as JSON'),
  ];
}

/** Stands for a file in the working folder. */
const HERE: SourceFile = { path: '.', text: '' };

async function loadPaths(
  [path, ...dataPaths]: readonly string[],
  guard: MemoryGuard,
  { format, encoding, dialect }: CommonFlags,
): Promise<{ model: LoadedModel; studyFile?: StudyFile }> {
  if (!format && /\.(dat|csv)(\.gz)?$/i.test(path))
    throw new InputError(`${path}: this is a data file. Name the model first, then its data.`);
  const admit = (source: SourceFile): SourceFile => {
    if (!encoding && source.encoding?.startsWith('windows'))
      tell(
        `${source.path}: info: this file is not UTF-8, and was read as ${source.encoding}. If its names look wrong, use --encoding.`,
      );
    return guard.admit(source);
  };
  const read = (each: string): SourceFile => admit(readSource(each, encoding));
  const { studyFile, files } = isStudyInPlaceOfModel(path)
    ? (await import('../runtime/study-file')).openStudyFile(readSource(path), read)
    : { studyFile: undefined, files: [read(path)] };
  const [file, ...dataFiles] = [...files, ...dataPaths.map(read)];
  const readBeside = fileReader({ encoding });
  // A script may be written to be run from another folder, as AMPL would run it there.
  const isInWorkingFolder = (named: string, namedIn: SourceFile): boolean =>
    isScriptPath(namedIn.path) && !existsSync(pathBeside(named, namedIn)) && existsSync(pathBeside(named, HERE));
  const readNamed: FileReader = (named, namedIn) =>
    readBeside(named, isInWorkingFolder(named, namedIn) ? HERE : namedIn);
  const model = guard.guardModel(
    loadModel({ ...file, dialect }, dataFiles, (named, namedIn) => admit(readNamed(named, namedIn)), format),
  );
  return { model, studyFile };
}
