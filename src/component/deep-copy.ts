import { Observable, Subscription } from 'rxjs';
import { isObject, isPlain } from '../errors/fail';
import { isEntity } from '../storage/entity-data';
import { definedKind } from './kind';

/**
 * Copies a value and all that it holds. Instances keep their class, and one with a `clone` method
 * is asked to copy itself. Entities, definitions, streams and whatever has a `toStringTag` (worlds,
 * promises, DOM nodes) are referred to, not copied.
 */
export function deepCopy<T>(value: T, copies = new Map<object, object>()): T {
  if (!isObject(value) || isEntity(value) || definedKind(value)) return value;
  if (value instanceof Observable || value instanceof Subscription) return value;
  const known = copies.get(value);
  if (known) return known as T;
  const keep = <C extends object>(copy: C): C => (copies.set(value, copy), copy);

  const { clone } = value as { clone?: unknown };
  if (typeof clone === 'function' && !isPlain(value)) return keep(clone.call(value) as T & object);
  if (value instanceof Date) return keep(new Date(value)) as T;
  if (value instanceof ArrayBuffer) return keep(value.slice(0)) as T;
  if (ArrayBuffer.isView(value) && 'slice' in value) {
    // Not its own `slice`, which for a Node Buffer shares the memory.
    return keep(Uint8Array.prototype.slice.call(value)) as T;
  }
  if (value instanceof Map) {
    const map = keep(new Map());
    for (const [key, item] of value) map.set(deepCopy(key, copies), deepCopy(item, copies));
    return asSubclass(map, value, copies) as T;
  }
  if (value instanceof Set) {
    const set = keep(new Set());
    for (const item of value) set.add(deepCopy(item, copies));
    return asSubclass(set, value, copies) as T;
  }
  if (Array.isArray(value)) {
    const array = keep<unknown[]>([]);
    for (const item of value) array.push(deepCopy(item, copies));
    return asSubclass(array, value, copies) as T;
  }
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;

  const copy = keep({ ...value } as Record<string, unknown>);
  for (const key of Object.keys(copy)) copy[key] = deepCopy(copy[key], copies);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null) as T;
}

/** Gives the copy of a collection the class and the fields of its original. */
function asSubclass(copy: object, original: object, copies: Map<object, object>): object {
  if (copy.constructor === original.constructor) return copy;
  for (const [key, field] of Object.entries(original))
    if (!Object.hasOwn(copy, key)) Reflect.set(copy, key, deepCopy(field, copies));
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(original) as object | null) as object;
}
