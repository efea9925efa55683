/** The items with equal keys, in the order in which each key first occurs. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) pushTo(groups, keyOf(item), item);
  return [...groups.values()];
}

export function pushTo<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** What a map or a weak map holds under a key. If that is nothing, `make` gives it. */
export function getOrInsert<Key, T>(
  map: { get(key: Key): T | undefined; set(key: Key, value: T): unknown },
  key: Key,
  make: () => NoInfer<T>,
): T {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
