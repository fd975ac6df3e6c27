import type { Change } from '../../core/changes/change';
import type { ChangeTracker } from '../../core/changes/change-tracker';
import { readField, restoreOld, type Edit } from '../../core/changes/edit';
import type { Items } from '../../support/values/built-ins';

/**
 * Puts back the fields and items that a change overwrote, and returns the edit that this makes.
 * Hand the edit back to `changes.endEdit`.
 */
export function overwriteWithOld(changes: ChangeTracker, change: Change): Edit {
  const { entity, kind, target, edits = [], items } = change;
  const edit = changes.beginEdit(entity, kind, change.value, target);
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
