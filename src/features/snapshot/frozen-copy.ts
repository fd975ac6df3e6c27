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

/** A deeply frozen copy of `value`. Each part that equals its counterpart in `last` is that very part. */
export function frozenCopy<T>(value: T, last: unknown): T {
  return copyPart(value, last, new Map()) as T;
}

function copyPart(value: unknown, last: unknown, copies: Map<object, object>): unknown {
  const sort = dataSortOf(value);
  if (!sort) return value;
  const original = value as object;
  const known = copies.get(original);
  if (known) return known;
  if (sameData(original, last)) {
    copies.set(original, last as object);
    return last;
  }
  const copy = createShell(original, sort);
  copies.set(original, copy);
  if (copy === original) return original;
  markAsSnapshotPart(copy);
  // JavaScript cannot freeze bytes.
  if (sort === 'Bytes') return copy;

  const counterpart = dataSortOf(last) === sort ? (last as object) : undefined;
  if (sort === 'Map' || sort === 'Set') copyMembers(original, copy, counterpart, copies);
  for (const key of dataKeysOf(original)) {
    const field = readData(original, key);
    const isItem = sort === 'Array' && isObject(field);
    const lastField = counterpart && readData(counterpart, key);
    const lastItem = isItem ? lastCopyOfItem.get(field) : undefined;
    const fieldCopy = copyPart(field, lastItem ?? lastField, copies);
    if (isItem) lastCopyOfItem.set(field, fieldCopy);
    // A getter without a setter stays out of the keys, so that the snapshot is a valid patch.
    const enumerable = isEnumerable(original, key) || accessorsOf(original).includes(key as string);
    Reflect.defineProperty(copy, key, { value: fieldCopy, enumerable });
  }
  if (sort !== 'Fields' && sort !== 'Array') disableMutators(copy, sort);
  return Object.freeze(copy);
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
function copyMembers(
  original: object,
  copy: object,
  last: object | undefined,
  copies: Map<object, object>,
): void {
  const lastKeys = last ? [...(last as Set<unknown>).keys()] : [];
  let position = 0;
  for (const [key, item] of (original as Map<unknown, unknown>).entries()) {
    const keyCopy = copyPart(key, lastKeys[position++], copies);
    if (dataSortOf(copy) === 'Set') {
      Set.prototype.add.call(copy, keyCopy);
    } else {
      const lastItem = (last as Map<unknown, unknown> | undefined)?.get(keyCopy);
      Map.prototype.set.call(copy, keyCopy, copyPart(item, lastItem, copies));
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
