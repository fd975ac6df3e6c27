import { isObject, isPlain } from '../../support/errors/fail';
import { builtInSortOf, tagOf, type BuiltInSort } from '../../support/values/built-ins';
import { hasPrivateFields } from '../../support/values/class-source';
import { isSharedByCopies } from '../../support/values/deep-copy';

export type Properties = Record<PropertyKey, unknown>;

/** `Bytes` is a typed array or a buffer, and `Fields` is a record or an instance. */
export type DataSort = Exclude<BuiltInSort, 'TypedArray' | 'Opaque'> | 'Bytes' | 'Fields';

/** How a snapshot copies a value. Nothing for a primitive, and for an object that it refers to. */
export function dataSortOf(value: unknown): DataSort | undefined {
  if (!isObject(value) || isSharedByCopies(value)) return undefined;
  const sort = builtInSortOf(value);
  if (sort === 'TypedArray' || value instanceof ArrayBuffer) return 'Bytes';
  if (sort === 'Opaque') return undefined;
  return sort ?? (tagOf(value) === 'Object' ? 'Fields' : undefined);
}

/** The enumerable own keys of a value, symbols among them. */
export function fieldKeysOf(value: object): PropertyKey[] {
  const symbols = Object.getOwnPropertySymbols(value).filter((key) => isEnumerable(value, key));
  return symbols.length === 0 ? Object.keys(value) : [...Object.keys(value), ...symbols];
}

export function isEnumerable(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

/** The keys whose values a snapshot holds. `#private` state is read through the getters of its class. */
export function dataKeysOf(value: object): PropertyKey[] {
  const keys = fieldKeysOf(value);
  if (isPlain(value) || !hasPrivateFields(value)) return keys;
  return [...new Set([...keys, ...gettersOf(value)])];
}

/** The value under a key. A getter that throws counts as `undefined`, so that the other fields can be read. */
export function readData(value: object, key: PropertyKey): unknown {
  try {
    return (value as Properties)[key];
  } catch {
    return undefined;
  }
}

/** Whether a value has `#private` state that only its `clone` method can reach. */
export function hasHiddenState(value: object): boolean {
  return hasCloneMethod(value) && hasPrivateFields(value);
}

export function hasCloneMethod(value: object): value is { clone(): object } {
  return !isPlain(value) && typeof (value as Properties).clone === 'function';
}

function gettersOf(value: object): string[] {
  if (isPlain(value)) return [];
  const prototype = Object.getPrototypeOf(value) as object;
  if (!hasPrivateFields(value)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([, property]) => property.get !== undefined)
    .map(([key]) => key);
  return [...gettersOf(prototype), ...own];
}
