import type { Span } from '../base/source';
import type { Occurrence } from '../language/resolve/symbols';
import { occurrencesOf, type View } from './document';

export interface Colour {
  readonly span: Span;
  readonly kind: Occurrence['symbol']['kind'];
  readonly declares: boolean;
}

/** What the grammar cannot tell: the kind of thing that each name stands for. In the order of the text. */
export function colours(view: View): Colour[] {
  const byStart = new Map(
    occurrencesOf(view).map(({ name: { span }, symbol: { kind }, declares }) => [span.start, { span, kind, declares }]),
  );
  return [...byStart.values()].sort((a, b) => a.span.start - b.span.start);
}
