import type { Connective, Expression } from '../syntax/tree';
import { childrenOf } from '../syntax/walk';
import { resolveIndexing } from './indexing';
import { type Scope } from './scope';
import { resolveValue, VARYING } from './shapes';

const CONNECTIVES: readonly string[] = ['and', 'or', '==>', '<==', '<==>', 'else'] satisfies Connective[];

export function isConnective(operator: string): operator is Connective {
  return CONNECTIVES.includes(operator);
}

function holdsVariables(scope: Scope, node: Expression): boolean {
  const any = (found: boolean[]): boolean => found.includes(true);
  const logic = (parts: readonly Expression[]): boolean => any(parts.map((part) => resolveLogic(scope, part)));
  const values = (parts: readonly Expression[]): boolean => any(parts.map((part) => resolveValue(scope, part)));
  if (node.kind === 'not' || node.kind === 'if') return logic(childrenOf(node));
  if (node.kind === 'call' && node.name.text === 'alldiff') return values(node.args);
  if (node.kind === 'binary' && isConnective(node.operator)) return logic(childrenOf(node));
  if (node.kind === 'binary' && node.isChained) return any([logic([node.left]), values([node.right])]);
  if (node.kind === 'binary' && ['<', '<=', '=', '<>', '>=', '>'].includes(node.operator))
    return values(childrenOf(node));
  if (node.kind !== 'iterated' || !['forall', 'exists', 'alldiff'].includes(node.operator)) return values([node]);
  return scope.nested(() => {
    resolveIndexing(scope, node.indexing, node.span, 'loop');
    return (node.operator === 'alldiff' ? values : logic)([node.body]);
  });
}

/** Resolves a condition that may hold variables, and says whether it does. */
export function resolveLogic(scope: Scope, node: Expression): boolean {
  const varies = holdsVariables(scope, node);
  if (varies) scope.found.shapes.set(node, VARYING);
  return varies;
}
