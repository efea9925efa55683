import type { Span } from '../base/source';

/** Whether the offset lies in the span, both ends included. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
