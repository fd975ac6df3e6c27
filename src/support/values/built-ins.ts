import { isObject } from '../errors/fail';

/** What a set, a map or a date holds, apart from its fields. */
export type Items = Iterable<unknown> | Date;

/** `Opaque` is a built-in whose contents cannot be rewritten in place, such as a `RegExp`. */
export type BuiltInSort = 'Array' | 'TypedArray' | 'Map' | 'Set' | 'Date' | 'Opaque';

const OPAQUE =
  /^((Shared)?ArrayBuffer|DataView|RegExp|URL(SearchParams)?|Headers|FormData|Blob|File|Weak(Map|Set|Ref)|Promise)$/;

/** The name in `[object Name]`, which holds for values from other realms too. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** The sort of a built-in that holds more than its fields; nothing for any other value. */
export function builtInSortOf(value: unknown): BuiltInSort | undefined {
  if (!isObject(value)) return undefined;
  if (Array.isArray(value)) return 'Array';
  if (Object.prototype.toString.call(value) === '[object Object]') return undefined;
  const tag = tagOf(value);
  if (tag === 'Map' || value instanceof Map) return 'Map';
  if (tag === 'Set' || value instanceof Set) return 'Set';
  if (tag === 'Date') return 'Date';
  if (OPAQUE.test(tag)) return 'Opaque';
  return ArrayBuffer.isView(value) ? 'TypedArray' : undefined;
}

/** Whether a class is, or extends, one that `builtInSortOf` knows. */
export function extendsBuiltIn(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  const isBuiltIn = /^(Array|TypedArray|Map|Set|Date)$/.test(type.name) || OPAQUE.test(type.name);
  return isBuiltIn || extendsBuiltIn(Object.getPrototypeOf(type));
}

/** A shallow copy of what a set, a map or a date holds. An array's items are its fields. */
export function itemsOf(value: object): Items | undefined {
  const sort = builtInSortOf(value);
  if (sort === 'Date') return new Date(value as Date);
  return sort === 'Map' || sort === 'Set' ? [...(value as Iterable<unknown>)] : undefined;
}

/** Whether a set, a map or a date holds these very items, in this order. */
export function hasItems(value: object, items: Items): boolean {
  const sort = builtInSortOf(value);
  if (sort === 'Date') return Object.is(value.valueOf(), items.valueOf());
  const [actual, wanted] = [value, items].map((list) => {
    const members = [...(list as Iterable<unknown>)];
    return sort === 'Map' ? members.flat() : members;
  });
  return actual.length === wanted.length && actual.every((item, i) => Object.is(item, wanted[i]));
}

/** Makes a collection or a date hold `items` alone. A typed array must have their length. */
export function refill(value: object, items: Items): void {
  const sort = builtInSortOf(value);
  if (sort === 'Date') {
    (value as Date).setTime((items as Date).getTime());
    return;
  }
  const members = [...(items as Iterable<unknown>)];
  if (sort === 'Map') {
    const map = value as Map<unknown, unknown>;
    map.clear();
    for (const [key, item] of members as [unknown, unknown][]) map.set(key, item);
  } else if (sort === 'Set') {
    const set = value as Set<unknown>;
    set.clear();
    for (const item of members) set.add(item);
  } else {
    const list = value as unknown[];
    if (sort === 'Array') list.length = members.length;
    for (let i = 0; i < members.length; i++) list[i] = members[i];
  }
}

/** A copy of a collection or a date, with its class and fields, that holds the same items. */
export function shallowCopy(value: object): object {
  const sort = builtInSortOf(value);
  // Not its own `slice`, which for a Node Buffer shares the memory.
  if (sort === 'TypedArray') return Uint8Array.prototype.slice.call(value);
  let copy: object = {};
  if (sort === 'Array') copy = new Array((value as unknown[]).length);
  else if (sort === 'Map') copy = new Map(value as Map<unknown, unknown>);
  else if (sort === 'Set') copy = new Set(value as Set<unknown>);
  else if (sort === 'Date') copy = new Date(value as Date);
  Object.assign(copy, value);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value) as object | null) as object;
}

/** Text that is equal for two opaque built-ins with equal contents; nothing if those are hidden. */
export function describeContents(value: object): string | undefined {
  const tag = tagOf(value);
  if (tag.endsWith('ArrayBuffer')) return new Uint8Array(value as ArrayBuffer).join();
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join();
  if (tag === 'Headers') return JSON.stringify([...(value as Iterable<unknown>)]);
  return tag === 'RegExp' || tag.startsWith('URL') ? (value as RegExp).toString() : undefined;
}
