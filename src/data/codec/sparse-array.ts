import type { Fields } from '../../internal';
import type { DataCursor } from './data-cursor';
import { isFields } from './value-sort';

const MAX_LENGTH = 2 ** 32 - 1;

/** Whether a property's name is an index of an array of this length. */
export function isIndex(key: string, length = MAX_LENGTH): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key) && Number(key) < length;
}

/** Whether an array has an item at every index. */
export function isDense(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++) if (!(index in array)) return false;
  return true;
}

/** Makes an array with holes from its `length` and its items by index. */
export function sparseArrayFrom(fields: unknown, cursor: DataCursor): unknown[] {
  if (!isFields(fields)) return cursor.expected('an object', fields);
  const { length, ...items }: Fields = fields;
  if (typeof length !== 'number' || !Number.isInteger(length) || length < 0 || length > MAX_LENGTH)
    return cursor.expected("an array's length", length);
  const array: unknown[] = [];
  // Writing the last possible index makes the engine keep a table, and reserve nothing for holes.
  array[MAX_LENGTH - 1] = undefined;
  for (const [key, item] of Object.entries(items)) {
    if (!isIndex(key, length)) cursor.expected(`an index below ${length}`, key);
    array[Number(key)] = item;
  }
  if (!Object.hasOwn(items, MAX_LENGTH - 1)) Reflect.deleteProperty(array, MAX_LENGTH - 1);
  array.length = length;
  return array;
}
