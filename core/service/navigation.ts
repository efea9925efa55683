import type { Span } from '../base/source';
import { type Document, occurrenceAt, occurrencesOf, type DocumentContext } from './document';

export function definition(view: DocumentContext, offset: number): Span | undefined {
  return occurrenceAt(view, offset)?.symbol.name?.span ?? view.document.fileNamedAt(offset);
}

/** In the given documents, the declaration included. */
export function references(view: DocumentContext, offset: number, documents: readonly Document[]): Span[] {
  const declared = occurrenceAt(view, offset)?.symbol.name;
  if (!declared) return [];
  return documents.flatMap((document) => {
    const uses = occurrencesOf({ ...view, document }).filter(({ symbol }) => symbol.name === declared);
    return [...new Set(uses.map(({ name }) => name.span))].sort((a, b) => a.start - b.start);
  });
}
