import { isObject } from '../../support/errors/fail';
import { accessorsOf } from '../../support/values/accessors';
import { deepCopy } from '../../support/values/deep-copy';
import {
  dataKeysOf,
  dataSortOf,
  hasCloneMethod,
  isEnumerable,
  readData,
  type DataSort,
} from './contents';
import { sameData } from './same-data';
import { markAsSnapshotPart } from './thaw';

/** The last copy of each item of an array, by which an item that has moved is still shared. */
const lastCopyOfItem = new WeakMap<object, unknown>();

/** The parts of one snapshot. No part stands for two originals, or writing it back would join them. */
class Parts {
  readonly #byOriginal = new Map<object, object>();
  /** For each part that was taken from the last snapshot: the original that it stands for. */
  readonly #originalOfReused = new Map<object, object>();

  get(original: object): object | undefined {
    return this.#byOriginal.get(original);
  }

  set(original: object, part: object): void {
    this.#byOriginal.set(original, part);
  }

  /** Takes `last` as the part for `original`, if their data is equal and nothing in `last` is taken. */
  tryReuse(original: object, last: unknown): boolean {
    const pairs = new Map<object, Set<object>>();
    if (!sameData(original, last, pairs)) return false;
    for (const [value, partners] of pairs) {
      for (const part of partners)
        if ((this.#originalOfReused.get(part) ?? value) !== value) return false;
    }
    for (const [value, partners] of pairs) {
      for (const part of partners) this.#originalOfReused.set(part, value);
    }
    this.set(original, last as object);
    return true;
  }
}

/** A deeply frozen copy of `value`. Each part that equals its counterpart in `last` is that very part. */
export function frozenCopy<T>(value: T, last: unknown): T {
  return copyPart(value, last, new Parts()) as T;
}

function copyPart(value: unknown, last: unknown, parts: Parts): unknown {
  const sort = dataSortOf(value);
  if (!sort) return value;
  const original = value as object;
  const known = parts.get(original);
  if (known) return known;
  if (parts.tryReuse(original, last)) return last;
  const copy = createShell(original, sort);
  parts.set(original, copy);
  if (copy === original) return original;
  markAsSnapshotPart(copy);
  // JavaScript cannot freeze bytes.
  if (sort === 'Bytes') return copy;

  const counterpart = dataSortOf(last) === sort ? (last as object) : undefined;
  if (sort === 'Map' || sort === 'Set') copyMembers(original, copy, counterpart, parts);
  for (const key of sort === 'Array' ? knownItemsFirst(original) : dataKeysOf(original)) {
    const field = readData(original, key);
    const isItem = sort === 'Array' && isObject(field);
    const lastField = counterpart && readData(counterpart, key);
    const lastItem = isItem ? lastCopyOfItem.get(field) : undefined;
    const fieldCopy = copyPart(field, lastItem ?? lastField, parts);
    if (isItem) lastCopyOfItem.set(field, fieldCopy);
    // A getter without a setter stays out of the keys, so that the snapshot is a valid patch.
    const enumerable = isEnumerable(original, key) || accessorsOf(original).includes(key as string);
    Reflect.defineProperty(copy, key, { value: fieldCopy, enumerable });
  }
  if (sort !== 'Fields' && sort !== 'Array') disableMutators(copy, sort);
  return Object.freeze(copy);
}

/** An array's keys. An item that has moved takes its last copy before the item in its old place can. */
function knownItemsFirst(array: object): PropertyKey[] {
  const keys = dataKeysOf(array);
  const isKnown = (key: PropertyKey): boolean => lastCopyOfItem.has(readData(array, key) as object);
  return [...keys.filter(isKnown), ...keys.filter((key) => !isKnown(key))];
}

/** An object of the original's class, ready for the copies of its fields and members. */
function createShell(original: object, sort: DataSort): object {
  if (sort === 'Bytes') return deepCopy(original);
  if (sort === 'Fields' && hasCloneMethod(original)) {
    const clone = original.clone();
    if (clone === original || (isObject(clone) && Object.isExtensible(clone))) return clone;
  }
  const prototype = Object.getPrototypeOf(original) as object | null;
  if (sort === 'Fields') return Object.create(prototype) as object;
  let shell: object;
  if (sort === 'Array') shell = new Array((original as unknown[]).length);
  else if (sort === 'Date') shell = new Date(original as Date);
  else shell = sort === 'Map' ? new Map() : new Set();
  return Object.setPrototypeOf(shell, prototype) as object;
}

/** Fills a map or a set, without running the methods of a subclass. */
function copyMembers(original: object, copy: object, last: object | undefined, parts: Parts): void {
  const lastKeys = last ? [...(last as Set<unknown>).keys()] : [];
  let position = 0;
  for (const [key, item] of (original as Map<unknown, unknown>).entries()) {
    const keyCopy = copyPart(key, lastKeys[position++], parts);
    if (dataSortOf(copy) === 'Set') {
      Set.prototype.add.call(copy, keyCopy);
    } else {
      const lastItem = (last as Map<unknown, unknown> | undefined)?.get(keyCopy);
      Map.prototype.set.call(copy, keyCopy, copyPart(item, lastItem, parts));
    }
  }
}

/** `Object.freeze` does not stop the methods of a map, a set or a date. */
function disableMutators(copy: object, sort: 'Map' | 'Set' | 'Date'): void {
  const names =
    sort === 'Date'
      ? Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set'))
      : [sort === 'Map' ? 'set' : 'add', 'delete', 'clear'];
  for (const name of names) Object.defineProperty(copy, name, { value: rejectWrite });
}

/** Throws a `TypeError`, as a write to any other frozen object does. */
function rejectWrite(): never {
  throw new TypeError('Cannot change a snapshot. Write with entity.set, or copy the value first.');
}
