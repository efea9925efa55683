import type { Span } from '../base/source';
import type { Name, Statement } from '../language/syntax/tree';

export function innerStatements(statement: Statement): readonly Statement[] {
  if (statement.kind === 'for') return statement.body;
  return statement.kind === 'branch' ? [...statement.then, ...statement.otherwise] : [];
}

/** Every statement, each before those inside it, with the number of statements around it. */
export function* allStatements(
  statements: readonly Statement[],
  depth = 0,
): Generator<{ statement: Statement; depth: number }> {
  for (const statement of statements) {
    yield { statement, depth };
    yield* allStatements(innerStatements(statement), depth + 1);
  }
}

/** Whether the offset lies in the span, both ends included. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The declared names that a statement mentions outside any expression. */
export function bareNamesOf(statement: Statement): Name[] {
  if (statement.kind !== 'data' && statement.kind !== 'table') return [];
  const names = statement.kind === 'data' ? statement.names : statement.columns.map(({ name }) => name);
  return statement.keySet ? [statement.keySet, ...names] : [...names];
}
