import type { Span } from '../base/source';
import { type Declaration, isDeclaration, type Statement } from '../language/syntax/tree';
import { bareNamesOf } from '../language/syntax/walk';
import type { Document } from './document';
import { oneLine } from './wording';

export interface OutlineItem {
  readonly name: string;
  readonly kind: Declaration['kind'] | 'data';
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
}

export function outline({ tree }: Document): OutlineItem[] {
  return tree.statements.flatMap(itemsOf).filter(({ name }) => name !== '');
}

function itemsOf(statement: Statement): OutlineItem[] {
  const { span } = statement;
  if (isDeclaration(statement)) {
    const { name, kind, indexing } = statement;
    const detail = [kind === 'objective' ? statement.sense : '', indexing ? oneLine(indexing.span) : '']
      .join(' ')
      .trim();
    return [{ name: name.text, kind, detail, span, nameSpan: name.span }];
  }
  const names = bareNamesOf(statement);
  if (names.length === 0) return [];
  return [
    {
      name: names.map(({ text }) => text).join(', '),
      kind: 'data',
      detail: statement.kind,
      span,
      nameSpan: names[0].span,
    },
  ];
}
