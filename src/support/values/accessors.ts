import { isPlain } from '../errors/fail';

const NO_ACCESSORS: readonly string[] = [];
const accessorsByPrototype = new WeakMap<object, readonly string[]>();

/**
 * The names of the inherited properties of `value` that have both a getter and a setter. Those of
 * a base class come first, and each name comes once. A prototype is scanned only once.
 */
export function accessorsOf(value: object): readonly string[] {
  if (isPlain(value)) return NO_ACCESSORS;
  const prototype = Object.getPrototypeOf(value) as object;
  let keys = accessorsByPrototype.get(prototype);
  if (!keys) {
    const ownKeys = ownAccessorsOf(prototype).map(([key]) => key);
    keys = [...new Set([...accessorsOf(prototype), ...ownKeys])];
    accessorsByPrototype.set(prototype, keys);
  }
  return keys;
}

/** The properties with both a getter and a setter that `prototype` itself defines. */
export function ownAccessorsOf(prototype: object): [string, PropertyDescriptor][] {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([, property]) => property.get !== undefined && property.set !== undefined,
  );
}
