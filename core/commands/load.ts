import { InputError } from '../base/diagnostic';
import type { FileReader, SourceFile } from '../base/source';
import { readLp } from '../formats/lp/read';
import { readMps } from '../formats/mps/read';
import { readNl } from '../formats/nl/read';
import { isWorkbookPath } from '../formats/xlsx/address';
import { workbookAdvice } from '../formats/xlsx/as-model';
import { readSaddleModel } from '../language/read';
import { allStatements } from '../language/syntax/walk';
import { goalsNamed } from '../solve/priorities';
import { constant } from '../model/expression/expression';
import { withRows } from '../model/formula-rows';
import { withExactForm } from '../model/exact/form';
import { isHandleName, withHandles } from '../model/parameters/handles';
import { withoutUnusedIntegers } from '../model/discrete/integer-use';
import type { Instance, InstanceOptions, Model } from '../model/model';
import { withAsked } from './decisions/asked';

export type Format = 'saddle' | 'mps' | 'lp' | 'nl';

/** A model whose `set` and `live` also take costs, right sides and bounds, such as `x.cost`. */
export interface LoadedModel extends Model {
  readonly file: SourceFile;
  readonly dataFiles: readonly SourceFile[];
  readonly format: Format;
  readonly reader?: FileReader;
  readonly readSeconds: number;
  /** The model with the data of a case in place of its own. */
  withCase(data: SourceFile): LoadedModel;
}

type FrontEnd = (file: SourceFile, dataFiles: readonly SourceFile[], reader?: FileReader) => Model;

function readSaddle(...files: Parameters<FrontEnd>): Model {
  const model = readSaddleModel(...files);
  const all = model.trees.flatMap(({ statements }) => [...allStatements(statements)]);
  const solves = all.filter(({ statement }) => statement.kind === 'solve');
  // A file that a loop includes may be the one that solves.
  const repeats = all.some(({ statement: { kind }, depth }) => depth > 0 && (kind === 'solve' || kind === 'include'));
  return {
    ...model,
    solvesOften: solves.length > 1 || (solves.length > 0 && repeats),
    declaredParameters: all.flatMap(({ statement }) =>
      statement.kind === 'param' ? { name: statement.name.text, isSymbolic: statement.symbolic } : [],
    ),
    hasWholeParameters: all.some(({ statement }) => statement.kind === 'param' && statement.integrality),
  };
}

const FRONT_ENDS: Record<Format, FrontEnd> = { saddle: readSaddle, mps: readMps, lp: readLp, nl: readNl };
const FORMAT_BY_EXTENSION = new Map<string, Format>([
  ['saddle', 'saddle'],
  ['mod', 'saddle'],
  ['run', 'saddle'],
  ['lp', 'lp'],
  ['nl', 'nl'],
  ['mps', 'mps'],
  ['qps', 'mps'],
]);
const MPS_OPENING = /^(NAME|ROWS|OBJSENSE)\b[^;]*$/;
const LP_OPENING = /^(\\|(min|max)(imi[sz]e|imum)?\s*$)/i;
/** Enough of a file to hold its first line after the comments. */
const SNIFFED_LENGTH = 2 ** 16;

