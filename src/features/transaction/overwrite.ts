import type { Change } from '../../core/changes/change';
import { Edit, readField, restoreOld } from '../../core/changes/edit';
import type { Items } from '../../support/values/built-ins';

/** Puts back the fields and items that a change overwrote, and returns the edit that this makes. */
export function overwriteWithOld(change: Change): Edit {
  const { entity, kind, target, edits = [], items } = change;
  const edit = new Edit();
  edit.begin(entity, kind, change.value, target);
  const { value } = edit;
  for (const { key } of edits) edit.add(key, readField(value, key));
  if (items) edit.items = currentItemsOf(value);
  restoreOld(value, change);
  return edit;
}

/** What a collection or a date holds, in the form of `Change.items`. */
export function currentItemsOf(component: object): Items {
  return component instanceof Date ? new Date(component) : [...(component as Iterable<unknown>)];
}
