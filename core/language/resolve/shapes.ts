// What a place in an expression requires of the expression that stands there.
import type { Span } from '../../base/source';
import { LIMITS, pastLimit } from '../limits';
import type { Expression } from '../syntax/tree';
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
  const shape = scope.shapeOf(scope, node);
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
    "Saddle does not support a condition on variables here. It may stand in an 'if', or be a constraint by itself.",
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
