import { sameItems } from '../../support/values/same-items';

export type Groups<T> = ReadonlyMap<unknown, readonly T[]>;

/** Splits a list by key. Each group that is as in `last` keeps its array; if all are, so does the map. */
export function regroup<T>(
  items: readonly T[],
  keyOf: (item: T, index: number) => unknown,
  last: Groups<T>,
): Groups<T> {
  const groups = new Map<unknown, T[]>();
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const key = keyOf(item, index);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  for (const [key, group] of groups) {
    const before = last.get(key);
    if (before && sameItems(before, group)) groups.set(key, before as T[]);
  }
  return sameGroups(last, groups) ? last : groups;
}

/** Whether two maps have the same groups in the same order. */
export function sameGroups<T>(a: Groups<T>, b: Groups<T>): boolean {
  if (a === b || a.size !== b.size) return a === b;
  const keys = b.keys();
  for (const [key, group] of a) {
    if (!Object.is(key, keys.next().value) || !sameItems(group, b.get(key)!)) return false;
  }
  return true;
}
