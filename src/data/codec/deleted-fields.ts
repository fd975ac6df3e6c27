// A field that stored data lacks gets its default, which is how a later release adds a field.
// A field that was deleted is therefore stored as a mark.
import type { Fields } from '../../internal';
import { isFields } from './value-sort';

/** A record gets its defaults only as it is added, so its deleted fields are remembered until then. */
const deletedFromRecords = new WeakMap<object, readonly string[]>();

/** Whether stored data is `{ "$deleted": true }`. */
export function isDeletedMark(json: unknown): boolean {
  return isFields(json) && json.$deleted === true && Object.keys(json).length === 1;
}

/** Notes the fields that a decoded record is to lose when it is added. Until then they are `undefined`. */
export function deleteWhenAdded(record: object, keys: readonly string[]): void {
  for (const key of keys) (record as Fields)[key] = undefined;
  deletedFromRecords.set(record, keys);
}

/** The fields that `deleteWhenAdded` noted for a decoded value. */
export function deletedFieldsOf(value: object): readonly string[] {
  return deletedFromRecords.get(value) ?? [];
}
