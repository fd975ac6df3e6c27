import { refill } from '../../support/values/built-ins';
import type { Change, Fields } from '../../core/changes/change';
import { restoreFields } from '../../core/write/fields';

/** Puts back what was overwritten, and returns the change that this makes. */
export function swap({ entity, kind, value, target, edits, items }: Change): Change {
  const fields = value as Fields;
  const opposite: Change = {
    op: 'change',
    entity,
    kind,
    value,
    target,
    edits: edits?.map(({ key }) => ({ key, was: fields[key], wasAbsent: !(key in fields) })),
    items: items && (value instanceof Date ? new Date(value) : [...(value as Iterable<unknown>)]),
  };
  if (edits) restoreFields(fields, edits);
  if (items) refill(value, items);
  return opposite;
}
