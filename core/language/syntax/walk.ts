import type { Span } from '../../base/source';
import type { Branch, Expression, Indexing, Name, Statement, TableColumn, TableItem } from './tree';

/** The expressions directly inside another, in the order of the text. */
export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'reference':
      return node.subscripts;
    case 'call':
      return node.args;
    case 'sum':
      return node.terms;
    case 'product':
      return node.factors;
    case 'tuple':
      return node.items;
    case 'binary':
      return [node.left, node.right];
    case 'not':
      return [node.operand];
    case 'range':
      return node.step ? [node.from, node.to, node.step] : [node.from, node.to];
    case 'interval':
      return [node.from, node.to];
    case 'if':
      return node.otherwise ? [node.condition, node.then, node.otherwise] : [node.condition, node.then];
    case 'iterated':
      return [node.indexing, node.body];
    case 'piecewise':
      return [...node.breakpoints, ...node.slopes, node.argument, ...(node.zero ? [node.zero] : [])];
    case 'indexing':
      return [
        ...node.entries.flatMap(({ pattern = [], set }) => [...pattern, set]),
        ...(node.condition ? [node.condition] : []),
      ];
    default:
      return [];
  }
}

export function innerStatements(statement: Statement): readonly Statement[] {
  if (statement.kind === 'for' || statement.kind === 'repeat') return statement.body;
  return statement.kind === 'branch' ? [...statement.then, ...statement.otherwise] : [];
}

/** Statements in braces, as a branch that is always taken. */
export function blockOf(statements: readonly Statement[], span: Span): Branch {
  const condition: Expression = { kind: 'number', span, value: 1, text: '1' };
  return { kind: 'branch', span, condition, then: statements, otherwise: [] };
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

/** The parts of `(a, b)` or of `{i in S} (x[i], y[i])`. Unlike a set written with `setof`, these may repeat values. */
export function listOf(node: Expression): { indexing?: Indexing; items: readonly Expression[] } | undefined {
  if (node.kind === 'tuple') return { items: node.items };
  return node.kind === 'iterated' && node.span.start === node.indexing.span.start
    ? { indexing: node.indexing, items: [node.body] }
    : undefined;
}

/** `{i in S} item`, as `listOf` reads it. */
export function repeatedItem(indexing: Indexing, body: Expression, end = body.span.end): Expression {
  return { kind: 'iterated', operator: 'setof', indexing, body, span: { ...indexing.span, end } };
}

/** The declared names that a statement mentions outside any expression. */
export function bareNamesOf(statement: Statement): Name[] {
  if (statement.kind === 'data')
    return statement.keySet ? [statement.keySet, ...statement.names] : [...statement.names];
  if (statement.kind !== 'table' || statement.direction === 'OUT') return [];
  const read = columnsOf(statement.items).filter(({ direction }) => direction !== 'OUT');
  return [statement.keySet, ...read.map(({ value }) => value)].flatMap((each) =>
    each?.kind === 'reference' ? each.name : [],
  );
}

export function columnsOf(items: readonly TableItem[]): TableColumn[] {
  return items.flatMap((item) => (item.kind === 'column' ? [item] : columnsOf(item.items)));
}
