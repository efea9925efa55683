import { positionAt } from '../base/source';
import { tokenize } from '../language/syntax/parse';
import { allStatements } from '../language/syntax/walk';
import type { Document } from './document';

/** Lines count from 1. */
export interface Fold {
  readonly first: number;
  readonly last: number;
  readonly kind?: 'comment' | 'region';
}

/** Statements of several lines, data sections, runs of comments, and `#region` … `#endregion`. */
export function folds(document: Document): Fold[] {
  const { file, tree } = document;
  const lineOf = (offset: number): number => positionAt(file, offset).line;
  const found: Fold[] = [...allStatements(tree.statements)].map(({ statement: { span } }) => ({
    first: lineOf(span.start),
    last: lineOf(span.end),
  }));
  tree.statements.forEach(({ kind, span }, k) => {
    if (kind !== 'data-section') return;
    let last = k;
    while (tree.statements[last + 1]?.kind === 'data') last++;
    found.push({ first: lineOf(span.start), last: lineOf(tree.statements[last].span.end), kind: 'region' });
  });
  return [...found, ...commentFolds(document, lineOf)]
    .filter(({ first, last }) => first < last)
    .sort((a, b) => a.first - b.first);
}

function commentFolds({ file, mode }: Document, lineOf: (offset: number) => number): Fold[] {
  const runs: Fold[] = [];
  const regions: Fold[] = [];
  const opened: number[] = [];
  for (const { kind, start, end, startsLine } of tokenize(file, mode)) {
    if (kind !== 'comment' || !startsLine) continue;
    const [first, last] = [lineOf(start), lineOf(end)];
    const marker = /^#\s*(region|endregion)\b/.exec(file.text.slice(start, end))?.[1];
    if (marker === 'region') opened.push(first);
    else if (marker) regions.push({ first: opened.pop() ?? last, last, kind: 'region' });
    else
      runs.push({
        first: runs.at(-1)?.last === first - 1 ? (runs.pop()?.first ?? first) : first,
        last,
        kind: 'comment',
      });
  }
  return [...runs, ...regions];
}
