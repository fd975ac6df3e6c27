import { ABSENT } from '../../core/changes/field-columns';
import { isObject, isPlain } from '../../support/errors/fail';
import { hasItems } from '../../support/values/built-ins';
import { deepCopy } from '../../support/values/deep-copy';
import { sameValue } from '../../support/values/same-value';
import type { CopyDepth } from './component-copy';

/** Keeps copies that can be written back, of instances too. Equal data counts as unchanged. */
export const RESTORABLE_COPIES: CopyDepth = {
  keysOf: (component) => (Array.isArray(component) ? [] : Object.keys(component)),
  copy: deepCopy,
  matches: (copy, value) => sameValue(copy, value, true),
  copyItems(component) {
    const isCollection = [Array, Set, Map, Date].some((type) => component instanceof type);
    return isCollection ? deepCopy(component as Iterable<unknown>) : undefined;
  },
};

/**
 * Keeps references, and never looks into or clones an instance. An equal object in place of another
 * counts as a change, as it does for an index. A missing field counts as `undefined`.
 */
export const REFERENCES: CopyDepth = {
  keysOf: (component) => Object.keys(component),
  copy: flatten,
  matches(copy, value) {
    const present = flatten(value === ABSENT ? undefined : value);
    return hasItems(present, copy === ABSENT ? [undefined] : (copy as unknown[]));
  },
};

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
