import type { Diagnostic } from '../base/diagnostic';
import type { SourceFile } from '../base/source';
import { resolve } from '../language/resolve/resolve';
import type { Occurrence, Resolution } from '../language/resolve/symbols';
import { parse, type SyntaxTree } from '../language/syntax/parse';
import type { Mode } from '../language/syntax/scanner';
import type { Facts } from './facts';
import type { SolutionSummary } from './solution';
import { touches } from './statements';

/** One version of a model or a data file. */
export class Document {
  readonly tree: SyntaxTree;
  private resolved?: { readonly model: Document; readonly names: Resolution };

  constructor(
    readonly file: SourceFile,
    readonly mode: Mode = 'model',
  ) {
    this.tree = parse(file, mode);
  }

  /** Resolves the names of `model`, together with this document if it is one of its data files. */
  namesIn(model: Document): Resolution {
    if (this.resolved?.model !== model)
      this.resolved = { model, names: resolve(model === this ? [this.tree] : [model.tree, this.tree]) };
    return this.resolved.names;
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
