import type { Span } from '../../base/source';
import { LIMITS, pastLimit } from '../limits';
import type { Binary, Conditional, Expression, Iterated } from '../syntax/tree';
import { childrenOf } from '../syntax/walk';
import { resolveIndexing } from './indexing';
import { resolveCall, resolveReference } from './references';
import type { Scope } from './scope';
import { counted, type Shape } from './symbols';

export const VALUE: Shape = { kind: 'value' };
export const VARYING: Shape = { kind: 'varying' };
export const UNKNOWN: Shape = { kind: 'unknown' };

/** The dimension that agrees with any other: that of `{}`, or of something with an error. */
export const ANY = 0;

export function setOf(dimension: number): Shape {
  return { kind: 'set', dimension };
}

/** Resolves the names in an expression, checks that its parts fit together, and says what it gives. */
export function resolveExpression(scope: Scope, node: Expression): Shape {
  scope.depth++;
  if (scope.owner && scope.depth > scope.owner.depth) scope.owner.depth = scope.depth;
  const shape = shapeOf(scope, node);
  scope.depth--;
  if (shape !== VALUE) scope.found.shapes.set(node, shape);
  return shape;
}

/** Requires a number or a string, and says whether it holds variables. */
export function resolveValue(scope: Scope, node: Expression): boolean {
  const { kind } = resolveExpression(scope, node);
  if (kind === 'set' || kind === 'tuple')
    scope.error('wrong-type', `Expected a single value, but this is a ${kind}.`, node.span);
  return kind === 'varying';
}

/** Requires a value without variables. `what` is the place, as in "variables in a subscript". */
export function resolveData(scope: Scope, node: Expression, what: string): void {
  if (resolveValue(scope, node)) refuseVariables(scope, what, node.span);
}

export function refuseVariables(scope: Scope, what: string, span: Span): void {
  scope.error('unsupported', `Saddle does not support variables in ${what}.`, span);
}

export function resolveCondition(scope: Scope, node: Expression): void {
  if (!resolveValue(scope, node)) return;
  scope.error(
    'unsupported',
    'Saddle does not support a condition on variables. Often abs, min or max can say the same.',
    node.span,
  );
}

/** Requires a set, and returns its dimension. */
export function resolveSet(scope: Scope, node: Expression): number {
  const shape = resolveExpression(scope, node);
  if (shape.kind === 'set') return shape.dimension;
  if (shape.kind !== 'unknown') scope.error('wrong-type', 'Expected a set, such as 1..n or {a, b}.', node.span);
  return ANY;
}

/** The dimension of something that should be a member of a set. */
export function memberDimension(scope: Scope, shape: Shape, span: Span): number {
  if (shape.kind === 'varying') refuseVariables(scope, 'a set', span);
  if (shape.kind === 'set') scope.error('wrong-type', 'Expected a member of a set, but this is a set itself.', span);
  return shape.kind === 'tuple' ? shape.dimension : shape.kind === 'value' ? 1 : ANY;
}

export function commonDimension(scope: Scope, a: number, b: number, span: Span): number {
  if (a !== ANY && b !== ANY && a !== b) {
    scope.error('wrong-type', `Members with ${counted(a, 'component')} and with ${b} do not go together.`, span);
  }
  return a || b;
}

export function limitedDimension(scope: Scope, dimension: number, span: Span): number {
  if (dimension <= LIMITS.dimension) return dimension;
  scope.error('limit', pastLimit('The number of components here', LIMITS.dimension), span);
  return ANY;
}

function shapeOf(scope: Scope, node: Expression): Shape {
  switch (node.kind) {
    case 'number':
    case 'string':
      return VALUE;
    case 'missing':
      return UNKNOWN;
    case 'reference':
      return resolveReference(scope, node);
    case 'call':
      return resolveCall(scope, node);
    case 'sum':
    case 'product': {
      let varies = false;
      for (const child of childrenOf(node)) varies = resolveValue(scope, child) || varies;
      return varies ? VARYING : VALUE;
    }
    case 'binary':
      return resolveBinary(scope, node);
    case 'not':
      resolveCondition(scope, node.operand);
      return VALUE;
    case 'range':
    case 'interval':
      for (const child of childrenOf(node)) resolveData(scope, child, 'a set');
      return setOf(1);
    case 'tuple':
      for (const item of node.items) resolveData(scope, item, 'a tuple');
      return { kind: 'tuple', dimension: limitedDimension(scope, node.items.length, node.span) };
    case 'if':
      return resolveConditional(scope, node);
    case 'iterated':
      return scope.nested(() => resolveIterated(scope, node));
    case 'indexing':
      return setOf(scope.nested(() => resolveIndexing(scope, node, node.span, 'set')));
  }
}

function resolveBinary(scope: Scope, { operator, left, right, span }: Binary): Shape {
  switch (operator) {
    case '^':
    case 'less': {
      const varies = [resolveValue(scope, left), resolveValue(scope, right)];
      return varies.includes(true) ? VARYING : VALUE;
    }
    case 'union':
    case 'inter':
    case 'diff':
    case 'symdiff':
      return setOf(commonDimension(scope, resolveSet(scope, left), resolveSet(scope, right), span));
    case 'cross': {
      const [a, b] = [resolveSet(scope, left), resolveSet(scope, right)];
      return setOf(a === ANY || b === ANY ? ANY : limitedDimension(scope, a + b, span));
    }
    case 'within':
      commonDimension(scope, resolveSet(scope, left), resolveSet(scope, right), span);
      return VALUE;
    case 'in':
      commonDimension(
        scope,
        memberDimension(scope, resolveExpression(scope, left), left.span),
        resolveSet(scope, right),
        span,
      );
      return VALUE;
    case 'div':
    case 'mod':
    case '&':
      for (const side of [left, right]) resolveData(scope, side, `'${operator}'`);
      return VALUE;
    default:
      for (const side of [left, right]) resolveCondition(scope, side);
      return VALUE;
  }
}

function resolveConditional(scope: Scope, { condition, then, otherwise, span }: Conditional): Shape {
  resolveCondition(scope, condition);
  const shape = resolveExpression(scope, then);
  if (shape.kind === 'set') {
    if (!otherwise) scope.error('wrong-type', "An 'if' that gives a set needs an 'else'.", span);
    return otherwise ? setOf(commonDimension(scope, shape.dimension, resolveSet(scope, otherwise), span)) : shape;
  }
  if (shape.kind === 'tuple')
    scope.error('wrong-type', "An 'if' gives a value or a set, but this is a tuple.", then.span);
  if (shape.kind === 'unknown' && otherwise) resolveExpression(scope, otherwise);
  else if (otherwise && resolveValue(scope, otherwise)) return VARYING;
  return shape.kind === 'tuple' ? UNKNOWN : shape;
}

function resolveIterated(scope: Scope, { operator, indexing, body, span }: Iterated): Shape {
  resolveIndexing(scope, indexing, span, 'loop');
  switch (operator) {
    case 'setof':
      return setOf(memberDimension(scope, resolveExpression(scope, body), body.span));
    case 'union':
    case 'inter':
      return setOf(resolveSet(scope, body));
    case 'forall':
    case 'exists':
    case 'count':
      resolveCondition(scope, body);
      return VALUE;
    default:
      return resolveValue(scope, body) ? VARYING : VALUE;
  }
}
