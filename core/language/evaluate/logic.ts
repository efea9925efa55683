import { compare, type Condition, type Relation } from '../../model/discrete/discrete';
import { constant, type Expr } from '../../model/expression/expression';
import { markedSwitch } from '../../model/discrete/switch';
import { postOrder } from '../../model/expression/walk';
import { isConnective } from '../resolve/logic';
import type { Conditional, Expression } from '../syntax/tree';
import { childrenOf, repeatedItem } from '../syntax/walk';
import type { Context } from './context';
import { compileList } from './piecewise';
import { COMPARISONS, exprOf, type Numeric } from './values';

// Conditions on variables: as logical constraints, and in an `if`.

export const TRUE: Condition = { op: 'and', args: [] };
export const FALSE: Condition = { op: 'or', args: [] };

export function compileCondition(context: Context, node: Expression): () => Condition {
  const { compile } = context;
  if (context.resolution.shapes.get(node)?.kind !== 'varying') {
    const test = compile.test(node);
    return () => (test() ? TRUE : FALSE);
  }
  const inner = (part: Expression): (() => Condition) => compileCondition(context, part);
  const term = (part: Expression): (() => Expr) => {
    const numeric = compile.numeric(part);
    return () => exprOf(numeric());
  };
  /** A branch that data rule out is not worked out, since its subscripts may not exist. */
  const implication = (parts: readonly (Expression | undefined)[]): (() => Condition) => {
    const [premiseOf, then, otherwise] = parts.map((part) => part && inner(part)) as (() => Condition)[];
    return () => {
      const premise = premiseOf();
      if (premise === TRUE || premise === FALSE) return premise === TRUE ? then() : (otherwise?.() ?? TRUE);
      return { op: 'implies', premise, then: then(), otherwise: otherwise?.() };
    };
  };

  if (node.kind === 'not') {
    const operand = inner(node.operand);
    return () => ({ op: 'not', arg: operand() });
  }
  if (node.kind === 'if') return implication([node.condition, node.then, node.otherwise]);
  const items = node.kind === 'iterated' ? [repeatedItem(node.indexing, node.body)] : childrenOf(node);
  const word = node.kind === 'iterated' ? node.operator : node.kind === 'call' && node.name.text;
  if (word === 'alldiff') {
    const terms = compileList(context, items, term);
    return () => ({ op: 'alldiff', terms: terms() });
  }
  if (word === 'forall' || word === 'exists') {
    const args = compileList(context, items, inner);
    return () => ({ op: word === 'forall' ? 'and' : 'or', args: args() });
  }
  if (node.kind === 'binary' && isConnective(node.operator)) {
    const { operator, left, right } = node;
    if (operator === '<==') return implication([right, left]);
    if (operator === '==>')
      return implication(
        right.kind === 'binary' && right.operator === 'else' ? [left, right.left, right.right] : [left, right],
      );
    const [a, b] = [inner(left), inner(right)];
    return () => {
      const first = a();
      if (first === (operator === 'and' ? FALSE : operator === 'or' ? TRUE : undefined)) return first;
      const second = b();
      if (operator === 'and' || operator === 'or') return { op: operator, args: [first, second] };
      return { op: 'implies', premise: first, then: second, otherwise: { op: 'not', arg: second } };
    };
  }
  if (node.kind === 'binary' && Object.hasOwn(COMPARISONS, node.operator)) {
    const relation = node.operator === '<>' ? '!=' : (node.operator as Relation);
    const chain = node.isChained && node.left.kind === 'binary' ? node.left : undefined;
    const [before, left, right] = [chain && inner(chain), term(chain?.right ?? node.left), term(node.right)];
    return () => {
      const last = compare(left(), relation, right());
      return before ? { op: 'and', args: [before(), last] } : last;
    };
  }
  const value = term(node);
  return () => compare(value(), '!=', constant(0));
}

/** An `if` whose condition holds variables. */
export function compileSwitch(context: Context, { condition, then, otherwise, span }: Conditional): () => Numeric {
  const conditionOf = compileCondition(context, condition);
  const [first, second] = [context.compile.numeric(then), otherwise && context.compile.numeric(otherwise)];
  return () => {
    const found = conditionOf();
    if (found === TRUE || found === FALSE) return found === TRUE ? first() : (second?.() ?? 0);
    const [then, otherwise] = [exprOf(first()), exprOf(second?.() ?? 0)];
    const whole = markedSwitch({ condition: found, then, otherwise, span, isCounted: false });
    context.budget.operate(span, postOrder([whole]).length);
    return whole;
  };
}
