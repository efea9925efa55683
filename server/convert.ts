import type { Position, Range } from 'vscode-languageserver';
import { offsetAt, positionAt, type SourceFile, type Span } from '../core/base/source';

// The protocol counts from 0, in UTF-16 units as we do.

export function toPosition(file: SourceFile, offset: number): Position {
  const { line, column } = positionAt(file, offset);
  return { line: line - 1, character: column - 1 };
}

export function toRange({ file, start, end }: Span): Range {
  return { start: toPosition(file, start), end: toPosition(file, end) };
}

export function toOffset(file: SourceFile, { line, character }: Position): number {
  return offsetAt(file, { line: line + 1, column: character + 1 });
}

export function touches(a: Range, b: Range): boolean {
  const isBefore = (p: Position, q: Position): boolean =>
    p.line < q.line || (p.line === q.line && p.character < q.character);
  return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
}