/** The format that a path's extension stands for, before any `.gz`. */
export function formatOfPath(path: string): Format | undefined {
  return FORMAT_BY_EXTENSION.get(/\.([a-z]+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '');
}

/** By the extension, or failing that by the first line. */
export function formatOf({ path, text }: SourceFile): Format {
  const named = formatOfPath(path);
  if (named) return named;
  const opening = /^[^\S\r\n]*([^\s*].*)/m.exec(text.slice(0, SNIFFED_LENGTH))?.[1] ?? '';
  if (/^g\d+ \d/.test(opening)) return 'nl';
  return MPS_OPENING.test(opening) ? 'mps' : LP_OPENING.test(opening) ? 'lp' : 'saddle';
}

/** Reads a model in any format. Faults in the files are listed in its `diagnostics`, not thrown. */
export function loadModel(
  file: SourceFile,
  dataFiles: readonly SourceFile[] = [],
  reader?: FileReader,
  format: Format = formatOf(file),
): LoadedModel {
  const started = performance.now();
  if (!Object.hasOwn(FRONT_ENDS, format))
    throw new InputError(`The format is one of ${Object.keys(FRONT_ENDS).join(', ')}; not '${format}'.`);
  if (isWorkbookPath(file.path)) throw new InputError(workbookAdvice(file));
  if (format !== 'saddle' && dataFiles.length > 0) {
    throw new InputError(
      `${dataFiles[0].path}: an ${format.toUpperCase()} model takes no data files. Give one model at a time.`,
    );
  }
  const model = FRONT_ENDS[format](file, dataFiles, reader);
  return asLoaded(model, {
    file,
    dataFiles,
    format,
    reader,
    readSeconds: (performance.now() - started) / 1000,
    withCase: (data) => loadModel(file, [...dataFiles, { ...data, isCase: true }], reader, format),
  });
}

export function asLoaded(
  model: Model,
  { file, dataFiles, format, reader, readSeconds, withCase }: Omit<LoadedModel, keyof Model>,
): LoadedModel {
  const instantiate = (options: InstanceOptions = {}): Instance => instantiateWithHandles(loaded, model, options);
  const loaded = extended(model, { file, dataFiles, format, reader, readSeconds, withCase, instantiate });
  return loaded;
}

/** With a row for each objective that has a limit, under that objective's name. Throws `InputError`. */
function limited(instance: Instance, { noWorseThan = {} }: InstanceOptions): Instance {
  const names = Object.keys(noWorseThan);
  if (names.length === 0) return instance;
  const rows = goalsNamed(instance, names).map(({ name, sense, root }) => {
    const level = noWorseThan[name];
    if (!Number.isFinite(level)) throw new InputError(`The limit of ${name} must be a number, not ${level}.`);
    const { span } = instance.problem.objective;
    return { name, span, body: root, [sense === 'minimize' ? 'upper' : 'lower']: constant(level) };
  });
  return extended(instance, { problem: withRows(instance.problem, rows) });
}

/** The instance with the objectives that were asked for, of which it has taken the first as its own. Throws `InputError`. */
function aimed(instance: Instance, { objective: names = [] }: InstanceOptions): Instance {
  return names.length === 0 ? instance : extended(instance, { goals: goalsNamed(instance, names) });
}

function instantiateWithHandles(loaded: LoadedModel, model: Model, options: InstanceOptions): Instance {
  const set = [...(options.set ?? [])];
  const live = options.live ?? [];
  const own = model.instantiate({
    ...options,
    set: new Map(set.filter(([name]) => !isHandleName(name))),
    live: live.filter((name) => !isHandleName(name)),
  });
  const instance = aimed(limited(own, options), options);
  const asked = withAsked(loaded, instance, options);
  const handled = withHandles(
    asked.problem,
    new Map(set.filter(([name]) => isHandleName(name))),
    live.filter(isHandleName),
  );
  const plain = options.forExport || (instance.goals?.length ?? 0) > 1 ? handled : withoutUnusedIntegers(handled);
  const problem = options.exact
    ? plain
    : withExactForm(plain, () => instantiateWithHandles(loaded, model, { ...options, exact: true }).problem);
  // A script that was run without what is held or softened has solved another problem.
  if (asked.problem !== instance.problem)
    return extended(instance, {
      problem,
      solution: undefined,
      diagnostics: [...instance.diagnostics, ...asked.warnings],
    });
  return problem === instance.problem ? instance : extended(instance, { problem });
}

/** Like `{ ...base, ...own }`, but it keeps the methods and getters of a class. */
export function extended<Base extends object, Own extends object>(base: Base, own: Own): Base & Own {
  return Object.create(base, Object.getOwnPropertyDescriptors(own));
}
