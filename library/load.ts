import { fileURLToPath } from 'node:url';
import { InputError } from '../core/base/diagnostic';
import { dialectNamed, DIALECTS, type SourceFile } from '../core/base/source';
import { reportedDiagnostic } from '../core/commands/context';
import { isStudyInPlaceOfModel } from '../core/commands/study';
import { readSource, sourceFromBytes } from '../runtime/files';
import { openStudyFile } from '../runtime/study-file';
import { publicly } from './errors';
import { sourceOfObject } from './objects';
import { checkOptions } from './options';
import { hold, readSources, type Sources } from './sources';
import type { LoadOptions, Model } from './types';

let lastId = 0;

/** Reads a model from its text, or from the bytes of its file. Errors in it are listed in `diagnostics`, and make `solve` reject. */
export function load(text: string | Uint8Array, options: LoadOptions = {}): Promise<Model> {
  return publicly(() => {
    checkOptions('load', options);
    const { format, data = [], path, encoding, dialect } = options;
    const file = inDialect(sourceOf(path ?? `model.${format ?? 'saddle'}`, text, encoding), dialect);
    const dataFiles = [data]
      .flat()
      .map((each, k) =>
        typeof each === 'object' && !ArrayBuffer.isView(each)
          ? sourceOfObject(`data${k + 1}.json`, each)
          : sourceOf(`data${k + 1}.dat`, each as string | Uint8Array, encoding),
      );
    return modelOf({
      id: ++lastId,
      file,
      dataFiles,
      format,
      encoding,
      named: path === undefined ? undefined : new Map(),
    });
  });
}

type Path = string | { href: string };
type FileOptions = Pick<LoadOptions, 'dialect' | 'encoding' | 'format'>;

/** Reads a model or a study file, then any data files, as the command line does. Options may come last. */
export function loadFiles(model: Path, ...rest: Path[] | [...Path[], FileOptions]): Promise<Model> {
  return publicly(() => {
    const last = rest.at(-1);
    const options = typeof last === 'object' && !('href' in last) ? last : undefined;
    checkOptions('loadFiles', options ?? {});
    const { dialect, encoding, format } = options ?? {};
    const [file, ...dataFiles] = [model, ...((options ? rest.slice(0, -1) : rest) as Path[])].map((path) =>
      readSource(typeof path === 'string' ? path : fileURLToPath(path.href), encoding),
    );
    return modelOf({ id: ++lastId, file: inDialect(file, dialect), dataFiles, format, encoding, named: new Map() });
  });
}

function inDialect(file: SourceFile, dialect: LoadOptions['dialect']): SourceFile {
  if (dialect !== undefined && !dialectNamed(dialect))
    throw new InputError(`The dialect is ${DIALECTS.join(' or ')}; not '${dialect}'.`);
  return { ...file, dialect };
}

function sourceOf(path: string, text: string | Uint8Array, encoding?: string): SourceFile {
  if (typeof text === 'string') return { path, text: text.replace(/^\uFEFF/, '') };
  if (!ArrayBuffer.isView(text))
    throw new TypeError('Expected the text of a model or of its data: a string, or bytes.');
  return sourceFromBytes(path, text, encoding);
}

/** The sources that a study file names, with any further data after its own. */
function withStudyOpened(sources: Sources): Sources {
  if (!isStudyInPlaceOfModel(sources.file.path)) return sources;
  const { studyFile, files } = openStudyFile(sources.file, (path) => readSource(path, sources.encoding));
  const [file, ...dataFiles] = [...files, ...sources.dataFiles];
  return { ...sources, file: { ...file, dialect: sources.file.dialect }, dataFiles, studyFile };
}

function modelOf(given: Sources): Model {
  const sources = withStudyOpened(given);
  const loaded = readSources(sources);
  const model = Object.freeze({ format: loaded.format, diagnostics: loaded.diagnostics.map(reportedDiagnostic) });
  hold(model, { sources, loaded });
  return model;
}
