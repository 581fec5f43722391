/** Adds a value to the list under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Lists each item under each of its keys. */
export function indexBy<K, V>(items: Iterable<V>, keysOf: (item: V) => Iterable<K>): (key: K) => readonly V[] {
  const lists = new Map<K, V[]>();
  for (const item of items) for (const key of new Set(keysOf(item))) append(lists, key, item);
  return (key) => lists.get(key) ?? [];
}
