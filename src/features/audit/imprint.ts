import { isObject, isPlain } from '../../support/errors/fail';

/** What each field of a component held at one moment. */
export type Imprint = ReadonlyMap<string, readonly unknown[]>;

export function imprintOf(component: object): Imprint {
  return new Map(Object.entries(component).map(([field, value]) => [field, flatten(value)]));
}

/** The fields that were written, added or deleted between two imprints. */
export function differingFields(before: Imprint, after: Imprint): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((field) => {
    const [was, now] = [before.get(field) ?? [undefined], after.get(field) ?? [undefined]];
    return was.length !== now.length || was.some((item, i) => !Object.is(item, now[i]));
  });
}

/** Lists a value and all the data in it. Instances, such as sprites and entities, stay closed. */
function flatten(value: unknown): unknown[] {
  const items = [value];
  const opened = new Set<object>();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (!isObject(item) || opened.has(item)) continue;
    opened.add(item);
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
