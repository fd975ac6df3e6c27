import { isObject, isPlain } from '../../support/errors/fail';

/** What each field of a component held at one moment. */
export type FieldSnapshot = ReadonlyMap<string, readonly unknown[]>;

export function snapshotFields(component: object): FieldSnapshot {
  return new Map(Object.entries(component).map(([field, value]) => [field, flatten(value)]));
}

/** The fields that were written, added or deleted between two snapshots. */
export function differingFields(before: FieldSnapshot, after: FieldSnapshot): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((field) => {
    const was = before.get(field) ?? [undefined];
    const now = after.get(field) ?? [undefined];
    return was.length !== now.length || was.some((item, i) => !Object.is(item, now[i]));
  });
}

/** Lists a value and all the data in it. Instances, such as sprites and entities, are not looked into. */
function flatten(value: unknown): unknown[] {
  const items = [value];
  const visited = new Set<object>();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (!isObject(item) || visited.has(item)) continue;
    visited.add(item);
    for (const inner of contentsOf(item)) items.push(inner);
  }
  return items;
}

function contentsOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || value instanceof Set) return value as Iterable<unknown>;
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  if (value instanceof Date) return [value.getTime()];
  return isPlain(value) ? Object.entries(value).flat() : [];
}
