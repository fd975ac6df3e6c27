import type { Change, Fields } from '../record/change';
import { restore } from '../write/fields';

type Items = Iterable<unknown> | Date;

/** A change made in place, with what it overwrote: some fields, or the items of a collection. */
export interface Overwrite extends Change {
  /** For a component that is itself an array, a set, a map or a date: what it held. */
  readonly items?: Items;
}

/** Puts back what was overwritten, and returns the change that this makes. */
export function swap({ entity, kind, value, target, edits, items }: Overwrite): Overwrite {
  const fields = value as Fields;
  const opposite: Overwrite = {
    op: 'change',
    entity,
    kind,
    value,
    target,
    edits: edits?.map(({ key }) => ({ key, was: fields[key], wasAbsent: !(key in fields) })),
    items: items && (value instanceof Date ? new Date(value) : [...(value as Iterable<unknown>)]),
  };
  if (edits) restore(fields, edits);
  if (items) refill(value, items);
  return opposite;
}

function refill(value: object, items: Items): void {
  if (items instanceof Date) return void (value as Date).setTime(items.getTime());
  if (Array.isArray(value)) value.length = 0;
  else (value as Set<unknown>).clear();
  for (const item of items) {
    if (value instanceof Map) value.set(...(item as [unknown, unknown]));
    else if (value instanceof Set) value.add(item);
    else (value as unknown[]).push(item);
  }
}
