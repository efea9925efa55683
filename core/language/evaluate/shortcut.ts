// A condition such as `(i, j) in ARCS` or `owner[i] = k` picks a few members of a large set.
// These find them directly, so that a sum costs in proportion to its terms. The condition is still tested on each.
import { InputError } from '../../base/diagnostic';
import { LIMITS } from '../limits';
import type { Dummy, Generator } from '../resolve/symbols';
import { Grouping, slicer } from '../sets/grouping';
import type { TupleSet } from '../sets/set';
import type { Binary, Expression } from '../syntax/tree';
import type { Context } from './context';
import { freeDummies } from './dependence';

/** The ascending positions of all members that may meet the condition, or undefined if every member must be tried. */
export type Shortcut = (set: TupleSet) => ArrayLike<number> | undefined;

/** A set this small is quicker to run through. */
const MOST_SCANNED = 8;

/** One level of a loop. The indices of that level and of those within it have no values yet. */
interface Place {
  readonly context: Context;
  readonly own: readonly Dummy[];
  readonly unbound: ReadonlySet<Dummy>;
}

export function findShortcut(
  context: Context,
  generators: readonly Generator[],
  level: number,
  condition?: Expression,
): Shortcut | undefined {
  if (!condition) return undefined;
  const dummiesOf = ({ components }: Generator): Dummy[] => components.filter((each) => each.kind === 'dummy');
  const place = {
    context,
    own: dummiesOf(generators[level]),
    unbound: new Set(generators.slice(level).flatMap(dummiesOf)),
  };
  for (const test of conjuncts(condition)) {
    const shortcut =
      test.operator === 'in'
        ? byMembership(place, test)
        : test.operator === '='
          ? (byKey(place, test.left, test.right) ?? byKey(place, test.right, test.left))
          : undefined;
    if (shortcut) return forgiving(shortcut);
  }
  return undefined;
}

function conjuncts(node: Expression): Binary[] {
  if (node.kind !== 'binary') return [];
  return node.operator === 'and' ? [...conjuncts(node.left), ...conjuncts(node.right)] : [node];
}

/** An earlier test may guard this one from a missing value, so a failure only means that the long way must be taken. */
function forgiving(shortcut: Shortcut): Shortcut {
  let hasFailed = false;
  return (set) => {
    if (hasFailed || set.size <= MOST_SCANNED) return undefined;
    try {
      return shortcut(set);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      hasFailed = true;
      return undefined;
    }
  };
}

function isKnown({ context, unbound }: Place, node: Expression): boolean {
  return ![...freeDummies(context.resolution, node)].some((dummy) => unbound.has(dummy));
}

function byMembership(place: Place, { left, right }: Binary): Shortcut | undefined {
  const { context, own } = place;
  const items = left.kind === 'tuple' ? left.items : [left];
  const sources = own.map((dummy) =>
    items.findIndex((item) => item.kind === 'reference' && context.resolution.symbols.get(item) === dummy),
  );
  if (sources.includes(-1) || !isKnown(place, right)) return undefined;
  const picked = items.flatMap((item, index) => (isKnown(place, item) ? [index] : []));
  const keys = picked.map((index) => context.compile.atom(items[index]));
  const evaluateOther = context.compile.set(right);
  const group = slicer(picked, (other) => context.chargeListing(other, right.span));
  let previous: TupleSet | undefined;
  return (set) => {
    const other = evaluateOther();
    // Grouping a large set pays only if the same one comes again.
    const isWorthwhile = other.size <= set.size || (picked.length > 0 && other === previous);
    previous = other;
    if (!isWorthwhile || other.size > LIMITS.members || set.size > Number.MAX_SAFE_INTEGER) return undefined;
    const slice = picked.length > 0 ? group(other).find(keys.map((key) => key())) : undefined;
    const count = slice?.length ?? other.size;
    if (count > set.size) return undefined;
    context.budget.step(right.span, count);
    const positions = new Float64Array(count);
    for (let k = 0; k < count; k++)
      positions[k] = set.indexOf(
        sources.map((index) => other.component(slice ? slice[k] : k, index)),
        0,
      );
    return positions.sort().filter((position, k) => position >= 0 && position !== positions[k - 1]);
  };
}

function byKey(place: Place, key: Expression, probe: Expression): Shortcut | undefined {
  const { context, own } = place;
  const needed = [...freeDummies(context.resolution, key)];
  if (needed.length === 0 || !needed.every((dummy) => own.includes(dummy)) || !isKnown(place, probe)) return undefined;
  const [evaluateKey, evaluateProbe] = [context.compile.atom(key), context.compile.atom(probe)];
  if (own.length === 1 && key.kind === 'reference' && context.resolution.symbols.get(key) === own[0]) {
    return (set) =>
      set.size > Number.MAX_SAFE_INTEGER
        ? undefined
        : [set.indexOf([evaluateProbe()], 0)].filter((position) => position >= 0);
  }
  const cells = own.map((dummy) => context.cell(dummy));
  let last: { set: TupleSet; epoch: number; grouping?: Grouping } | undefined;
  return (set) => {
    if (last?.set !== set || last.epoch !== context.epoch) return void (last = { set, epoch: context.epoch });
    const seen = last;
    if (!seen.grouping) context.chargeListing(set, key.span);
    seen.grouping ??= new Grouping(set.size, 1, (position) => {
      cells.forEach((cell, index) => (cell.value = set.component(position, index)));
      return [evaluateKey()];
    });
    return seen.grouping.find([evaluateProbe()]);
  };
}
