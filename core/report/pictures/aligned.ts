// Finds, for each entry of an item, the entry of another that goes with it: `span[j]` for `start[j, m]`.
import { indices } from '../../base/sequences';
import { type Index, type Shape, subscriptOf } from '../../commands/trace';

/** Those of the item's indices that stand for the other's. Undefined if it lacks one. */
function sharedIndices(item: Shape, other: Shape): Index[] | undefined {
  const free = [...item.axes];
  const shared = other.axes.flatMap((index) => {
    const members = new Set<string | number>(index.members);
    const named = free.findIndex(({ set }) => set !== undefined && set === index.set);
    const k = named >= 0 ? named : free.findIndex((own) => members.has(own.members[0]));
    return k < 0 ? [] : free.splice(k, 1);
  });
  return shared.length === other.axes.length ? shared : undefined;
}

/** −1 where the other has none. */
export function alignedEntries(item: Shape, other: Shape): number[] {
  const axes = sharedIndices(item, other);
  const entries = new Map(indices(other.count).map((entry) => [subscriptOf(other, entry).join('\n'), entry]));
  return indices(item.count).map((entry) => (axes && entries.get(subscriptOf({ axes }, entry).join('\n'))) ?? -1);
}

/** Why `others`, which follow the word of a clause, are not one item of numbers that goes with `item`. */
export function clauseRefusal(
  word: string,
  item: Shape,
  others: readonly Shape[],
  mayBeText = false,
): string | undefined {
  const [other] = others;
  if (others.length > 1) return `Name one item after '${word}'.`;
  if (other.kind === 'text' && !mayBeText) return `${other.name} is text, and '${word}' needs numbers.`;
  return alignedEntries(item, other).every((entry) => entry < 0)
    ? `${other.name} has none of the subscripts of ${item.name}.`
    : undefined;
}
