import type { FileReader } from '../base/source';
import type { Diagnostic } from '../base/diagnostic';
import type { SourceFile, Span } from '../base/source';
import { readFiles } from '../language/files';
import { isScriptPath } from '../language/dialect';
import { resolve } from '../language/resolve/resolve';
import type { Occurrence, Resolution } from '../language/resolve/symbols';
import { parse, type SyntaxTree } from '../language/syntax/parse';
import type { Mode } from '../language/syntax/scanner';
import { allStatements } from '../language/syntax/walk';
import type { Facts } from './facts';
import type { SolutionSummary } from './solution';
import { touches } from './statements';

/** One version of a model or a data file. */
export class Document {
  readonly tree: SyntaxTree;
  private resolved?: { readonly model: Document; readonly names: Resolution };

  /** `reader` lets it follow the files that it names. */
  constructor(
    readonly file: SourceFile,
    readonly mode: Mode = 'model',
    private readonly reader?: FileReader,
  ) {
    this.tree = parse(file, mode);
  }

  get isScript(): boolean {
    return isScriptPath(this.file.path);
  }

  /** Resolves the names of `model`, together with this document if it is one of its data files. */
  namesIn(model: Document): Resolution {
    if (this.resolved?.model === model) return this.resolved.names;
    const { isScript, reader } = model;
    // Data declare no names, and can be long.
    const withoutData: FileReader = (path, namedIn) =>
      reader && !/\.(dat|json)$/i.test(path) ? reader(path, namedIn) : { path, text: '' };
    const { trees, included } = readFiles(
      model === this ? [this.tree] : [model.tree, this.tree],
      withoutData,
      isScript,
    );
    const first = resolve(trees, { included, isScript });
    const parts = [first, ...first.resets.values()];
    const merged = (): Resolution => ({
      ...first,
      entities: new Map(parts.flatMap(({ entities }) => [...entities])),
      occurrences: [...new Set(parts.flatMap(({ occurrences }) => occurrences))],
    });
    return (this.resolved = { model, names: parts.length > 1 ? merged() : first }).names;
  }

  /** Call when a file that it names has changed. */
  forgetNames(): void {
    this.resolved = undefined;
  }

  /** The start of the file whose name stands at an offset. */
  fileNamedAt(offset: number): Span | undefined {
    const statement = [...allStatements(this.tree.statements)].findLast(({ statement: { span } }) =>
      touches(span, offset),
    )?.statement;
    const texts =
      statement?.kind === 'table'
        ? statement.args.flatMap((arg) => (arg.kind === 'string' && touches(arg.span, offset) ? [arg.value] : []))
        : [];
    const path =
      statement?.kind === 'include' || statement?.kind === 'data-file'
        ? statement.path
        : texts.find((text) => /\.(csv|tsv|txt)$/i.test(text));
    try {
      return path && this.reader ? { file: this.reader(path, this.file), start: 0, end: 0 } : undefined;
    } catch {
      return undefined;
    }
  }
}

/** Syntax and name errors. They need no data, and are fast enough to compute on each edit. */
export function syntaxAndNameErrors(model: Document): Diagnostic[] {
  return [...model.tree.diagnostics, ...model.namesIn(model).diagnostics];
}

/** A document with its model, and the results of the last check and solve. */
export interface DocumentContext {
  readonly document: Document;
  /** The model that reads it, if it is a data file; otherwise itself. */
  readonly model: Document;
  readonly facts?: Facts;
  readonly solved?: SolutionSummary;
}

export function namesOf({ document, model }: DocumentContext): Resolution {
  return document.namesIn(model);
}

/** The occurrences of names in the document itself, not in its model. */
export function occurrencesOf(view: DocumentContext): Occurrence[] {
  return namesOf(view).occurrences.filter(({ name }) => name.span.file === view.document.file);
}

export function occurrenceAt(view: DocumentContext, offset: number): Occurrence | undefined {
  return occurrencesOf(view).find(({ name }) => touches(name.span, offset));
}

/** The name of the objective that is solved: the first, unless the check has found that a command picks another. */
export function objectiveOf(view: DocumentContext): string | undefined {
  const checked = view.facts?.isStale ? undefined : view.facts?.objective;
  return checked ?? [...namesOf(view).entities.values()].find(({ kind }) => kind === 'objective')?.name.text;
}
