import type { Span } from '../base/source';
import type { Occurrence } from '../language/resolve/symbols';
import { occurrencesOf, type DocumentContext } from './document';

export interface SemanticToken {
  readonly span: Span;
  readonly kind: Occurrence['symbol']['kind'];
  readonly declares: boolean;
}

/** The kind of each name, in text order. The TextMate grammar cannot know it. */
export function semanticTokens(view: DocumentContext): SemanticToken[] {
  const byStart = new Map(
    occurrencesOf(view).map(({ name: { span }, symbol: { kind }, declares }) => [span.start, { span, kind, declares }]),
  );
  return [...byStart.values()].sort((a, b) => a.span.start - b.span.start);
}
