import type { Span } from '../../base/source';
import { LIMITS, pastLimit } from '../limits';
import type { Expression, IndexEntry, Indexing, Reference } from '../syntax/tree';
import type { Scope } from './scope';
import {
  ANY,
  commonDimension,
  limitedDimension,
  memberDimension,
  resolveCondition,
  resolveData,
  resolveExpression,
  resolveSet,
  setOf,
} from './shapes';
import { counted, dummiesOf, type Dummy, type Generator, type Shape } from './symbols';

/**
 * Brings the indices of an indexing into scope, as far as `reach` ends, and returns how many there are.
 * Braces that list members are a set as they stand; to be a `loop` they get one generator, over that set.
 */
export function resolveIndexing(scope: Scope, node: Indexing, reach: Span, use: 'set' | 'loop'): number {
  const { entries, condition } = node;
  const region = { ...reach, start: node.span.start };
  const generators: Generator[] = [];
  let isSure = true;
  if (entries.length === 0 && !condition) {
    if (use === 'set') return ANY;
    generators.push(generateMembers(scope, node, entries, ANY, region));
  }
  for (const [k, { pattern, set }] of entries.entries()) {
    const shape = pattern ? setOf(resolveSet(scope, set)) : resolveExpression(scope, set);
    if (shape.kind !== 'set' && shape.kind !== 'unknown') {
      // From the first entry that is no set, the rest are the members of one.
      const dimension = resolveMembers(scope, entries.slice(k), shape);
      if (k === 0 && use === 'set' && !condition) return dimension;
      generators.push(generateMembers(scope, node, entries.slice(k), dimension, region));
      break;
    }
    isSure &&=
      shape.kind === 'set' &&
      (pattern !== undefined || shape.dimension !== ANY || scope.found.diagnostics.length === 0);
    generators.push(generate(scope, set, shape.kind === 'set' ? shape.dimension : ANY, pattern, region));
    if (generators.length <= LIMITS.dimension && scope.visible.length <= LIMITS.nesting) continue;
    const [what, limit] =
      generators.length > LIMITS.dimension
        ? ['sets in these braces', LIMITS.dimension]
        : ['indices here', LIMITS.nesting];
    scope.error('limit', pastLimit(`The number of ${what}`, limit), node.span);
    break;
  }
  if (condition) resolveCondition(scope, condition);
  scope.found.generators.set(node, generators);
  if (scope.owner) scope.owner.depth = Math.max(scope.owner.depth, scope.depth + scope.visible.length);
  const count = dummiesOf(scope.found, node).length;
  return isSure ? limitedDimension(scope, count, node.span) : ANY;
}

function generateMembers(
  scope: Scope,
  { span }: Indexing,
  entries: readonly IndexEntry[],
  dimension: number,
  region: Span,
): Generator {
  const set: Indexing = { kind: 'indexing', span, entries };
  scope.found.shapes.set(set, setOf(dimension));
  return generate(scope, set, dimension, undefined, region);
}

function resolveMembers(scope: Scope, entries: readonly IndexEntry[], firstShape: Shape): number {
  let dimension = ANY;
  entries.forEach(({ pattern, set: member }, k) => {
    if (pattern) return scope.error('wrong-type', 'Expected a set, such as 1..n or {a, b}.', entries[0].set.span);
    const shape = k === 0 ? firstShape : resolveExpression(scope, member);
    dimension = commonDimension(scope, dimension, memberDimension(scope, shape, member.span), member.span);
  });
  return dimension;
}

function generate(
  scope: Scope,
  set: Expression,
  dimension: number,
  pattern: readonly Expression[] | undefined,
  region: Span,
): Generator {
  if (pattern && dimension !== ANY && pattern.length !== dimension) {
    const advice =
      dimension === 1 && set.kind === 'reference'
        ? ` To hold tuples, it must be declared with 'dimen ${pattern.length}'.`
        : '';
    const given = pattern.length === 1 ? '1 index is' : `${pattern.length} indices are`;
    scope.error(
      'wrong-type',
      `The members of this set have ${counted(dimension, 'component')}, but ${given} given.${advice}`,
      set.span,
    );
  }
  const items = pattern ?? new Array<undefined>(dimension || 1).fill(undefined);
  const components = items.map((item, component): Dummy | Expression => {
    if (!item || isNewIndex(scope, item, items.length))
      return { kind: 'dummy', name: item?.name, scope: region, set, component };
    resolveData(scope, item, 'an indexing');
    return item;
  });
  const names = new Set<string>();
  for (const each of components) {
    if (each.kind !== 'dummy') continue;
    if (each.name && names.has(each.name.text))
      scope.error('duplicate-name', `The index '${each.name.text}' is given twice.`, each.name.span);
    if (each.name) names.add(each.name.text);
    scope.introduce(each);
  }
  return { set, components };
}

/** In a tuple, a name that already has a value picks a slice. */
function isNewIndex(scope: Scope, item: Expression, count: number): item is Reference {
  if (item.kind !== 'reference' || item.subscripts.length > 0 || item.suffix) return false;
  const known = count > 1 ? scope.find(item.name.text) : undefined;
  return !known || !(known.kind === 'dummy' || (known.kind === 'param' && known.arity === 0 && known !== scope.owner));
}
