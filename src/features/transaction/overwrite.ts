import type { Change } from '../../core/changes/change';
import { Edit, readField, restoreOld } from '../../core/changes/edit';

/** Puts back the fields and items that a change overwrote, and returns the edit that this makes. */
export function overwriteWithOld(change: Change): Edit {
  const { entity, kind, target, edits = [], items } = change;
  const edit = new Edit();
  edit.begin(entity, kind, change.value, target);
  const { value } = edit;
  for (const { key } of edits) edit.add(key, readField(value, key));
  if (items)
    edit.items = value instanceof Date ? new Date(value) : [...(change.value as Iterable<unknown>)];
  restoreOld(value, change);
  return edit;
}
