import type { Diagnostic } from '../base/diagnostic';
import type { SourceFile } from '../base/source';
import { resolve } from '../language/resolve/resolve';
import type { Occurrence, Resolution } from '../language/resolve/symbols';
import { parse, type SyntaxTree } from '../language/syntax/parse';
import type { Mode } from '../language/syntax/scanner';
import type { Facts } from './facts';
import type { Solved } from './solution';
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

  /** What the names of a model mean, and those of this document if it is one of its data files. */
  namesIn(model: Document): Resolution {
    if (this.resolved?.model !== model)
      this.resolved = { model, names: resolve(model === this ? [this.tree] : [model.tree, this.tree]) };
    return this.resolved.names;
  }
}

/** Syntax and names, which need no data and take no time to speak of. */
export function firstErrors(model: Document): Diagnostic[] {
  return [...model.tree.diagnostics, ...model.namesIn(model).diagnostics];
}

/** A document, and what is known around it. */
export interface View {
  readonly document: Document;
  /** The model that reads it, if it is a data file; otherwise itself. */
  readonly model: Document;
  readonly facts?: Facts;
  readonly solved?: Solved;
}

export function namesOf({ document, model }: View): Resolution {
  return document.namesIn(model);
}

/** Those in the document itself. */
export function occurrencesOf(view: View): Occurrence[] {
  return namesOf(view).occurrences.filter(({ name }) => name.span.file === view.document.file);
}

export function occurrenceAt(view: View, offset: number): Occurrence | undefined {
  return occurrencesOf(view).find(({ name }) => touches(name.span, offset));
}

/** The name of the objective that is solved: the first, unless the check has found that a command picks another. */
export function objectiveOf(view: View): string | undefined {
  const checked = view.facts?.isStale ? undefined : view.facts?.objective;
  return checked ?? [...namesOf(view).entities.values()].find(({ kind }) => kind === 'objective')?.name.text;
}
